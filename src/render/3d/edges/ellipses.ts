// Circles as they appear on the screen.
import type { Point } from '../../../geometry/2d/affine.js';
import { type Mat4, transformHomogeneous } from '../../../geometry/3d/mat4.js';
import type { ViewCircle } from './curves.js';

/** center + major cos(a) + minor sin(a). The minor radius is a quarter turn from the major one, towards +y from +x. */
export interface Ellipse {
  center: Point;
  major: Point;
  minor: Point;
}

export const TURN = 2 * Math.PI;
/** In pixels, and as a share of its length. A thinner ellipse is left as its chords. */
const [THINNEST, FLATTEST] = [0.02, 0.01];
const LONGEST = 1e6;

export const circleAround = (center: Point, radius: number): Ellipse => ({
  center,
  major: [radius, 0],
  minor: [0, radius],
});

export function pointOn({ center, major, minor }: Ellipse, angle: number): Point {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [center[0] + major[0] * cos + minor[0] * sin, center[1] + major[1] * cos + minor[1] * sin];
}

export function angleOn({ center, major, minor }: Ellipse, [x, y]: Point): number {
  const along = ([dx, dy]: Point): number => ((x - center[0]) * dx + (y - center[1]) * dy) / (dx * dx + dy * dy);
  return Math.atan2(along(minor), along(major));
}

/** By way of the dual conic, which a projection carries as it does points. Undefined if it is seen edge on, or reaches the eye. */
export function projected({ center, u, v }: ViewCircle, screenFromView: Mat4): Ellipse | undefined {
  const [c, p, q] = [center, u, v].map((each, i) => transformHomogeneous(screenFromView, each, i ? 0 : 1));
  if (!(c[3] > Math.hypot(p[3], q[3]) * 1.01)) return undefined;
  // Measured from the image of the centre, so that a small circle far from the origin keeps its digits.
  const [x0, y0] = [c[0] / c[3], c[1] / c[3]];
  const [a, b] = [p, q].map(([x, y, , w]) => [x - x0 * w, y - y0 * w, w]);
  const weight = c[3] ** 2 - p[3] ** 2 - q[3] ** 2;
  const entry = (i: number, j: number): number => (a[i] * a[j] + b[i] * b[j]) / weight;
  const [x, y] = [-entry(0, 2), -entry(1, 2)];
  const [xx, xy, yy] = [entry(0, 0) + x * x, entry(0, 1) + x * y, entry(1, 1) + y * y];
  const spread = Math.hypot((xx - yy) / 2, xy);
  const [long, short] = [Math.sqrt((xx + yy) / 2 + spread), Math.sqrt((xx + yy) / 2 - spread)];
  if (!(short > Math.max(THINNEST, long * FLATTEST) && long < LONGEST)) return undefined;
  if (long - short < long * 1e-5) return circleAround([x0 + x, y0 + y], (long + short) / 2);
  const tilt = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  return { center: [x0 + x, y0 + y], major: [long * cos, long * sin], minor: [-short * sin, short * cos] };
}

/** Whether two ellipses about one centre are within `tolerance` of each other. */
export function areAlike(a: Ellipse, b: Ellipse, tolerance: number): boolean {
  return [0, 1, 2].every((i) => {
    const [x, y] = pointOn(b, (i * Math.PI) / 3);
    const [u, v] = pointOn(a, angleOn(a, [x, y]));
    return Math.hypot(x - u, y - v) <= tolerance;
  });
}
