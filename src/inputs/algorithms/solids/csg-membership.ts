import { record, required } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { OPERATIONS } from '../clipping/inputs.js';
import { Figure } from '../figures/figure.js';
import { INK, named } from '../figures/style.js';
import type { Window } from '../inputs.js';
import { cornersOfWindow, PointField, WindowField } from '../inputs.js';
import { method, type Steps } from '../method.js';
import type { Tree } from './tree.js';
import { leavesOf, treeOf } from './tree.js';

/** The four quadrants around the point, counter-clockwise from the upper right. */
const QUADRANTS = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];

type Row = { node: string; kind: string; quadrants: boolean[]; place: string };

/** Whether the shape fills each quadrant next to the point. Unlike in, on and out, that can always be combined. */
function quadrantsOf(tree: Tree<Window>, [x, y]: Point, node: string, steps?: Steps<Row>): boolean[] {
  const spans = (at: number, low: number, high: number, side: number): boolean =>
    side > 0 ? at >= low && at < high : at > low && at <= high;
  const quadrants =
    'children' in tree
      ? tree.children
          .map((child, i) => quadrantsOf(child, [x, y], `${node}/children/${i}`, steps))
          .reduce((a, b) => a.map((flag, k) => OPERATIONS[tree.operation](flag, b[k])))
      : QUADRANTS.map(([dx, dy]) => spans(x, tree.xMin, tree.xMax, dx) && spans(y, tree.yMin, tree.yMax, dy));
  steps?.add({ node, kind: 'children' in tree ? tree.operation : 'rectangle', quadrants, place: placeOf(quadrants) });
  return quadrants;
}

const placeOf = (quadrants: boolean[]): string =>
  quadrants.every(Boolean) ? 'in' : quadrants.some(Boolean) ? 'on' : 'out';
const nodesIn = (tree: Tree<Window>): Tree<Window>[] => [
  ...('children' in tree ? tree.children.flatMap(nodesIn) : []),
  tree,
];
const sorted = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

export const csgMembership = method({
  summary:
    'Classifies a point against each rectangle of a tree, and combines the four quadrants around it up to the root.',
  input: record({
    tree: required(treeOf(WindowField), 'A rectangle, or an operation on such trees.'),
    point: required(PointField, 'The point.'),
  }),
  example: {
    tree: {
      operation: 'union',
      children: [
        { xMin: 0, yMin: 0, xMax: 3, yMax: 3 },
        { xMin: 3, yMin: 1, xMax: 6, yMax: 4 },
      ],
    },
    point: [3, 2],
  },
  run({ tree, point }, steps: Steps<Row>) {
    const { length } = leavesOf(tree);
    if (length > 32) throw overFixedLimit('rectangles', length, 32);
    const quadrants = quadrantsOf(tree, point, '/tree', steps);
    return { place: placeOf(quadrants), quadrants };
  },
  figure({ tree, point: [x, y] }, { place }, steps) {
    const leaves = leavesOf(tree);
    const [xs, ys] = [
      sorted(leaves.flatMap(({ xMin, xMax }) => [xMin, xMax])),
      sorted(leaves.flatMap(({ yMin, yMax }) => [yMin, yMax])),
    ];
    const cells = xs
      .slice(1)
      .flatMap((xMax, i) => ys.slice(1).map((yMax, j) => cornersOfWindow({ xMin: xs[i], yMin: ys[j], xMax, yMax })));
    const reach = (xs[xs.length - 1] - xs[0]) / 12;
    const panels = nodesIn(tree).map((node, i) => {
      const figure = new Figure(`${steps[i].kind}: ${steps[i].place}`, { hasNoAxes: true })
        .including(cells.flat())
        .areas(
          cells.filter(([corner]) => quadrantsOf(node, corner, '')[0]),
          INK.cell,
          'shape',
          { fillOpacity: 0.6, strokeWidth: 0 },
        );
      for (const [k, [dx, dy]] of QUADRANTS.entries())
        figure.areas(
          [
            [
              [x, y],
              [x + dx * reach, y],
              [x + dx * reach, y + dy * reach],
              [x, y + dy * reach],
            ],
          ],
          INK.ideal,
          'quadrants that are filled',
          { fillOpacity: steps[i].quadrants[k] ? 0.6 : 0, strokeWidth: 1 },
        );
      return figure.dots([[x, y]], INK.text, 'point');
    });
    return new Figure(`${named([x, y])} is ${place}. The nodes are shown from the leaves up.`).showing(
      ...panels.slice(-12),
    );
  },
});
