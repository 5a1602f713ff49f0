import type { Point } from '../../geometry/affine.js';
import { segmentClipFigure } from '../figures/families.js';
import { convexWindow, type Window } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, pointAlong } from '../plane.js';
import { SegmentInput } from './outcodes.js';

/** For each side of a convex window, a point on it and its inward normal. */
export function halfPlanesOf(window: Window | Point[]): { point: Point; normal: Point }[] {
  const sides = edgesOf(convexWindow(window));
  // A rectangle may be flat, and its sides still face the four ways.
  const normals: Point[] = Array.isArray(window)
    ? sides.map(([a, b]) => [a[1] - b[1], b[0] - a[0]])
    : [
        [0, 1],
        [-1, 0],
        [0, -1],
        [1, 0],
      ];
  return sides.map(([point], i) => ({ point, normal: normals[i] }));
}

export const clipCyrusBeck = method({
  summary: "Clips a segment to any convex window by the inward normals of the window's sides.",
  input: SegmentInput,
  example: {
    segment: [
      [-4, -2],
      [2, 3],
    ],
    window: [
      [0, 0],
      [3, 0],
      [0, 3],
    ],
  },
  run({ segment: [from, to], window }, steps) {
    let [enter, exit] = [0, 1];
    for (const { point, normal } of halfPlanesOf(window)) {
      const inside = normal[0] * (from[0] - point[0]) + normal[1] * (from[1] - point[1]);
      const approach = normal[0] * (to[0] - from[0]) + normal[1] * (to[1] - from[1]);
      const t = approach ? -inside / approach : null;
      if (t !== null && approach > 0) enter = Math.max(enter, t);
      if (t !== null && approach < 0) exit = Math.min(exit, t);
      steps.add({
        point,
        normal,
        t,
        kind: approach > 0 ? 'entering' : approach < 0 ? 'leaving' : 'parallel',
        enter,
        exit,
      });
      if (enter > exit || (t === null && inside < 0)) return { segment: null, t: null };
    }
    return { segment: [pointAlong(from, to, enter), pointAlong(from, to, exit)], t: [enter, exit] };
  },
  figure: segmentClipFigure,
});
