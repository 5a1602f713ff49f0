// Shapes the text of a block's lines once, so that it can be broken at any width.
import type { FontBook } from '../../../text/font-book.js';
import { hasRightToLeft, Paragraph } from '../../../text/paragraph.js';
import { type SpanStyle, StyledText } from '../../../text/styled-text.js';
import type { Glyph } from '../../../text/typeface.js';
import { type FontMetrics, featuresOf, fontStackOf, metricsOf, usedFontSize } from '../../cascade/font.js';
import { changedStyle, type Style } from '../../cascade/style.js';
import { resolved } from '../../values/lengths.js';
import type { InlineItem, InlineText } from './text.js';

/** In pixels. */
export interface Font extends SpanStyle, FontMetrics {}

/** The size of the small capitals that are made up for a font that has none. */
const SMALL_CAPITALS = 0.7;
const fontsByBook = new WeakMap<FontBook, Map<object, Font>>();

export function fontOf(style: Style, fonts: FontBook): Font {
  const known = fontsByBook.get(fonts) ?? new Map<object, Font>();
  let font = known.get(style.inherited);
  if (font) return font;
  const stack = fontStackOf(style, fonts);
  const size = usedFontSize(style, stack);
  const [letterSpacing, wordSpacing] = [resolved(style.letterSpacing, size), resolved(style.wordSpacing, size)];
  font = {
    stack,
    size,
    letterSpacing,
    wordSpacing,
    lang: style.lang || undefined,
    features: featuresOf(style),
    ...metricsOf(stack.primary, size),
  };
  fontsByBook.set(fonts, known.set(style.inherited, font));
  return font;
}

export const glyphsOfText = (text: string, style: Style, fonts: FontBook): Glyph[] =>
  new Paragraph(StyledText.of([[text, fontOf(style, fonts)]]), 'ltr', fonts.context.warnings).shape();

function withSmallCapitals(item: InlineItem, text: string, fonts: FontBook): InlineItem[] {
  const { style } = item;
  if (item.kind !== 'text' || !style.fontVariantCaps.length) return [item];
  const { primary } = fontOf(style, fonts).stack;
  if (primary.shape('a', 0, 1)[0].id !== primary.shape('a', 0, 1, { features: ['smcp'] })[0].id) return [item];
  const small = changedStyle(style, {
    fontSize: Math.round(style.fontSize * SMALL_CAPITALS),
    textTransform: 'uppercase',
    lineHeight: 0,
  });
  const pattern = style.fontVariantCaps.length > 1 ? /(.+)/gsu : /(\p{Ll}+)|\P{Ll}+/gu;
  return [...text.slice(item.start, item.end).matchAll(pattern)].map(({ 0: part, 1: isSmall, index }) => ({
    ...item,
    style: isSmall ? small : style,
    start: item.start + index,
    end: item.start + index + part.length,
  }));
}

/** Flowing text is drawn once and without overlap, so a document may have a book's worth. */
const TEXT_WEIGHT = 1 / 25;

const BYTES_A_CHARACTER = 60;

const lastOfId = new WeakMap<Glyph['typeface'], Glyph[]>();

/** An equal glyph that is held already, so that a long text takes little memory. Its cluster then means nothing. */
function shared(glyph: Glyph): Glyph {
  const { typeface, id, text, advance, spacing, dx, dy } = glyph;
  const known = lastOfId.get(typeface) ?? (lastOfId.set(typeface, []).get(typeface) as Glyph[]);
  const last = known[id];
  if (last?.advance === advance && last.text === text && last.spacing === spacing && last.dx === dx && last.dy === dy)
    return last;
  known[id] = glyph;
  return glyph;
}

export class ShapedText {
  readonly items: InlineItem[];
  readonly text: string;
  /** In the order of the text, so those of a run from right to left are reversed. */
  readonly glyphs: Glyph[] = [];
  /** The width of the text up to each offset, and the number of its glyphs. */
  readonly reach: number[];
  readonly glyphsBefore: number[];
  /** Only if any of it runs from right to left. */
  levels: Uint8Array | undefined;

  constructor({ items, text }: InlineText, block: Style, fonts: FontBook) {
    const { budget } = fonts.context;
    budget.spend('textLength', text.length * TEXT_WEIGHT);
    budget.reserve(text.length * BYTES_A_CHARACTER, 'text');
    this.items = items.some(({ style }) => style.fontVariantCaps.length)
      ? items.flatMap((item) => withSmallCapitals(item, text, fonts))
      : items.slice();
    this.text = text;
    this.reach = new Array(text.length + 1).fill(0);
    this.glyphsBefore = new Array(text.length + 1).fill(0);
    const direction = block.unicodeBidi === 'plaintext' ? undefined : block.direction;
    if (block.direction === 'rtl' || hasRightToLeft(text))
      this.levels = new Uint8Array(text.length + 1).fill(Number(direction === 'rtl'));
    let [parts, start]: [[string, SpanStyle][], number] = [[], 0];
    for (const item of this.items) {
      if (item.kind === 'break') {
        this.shape(parts, start, direction, fonts);
        [parts, start] = [[], item.end];
      } else if (item.end > item.start) parts.push(this.partOf(item, fonts));
    }
    this.shape(parts, start, direction, fonts);
    this.glyphs = this.glyphs.slice();
    for (let i = 1; i <= text.length; i++) {
      this.reach[i] += this.reach[i - 1];
      this.glyphsBefore[i] += this.glyphsBefore[i - 1];
    }
  }

  startsCluster(offset: number): boolean {
    return this.glyphsBefore[offset + 1] > this.glyphsBefore[offset];
  }

  glyphsIn(start: number, end: number): Glyph[] {
    return this.glyphs.slice(this.glyphsBefore[start], this.glyphsBefore[end]);
  }

  private partOf({ kind, style, start, end }: InlineItem, fonts: FontBook): [string, SpanStyle] {
    const [own, font] = [this.text.slice(start, end), fontOf(style, fonts)];
    if (kind !== 'text')
      return [this.levels && kind !== 'tab' ? own : ' '.repeat(own.length), { ...font, objectWidth: 0 }];
    const isSmall = style.fontVariantCaps.length > 0 && style.textTransform === 'uppercase';
    return [
      isSmall
        ? own.replace(/./gu, (letter) =>
            letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter,
          )
        : own,
      font,
    ];
  }

  private shape(
    parts: [string, SpanStyle][],
    offset: number,
    direction: 'ltr' | 'rtl' | undefined,
    fonts: FontBook,
  ): void {
    if (!parts.length) return;
    const paragraph = new Paragraph(StyledText.of(parts), direction, fonts.context.warnings);
    for (const { start, end, level, glyphs } of paragraph.shapedRuns()) {
      this.levels?.fill(level, offset + start, offset + end);
      for (const glyph of level % 2 ? glyphs.reverse() : glyphs) {
        this.glyphs.push(shared(glyph));
        this.reach[offset + glyph.cluster + 1] += glyph.advance;
        this.glyphsBefore[offset + glyph.cluster + 1]++;
      }
    }
  }
}
