// Convex polygons after projection. Planes stay planes there, and greater depth is nearer the eye.
import { overFixedLimit } from '../../../base/limits.js';
import type { Box } from '../../../geometry/2d/box.js';

/** The function ax + by + c on the screen. */
export type Linear = readonly [number, number, number];

export interface Facet extends Box {
  id: number;
  /** x and y in turn, clockwise on the screen. */
  points: number[];
  depth: Linear;
  farthest: number;
  nearest: number;
}

/** Depths closer than this count as equal: they came from single precision. */
export const SAME_DEPTH = 1e-7;

export const valueAt = (f: Linear, x: number, y: number): number => f[0] * x + f[1] * y + f[2];

/** Positive where `a` is nearer than `b`. */
export const depthOver = ({ depth: a }: Facet, { depth: b }: Facet): Linear => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** Of two that are flush the first shows, as with the z-buffer. */
export function isNearerAt(a: Facet, b: Facet, x: number, y: number): boolean {
  const lead = valueAt(a.depth, x, y) - valueAt(b.depth, x, y);
  return lead > SAME_DEPTH || (lead >= -SAME_DEPTH && a.id < b.id);
}

/** The least and greatest of a function over a polygon's corners. */
export function rangeOf(f: Linear, points: number[]): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    const value = valueAt(f, points[i], points[i + 1]);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export function withPoints(id: number, depth: Linear, points: number[]): Facet {
  const [left, right] = rangeOf([1, 0, 0], points);
  const [top, bottom] = rangeOf([0, 1, 0], points);
  const [farthest, nearest] = rangeOf(depth, points);
  return { id, points, depth, left, top, right, bottom, farthest, nearest };
}

/** From the ten doubles that the kernels list for a triangle. */
export function facetOf(values: Float64Array, at: number): Facet {
  const [id, x0, y0, z0, x1, y1, z1, x2, y2, z2] = values.subarray(at, at + 10);
  const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
  const a = ((z1 - z0) * (y2 - y0) - (z2 - z0) * (y1 - y0)) / area;
  const b = ((z2 - z0) * (x1 - x0) - (z1 - z0) * (x2 - x0)) / area;
  return withPoints(id, [a, b, z0 - a * x0 - b * y0], [x0, y0, x1, y1, x2, y2]);
}

/** For each side, the distance inside it. */
export function sidesOf({ points }: Facet): Linear[] {
  const sides: Linear[] = [];
  for (let i = 0, from = points.length - 2; i < points.length; from = i, i += 2) {
    const [dx, dy] = [points[i] - points[from], points[i + 1] - points[from + 1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (length > 1e-9) sides.push([-dy / length, dx / length, (dy * points[i] - dx * points[i + 1]) / length]);
  }
  return sides;
}

/** The part of a polygon where `f`, times `sign`, is not negative. */
export function keepWhere(points: number[], f: Linear, sign = 1): number[] {
  const kept: number[] = [];
  for (let i = 0, from = points.length - 2; i < points.length; from = i, i += 2) {
    const before = sign * valueAt(f, points[from], points[from + 1]);
    const here = sign * valueAt(f, points[i], points[i + 1]);
    const t = before / (before - here);
    if (before * here < 0)
      kept.push(
        points[from] + (points[i] - points[from]) * t,
        points[from + 1] + (points[i + 1] - points[from + 1]) * t,
      );
    if (here >= 0) kept.push(points[i], points[i + 1]);
  }
  return kept;
}

/** The pieces where `f` is negative and positive. */
export function split({ id, depth, points }: Facet, f: Linear): [Facet, Facet] {
  return [withPoints(id, depth, keepWhere(points, f, -1)), withPoints(id, depth, keepWhere(points, f))];
}

/** The part of each facet that lies in a box. */
export function clippedTo({ left, top, right, bottom }: Box, facets: Facet[]): Facet[] {
  const sides: Linear[] = [
    [1, 0, -left],
    [-1, 0, right],
    [0, 1, -top],
    [0, -1, bottom],
  ];
  return facets.flatMap((facet) => {
    if (facet.left >= left && facet.right <= right && facet.top >= top && facet.bottom <= bottom) return [facet];
    const points = sides.reduce((kept, side) => keepWhere(kept, side), facet.points);
    return points.length > 4 ? [withPoints(facet.id, facet.depth, points)] : [];
  });
}

const MOST_STEPS = 4e8;

/** Tangled scenes can make a sorting method's work grow as the square of their size, or worse. This ends it. */
export function effortMeter(method: string): (steps: number) => void {
  let spent = 0;
  return (steps) => {
    spent += steps;
    if (spent > MOST_STEPS)
      throw overFixedLimit(
        `steps of the ${method} method`,
        spent,
        MOST_STEPS,
        'Too many polygons overlap; use z-buffer.',
      );
  };
}
