// The straight-sided contours that flattening and stroking make, in device space.
import type { List } from './list';
import { plus } from './pairs';

/** How a path is seen. */
@unmanaged
class PathView {
  /** The columns of the transform to the device. */
  fromX: v128;
  fromY: v128;
  offset: v128;
  /** The corners of what can be seen, and how far a chord may stray there, in the path's own space. */
  low: v128;
  high: v128;
  tolerance: f64;
}
export const view = changetype<PathView>(memory.data(offsetof<PathView>(), 16));

// @shared
@unmanaged
export class Contour {
  /** The number of points up to its end. */
  end: i32;
  isClosed: i32;
}

const POINT_ROOM = 2048 * 16;
const CONTOUR_ROOM = 256 * 8;
const pointRoom = memory.data(POINT_ROOM, 16);
const contourRoom = memory.data(CONTOUR_ROOM, 16);
/** Pairs of doubles. */
export const points = changetype<List>(memory.data(offsetof<List>(), 16));
export const contours = changetype<List>(memory.data(offsetof<List>(), 16));

export function setPathTransform(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  view.fromX = f64x2(a, b);
  view.fromY = f64x2(c, d);
  view.offset = f64x2(e, f);
}

export function setPathWindow(left: f64, top: f64, right: f64, bottom: f64, tolerance: f64): void {
  view.low = f64x2(left, top);
  view.high = f64x2(right, bottom);
  view.tolerance = tolerance;
}

export function beginPolygons(): void {
  points.reset(pointRoom, POINT_ROOM);
  contours.reset(contourRoom, CONTOUR_ROOM);
}

// @inline
export function addPoint(point: v128): void {
  const alongX = f64x2.mul(view.fromX, v128.shuffle<f64>(point, point, 0, 0));
  const alongY = f64x2.mul(view.fromY, v128.shuffle<f64>(point, point, 1, 1));
  v128.store(points.add(16), plus(plus(alongX, alongY), view.offset));
}

export function pointCount(): i32 {
  return i32((points.end - points.start) >> 4);
}

export function endPolygon(isClosed: bool): void {
  const contour = changetype<Contour>(contours.add(offsetof<Contour>()));
  contour.end = pointCount();
  contour.isClosed = i32(isClosed);
}

export function firstPoint(): usize {
  return points.start;
}

export function firstContour(): usize {
  return contours.start;
}

export function contourCount(): i32 {
  return i32((contours.end - contours.start) / offsetof<Contour>());
}
