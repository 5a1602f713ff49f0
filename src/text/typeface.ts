import * as hb from 'harfbuzzjs';
import { cached } from '../base/cached.js';
import type { Affine } from '../geometry/2d/affine.js';
import { Path } from '../geometry/2d/path.js';
import { bitmapLayerOf } from './bitmap-glyph.js';
import { type ColorLayer, colorLayersOf } from './color-glyph.js';
import type { FontProgram, Outline } from './glyph-run.js';

/** In ems, with y down. `cluster` is an offset into the text. */
export interface Glyph {
  typeface: Typeface;
  id: number;
  cluster: number;
  /** The characters that it stands for; none for the later glyphs of a cluster. */
  text: string;
  advance: number;
  /** The part of the advance that is letter spacing. */
  spacing?: number;
  dx: number;
  dy: number;
}

export interface Shaping {
  isRightToLeft?: boolean;
  /** A BCP 47 tag. */
  lang?: string;
  /** OpenType features in HarfBuzz's syntax, such as `-liga` or `tnum`. */
  features?: readonly string[];
}

const MOST_CACHED_OUTLINES = 4096;
/** Of the italics that are made up for a face that has none. */
const SLANT = 0.21;
/** How many characters around a run can change how it joins. */
const CONTEXT = 5;
const BLANK = /[\p{White_Space}\p{Default_Ignorable_Code_Point}\p{RI}\p{M}\u2800]/u;
const buffer = new hb.Buffer();

/** One loaded face at one weight. All measures are in ems. */
export class Typeface implements FontProgram {
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly xHeight: number;
  readonly capHeight: number;
  /** How far below the baseline the lines along text and the shifted baselines lie, and how thick the lines are. */
  readonly metrics: Record<'underline' | 'lineThrough' | 'lineThickness' | 'subscript' | 'superscript', number>;
  /** TrueType outlines do, and PostScript ones do not. */
  readonly windsClockwise: boolean;
  private readonly font: hb.Font;
  private readonly unit: number;
  /** A font with glyphs of other kinds may map a character to an outline that is empty. */
  private readonly hasPictures: boolean;
  private readonly outlines = new Map<number, Outline>();
  private knownToHaveAscii: boolean | undefined;

  constructor(
    blob: hb.Blob,
    readonly file: FontProgram['file'],
    readonly weight: number,
    readonly isItalic: boolean,
  ) {
    const face = new hb.Face(blob, file.index);
    this.font = new hb.Font(face);
    this.font.setVariations([new hb.Variation('wght', weight)]);
    this.windsClockwise = Boolean(face.referenceTable('loca')?.length);
    this.hasPictures = ['COLR', 'CBDT', 'sbix', 'SVG '].some((tag) => face.referenceTable(tag));
    this.unit = 1 / face.upem;
    const { ascender, descender, lineGap } = this.font.hExtents();
    this.ascent = ascender * this.unit;
    this.descent = -descender * this.unit;
    this.lineGap = lineGap * this.unit;
    const metric = (name: keyof typeof hb.MetricsTag): number =>
      this.font.getMetricPositionWithFallback(hb.MetricsTag[name]) * this.unit;
    this.xHeight = metric('X_HEIGHT');
    this.capHeight = metric('CAP_HEIGHT');
    this.metrics = {
      underline: -metric('UNDERLINE_OFFSET'),
      lineThrough: -metric('STRIKEOUT_OFFSET'),
      lineThickness: metric('UNDERLINE_SIZE'),
      subscript: metric('SUBSCRIPT_EM_Y_OFFSET'),
      superscript: -metric('SUPERSCRIPT_EM_Y_OFFSET'),
    };
  }

  /** Its PostScript name. */
  get name(): string {
    const { face } = this.font;
    const entry = face.listNames().find(({ nameId }) => nameId === 6);
    return entry ? face.getName(6, entry.language) : '';
  }

  advanceOf(id: number): number {
    return this.font.glyphHAdvance(id) * this.unit;
  }

  /** Half an em, if it has no such character. */
  advanceOfCharacter(character: string): number {
    const id = this.font.nominalGlyph(character.charCodeAt(0));
    return id ? this.advanceOf(id) : 0.5;
  }

  /** Whether it can draw the character, and does not only list it. */
  has(codePoint: number): boolean {
    const id = this.font.nominalGlyph(codePoint);
    if (!id || !this.hasPictures || BLANK.test(String.fromCodePoint(codePoint))) return Boolean(id);
    return this.draws(id) || /[\d#*]/.test(String.fromCodePoint(codePoint));
  }

  get hasAscii(): boolean {
    this.knownToHaveAscii ??= Array.from({ length: 95 }, (_, i) => 32 + i).every((code) => this.has(code));
    return this.knownToHaveAscii;
  }

  draws(id: number): boolean {
    const { path, layers } = this.outline(id, false);
    return path.verbs.length > 0 || layers !== undefined;
  }

  /** The glyphs of a stretch of one script and direction, from left to right. */
  shape(text: string, start: number, end: number, { isRightToLeft, lang, features }: Shaping = {}): Glyph[] {
    const from = Math.max(0, start - CONTEXT);
    buffer.reset();
    buffer.addText(text.slice(from, end + CONTEXT), start - from, end - start);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    // Left to itself HarfBuzz would take the language from the host, and the bytes would depend on it.
    buffer.setLanguage(lang ?? 'und');
    buffer.guessSegmentProperties();
    hb.shape(
      this.font,
      buffer,
      features?.flatMap((feature) => hb.Feature.fromString(feature) ?? []),
    );
    const positions = buffer.getGlyphPositions();
    const { unit } = this;
    const glyphs = buffer.getGlyphInfos().map(({ codepoint, cluster }, i): Glyph => {
      const { xAdvance, xOffset, yOffset } = positions[i];
      return {
        typeface: this,
        id: codepoint,
        cluster: cluster + from,
        text: '',
        advance: xAdvance * unit,
        dx: xOffset * unit,
        dy: -yOffset * unit,
      };
    });
    const step = isRightToLeft ? 1 : -1;
    for (let i = isRightToLeft ? 0 : glyphs.length - 1, next = end; glyphs[i]; i += step) {
      if (glyphs[i + step]?.cluster === glyphs[i].cluster) continue;
      glyphs[i].text = text.slice(glyphs[i].cluster, next);
      next = glyphs[i].cluster;
    }
    return glyphs;
  }

  outline(id: number, isSlanted: boolean): Outline {
    const key = isSlanted ? ~id : id;
    const known = this.outlines.get(key);
    if (known) return known;
    const layers = this.hasPictures ? this.layersOf(id) : undefined;
    const slant = isSlanted && !layers ? SLANT : 0;
    const path = layers ? new Path() : this.pathOf(id, slant, this.unit, -1);
    if (this.outlines.size >= MOST_CACHED_OUTLINES) this.outlines.clear();
    const outline = { path, hull: path.hull(), layers, glyph: { font: this, id, slant } };
    this.outlines.set(key, outline);
    return outline;
  }

  private layersOf(id: number): ColorLayer[] | undefined {
    const { font, unit } = this;
    if (font.face.glyphHasColorPaint(id) || font.face.getGlyphColorLayers(id).length) {
      const [emFromFont, paths]: [Affine, Map<number, Path>] = [[unit, 0, 0, -unit, 0, 0], new Map()];
      return colorLayersOf(font, id, emFromFont, (part) => cached(paths, part, () => this.pathOf(part, 0, 1, 1)));
    }
    const bitmap = bitmapLayerOf(font, id);
    return bitmap && [bitmap];
  }

  private pathOf(id: number, slant: number, scale: number, signOfY: number): Path {
    const path = new Path();
    for (const { type, values } of this.font.glyphToJson(id)) {
      const v = values.map((value, i) => (i % 2 ? value * signOfY : value + values[i + 1] * slant) * scale);
      if (type === 'M') path.moveTo(v[0], v[1]);
      else if (type === 'L') path.lineTo(v[0], v[1]);
      else if (type === 'Q') path.quadraticTo(v[0], v[1], v[2], v[3]);
      else if (type === 'C') path.cubicTo(v[0], v[1], v[2], v[3], v[4], v[5]);
      else path.close();
    }
    return path;
  }
}
