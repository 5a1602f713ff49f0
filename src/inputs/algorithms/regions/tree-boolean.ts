import { Type } from '@sinclair/typebox';
import { oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { OPERATIONS } from '../clipping/inputs.js';
import { Figure } from '../figures/figure.js';
import { counted } from '../figures/style.js';
import { Grid } from '../grid.js';
import { gridOf } from '../inputs.js';
import { method } from '../method.js';
import type { Node } from './trees.js';
import { build, merged, nodesOf, treeFigure } from './trees.js';

const Shape = Type.Union([gridOf(64), Type.Array(gridOf(32), { minItems: 1, maxItems: 32 })]);

/** Both trees, over one square or cube that is padded to a power of two. */
function treesOf(shapes: (string[] | string[][])[]): Node[] {
  const [isFlat, isOtherFlat] = shapes.map((shape) => typeof shape[0] === 'string');
  if (isFlat !== isOtherFlat) throw invalid('/second', 'Must be one grid, or a stack of them, as the first is.');
  const stacks = shapes.map((shape, i) =>
    ((isFlat ? [shape] : shape) as string[][]).map(
      (rows, z) => new Grid(rows, `/${i ? 'second' : 'first'}${isFlat ? '' : `/${z}`}`),
    ),
  );
  const longest = Math.max(
    ...stacks.flatMap((grids) => grids.flatMap(({ width, height }) => [width, height, grids.length])),
  );
  return stacks.map((grids) =>
    build(
      isFlat ? [0, 0] : [0, 0, 0],
      2 ** Math.ceil(Math.log2(longest)),
      ([x, y, z = 0]) => grids[z]?.isSet(x, y) ?? false,
    ),
  );
}

export const treeBoolean = method({
  summary: 'Combines two quadtrees or octrees by walking them together. A leaf often settles its square at once.',
  input: record({
    first: required(Shape, 'Rows in which # is set; or, for an octree, one such grid for each z.'),
    second: required(Shape, 'The same.'),
    operation: optional(oneOf('intersection', 'union', 'difference', 'xor'), 'Default intersection.'),
  }),
  example: {
    first: ['####....', '####....', '######..', '######..', '..###...', '..##....', '........', '........'],
    second: ['....##..', '....##..', '......##', '.....###', '....####', '....####', '...#####', '..######'],
    operation: 'union',
  },
  run({ first, second, operation = 'intersection' }, steps) {
    const valuesOf = ({ state }: Node): boolean[] => (state === 'split' ? [true, false] : [state === 'full']);
    const combine = (a: Node, b: Node, { at, size }: Node): Node => {
      const outcomes = new Set(valuesOf(a).flatMap((p) => valuesOf(b).map((q) => OPERATIONS[operation](p, q))));
      const children = outcomes.size > 1 ? (a.children ?? b.children) : undefined;
      const node: Node = children
        ? merged(
            at,
            size,
            children.map((child, i) => combine(a.children?.[i] ?? a, b.children?.[i] ?? b, child)),
          )
        : { state: outcomes.has(true) ? 'full' : 'empty', at, size };
      steps.add({
        at,
        size,
        first: a.state,
        second: b.state,
        action: children ? (node.children ? 'divide' : 'merge') : 'settle',
        state: node.state,
      });
      return node;
    };
    const [a, b] = treesOf([first, second]);
    return { tree: combine(a, b, a) };
  },
  figure({ first, second, operation = 'intersection' }, { tree }) {
    const trees = [...treesOf([first, second]), tree];
    const captions = ['First', 'Second', 'Result'].map(
      (name, i) => `${name}: ${counted(nodesOf(trees[i]).length, 'node')}`,
    );
    return new Figure(`The ${operation}`).showing(...trees.map((each, i) => treeFigure(each, captions[i])));
  },
});
