import { clipRange } from '../../../geometry/2d/box.js';
import { rectangularWindow, type Window } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { pointAlong } from '../plane.js';
import { addParameters, addRegions, segmentClipFigure } from './figures.js';
import { SEGMENT_EXAMPLE, SegmentInput } from './inputs.js';

type Row = { side?: string; p: number; q: number; t: number | null; enter: number; exit: number };

export const clipLiangBarsky = method({
  summary: "Narrows the range of a segment's parameter with one inequality for each side.",
  input: SegmentInput,
  example: SEGMENT_EXAMPLE,
  run({ segment: [from, to], window }, steps: Steps<Row>) {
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
  figure(input, result, steps) {
    const figure = segmentClipFigure(input, result);
    addRegions(figure, input.window as Window, [
      ...input.segment,
      ...addParameters(
        figure,
        input.segment,
        steps.map(({ side, p, t }) => ({ name: `${side}: `, t, isEntering: p < 0 })),
      ),
    ]);
    return figure;
  },
});
