import { cosSin } from '../angle.js';

export type Point = readonly [number, number];

/** SVG's `matrix(a b c d e f)`: x' = ax + cy + e, y' = bx + dy + f. */
export type Affine = readonly [number, number, number, number, number, number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y = x): Affine => [x, 0, 0, y, 0, 0];

/** From +x towards +y. */
export function rotation(degrees: number): Affine {
  const [cos, sin] = cosSin(degrees);
  return [cos, sin, -sin, cos, 0, 0];
}

/** The product: the last transform acts first. */
export function multiply(...transforms: Affine[]): Affine {
  return transforms.reduce((m, n) => [
    m[0] * n[0] + m[2] * n[1],
    m[1] * n[0] + m[3] * n[1],
    m[0] * n[2] + m[2] * n[3],
    m[1] * n[2] + m[3] * n[3],
    m[0] * n[4] + m[2] * n[5] + m[4],
    m[1] * n[4] + m[3] * n[5] + m[5],
  ]);
}

export function apply(m: Affine, x: number, y: number): Point {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

/** Undefined for a transform that flattens the plane. */
export function invert([a, b, c, d, e, f]: Affine): Affine | undefined {
  const det = a * d - b * c;
  if (!Number.isFinite(1 / det) || !Number.isFinite(det)) return undefined;
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}

/** The most that any length grows: the larger singular value. */
export function maxStretch(m: Affine): number {
  const rotating = Math.sqrt((m[0] + m[3]) ** 2 + (m[1] - m[2]) ** 2);
  const mirroring = Math.sqrt((m[0] - m[3]) ** 2 + (m[1] + m[2]) ** 2);
  return (rotating + mirroring) / 2;
}
