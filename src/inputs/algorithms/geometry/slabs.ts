import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import { EitherField } from '../inputs.js';
import { type Tree, treeOf } from '../solids/tree.js';
import { inner } from './least-squares.js';

export interface Slab {
  normal: number[];
  min: number;
  max: number;
}

export const Points = Type.Array(EitherField, { minItems: 1, maxItems: 10_000 });
export const PointsTree = treeOf(record({ points: required(Points, 'The corners of a part.') }));

/** A union takes the outer pair of limits, an intersection the inner pair, and a difference those of its first part. */
export function slabOf(tree: Tree<{ points: number[][] }>, normal: number[]): Slab {
  if ('points' in tree) {
    const heights = tree.points.map((point) => inner(point, normal));
    return { normal, min: Math.min(...heights), max: Math.max(...heights) };
  }
  const slabs = tree.children
    .slice(0, tree.operation === 'difference' ? 1 : undefined)
    .map((child) => slabOf(child, normal));
  const [low, high] = tree.operation === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
  return { normal, min: low(...slabs.map(({ min }) => min)), max: high(...slabs.map(({ max }) => max)) };
}
