import { invalid } from '../../base/errors.js';
import { length, normalize, times, type Vec3 } from './vec3.js';

const AXES: Record<string, Vec3> = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  yz: [1, 0, 0],
  xz: [0, 1, 0],
  xy: [0, 0, 1],
};

/** Of an axis with its sign, such as `-z`. */
export const directionOf = (axis: string): Vec3 => times(AXES[axis.slice(-1)], axis.startsWith('-') ? -1 : 1);

export function unitVector(value: string | Vec3, pointer: string): Vec3 {
  const vector = typeof value === 'string' ? AXES[value] : value;
  if (!length(vector)) throw invalid(pointer, 'Must not be zero: it gives a direction.');
  return normalize(vector);
}
