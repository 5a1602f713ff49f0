// Plane geometry that many of the methods build on. y is up, so counter-clockwise is positive.
import type { Point } from '../../geometry/2d/affine.js';
import { boxAround } from '../../geometry/2d/box.js';

export const samePoint = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];
export const pointAlong = (a: Point, b: Point, t: number): Point =>
  t === 1 ? b : [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];

/** Positive if `c` lies to the left of the line from `a` to `b`; twice the area of the triangle. */
export const turnOf = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

export const edgesOf = (polygon: readonly Point[]): [Point, Point][] =>
  polygon.map((point, i) => [point, polygon[(i + 1) % polygon.length]]);
export const signedArea = (polygon: readonly Point[]): number =>
  edgesOf(polygon).reduce((sum, [a, b]) => sum + turnOf(polygon[0], a, b), 0) / 2;
export const withoutRepeats = (polygon: readonly Point[]): Point[] =>
  polygon.filter((point, i) => !samePoint(point, polygon[(i + 1) % polygon.length]));

export function distinct<T extends readonly number[]>(points: T[]): T[] {
  return [...new Map(points.map((point) => [`${point}`, point])).values()];
}

export function liesOn(point: Point, a: Point, b: Point): boolean {
  return (
    turnOf(a, b, point) === 0 &&
    (point[0] - a[0]) * (point[0] - b[0]) <= 0 &&
    (point[1] - a[1]) * (point[1] - b[1]) <= 0
  );
}

/** Whether the ray from the point towards +x crosses the edge. An end counts only on the edge that rises from it. */
export function rayCrosses(point: Point, a: Point, b: Point): boolean {
  return a[1] > point[1] !== b[1] > point[1] && turnOf(a, b, point) * (b[1] - a[1]) > 0;
}

export const isInsideByParity = (point: Point, edges: [Point, Point][]): boolean =>
  edges.filter(([a, b]) => rayCrosses(point, a, b)).length % 2 === 1;

/** The angle turned through at each vertex, in radians. */
export function turnsOf(polygon: readonly Point[]): number[] {
  return edgesOf(polygon).map(([b, c], i) => {
    const a = polygon.at(i - 1) as Point;
    return Math.atan2(turnOf(a, b, c) + 0, (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
  });
}

/** It turns one way only, and goes round once: a pentagram does the first, but goes round twice. */
export function isConvex(polygon: readonly Point[]): boolean {
  const turns = turnsOf(withoutRepeats(polygon));
  const total = turns.reduce((sum, turn) => sum + turn, 0);
  return (
    Math.round(Math.abs(total) / (2 * Math.PI)) === 1 &&
    turns.every((turn) => turn * Math.sign(total) > -1e-12 && Math.abs(turn) < Math.PI)
  );
}

/** Drops each vertex whose `turnOf` is within the tolerance: those on a straight run, and the tips of spikes. */
export function withoutStraights(outline: readonly Point[], tolerance: number): Point[] {
  const polygon = [...outline];
  for (let i = 0, kept = 0; polygon.length > 2 && kept < polygon.length; i %= polygon.length) {
    const isStraight =
      Math.abs(turnOf(polygon.at(i - 1) as Point, polygon[i], polygon[(i + 1) % polygon.length])) <= tolerance;
    if (isStraight) polygon.splice(i, 1);
    [i, kept] = isStraight ? [i, 0] : [i + 1, kept + 1];
  }
  return polygon;
}

/** The answer of a clipper that gives one outline: none, if nothing of any area is left. */
export function asPolygons(outline: Point[]): { polygons: Point[][] } {
  const { left, top, right, bottom } = boxAround(outline);
  // Turning points leave spikes along the window's sides.
  const polygon = withoutStraights(outline, 1e-12 * (right - left) * (bottom - top));
  return { polygons: polygon.length > 2 ? [polygon] : [] };
}

/** The part of a polygon where a linear function is not negative. */
export function keepAbove(polygon: readonly Point[], heightOf: (point: Point) => number): Point[] {
  return edgesOf(polygon).flatMap(([from, to]) => {
    const [here, there] = [heightOf(from), heightOf(to)];
    return [...(here >= 0 ? [from] : []), ...(here * there < 0 ? [pointAlong(from, to, here / (here - there))] : [])];
  });
}

/** The mean of its vertices. */
export function middleOf(polygon: readonly Point[]): Point {
  const [x, y] = [0, 1].map((k) => polygon.reduce((sum, point) => sum + point[k], 0) / polygon.length);
  return [x, y];
}
