import type { Point } from '../../../geometry/2d/affine.js';
import { ARROW, DASHED, INK } from '../figures/style.js';
import { halfPlanesOf } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { edgesOf, pointAlong } from '../plane.js';
import { addParameters, segmentClipFigure } from './figures.js';
import { SegmentInput } from './inputs.js';

type Row = { point: Point; normal: Point; t: number | null; kind: string; enter: number; exit: number };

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
  run({ segment: [from, to], window }, steps: Steps<Row>) {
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
  figure(input, result, steps) {
    const [figure, sides] = [segmentClipFigure(input, result), halfPlanesOf(input.window)];
    const [from, to] = input.segment;
    const size =
      Math.min(...edgesOf(sides.map(({ point }) => point)).map(([a, b]) => Math.hypot(b[0] - a[0], b[1] - a[1]))) / 4;
    for (const [i, { point, normal }] of sides.entries()) {
      const [x, y] = pointAlong(point, sides[(i + 1) % sides.length].point, 0.5);
      const tip: Point = [
        x + (normal[0] * size) / Math.hypot(...normal),
        y + (normal[1] * size) / Math.hypot(...normal),
      ];
      figure.lines([[[x, y], tip]], INK.text, 'inward normal', ARROW).label(tip, `n${i + 1}`);
      const t = steps[i]?.t ?? Infinity;
      if (Math.abs(t - 0.5) <= 1.5)
        figure.lines([[[x, y], pointAlong(from, to, t)]], INK.window, undefined, { ...DASHED, strokeWidth: 1 });
    }
    addParameters(
      figure,
      input.segment,
      steps.map(({ t, kind }, i) => ({ name: `n${i + 1}: `, t, isEntering: kind === 'entering' })),
    );
    return figure;
  },
});
