import { Type } from '@sinclair/typebox';
import { oneOf, optional, record } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { seededRandom } from '../../../base/random.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { Figure } from '../figures/figure.js';
import { INK } from '../figures/style.js';
import { cornersOfWindow, EitherField } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { keepAbove } from '../plane.js';
import { leavesOf } from '../solids/tree.js';
import { inner, leastSquares, minus } from './least-squares.js';
import { Points, PointsTree, type Slab, slabOf } from './slabs.js';

interface Ball {
  center: number[];
  radius: number;
}

const apart = (a: number[], b: number[]): number => Math.hypot(...minus(a, b));

function ballThrough([first, ...others]: number[][]): Ball | undefined {
  const spokes = others.map((point) => minus(point, first));
  const shares = spokes.length
    ? leastSquares(
        spokes.map((a) => spokes.map((b) => inner(a, b))),
        spokes.map((spoke) => inner(spoke, spoke) / 2),
      )
    : [];
  const center = shares && spokes.reduce((sum, spoke, i) => minus(sum, spoke, -shares[i]), first);
  return center && { center, radius: apart(center, first) };
}

/** Welzl's method: a point outside the smallest ball of those before it must lie on the new one. */
function smallestBall(points: number[][], support: number[][], steps?: Steps): Ball | undefined {
  let ball = support.length ? ballThrough(support) : undefined;
  for (const [i, point] of support.length > points[0]?.length ? [] : points.entries()) {
    if (ball && apart(point, ball.center) <= ball.radius * (1 + 1e-12)) continue;
    ball = smallestBall(points.slice(0, i), [...support, point]) ?? ball;
    steps?.add({ outside: point, ...ball });
  }
  return ball;
}

/** The expected time is linear only in a random order. */
function shuffled(points: number[][]): number[][] {
  const random = seededRandom();
  return points
    .map((point) => ({ point, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ point }) => point);
}

const DIAGONALS: Record<number, number[][]> = {
  2: [
    [1, 1],
    [1, -1],
  ],
  3: [
    [1, 1, 1],
    [1, 1, -1],
    [1, -1, 1],
    [-1, 1, 1],
  ],
};

export const boundingVolumes = method({
  summary: 'The box, slabs or smallest sphere around points, and whether those of two sets meet.',
  input: record({
    points: optional(Points, 'In the plane, or in space.'),
    tree: optional(PointsTree, 'In place of points, a compound of sets of them, whose slabs are combined.'),
    kind: optional(oneOf('box', 'slabs', 'sphere'), 'Default box.'),
    other: optional(Points, 'A second set.'),
    normals: optional(
      Type.Array(EitherField, { minItems: 1, maxItems: 32 }),
      'Of the slabs. Default the axes and the diagonals.',
    ),
  }),
  example: {
    kind: 'slabs',
    points: [
      [0, 0],
      [4, 0.5],
      [0.5, 4],
      [1, 1],
    ],
    other: [
      [5, 5],
      [4.5, 2.5],
      [2.5, 4.5],
    ],
  },
  run({ tree, points: given, kind = tree ? 'slabs' : 'box', other, normals }, steps) {
    if (given && tree) throw invalid('/tree', 'Cannot be given with points.');
    const points = tree ? leavesOf(tree).flatMap((leaf) => leaf.points) : given;
    if (!points) throw invalid('/points', 'Is required, unless there is a tree.');
    if (tree && kind === 'sphere') throw invalid('/kind', 'The bound of a tree is a box or slabs.');
    const size = points[0].length;
    for (const [name, list] of Object.entries({ points, other, normals })) {
      const odd =
        list?.findIndex((point) => point.length !== size || (name === 'normals' && !Math.hypot(...point))) ?? -1;
      if (odd >= 0)
        throw invalid(
          `/${name}/${odd}`,
          `Must have ${size} coordinates, as the first point has${name === 'normals' ? ', and not be zero' : ''}.`,
        );
    }
    if (normals && kind !== 'slabs') throw invalid('/normals', 'Applies only to the kind slabs.');
    const sets = other ? [points, other] : [points];
    if (kind === 'sphere') {
      const [sphere, second] = sets.map((set) => smallestBall(shuffled(set), [], steps) as Ball);
      return {
        sphere,
        ...(second && { other: second, meet: apart(sphere.center, second.center) <= sphere.radius + second.radius }),
      };
    }
    const axes = points[0].map((_, axis) => points[0].map((_, k) => Number(k === axis)));
    const directions = (normals ?? [...axes, ...(kind === 'slabs' ? DIAGONALS[size] : [])]).map((normal) =>
      normal.map((value) => value / Math.hypot(...normal)),
    );
    const [slabs, second] = [tree ?? { points }, ...(other ? [{ points: other }] : [])].map((shape) =>
      directions.map((normal) => slabOf(shape, normal)),
    );
    const overlaps = slabs.map(
      (slab, i) => second && [Math.max(slab.min, second[i].min), Math.min(slab.max, second[i].max)],
    );
    for (const [i, slab] of slabs.entries()) steps.add({ ...slab, overlap: overlaps[i] });
    const shaped = (list: typeof slabs): object =>
      kind === 'box' ? { min: list.map((slab) => slab.min), max: list.map((slab) => slab.max) } : list;
    return {
      [kind]: shaped(slabs),
      ...(second && {
        other: shaped(second),
        meet: overlaps.every(([low, high]) => low <= high + 1e-12 * Math.abs(high)),
      }),
    };
  },
  figure(
    {
      tree,
      points = tree ? leavesOf(tree).flatMap((leaf) => leaf.points) : [],
      other = [],
      kind = tree ? 'slabs' : 'box',
    },
    result: Record<string, unknown>,
  ) {
    const figure = new Figure(
      `${points[0].length > 2 ? 'Seen along z. ' : ''}${'meet' in result ? `The bounds ${result.meet ? 'meet' : 'do not meet'}` : `The bounding ${kind}`}`,
    );
    for (const [set, bound, color, name] of [
      [points, result[kind], INK.result, 'points'],
      [other, result.other, INK.window, 'other'],
    ] as const) {
      if (bound)
        figure.areas([outlineOf(bound as Ball | Slab[], set)], color).dots(
          set.map(([x, y]) => [x, y]),
          color,
          name,
        );
    }
    return figure;
  },
});

function outlineOf(bound: Ball | Slab[], points: number[][]): Point[] {
  if ('center' in bound) return outlineAround(bound.center, bound.radius);
  const { left, top, right, bottom } = boxAround(points);
  const slabs = Array.isArray(bound) ? bound.filter(({ normal }) => !normal[2]) : [];
  const box = cornersOfWindow({ xMin: left, yMin: top, xMax: right, yMax: bottom });
  return slabs.reduce(
    (outline, { normal, min, max }) =>
      keepAbove(
        keepAbove(outline, (point) => inner(point, normal) - min),
        (point) => max - inner(point, normal),
      ),
    box,
  );
}
