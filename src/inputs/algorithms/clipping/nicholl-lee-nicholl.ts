import type { Point } from '../../../geometry/2d/affine.js';
import { INK } from '../figures/style.js';
import { cornersOfWindow, rectangularWindow } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { pointAlong, samePoint, turnOf } from '../plane.js';
import { segmentClipFigure } from './figures.js';
import { SEGMENT_EXAMPLE, SegmentInput } from './inputs.js';
import {
  ACROSS,
  BOTTOM,
  cornerOf,
  isCorner,
  LEFT,
  meetSide,
  outcode,
  RIGHT,
  sideName,
  TOP,
  UPRIGHT,
} from './outcodes.js';

type Row = {
  region?: string;
  outcodes?: number[];
  corner?: Point;
  segmentIs?: string;
  enters?: string;
  leaves?: string;
};

export const clipNichollLeeNicholl = method({
  summary:
    "Compares a segment with the rays to the window's corners, and so computes only the intersections that it keeps.",
  input: SegmentInput,
  example: SEGMENT_EXAMPLE,
  run({ segment: [from, to], window: given }, steps: Steps<Row>) {
    const window = rectangularWindow(given, 'clip-cyrus-beck');
    const [start, end] = [outcode(from, window), outcode(to, window)];
    steps.add({ region: !start ? 'inside' : isCorner(start) ? 'corner' : 'edge', outcodes: [start, end] });
    if (start & end) return { segment: null };
    const passing = (code: number): number => {
      const corner = cornerOf(code, window);
      const turn = turnOf(from, to, corner);
      steps.add({
        corner,
        segmentIs: turn > 0 ? 'clockwise of the ray' : turn < 0 ? 'counter-clockwise of the ray' : 'on the ray',
      });
      return turn;
    };
    // Seen from outside, the window lies between the rays to two of its corners.
    const outermost = isCorner(start)
      ? [start ^ ACROSS, start ^ UPRIGHT]
      : start & ACROSS
        ? [start | TOP, start | BOTTOM]
        : start
          ? [start | LEFT, start | RIGHT]
          : [];
    const [first, second] = outermost.map(passing);
    if (first * second > 0) return { segment: null };
    const endOf = (point: Point, code: number, towards: number): Point => {
      if (!code) return point;
      // The signs stand in for the reflections that bring every corner to the top right.
      const mirror = towards * (code & LEFT ? -1 : 1) * (code & BOTTOM ? -1 : 1);
      const side = isCorner(code) ? code & (passing(code) * mirror > 0 ? ACROSS : UPRIGHT) : code;
      steps.add({ [towards > 0 ? 'leaves' : 'enters']: sideName(side) });
      return meetSide(from, to, side, window);
    };
    return { segment: [endOf(from, start, -1), endOf(to, end, 1)] };
  },
  figure(input, result, steps) {
    const [figure, [from]] = [segmentClipFigure(input, result), input.segment];
    const tested = steps.flatMap(({ corner }) => (corner ? [corner] : []));
    for (const corner of cornersOfWindow(input.window)) {
      const order = tested.findIndex((other) => samePoint(other, corner)) + 1;
      const [color, name] = order ? [INK.ideal, 'ray that is tested'] : ['#cbd5e1', 'other ray'];
      figure.lines([[from, pointAlong(from, corner, 1.25)]], color, name, { strokeWidth: 1.25 });
      if (order) figure.dots([corner], color).label(corner, `test ${order}`, color);
    }
    for (const [i, point] of (result.segment ?? []).entries()) {
      const side = steps.map((step) => (i ? step.leaves : step.enters)).find(Boolean);
      if (side) figure.label(point, `${i ? 'leaves' : 'enters'} by the ${side}`, INK.result);
    }
    return figure.label(from, steps[0].region === 'inside' ? 'P, inside' : `P, ${steps[0].region} region`);
  },
});
