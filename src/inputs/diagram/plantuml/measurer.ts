// PlantUML lays labels out with the measures of the fonts that will draw them, rounded as a browser rounds them.
import { cached } from '../../../base/cached.js';
import { NOWHERE, union } from '../../../geometry/2d/box.js';
import type { FontBook } from '../../../text/font-book.js';
import { measureText, placeAtAnchor } from '../../../text/layout.js';
import { TextBlock } from '../../../text/text-block.js';
import type { Typeface } from '../../../text/typeface.js';

const CSS_FONT = /^(\w+) ([\d.]+)px (.*)$/s;
/** The families that every Java has. */
const LOGICAL_FONTS = new Map([
  ['sansserif', 'sans-serif'],
  ['dialog', 'sans-serif'],
  ['monospaced', 'monospace'],
  ['dialoginput', 'monospace'],
]);

export const cssFamily = (name: string): string =>
  LOGICAL_FONTS.get(name.replace(/["']/g, '').toLowerCase()) ?? (name || 'sans-serif');

/** Arimo kerns this one pair of figures, which makes a number narrower than PlantUML draws it elsewhere. */
export const isKerned = (text: string): boolean => !text.includes('11');

const extentsOf = ({ ascent, descent }: Typeface, size: number): number[] =>
  [ascent, descent].map((em) => Math.round(em * size));

export class Measurer {
  private readonly metrics = new Map<string, object>();

  constructor(private readonly fonts: FontBook) {}

  /** As a canvas's `measureText`. */
  metricsOf(text: string, font: string): object {
    return cached(this.metrics, `${font}\n${text}`, () => {
      const [, weight, size = '10', family = ''] = CSS_FONT.exec(font) ?? [];
      const style = { fontFamily: cssFamily(family), fontWeight: /^(bold|[6-9]00)/.test(weight) ? 700 : 400 };
      const fontFeatures = isKerned(text) ? undefined : ['-kern'];
      const emsOf = (word: string): number =>
        measureText(word, { ...style, fontSize: 1, fontFeatures }, this.fonts).width;
      // Word by word, as a browser's canvas measures.
      const ems = this.uncounted(() => text.split(/( )/).reduce((sum, word) => sum + (word ? emsOf(word) : 0), 0));
      const [ascent, descent] = extentsOf(this.fonts.stack(style).primary, +size);
      return {
        width: ems * +size,
        actualBoundingBoxAscent: ascent,
        actualBoundingBoxDescent: 0,
        fontBoundingBoxAscent: ascent,
        fontBoundingBoxDescent: descent,
      };
    });
  }

  /** Of the box of a <text> element, which holds its font's extents and the pixels that its glyphs touch. */
  heightOf(text: string, family: string, size: number): number {
    if (!/[^ \t\n]/.test(text)) return 0;
    const style = { fontFamily: cssFamily(family), fontSize: 1 };
    const { spans } = this.uncounted(() => placeAtAnchor(TextBlock.plain(text, style, this.fonts)));
    const ink = spans.reduce((box, { run }) => union(box, run.hull), NOWHERE);
    const [ascent, descent] = extentsOf(this.fonts.stack(style).primary, size);
    return Math.max(ascent, Math.ceil(-ink.top * size)) + Math.max(descent, Math.ceil(ink.bottom * size));
  }

  /** Text is counted once, when it is drawn. */
  private uncounted<T>(work: () => T): T {
    return this.fonts.context.budget.refunding(['textLength'], work);
  }
}
