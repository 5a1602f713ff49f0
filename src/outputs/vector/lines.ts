import type { GlyphRun, PlacedGlyph } from '../../text/glyph-run.js';

/** In ems. An accent lies nearer to its baseline than this. */
const LEAST_LEADING = 0.6;

/** A run's glyphs, line by line, without the bars of underlines. */
export function linesOf({ all }: GlyphRun): PlacedGlyph[][] {
  const lines: PlacedGlyph[][] = [];
  for (const placed of all) {
    if (!placed.outline.glyph) continue;
    const line = lines.at(-1);
    if (line && (!placed.text || Math.abs(placed.y - line[0].y) < LEAST_LEADING)) line.push(placed);
    else lines.push([placed]);
  }
  return lines;
}

export const advanceOf = ({ outline: { glyph } }: PlacedGlyph): number => glyph?.font.advanceOf(glyph.id) ?? 0;
