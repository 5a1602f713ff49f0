// The outline of a node or group as Graphviz drew it, at which an edge must stop.
import { type Box, boxAround } from '../../../geometry/2d/box.js';
import type { Operation, XY } from '../xdot-operations.js';

/** 0 is x, and 1 is y. */
export type Axis = 0 | 1;

const CHORDS = 12;

export const spanOf = (box: Box, axis: number): XY => (axis ? [box.top, box.bottom] : [box.left, box.right]);
export const middleOf = (box: Box, axis: number): number => (spanOf(box, axis)[0] + spanOf(box, axis)[1]) / 2;

function alongCurves(points: XY[]): XY[] {
  const flat = [points[0]];
  for (let at = 0; at + 3 < points.length; at += 3) {
    for (let i = 1; i <= CHORDS; i++) {
      const [t, s] = [i / CHORDS, 1 - i / CHORDS];
      const weights = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
      flat.push([0, 1].map((axis) => weights.reduce((sum, w, k) => sum + w * points[at + k][axis], 0)) as XY);
    }
  }
  return flat;
}

/** Each shape among the operations, as a polygon. */
export function polygonsOf(operations: Operation[] = []): XY[][] {
  return operations.flatMap((operation) => {
    if ('points' in operation) return [/b/i.test(operation.op) ? alongCurves(operation.points) : operation.points];
    if (!('center' in operation)) return [];
    const { center, radii } = operation;
    const angles = Array.from({ length: 4 * CHORDS }, (_, i) => (i * Math.PI) / 2 / CHORDS);
    return [angles.map((a): XY => [center[0] + radii[0] * Math.cos(a), center[1] + radii[1] * Math.sin(a)])];
  });
}

export class Outline {
  readonly box: Box;
  private readonly polygons: XY[][];

  constructor(operations: Operation[] | undefined) {
    this.polygons = polygonsOf(operations);
    this.box = boxAround(this.polygons.flat());
  }

  /** Where a line along `axis` through `point` leaves it for good, going the way of `sign`. */
  exit(point: XY, axis: Axis, sign: number): XY {
    const across = point[1 - axis];
    let farthest = -Infinity;
    for (const polygon of this.polygons) {
      for (const [i, p] of polygon.entries()) {
        const q = polygon[(i + 1) % polygon.length];
        const t = (across - p[1 - axis]) / (q[1 - axis] - p[1 - axis]);
        if (t >= 0 && t <= 1) farthest = Math.max(farthest, sign * (p[axis] + t * (q[axis] - p[axis])));
      }
    }
    const along = farthest > -Infinity ? sign * farthest : spanOf(this.box, axis)[sign > 0 ? 1 : 0];
    return axis ? [across, along] : [along, across];
  }
}
