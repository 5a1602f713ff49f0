// Trees of Boolean operations.
import type { Static, TObject, TUnsafe } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { oneOf, record, required } from '../../../../schemas/fields.js';

const DEEPEST = 6;

export type Tree<Leaf> = Leaf | { operation: 'union' | 'intersection' | 'difference'; children: Tree<Leaf>[] };

export function treeOf<Leaf extends TObject>(leaf: Leaf, depth = DEEPEST): TUnsafe<Tree<Static<Leaf>>> {
  if (!depth) return Type.Unsafe(leaf);
  const node = record({
    operation: required(oneOf('union', 'intersection', 'difference'), 'A difference takes the others from the first.'),
    children: required(Type.Array(treeOf(leaf, depth - 1), { minItems: 1, maxItems: 16 }), 'Its operands.'),
  });
  return Type.Unsafe(Type.Union([leaf, node]));
}

export const leavesOf = <Leaf extends object>(tree: Tree<Leaf>): Leaf[] =>
  'children' in tree ? tree.children.flatMap((child) => leavesOf(child)) : [tree];
