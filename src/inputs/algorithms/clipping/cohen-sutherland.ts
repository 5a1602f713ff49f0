import type { Point } from '../../../geometry/2d/affine.js';
import { INK } from '../figures/style.js';
import { rectangularWindow, type Window } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { addRegions, segmentClipFigure } from './figures.js';
import { SEGMENT_EXAMPLE, SegmentInput } from './inputs.js';
import { meetSide, outcode, sideName } from './outcodes.js';

type Row = { segment: Point[]; outcodes: number[]; bits: string[]; action: string };

const bitsOf = (code: number): string => code.toString(2).padStart(4, '0');

export function cohenSutherland(from: Point, to: Point, window: Window, steps?: Steps<Row>): Point[] | null {
  const ends = [from, to];
  // Each end is moved to a side at most once, so rounding cannot send it back and forth at a corner.
  const settled = [0, 0];
  for (;;) {
    const codes = ends.map((end, i) => outcode(end, window) & ~settled[i]);
    const end = codes[0] ? 0 : 1;
    const side = codes[end] & -codes[end];
    const action = codes[0] & codes[1] ? 'reject' : side ? `clip to ${sideName(side)}` : 'accept';
    steps?.add({
      segment: [...ends],
      outcodes: codes,
      bits: codes.map(bitsOf),
      action,
    });
    if (action === 'reject') return null;
    if (action === 'accept') return ends;
    ends[end] = meetSide(from, to, side, window);
    settled[end] |= side;
  }
}

export const clipCohenSutherland = method({
  summary: 'Accepts, rejects or shortens a segment by the outcodes of its ends: right 1, top 2, left 4, bottom 8.',
  input: SegmentInput,
  example: SEGMENT_EXAMPLE,
  run: ({ segment, window }, steps: Steps<Row>) => ({
    segment: cohenSutherland(...segment, rectangularWindow(window, 'clip-cyrus-beck'), steps),
  }),
  figure(input, result, steps) {
    const [figure, window] = [segmentClipFigure(input, result), input.window as Window];
    for (const middle of addRegions(figure, window, input.segment))
      figure.label(middle, bitsOf(outcode(middle, window)), INK.window);
    for (const [i, end] of input.segment.entries()) figure.label(end, `${'PQ'[i]}: ${steps[0].bits[i]}`);
    for (const [i, { segment, bits }] of steps.slice(1).entries()) {
      const moved = Number(segment[0] === steps[i].segment[0]);
      figure
        .dots([segment[moved]], INK.ideal, 'an end, once moved')
        .label(segment[moved], `${i + 1}. ${steps[i].action}: ${bits[moved]}`, INK.ideal);
    }
    return figure;
  },
});
