import { lerp, subtract, type Vec3 } from './vec3.js';

/** An upright box in space. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
}

export const NO_BOUNDS: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };

const each = (pick: (a: number, b: number) => number, a: Vec3, b: Vec3): Vec3 => [
  pick(a[0], b[0]),
  pick(a[1], b[1]),
  pick(a[2], b[2]),
];

export const joinBounds = (a: Bounds, b: Bounds): Bounds => ({
  min: each(Math.min, a.min, b.min),
  max: each(Math.max, a.max, b.max),
});
export const boundsAround = (points: readonly Vec3[]): Bounds =>
  points.reduce((box: Bounds, point) => joinBounds(box, { min: point, max: point }), NO_BOUNDS);
export const centerOf = ({ min, max }: Bounds): Vec3 => lerp(min, max, 0.5);
export const sizeOf = ({ min, max }: Bounds): Vec3 => subtract(max, min);

/** Of the sphere around it; 1 for a single point, so that it can serve as a scale. */
export const radiusOf = (bounds: Bounds): number => Math.hypot(...sizeOf(bounds)) / 2 || 1;

export function cornersOf({ min, max }: Bounds): Vec3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]);
}
