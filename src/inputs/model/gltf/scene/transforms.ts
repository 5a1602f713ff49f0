import type { Budget } from '../../../../base/limits.js';
import { IDENTITY, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { type Quaternion, rotationOf } from '../../../../geometry/3d/quaternion.js';
import type { Accessors, Attribute } from '../data/accessors.js';
import type { Entry } from '../file/entry.js';
import type { NodeChange } from './animation.js';

type Numbers = ArrayLike<number>;

/** Scales, then rotates, then translates. The quaternion need not have unit length. */
function compose(move: Numbers = [0, 0, 0], turn: Numbers = [0, 0, 0, 1], scale: Numbers = [1, 1, 1]): Mat4 {
  const quaternion: Quaternion = [turn[0], turn[1], turn[2], turn[3]];
  const rotation = quaternion.every((part) => part === 0) ? IDENTITY : rotationOf(quaternion);
  return affine(rotation.map((entry, i) => (i < 12 ? entry * scale[i >> 2] : move[i - 12])));
}

/** A stored matrix with the last row that the specification promises, and that the pipeline relies on. */
export function affine(matrix: Numbers): Mat4 {
  return IDENTITY.map((unit, i) => (i % 4 === 3 ? unit : matrix[i]));
}

export function parentFromNode(node: Entry, { translation, rotation, scale }: NodeChange = {}): Mat4 {
  const matrix = (translation ?? rotation ?? scale) ? undefined : node.numbers('matrix', 16);
  // Some exporters write an identity matrix beside the translation, rotation and scale that they mean.
  if (matrix?.some((value, i) => value !== IDENTITY[i])) return affine(matrix);
  return compose(
    translation ?? node.numbers('translation', 3),
    rotation ?? node.numbers('rotation', 4),
    scale ?? node.numbers('scale', 3),
  );
}

/** Where a node draws its mesh: once at `worldFromNode`, or once for each of its GPU instances. */
export function placements(node: Entry, worldFromNode: Mat4, accessors: Accessors, budget: Budget): Mat4[] {
  const attributes = node.extension('EXT_mesh_gpu_instancing')?.child('attributes');
  if (!attributes) return [worldFromNode];
  const moves = accessors.linked(attributes, 'TRANSLATION', 3);
  const turns = accessors.linked(attributes, 'ROTATION', 4);
  const scales = accessors.linked(attributes, 'SCALE', 3);
  const counts = [moves, turns, scales].flatMap((attribute) => attribute?.count ?? []);
  if (counts.length === 0) return [worldFromNode];
  if (counts.some((count) => count !== counts[0])) throw attributes.damaged('has accessors of different counts');
  budget.check('elements', counts[0]);
  return Array.from({ length: counts[0] }, (_, i) =>
    multiply(worldFromNode, compose(elementOf(moves, i), elementOf(turns, i), elementOf(scales, i))),
  );
}

export function elementOf(attribute: Attribute | undefined, index: number): Float32Array | undefined {
  return attribute?.values.subarray(index * attribute.width, (index + 1) * attribute.width);
}
