import * as hb from 'harfbuzzjs';
import type { Outline } from '../geometry/2d/glyph-run.js';
import { Path } from '../geometry/2d/path.js';

/** In ems, with y down. `cluster` is an offset into the text. */
export interface Glyph {
  typeface: Typeface;
  id: number;
  cluster: number;
  advance: number;
  dx: number;
  dy: number;
}

const MOST_CACHED_OUTLINES = 4096;
/** Of the italics that are made up for a face that has none. */
const SLANT = 0.21;
/** How many characters around a run can change how it joins. */
const CONTEXT = 5;
const NO_LIGATURES = ['liga', 'clig'].map((tag) => new hb.Feature(tag, 0));
const buffer = new hb.Buffer();

/** One loaded face at one weight. All measures are in ems. */
export class Typeface {
  readonly ascent: number;
  readonly descent: number;
  readonly xHeight: number;
  /** TrueType outlines do, and PostScript ones do not. */
  readonly windsClockwise: boolean;
  private readonly font: hb.Font;
  private readonly unit: number;
  private readonly outlines = new Map<number, Outline>();

  constructor(
    blob: hb.Blob,
    index: number,
    weight: number,
    readonly isItalic: boolean,
  ) {
    const face = new hb.Face(blob, index);
    this.font = new hb.Font(face);
    this.font.setVariations([new hb.Variation('wght', weight)]);
    this.windsClockwise = Boolean(face.referenceTable('loca')?.length);
    this.unit = 1 / face.upem;
    const { ascender, descender } = this.font.hExtents();
    this.ascent = ascender * this.unit;
    this.descent = -descender * this.unit;
    this.xHeight = this.font.getMetricPositionWithFallback(hb.MetricsTag.X_HEIGHT) * this.unit;
  }

  has(codePoint: number): boolean {
    return Boolean(this.font.nominalGlyph(codePoint));
  }

  /** The glyphs of a stretch of one script and direction, from left to right. */
  shape(text: string, start: number, end: number, isRightToLeft: boolean, hasLigatures: boolean): Glyph[] {
    const from = Math.max(0, start - CONTEXT);
    buffer.reset();
    buffer.addText(text.slice(from, end + CONTEXT), start - from, end - start);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    // Left to itself HarfBuzz would take the language from the host, and the bytes would depend on it.
    buffer.setLanguage('und');
    buffer.guessSegmentProperties();
    hb.shape(this.font, buffer, hasLigatures ? undefined : NO_LIGATURES);
    const positions = buffer.getGlyphPositions();
    const { unit } = this;
    return buffer.getGlyphInfos().map(({ codepoint, cluster }, i) => {
      const { xAdvance, xOffset, yOffset } = positions[i];
      return {
        typeface: this,
        id: codepoint,
        cluster: cluster + from,
        advance: xAdvance * unit,
        dx: xOffset * unit,
        dy: -yOffset * unit,
      };
    });
  }

  outline(id: number, isSlanted: boolean): Outline {
    const key = isSlanted ? ~id : id;
    const known = this.outlines.get(key);
    if (known) return known;
    const path = new Path();
    for (const { type, values } of this.font.glyphToJson(id)) {
      const v = values.map(
        (value, i) => (i % 2 ? -value : value + (isSlanted ? values[i + 1] * SLANT : 0)) * this.unit,
      );
      if (type === 'M') path.moveTo(v[0], v[1]);
      else if (type === 'L') path.lineTo(v[0], v[1]);
      else if (type === 'Q') path.quadraticTo(v[0], v[1], v[2], v[3]);
      else if (type === 'C') path.cubicTo(v[0], v[1], v[2], v[3], v[4], v[5]);
      else path.close();
    }
    if (this.outlines.size >= MOST_CACHED_OUTLINES) this.outlines.clear();
    const outline = { path, hull: path.hull() };
    this.outlines.set(key, outline);
    return outline;
  }
}
