import { segmentClipFigure } from '../figures/families.js';
import { halfPlanesOf } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';
import { SegmentInput } from './inputs.js';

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
