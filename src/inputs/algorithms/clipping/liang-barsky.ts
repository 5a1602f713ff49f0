import { clipRange } from '../../../geometry/2d/box.js';
import { segmentClipFigure } from '../figures/families.js';
import { rectangularWindow } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';
import { SEGMENT_EXAMPLE, SegmentInput } from './inputs.js';

export const clipLiangBarsky = method({
  summary: "Narrows the range of a segment's parameter with one inequality for each side.",
  input: SegmentInput,
  example: SEGMENT_EXAMPLE,
  run({ segment: [from, to], window }, steps) {
    const { xMin, yMin, xMax, yMax } = rectangularWindow(window, 'clip-cyrus-beck');
    const sides = ['left', 'right', 'bottom', 'top'];
    const range = clipRange(
      { left: xMin, top: yMin, right: xMax, bottom: yMax },
      ...from,
      to[0] - from[0],
      to[1] - from[1],
      (p, q, enter, exit) => steps.add({ side: sides.shift(), p, q, t: p ? q / p : null, enter, exit }),
    );
    return { segment: range?.map((t) => pointAlong(from, to, t)) ?? null, t: range ?? null };
  },
  figure: segmentClipFigure,
});
