// Lines to glyphs at their places.
import { type Box, NOWHERE, union } from '../geometry/2d/box.js';
import { Path } from '../geometry/2d/path.js';
import type { FontStack } from './font-stack.js';
import { GlyphRun, type Outline } from './glyph-run.js';
import type { BlockSpan, Line, TextBlock } from './text-block.js';
import type { TextStyle } from './text-style.js';
import type { Glyph } from './typeface.js';

/** What one span of a block draws. */
export interface PlacedSpan {
  index: number;
  /** In ems of the span's own size, which is `size` of the block's. */
  run: GlyphRun;
  size: number;
  /** The stretches of lines that it takes, as high as its font or its object. */
  boxes: Box[];
}

/** In ems of the block, with y down. */
export interface PlacedText {
  spans: PlacedSpan[];
  /** Around the lines, each as high as its line height. */
  box: Box;
}

/** Gives where a line starts, from its width. */
export type Alignment = (width: number, line: Line) => number;

/** A span with more glyphs goes on in a new run at its next line, since a run's outline is stroked whole. */
const LONG_RUN = 2000;
const DECORATION_THICKNESS = 0.06;

export const widthOf = (glyphs: readonly Glyph[]): number => glyphs.reduce((sum, glyph) => sum + glyph.advance, 0);
export const glyphsOf = ({ paragraph, start, end }: Line): Glyph[] => paragraph.shape(start, end);

/** In the order of reading. */
function textOf(glyphs: readonly Glyph[]): string {
  let text = '';
  for (let i = 0; i < glyphs.length; i++) {
    if (i && glyphs[i].cluster < glyphs[i - 1].cluster) return textOf(glyphs.toSorted((a, b) => a.cluster - b.cluster));
    text += glyphs[i].text;
  }
  return text;
}

/** A bar of the text's own winding, so that a descender does not cut a hole in it. */
function decoration(kind: 'underline' | 'line-through' | 'overline', width: number, { primary }: FontStack): Outline {
  const top = { underline: 0.1, 'line-through': -0.3, overline: -primary.ascent }[kind];
  const bottom = top + DECORATION_THICKNESS;
  const [from, to] = primary.windsClockwise ? [0, width] : [width, 0];
  const path = new Path().moveTo(from, top).lineTo(to, top).lineTo(to, bottom).lineTo(from, bottom).close();
  return { path, hull: path.hull() };
}

/** The room goes to the spaces, or between the characters of a script that has none. */
function justified(glyphs: Glyph[], room: number): Glyph[] {
  const isSpace = ({ text }: Glyph): boolean => text === ' ';
  const opens = glyphs.some(isSpace)
    ? isSpace
    : ({ text }: Glyph, i: number) => i < glyphs.length - 1 && /[\u3000-\u9fff\uff00-\uffef]/.test(text);
  const gap = room / glyphs.filter(opens).length;
  return glyphs.map((glyph, i) => (opens(glyph, i) ? { ...glyph, advance: glyph.advance + gap } : glyph));
}

/** Lines within a width that starts at 0. */
export function alignedIn(width: number, align: NonNullable<TextStyle['textAlign']>): Alignment {
  return (own, { paragraph: { isRightToLeft } }) => {
    const isAtRight = align === 'right' || (align !== 'left' && (align === 'end') !== isRightToLeft);
    return (width - own) * (align === 'center' ? 0.5 : Number(isAtRight));
  };
}

/** `baseline` is that of the first line. Lines are stretched to `justifiedWidth`, if it is given. */
export function placeLines(
  block: TextBlock,
  lines: readonly Line[],
  baseline: number,
  align: Alignment,
  justifiedWidth?: number,
): PlacedText {
  const placed = new Map<number, PlacedSpan>();
  const spans: PlacedSpan[] = [];
  const spanOf = ({ index, size }: BlockSpan): PlacedSpan => {
    const known = placed.get(index);
    if (known && known.run.all.length < LONG_RUN) return known;
    const span = { index, size, run: new GlyphRun(), boxes: [] };
    placed.set(index, span);
    spans.push(span);
    return span;
  };
  let [y, box] = [baseline, NOWHERE];
  for (const [i, line] of lines.entries()) {
    if (i) y += lines[i - 1].below + line.above;
    const { styled } = line.paragraph;
    const shaped = glyphsOf(line);
    const glyphs = justifiedWidth && !line.isLast ? justified(shaped, justifiedWidth - widthOf(shaped)) : shaped;
    const width = widthOf(glyphs);
    let x = align(width, line);
    box = union(box, { left: x, top: y - line.above, right: x + width, bottom: y + line.below });
    for (let from = 0, to = 0; from < glyphs.length; from = to) {
      const style = styled.styleAt(glyphs[from].cluster);
      if (styled.spans.length === 1) to = glyphs.length;
      while (to < glyphs.length && styled.styleAt(glyphs[to].cluster) === style) to++;
      const own = to - from === glyphs.length ? glyphs : glyphs.slice(from, to);
      const { run, boxes } = spanOf(style);
      const { size, stack } = style;
      const right = x + widthOf(own);
      const isObject = style.objectWidth !== undefined;
      const above = isObject ? style.above : stack.primary.ascent * size;
      const below = isObject ? style.below : stack.primary.descent * size;
      boxes.push({ left: x, top: y - above, right, bottom: y + below });
      const { textDecoration = 'none' } = block.spans[style.index].style;
      if (textDecoration !== 'none' && !isObject)
        run.add(decoration(textDecoration, (right - x) / size, stack), x / size, y / size);
      for (const { typeface, id, advance, dx, dy, text } of own) {
        if (!isObject)
          run.add(typeface.outline(id, stack.isItalic && !typeface.isItalic), (x + dx) / size, (y + dy) / size, text);
        x += advance;
      }
      run.text += (run.text && !from ? '\n' : '') + textOf(own);
    }
  }
  return { spans: spans.length > 1 ? spans.sort((a, b) => a.index - b.index) : spans, box };
}
