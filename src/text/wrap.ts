import { createRequire } from 'node:module';
import type * as Linebreak from 'linebreak';
import type { Paragraph } from './paragraph.js';

const require = createRequire(import.meta.url);
/** Rounding must not wrap text whose width was measured to fit. */
const SLACK = 1e-9;

export const SOFT_HYPHEN = '\u00ad';

export type LineRange = [start: number, end: number, isHyphenated?: boolean];

/**
 * Where lines start and end, at the breaks that Unicode allows. A word wider than a line is broken between clusters.
 * A break at a soft hyphen needs room for a hyphen of `hyphenWidth`.
 */
export function wrap(paragraph: Paragraph, width: number, hyphenWidth = 0): LineRange[] {
  const { text } = paragraph;
  const reach = new Float64Array(text.length + 1);
  const startsCluster = new Uint8Array(text.length + 1);
  for (const glyph of paragraph.shape()) {
    reach[glyph.cluster + 1] += glyph.advance;
    startsCluster[glyph.cluster] = 1;
  }
  for (let i = 1; i <= text.length; i++) reach[i] += reach[i - 1];
  const withoutSpaces = (start: number, end: number): number => {
    let last = end;
    while (last > start && text[last - 1] === ' ') last--;
    return last;
  };
  const fits = (start: number, end: number, extra = 0): boolean => reach[end] - reach[start] + extra <= width + SLACK;
  const splitsWord = (at: number): boolean => text[at - 1] === SOFT_HYPHEN && at < text.length;
  if (fits(0, text.length)) return [[0, text.length]];

  const lines: LineRange[] = [];
  const breaker = new (require('linebreak') as typeof Linebreak).LineBreaker(text);
  let start = 0;
  let candidate = 0;
  const breakAt = (end: number): void => {
    lines.push([start, withoutSpaces(start, end), splitsWord(end) && fits(start, end, hyphenWidth)]);
    start = end;
  };
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) {
    const wordEnd = withoutSpaces(candidate, next.position);
    if (!fits(start, wordEnd, splitsWord(next.position) ? hyphenWidth : 0) && candidate > start) breakAt(candidate);
    for (let at = start + 1, last = start; !fits(start, wordEnd) && at <= wordEnd; at++) {
      if (at < wordEnd && !startsCluster[at]) continue;
      if (!fits(start, at) && last > start) breakAt(last);
      last = at;
    }
    candidate = next.position;
  }
  if (start < text.length) breakAt(text.length);
  return lines;
}
