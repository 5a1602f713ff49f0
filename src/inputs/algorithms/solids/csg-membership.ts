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

const [MOST_LEVELS, MOST_COLUMNS] = [4, 8];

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

/** As many levels as there is room for, each node before its children. */
function topLevels(tree: Tree<Window>, levels = MOST_LEVELS): { node: Tree<Window>; parent: number }[] {
  const nodes: { node: Tree<Window>; parent: number }[] = [];
  const add = (node: Tree<Window>, parent: number, level: number): void => {
    const index = nodes.push({ node, parent }) - 1;
    if ('children' in node && level < levels) for (const child of node.children) add(child, index, level + 1);
  };
  add(tree, -1, 1);
  const columns = nodes.length - new Set(nodes.map(({ parent }) => parent)).size + 1;
  return columns > MOST_COLUMNS ? topLevels(tree, levels - 1) : nodes;
}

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
  figure({ tree, point: [x, y] }, { place }) {
    const leaves = leavesOf(tree);
    const [xs, ys] = [
      sorted(leaves.flatMap(({ xMin, xMax }) => [xMin, xMax])),
      sorted(leaves.flatMap(({ yMin, yMax }) => [yMin, yMax])),
    ];
    const cells = xs
      .slice(1)
      .flatMap((xMax, i) => ys.slice(1).map((yMax, j) => cornersOfWindow({ xMin: xs[i], yMin: ys[j], xMax, yMax })));
    const reach = (xs[xs.length - 1] - xs[0]) / 12;
    const nodes = topLevels(tree).map(({ node, parent }) => {
      const quadrants = quadrantsOf(node, [x, y], '');
      const figure = new Figure(`${'children' in node ? node.operation : 'rectangle'}: ${placeOf(quadrants)}`, {
        hasNoAxes: true,
      })
        .areas(leaves.map(cornersOfWindow), '#d1d5db', undefined, { fillOpacity: 0, strokeWidth: 1 })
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
          { fillOpacity: quadrants[k] ? 0.6 : 0, strokeWidth: 1 },
        );
      return { panel: figure.dots([[x, y]], INK.text, 'point', 6), parent };
    });
    const isWhole = nodes.length - new Set(nodes.map(({ parent }) => parent)).size + 1 === leaves.length;
    const rest = isWhole ? '' : ' Only the top of the tree is shown.';
    return new Figure(
      `${named([x, y])} is ${place}. Each node combines the quadrants of its children.${rest}`,
    ).showingTree(nodes);
  },
});
