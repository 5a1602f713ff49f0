// Text to lines of placed glyphs, and those to one path.

import { type Affine, IDENTITY, multiply, scaling } from '../geometry/2d/affine.js';
import { GlyphRun, type Outline } from '../geometry/2d/glyph-run.js';
import { Path } from '../geometry/2d/path.js';
import type { FontBook, FontChoice, FontStack } from './font-book.js';
import { Paragraph } from './paragraph.js';
import type { Glyph } from './typeface.js';
import { type LineRange, SOFT_HYPHEN, wrap } from './wrap.js';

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
  /** The text of each line, after wrapping. */
  lines: string[];
}

interface Line {
  text: string;
  glyphs: Glyph[];
  /** In ems. */
  width: number;
}

/** Unicode's mandatory breaks. */
export const LINE_BREAK = /\r\n|[\n\v\f\r\u0085\u2028\u2029]/;

const DEFAULT_SIZE = 16;
const DEFAULT_LINE_HEIGHT = 1.2;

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
  const hyphenWidth = width < Infinity && text.includes(SOFT_HYPHEN) ? lineOf(paragraphOf('-')).width : 0;
  let kept = '';
  for (const words of text.replaceAll('\t', '    ').split(LINE_BREAK)) {
    const paragraph = paragraphOf(words);
    const ranges: LineRange[] = width < Infinity ? wrap(paragraph, width, hyphenWidth) : [[0, words.length]];
    for (const [start, end, isHyphenated] of ranges) {
      if (lines.length < maxLines) {
        kept = words.slice(start, isHyphenated ? end - 1 : end);
        lines.push(isHyphenated ? lineOf(paragraphOf(`${kept}-`)) : lineOf(paragraph, start, end));
        continue;
      }
      // An ellipsis stands for words, not for blank lines.
      if (!words.slice(start, end).trim()) continue;
      const room = width - lineOf(paragraphOf('…')).width;
      const fitting =
        room < Infinity && kept ? kept.slice(0, wrap(paragraphOf(kept.replaceAll(' ', '\u00a0')), room)[0][1]) : kept;
      return [...lines.slice(0, -1), lineOf(paragraphOf(`${fitting.trimEnd()}…`))];
    }
  }
  return lines;
}

export function measureText(text: string, style: TextStyle, fonts: FontBook, box: TextBox = {}): TextMeasure {
  const { fontSize = DEFAULT_SIZE } = style;
  const lines = breakLines(text, style, box, fonts);
  const widest = lines.reduce((most, line) => Math.max(most, line.width), 0);
  return { width: widest * fontSize, lines: lines.map((line) => line.text) };
}

/** How far below y the first baseline lies, in ems. `span` runs from the first baseline to the last. */
function firstBaseline(baseline: string | undefined, { primary }: FontStack, span: number): number {
  if (baseline === 'middle') return (primary.xHeight - span) / 2;
  if (baseline === 'central') return (primary.ascent - primary.descent - span) / 2;
  if (baseline === 'hanging') return primary.ascent * 0.8;
  if (baseline === 'top' || baseline === 'text-top') return primary.ascent;
  return baseline === 'bottom' || baseline === 'text-bottom' ? -primary.descent - span : 0;
}

/** A bar of the text's own winding, so that a descender does not cut a hole in it. */
function decoration(kind: 'underline' | 'line-through' | 'overline', width: number, { primary }: FontStack): Outline {
  const top = { underline: 0.1, 'line-through': -0.3, overline: -primary.ascent }[kind];
  const bottom = top + DECORATION_THICKNESS;
  const [from, to] = primary.windsClockwise ? [0, width] : [width, 0];
  const path = new Path().moveTo(from, top).lineTo(to, top).lineTo(to, bottom).lineTo(from, bottom).close();
  return { path, hull: path.hull() };
}

/** The text's outlines in ems, with y down, and its anchor at the origin. */
export function placeGlyphs(text: string, style: TextStyle, fonts: FontBook, box: TextBox = {}): GlyphRun {
  const { lineHeight = DEFAULT_LINE_HEIGHT, textAnchor = 'start', textDecoration = 'none' } = style;
  const stack = fonts.stack(style);
  const lines = breakLines(text, style, box, fonts);
  const share = textAnchor === 'middle' ? 0.5 : (textAnchor === 'end') === (style.direction === 'rtl') ? 0 : 1;
  const run = new GlyphRun();
  let y = firstBaseline(style.dominantBaseline, stack, (lines.length - 1) * lineHeight);
  for (const { glyphs, width } of lines) {
    let x = -width * share;
    if (textDecoration !== 'none') run.add(decoration(textDecoration, width, stack), x, y);
    for (const { typeface, id, advance, dx, dy } of glyphs) {
      run.add(typeface.outline(id, stack.isItalic && !typeface.isItalic), x + dx, y + dy);
      x += advance;
    }
    y += lineHeight;
  }
  return run;
}

export const emsOf = ({ fontSize = DEFAULT_SIZE }: TextStyle): Affine => scaling(fontSize);

/** The outline of the text, with y down, and its anchor at the origin of `place`. */
export function textPath(
  text: string,
  style: TextStyle,
  fonts: FontBook,
  box: TextBox = {},
  place: Affine = IDENTITY,
): Path {
  return placeGlyphs(text, style, fonts, box).toPath(multiply(place, emsOf(style)));
}
