// Quadtrees and octrees are one method, in two and in three dimensions.
import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { onPage, spaceFigure } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { INK } from '../figures/style.js';
import { Grid } from '../grid.js';
import { gridField, gridOf } from '../inputs.js';
import { method, type Steps } from '../method.js';

export interface Node {
  state: 'full' | 'empty' | 'split';
  /** Its corner of least coordinates. */
  at: number[];
  size: number;
  /** With x changing fastest. */
  children?: Node[];
}

export function build(at: number[], size: number, isSet: (cell: number[]) => boolean): Node {
  if (size === 1) return { state: isSet(at) ? 'full' : 'empty', at, size };
  const children = Array.from({ length: 2 ** at.length }, (_, i) =>
    build(
      at.map((low, k) => low + (((i >> k) & 1) * size) / 2),
      size / 2,
      isSet,
    ),
  );
  return merged(at, size, children);
}

/** Like leaves become one. */
export function merged(at: number[], size: number, children: Node[]): Node {
  const { state } = children[0];
  return state !== 'split' && children.every((child) => child.state === state)
    ? { state, at, size }
    : { state: 'split', at, size, children };
}

export const nodesOf = (node: Node): Node[] => [node, ...(node.children ?? []).flatMap(nodesOf)];

/** The space is padded with empty cells to a power of two. */
function treeOver(
  sides: number[],
  isSet: (cell: number[]) => boolean,
  steps: Steps,
): { tree: Node; counts: Record<Node['state'], number> } {
  const tree = build(
    sides.map(() => 0),
    2 ** Math.ceil(Math.log2(Math.max(...sides))),
    isSet,
  );
  const counts = { split: 0, full: 0, empty: 0 };
  for (const { at, size, state } of nodesOf(tree)) {
    counts[state]++;
    steps.add({ at, size, state });
  }
  return { tree, counts };
}

const captionOf = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([state, count]) => `${count} ${state}`)
    .join(', ');
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export function treeFigure(tree: Node, caption: string): Figure {
  const leaves = nodesOf(tree).filter(({ state }) => state !== 'split');
  const full = leaves.filter(({ state }) => state === 'full');
  if (tree.at.length === 2) {
    const squareOf = ({ at, size }: Node): Point[] =>
      SQUARE.map(([u, v]) => [at[0] - 0.5 + u * size, at[1] - 0.5 + v * size]);
    return new Figure(caption, { isYDown: true, hasNoAxes: true })
      .areas(full.map(squareOf), INK.cell, 'full', { fillOpacity: 1, strokeWidth: 0 })
      .areas(leaves.map(squareOf), INK.text, 'leaves', { fillOpacity: 0, strokeWidth: tree.size > 64 ? 0.5 : 2 });
  }
  const figure = spaceFigure(caption, [
    [tree.size * 1.2, tree.size, 0],
    [0, 0, tree.size],
  ]);
  // Children are listed from the far corner, so this is the painter's order.
  for (const { at, size } of full) {
    for (const [axis, fill] of ['#6f95e0', '#c3d6fb', '#93b4f5'].entries()) {
      const face = SQUARE.map((corner) =>
        onPage(at.map((low, k) => low + size * (k === axis ? 1 : corner[(k - axis + 2) % 3]))),
      );
      figure.areas([face], INK.result, 'full cubes', { fill, fillOpacity: 1, strokeWidth: 1 });
    }
  }
  return figure;
}

export const quadtree = method({
  summary: 'Divides a grid in four until each square is full or empty.',
  input: record({ grid: gridField }),
  example: { grid: ['........', '....##..', '..#####.', '..######', '########', '######..', '######..', '####....'] },
  run({ grid: rows }, steps) {
    const grid = new Grid(rows);
    return treeOver([grid.width, grid.height], ([x, y]) => grid.isSet(x, y), steps);
  },
  figure: (_, { tree, counts }) => treeFigure(tree, captionOf(counts)),
});

export const octree = method({
  summary: 'Divides a stack of grids in eight until each cube is full or empty.',
  input: record({
    grids: required(
      Type.Array(gridOf(32), { minItems: 1, maxItems: 32 }),
      'One grid for each z, from 0, all of one size.',
    ),
  }),
  example: {
    grids: [...Array(3).fill(['###.', '###.', '###.', '....']), Array(4).fill('....')].with(2, [
      '###.',
      '#...',
      '....',
      '....',
    ]),
  },
  run({ grids: layers }, steps) {
    const grids = layers.map((rows, z) => new Grid(rows, `/grids/${z}`));
    const { width, height } = grids[0];
    const odd = grids.findIndex((grid) => grid.width !== width || grid.height !== height);
    if (odd >= 0) throw invalid(`/grids/${odd}`, `Must be ${width} by ${height}, as the first grid is.`);
    return treeOver([width, height, grids.length], ([x, y, z]) => grids[z]?.isSet(x, y) ?? false, steps);
  },
  figure: (_, { tree, counts }) => treeFigure(tree, captionOf(counts)),
});
