// Mermaid lays labels out with the widths of the fonts that will draw them.
import type { IntegratorOptions } from 'mermaid';
import type { FontBook } from '../../../text/font-book.js';
import { measureText, type TextStyle } from '../../../text/layout.js';
import { type SpanStyles, sizeIn } from './span-styles.js';

type Measurer = NonNullable<IntegratorOptions['measurer']>;
type FontKey = Parameters<Measurer['metrics']>[0];

/** Mermaid's flags for a run of text. */
const [BOLD, ITALIC, MONOSPACE, SUBSCRIPT, SUPERSCRIPT] = [1, 2, 4, 8, 16];
/** The ratio of CSS's `font-size: smaller`. */
const SMALLER = 1.2;

const styleOf = ({ family, weight }: FontKey, flags: number): TextStyle => ({
  fontFamily: flags & MONOSPACE ? 'monospace' : family,
  fontWeight: flags & BOLD ? 700 : weight,
  fontStyle: flags & ITALIC ? 'italic' : 'normal',
  fontSize: 1,
});

export function measurerOf(fonts: FontBook, spans: SpanStyles): Measurer {
  const { budget } = fonts.context;
  const ems = new Map<string, number>();
  const emsOf = (word: string, font: FontKey, flags: number): number => {
    const key = `${flags} ${font.weight} ${font.family}\n${word}`;
    // Text is counted once, when it is drawn.
    const width =
      ems.get(key) ?? budget.refunding(['textLength'], () => measureText(word, styleOf(font, flags), fonts).width);
    ems.set(key, width);
    return width;
  };
  return {
    id: 'rasterd',
    // Word by word, as a browser's canvas measures, which also spares shaping each line that wrapping tries.
    width(text, font, flags) {
      let width = 0;
      for (const [piece, span] of spans.piecesOf(text)) {
        const face = span.family ? { ...font, family: span.family } : font;
        const own = flags | (span.isBold ? BOLD : 0) | (span.isItalic ? ITALIC : 0);
        const sum = piece.split(/( )/).reduce((total, word) => total + (word ? emsOf(word, face, own) : 0), 0);
        width += sum * sizeIn(span, font.size);
      }
      return width / (flags & (SUBSCRIPT | SUPERSCRIPT) ? SMALLER : 1);
    },
    metrics(font) {
      const { primary } = fonts.stack(styleOf(font, 0));
      // Browsers round these, and diagrams are to have the sizes that they have there.
      const [ascent, descent] = [primary.ascent, primary.descent].map((em) => Math.round(em * font.size));
      return { ascent, descent, lineHeight: ascent + descent };
    },
  };
}
