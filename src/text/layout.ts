// Text that hangs from an anchor, as in SVG: its measures, its glyphs, or one path.
import { type Affine, IDENTITY, multiply, scaling } from '../geometry/2d/affine.js';
import { Path } from '../geometry/2d/path.js';
import type { FontBook } from './font-book.js';
import { type Alignment, alignedIn, glyphsOf, type PlacedText, placeLines, widthOf } from './placement.js';
import { type Line, TextBlock } from './text-block.js';
import type { TextBox, TextStyle } from './text-style.js';

export { LINE_BREAK } from './text-block.js';
export type { TextStyle };

export interface TextMeasure {
  /** Of the widest line. */
  width: number;
  /** The text of each line, after wrapping. */
  lines: string[];
}

const widestOf = (lines: Line[]): number => lines.reduce((most, line) => Math.max(most, widthOf(glyphsOf(line))), 0);

export function measureText(
  text: string,
  style: TextStyle,
  fonts: FontBook,
  { maxWidth = Infinity, maxLines }: TextBox = {},
): TextMeasure {
  const block = TextBlock.plain(text, style, fonts);
  const lines = block.lines(maxWidth / block.fontSize, maxLines);
  return {
    width: widestOf(lines) * block.fontSize,
    lines: lines.map(({ paragraph, start, end }) => paragraph.text.slice(start, end)),
  };
}

/** How far below y the first baseline lies, in ems. */
function firstBaseline({ style, fonts }: TextBlock, lines: Line[]): number {
  const [baseline, { primary }] = [style.dominantBaseline, fonts.stack(style)];
  const span = lines.reduce((sum, line, i) => sum + (i && lines[i - 1].below + line.above), 0);
  if (baseline === 'middle') return (primary.xHeight - span) / 2;
  if (baseline === 'central') return (primary.ascent - primary.descent - span) / 2;
  if (baseline === 'hanging') return primary.ascent * 0.8;
  if (baseline === 'top' || baseline === 'text-top') return primary.ascent;
  return baseline === 'bottom' || baseline === 'text-bottom' ? -primary.descent - span : 0;
}

/** With its anchor at the origin. The anchor places each line; or with `textAlign`, the block in which they are aligned. */
export function placeAtAnchor(block: TextBlock, { maxWidth = Infinity, maxLines }: TextBox = {}): PlacedText {
  const { textAnchor = 'start', textAlign, direction } = block.style;
  const lines = block.lines(maxWidth / block.fontSize, maxLines);
  const share = textAnchor === 'middle' ? 0.5 : (textAnchor === 'end') === (direction === 'rtl') ? 0 : 1;
  if (!textAlign) return placeLines(block, lines, firstBaseline(block, lines), (width) => -width * share);
  const width = maxWidth < Infinity ? maxWidth / block.fontSize : widestOf(lines);
  const align: Alignment = (own, line) => alignedIn(width, textAlign)(own, line) - width * share;
  return placeLines(block, lines, firstBaseline(block, lines), align, textAlign === 'justify' ? width : undefined);
}

/** The outline of the text, with y down, and its anchor at the origin of `place`. */
export function textPath(text: string, style: TextStyle, fonts: FontBook, place: Affine = IDENTITY): Path {
  const block = TextBlock.plain(text, { ...style, needsOutlines: true }, fonts);
  const pathFromEm = multiply(place, scaling(block.fontSize));
  return placeAtAnchor(block).spans.reduce(
    (path, { run }) => path.append(run.toPath(pathFromEm), IDENTITY),
    new Path(),
  );
}
