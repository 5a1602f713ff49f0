// Spans of text, shaped once and then broken into lines at any width. All lengths are in ems of the block's own size.
import type { FontBook } from './font-book.js';
import { Paragraph } from './paragraph.js';
import { OBJECT, type SpanStyle, StyledText } from './styled-text.js';
import { DEFAULT_FONT_SIZE, DEFAULT_LINE_HEIGHT, type Span, type TextStyle } from './text-style.js';
import { LineBreaker, type LineRange, SOFT_HYPHEN } from './wrap.js';

/** Unicode's mandatory breaks. */
export const LINE_BREAK = /\r\n|[\n\v\f\r\u0085\u2028\u2029]/;
const LINE_BREAKS = new RegExp(`${LINE_BREAK.source}|$`, 'g');

export interface BlockSpan extends SpanStyle {
  /** Its place among the block's spans. */
  index: number;
  /** How far its part of a line reaches from the baseline, as in CSS. */
  above: number;
  below: number;
}

export interface Line {
  paragraph: Paragraph<BlockSpan>;
  start: number;
  end: number;
  /** It ends where the text does, or at a line feed, so it is not justified. */
  isLast: boolean;
  above: number;
  below: number;
}

export class TextBlock {
  readonly fontSize: number;
  private readonly paragraphs: Paragraph<BlockSpan>[] = [];
  private readonly breakers = new Map<Paragraph, LineBreaker>();
  private readonly strut: BlockSpan;

  constructor(
    readonly spans: readonly Span[],
    readonly style: TextStyle,
    readonly fonts: FontBook,
  ) {
    this.fontSize = style.fontSize ?? DEFAULT_FONT_SIZE;
    fonts.context.budget.spend(
      'textLength',
      spans.reduce((sum, { text }) => sum + text.length, 0),
    );
    this.strut = this.resolve({ text: '', style }, 0);
    const parts = spans.map((span, i): [string, BlockSpan] => [
      span.object ? OBJECT : span.text.replaceAll('\t', '    '),
      span.style === style && !span.object && !i ? this.strut : this.resolve(span, i),
    ]);
    const whole = StyledText.of(parts.length ? parts : [['', this.strut]]);
    if (!LINE_BREAK.test(whole.text)) {
      this.paragraphs.push(this.paragraphOf(whole));
      return;
    }
    let start = 0;
    for (const { 0: ending, index } of whole.text.matchAll(LINE_BREAKS)) {
      this.paragraphs.push(this.paragraphOf(whole.slice(start, index)));
      start = index + ending.length;
    }
  }

  static plain(text: string, style: TextStyle, fonts: FontBook): TextBlock {
    return new TextBlock([{ text, style }], style, fonts);
  }

  /** The least width at which no word is broken. */
  get widestWord(): number {
    if (this.style.textWrap === 'nowrap') return this.measure(Infinity).width;
    return this.paragraphs.reduce((widest, paragraph) => Math.max(widest, this.breakerOf(paragraph).widestWord), 0);
  }

  /** Without shaping any line again, for a layout that tries many widths. `lineCount` includes those that are cut. */
  measure(width: number, maxLines = Infinity): { width: number; height: number; baseline: number; lineCount: number } {
    const size = { width: 0, height: 0, baseline: 0, lineCount: 0 };
    for (const paragraph of this.paragraphs) {
      for (const range of this.rangesOf(paragraph, width)) {
        if (size.lineCount++ >= maxLines) continue;
        const { above, below } = this.lineOf(paragraph, range[0], range[1], true);
        size.width = Math.max(size.width, this.breakerOf(paragraph).widthOf(range));
        size.height += above + below;
        size.baseline ||= above;
      }
    }
    return size;
  }

  /** Lines past `maxLines` give way to an ellipsis. */
  lines(width = Infinity, maxLines = Infinity): Line[] {
    if (width === Infinity && maxLines >= this.paragraphs.length)
      return this.paragraphs.map((paragraph) => this.lineOf(paragraph, 0, paragraph.text.length, true));
    const lines: Line[] = [];
    let kept: StyledText<BlockSpan> | undefined;
    for (const paragraph of this.paragraphs) {
      const ranges = this.rangesOf(paragraph, width, maxLines - lines.length);
      for (const [i, [start, end, isHyphenated]] of ranges.entries()) {
        if (lines.length < maxLines) {
          const isLast = i === ranges.length - 1;
          if (isHyphenated || maxLines < Infinity) kept = paragraph.styled.slice(start, isHyphenated ? end - 1 : end);
          lines.push(
            kept && isHyphenated ? this.ended(kept, '-', paragraph, false) : this.lineOf(paragraph, start, end, isLast),
          );
          // An ellipsis stands for words, not for blank lines.
        } else if (kept && paragraph.text.slice(start, end).trim())
          return [...lines.slice(0, -1), this.withEllipsis(kept, width, lines[lines.length - 1].paragraph)];
      }
    }
    return lines;
  }

  private resolve({ style, object }: Span, index: number): BlockSpan {
    const {
      fontSize = DEFAULT_FONT_SIZE,
      lineHeight = DEFAULT_LINE_HEIGHT,
      letterSpacing = 0,
      wordSpacing = 0,
    } = style;
    const [stack, size] = [this.fonts.stack(style), fontSize / this.fontSize];
    const above = object
      ? (object.height - object.drop) / this.fontSize
      : (size * (lineHeight + stack.primary.ascent - stack.primary.descent)) / 2;
    return {
      index,
      stack,
      size,
      letterSpacing: letterSpacing / this.fontSize,
      wordSpacing: wordSpacing / this.fontSize,
      lang: style.lang,
      features: style.fontFeatures,
      objectWidth: object && object.width / this.fontSize,
      above,
      below: object ? object.drop / this.fontSize : size * lineHeight - above,
    };
  }

  private paragraphOf(text: StyledText<BlockSpan>, direction = this.style.direction): Paragraph<BlockSpan> {
    return new Paragraph(text, direction === 'auto' ? undefined : direction, this.fonts.context.warnings);
  }

  private widthOfEnding(text: StyledText<BlockSpan>, ending: string): number {
    const alone = text.slice(text.text.length, text.text.length).plus(ending);
    return this.paragraphOf(alone)
      .shape()
      .reduce((sum, { advance }) => sum + advance, 0);
  }

  private breakerOf(paragraph: Paragraph<BlockSpan>): LineBreaker {
    const known = this.breakers.get(paragraph);
    if (known) return known;
    const breaker = new LineBreaker(
      paragraph,
      paragraph.text.includes(SOFT_HYPHEN) ? this.widthOfEnding(paragraph.styled, '-') : 0,
    );
    this.breakers.set(paragraph, breaker);
    return breaker;
  }

  /** Lines are balanced only if they all show. */
  private rangesOf(paragraph: Paragraph<BlockSpan>, width: number, mostBalanced = 0): LineRange[] {
    const { textWrap } = this.style;
    if (width === Infinity || textWrap === 'nowrap') return [[0, paragraph.text.length]];
    const ranges = this.breakerOf(paragraph).wrap(width);
    return textWrap === 'balance' && ranges.length <= mostBalanced ? this.breakerOf(paragraph).balance(width) : ranges;
  }

  private lineOf(paragraph: Paragraph<BlockSpan>, start: number, end: number, isLast: boolean): Line {
    let { above, below } = this.strut;
    const { styled } = paragraph;
    for (const { style } of styled.spans.length > 1 ? styled.slice(start, end).spans : styled.spans) {
      above = Math.max(above, style.above);
      below = Math.max(below, style.below);
    }
    return { paragraph, start, end, isLast, above, below };
  }

  private ended(text: StyledText<BlockSpan>, ending: string, { isRightToLeft }: Paragraph, isLast: boolean): Line {
    const paragraph = this.paragraphOf(text.plus(ending), isRightToLeft ? 'rtl' : 'ltr');
    return this.lineOf(paragraph, 0, paragraph.text.length, isLast);
  }

  private withEllipsis(line: StyledText<BlockSpan>, width: number, from: Paragraph): Line {
    const room = width - this.widthOfEnding(line, '…');
    const unbroken = new StyledText(line.text.replaceAll(' ', '\u00a0'), line.spans);
    const end = room < Infinity && line.text ? new LineBreaker(this.paragraphOf(unbroken)).wrap(room)[0][1] : undefined;
    return this.ended(line.slice(0, line.text.slice(0, end).trimEnd().length), '…', from, true);
  }
}
