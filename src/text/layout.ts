// Text to lines of placed glyphs, and those to one path.
import { type Affine, apply, IDENTITY, multiply, scaling } from '../geometry/affine.js';
import { Path } from '../geometry/path.js';
import type { FontBook, FontChoice, FontStack } from './font-book.js';
import { Paragraph } from './paragraph.js';
import type { Glyph } from './typeface.js';
import { wrap } from './wrap.js';

export interface TextStyle extends FontChoice {
  fontSize?: number;
  textAnchor?: 'start' | 'middle' | 'end';
  dominantBaseline?: string;
  letterSpacing?: number;
  lineHeight?: number;
  direction?: 'auto' | 'ltr' | 'rtl';
  textDecoration?: 'none' | 'underline' | 'line-through' | 'overline';
}

export interface TextBox {
  maxWidth?: number;
  maxLines?: number;
}

export interface TextMeasure {
  /** Of the widest line. */
  width: number;
  /** The number of lines times the line height. */
  height: number;
  /** The text of each line, after wrapping. */
  lines: string[];
}

interface Line {
  text: string;
  glyphs: Glyph[];
  /** In ems. */
  width: number;
}

const DEFAULT_SIZE = 16;
const DEFAULT_LINE_HEIGHT = 1.2;
const SLANT = 0.21;
const DECORATION_THICKNESS = 0.06;

function lineOf(paragraph: Paragraph, start = 0, end = paragraph.text.length): Line {
  const glyphs = paragraph.shape(start, end);
  return {
    text: paragraph.text.slice(start, end),
    glyphs,
    width: glyphs.reduce((sum, glyph) => sum + glyph.advance, 0),
  };
}

function breakLines(
  text: string,
  style: TextStyle,
  { maxWidth = Infinity, maxLines = Infinity }: TextBox,
  fonts: FontBook,
): Line[] {
  const { budget, warnings } = fonts.context;
  budget.spend('textLength', text.length);
  const { fontSize = DEFAULT_SIZE, letterSpacing = 0, direction } = style;
  const stack = fonts.stack(style);
  const paragraphOf = (words: string): Paragraph =>
    new Paragraph(words, stack, direction === 'auto' ? undefined : direction, letterSpacing / fontSize, warnings);
  const width = maxWidth / fontSize;
  const lines: Line[] = [];
  for (const words of text.replaceAll('\t', '    ').split(/\r\n|[\n\r\u2028\u2029]/)) {
    const paragraph = paragraphOf(words);
    for (const [start, end] of width < Infinity ? wrap(paragraph, width) : [[0, words.length]]) {
      if (lines.length < maxLines) {
        lines.push(lineOf(paragraph, start, end));
        continue;
      }
      const kept = (lines.pop() as Line).text;
      const room = width - lineOf(paragraphOf('…')).width;
      const fitting =
        room < Infinity && kept ? kept.slice(0, wrap(paragraphOf(kept.replaceAll(' ', '\u00a0')), room)[0][1]) : kept;
      return [...lines, lineOf(paragraphOf(`${fitting.trimEnd()}…`))];
    }
  }
  return lines;
}

export function measureText(text: string, style: TextStyle, fonts: FontBook, box: TextBox = {}): TextMeasure {
  const { fontSize = DEFAULT_SIZE, lineHeight = DEFAULT_LINE_HEIGHT } = style;
  const lines = breakLines(text, style, box, fonts);
  const widest = lines.reduce((most, line) => Math.max(most, line.width), 0);
  return {
    width: widest * fontSize,
    height: lines.length * lineHeight * fontSize,
    lines: lines.map((line) => line.text),
  };
}

/** How far below y the first baseline lies, in ems. `span` runs from the first baseline to the last. */
function firstBaseline(baseline: string | undefined, { primary }: FontStack, span: number): number {
  if (baseline === 'middle') return (primary.xHeight - span) / 2;
  if (baseline === 'central') return (primary.ascent - primary.descent - span) / 2;
  if (baseline === 'hanging') return primary.ascent * 0.8;
  if (baseline === 'top' || baseline === 'text-top') return primary.ascent;
  return baseline === 'bottom' || baseline === 'text-bottom' ? -primary.descent - span : 0;
}

/** The outline of the text, with y down, and its anchor at the origin of `place`. */
export function textPath(
  text: string,
  style: TextStyle,
  fonts: FontBook,
  box: TextBox = {},
  place: Affine = IDENTITY,
): Path {
  const {
    fontSize: size = DEFAULT_SIZE,
    lineHeight = DEFAULT_LINE_HEIGHT,
    textAnchor = 'start',
    textDecoration = 'none',
  } = style;
  const stack = fonts.stack(style);
  const lines = breakLines(text, style, box, fonts);
  const share = textAnchor === 'middle' ? 0.5 : (textAnchor === 'end') === (style.direction === 'rtl') ? 0 : 1;
  const path = new Path();
  const em = multiply(place, scaling(size));
  let y = firstBaseline(style.dominantBaseline, stack, (lines.length - 1) * lineHeight);
  for (const { glyphs, width } of lines) {
    let x = -width * share;
    if (textDecoration !== 'none') {
      const drop = { underline: 0.1, 'line-through': -0.3, overline: -stack.primary.ascent }[textDecoration];
      // Drawn with the glyphs' own winding, so that a descender does not cut a hole in it.
      const [left, right] = stack.primary.windsClockwise ? [x, x + width] : [x + width, x];
      const [top, bottom] = [y + drop, y + drop + DECORATION_THICKNESS];
      path.polygon([apply(em, left, top), apply(em, right, top), apply(em, right, bottom), apply(em, left, bottom)]);
    }
    for (const { typeface, id, advance, dx, dy } of glyphs) {
      const slant = stack.isItalic && !typeface.isItalic ? -SLANT : 0;
      path.append(typeface.outline(id), multiply(em, [1, 0, slant, 1, x + dx, y + dy]));
      x += advance;
    }
    y += lineHeight;
  }
  return path;
}
