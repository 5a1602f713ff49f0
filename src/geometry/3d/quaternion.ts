import { cosSin } from '../angle.js';
import { fromRows, type Mat4, type Vec4 } from './mat4.js';
import { normalize, type Vec3 } from './vec3.js';

/** x, y, z and w, as in glTF. */
export type Quaternion = Vec4;

const combine = (a: Quaternion, p: number, b: Quaternion, q: number): Quaternion => [
  a[0] * p + b[0] * q,
  a[1] * p + b[1] * q,
  a[2] * p + b[2] * q,
  a[3] * p + b[3] * q,
];

export const unitQuaternion = (q: Quaternion): Quaternion => combine(q, 1 / Math.hypot(...q), q, 0);

export function fromAxisAngle(axis: Vec3, degrees: number): Quaternion {
  const [cos, sin] = cosSin(degrees / 2);
  const [x, y, z] = normalize(axis);
  return [x * sin, y * sin, z * sin, cos];
}

export function rotationOf(q: Quaternion): Mat4 {
  const [x, y, z, w] = unitQuaternion(q);
  return fromRows(
    [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), 0],
    [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), 0],
    [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), 0],
    [0, 0, 0, 1],
  );
}

/** At constant speed, the short way round. `onWeights` sees the cosine between the two, and the share of each. */
export function slerp(
  from: Quaternion,
  to: Quaternion,
  t: number,
  onWeights?: (cosine: number, first: number, second: number) => void,
): Quaternion {
  const [a, b] = [unitQuaternion(from), unitQuaternion(to)];
  const cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  const angle = Math.acos(Math.min(1, Math.abs(cosine)));
  // Equal rotations would divide zero by zero; the limit is the straight mix.
  const weight = (share: number): number => (angle < 1e-6 ? share : Math.sin(share * angle) / Math.sin(angle));
  const [first, second] = [weight(1 - t), cosine < 0 ? -weight(t) : weight(t)];
  onWeights?.(cosine, first, second);
  return unitQuaternion(combine(a, first, b, second));
}
