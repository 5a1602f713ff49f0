import { createRequire } from 'node:module';
import type * as Linebreak from 'linebreak';
import type { Paragraph } from './paragraph.js';

const require = createRequire(import.meta.url);
/** Rounding must not wrap text whose width was measured to fit. */
const SLACK = 1e-9;
/** These are written with no spaces, so only a dictionary can find their words. A piece is short, since segmenting is quadratic. */
const UNSPACED = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]{2,2000}/gu;
/** Text that can break nowhere but after its spaces. */
const ONLY_WORDS = /^(?:[A-Za-z0-9]+[,.:;]?(?: |$))*$/;

export const SOFT_HYPHEN = '\u00ad';

export type LineRange = [start: number, end: number, isHyphenated?: boolean];

let segmenter: Intl.Segmenter | undefined;

/** Where Unicode allows a line to start, and the end. */
export function breaksIn(text: string): number[] {
  if (text.length < 1000 && ONLY_WORDS.test(text)) return Array.from(text.matchAll(/ |.$/g), ({ index }) => index + 1);
  const breaks = new Set<number>();
  const breaker = new (require('linebreak') as typeof Linebreak).LineBreaker(text);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks.add(next.position);
  for (const { 0: words, index: start } of text.matchAll(UNSPACED)) {
    segmenter ??= new Intl.Segmenter('th', { granularity: 'word' });
    for (const { index } of segmenter.segment(words)) if (index) breaks.add(start + index);
  }
  return [...breaks].sort((a, b) => a - b);
}

/** A paragraph that is shaped once, and can then be wrapped to any width quickly. */
export class LineBreaker {
  private readonly text: string;
  /** The width of the text up to each offset. */
  private readonly reach: Float64Array;
  private readonly startsCluster: Uint8Array;
  private found: number[] | undefined;

  /** A break at a soft hyphen needs room for a hyphen of `hyphenWidth`. */
  constructor(
    paragraph: Paragraph,
    private readonly hyphenWidth = 0,
  ) {
    this.text = paragraph.text;
    this.reach = new Float64Array(this.text.length + 1);
    this.startsCluster = new Uint8Array(this.text.length + 1);
    for (const glyph of paragraph.shape()) {
      this.reach[glyph.cluster + 1] += glyph.advance;
      this.startsCluster[glyph.cluster] = 1;
    }
    for (let i = 1; i <= this.text.length; i++) this.reach[i] += this.reach[i - 1];
  }

  widthOf([start, end, isHyphenated]: LineRange): number {
    return this.reach[end] - this.reach[start] + (isHyphenated ? this.hyphenWidth : 0);
  }

  get widestWord(): number {
    return this.breaks.reduce((widest, end, i) => {
      const start = this.breaks[i - 1] ?? 0;
      return Math.max(widest, this.widthOf([start, this.withoutSpaces(start, end), this.splitsWord(end)]));
    }, 0);
  }

  /** Where lines start and end. A word wider than a line is broken between clusters. */
  wrap(width: number): LineRange[] {
    const { text, reach, hyphenWidth } = this;
    const fits = (start: number, end: number, extra = 0): boolean => reach[end] - reach[start] + extra <= width + SLACK;
    if (fits(0, text.length)) return [[0, text.length]];
    const lines: LineRange[] = [];
    let start = 0;
    let candidate = 0;
    const breakAt = (end: number): void => {
      lines.push([start, this.withoutSpaces(start, end), this.splitsWord(end) && fits(start, end, hyphenWidth)]);
      start = end;
    };
    for (const position of this.breaks) {
      const wordEnd = this.withoutSpaces(candidate, position);
      if (!fits(start, wordEnd, this.splitsWord(position) ? hyphenWidth : 0) && candidate > start) breakAt(candidate);
      for (let at = start + 1, last = start; !fits(start, wordEnd) && at <= wordEnd; at++) {
        if (at < wordEnd && !this.startsCluster[at]) continue;
        if (!fits(start, at) && last > start) breakAt(last);
        last = at;
      }
      candidate = position;
    }
    if (start < text.length) breakAt(text.length);
    return lines;
  }

  /** As many lines as `wrap` gives, as nearly of one length as they can be. */
  balance(width: number): LineRange[] {
    let best = this.wrap(width);
    if (best.length < 2) return best;
    for (let [low, high] = [Math.min(width, this.widestWord), width]; high - low > width / 1000; ) {
      const middle = (low + high) / 2;
      const lines = this.wrap(middle);
      if (lines.length > best.length) low = middle;
      else [best, high] = [lines, middle];
    }
    return best;
  }

  private get breaks(): number[] {
    this.found ??= breaksIn(this.text);
    return this.found;
  }

  private withoutSpaces(start: number, end: number): number {
    let last = end;
    while (last > start && this.text[last - 1] === ' ') last--;
    return last;
  }

  private splitsWord(at: number): boolean {
    return this.text[at - 1] === SOFT_HYPHEN && at < this.text.length;
  }
}
