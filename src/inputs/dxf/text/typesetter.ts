// Chooses fonts for a drawing's text styles, and shapes text with the shared engine.
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { FontBook } from '../../../text/font-book.js';
import type { FontStack } from '../../../text/font-stack.js';
import { GlyphRun } from '../../../text/glyph-run.js';
import { Paragraph } from '../../../text/paragraph.js';
import { StyledText } from '../../../text/styled-text.js';
import type { DxfDocument } from '../../dxf-file/document.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import { GDT_LETTERS, OWN_SYMBOL, symbolOf } from './tolerance-symbols.js';

export interface Font {
  stack: FontStack;
  /** A text's height is that of its capitals. This is the size of the font for a height of 1. */
  emsAHeight: number;
  /** Its lower-case letters are the symbols of geometric tolerances. */
  isSymbolic: boolean;
}

export interface TextStyle {
  font: Font;
  /** 0 unless the style fixes it. */
  height: number;
  widthFactor: number;
  /** In degrees. */
  slant: number;
}

export interface Shaped {
  run: GlyphRun;
  /** For a height of 1. */
  width: number;
}

/** The characters that make one of the limit on text, as for documents. */
const CHARACTERS_A_UNIT = 25;
const MOST_KEPT = 20_000;
const [ITALIC, BOLD] = [1 << 24, 1 << 25];
/** Windows's short file names, whose last letters give the style. */
const SHORT_NAME = /^(arial|arialn|times|cour|calibri|verdana|tahoma|georgia|segoeui|consola|isocpeur)(bd|b|i|bi|z)?$/i;
const FAMILIES: Record<string, string> = {
  times: 'Times New Roman',
  cour: 'Courier New',
  arialn: 'Arial Narrow',
  segoeui: 'Segoe UI',
  consola: 'Consolas',
};
/** AutoCAD's own fonts of strokes, by how their names start. They are files of a format that is not read. */
const STROKE_FONT =
  /^(txt|monotxt|simplex|complex|standard|roman[scdt]|italic|iso(c[pt]\d?|$|\d)|unicode|script[sc]|gothic[egi]|(am)?gdt|aigdt|gb[ec]|hztxt|$)/i;

export class Typesetter {
  private readonly book: FontBook;
  private readonly styles = new Map<DxfRecord, TextStyle>();
  private readonly fonts = new Map<string, Font>();
  private readonly symbols = new Map<string, ReturnType<typeof symbolOf>>();
  private readonly shaped = new Map<Font, Map<string, Shaped>>();

  constructor(
    private readonly document: DxfDocument,
    private readonly context: Context,
  ) {
    this.book = new FontBook(context);
  }

  /** Of a row of the STYLE table. One that is not there gives way to the standard style. */
  style(given: DxfRecord): TextStyle {
    const row = given.type === 'STYLE' ? given : this.document.row('STYLE', 'STANDARD');
    return cached(this.styles, row, () => {
      const [file, windows] = [row.name(3), row.extended('ACAD')];
      const flags = windows.number(1071);
      const name = windows.name(1000) || (file.includes('.') ? file : `${file}.shx`);
      const font = this.font(name, Boolean(flags & BOLD), Boolean(flags & ITALIC));
      return { font, height: row.number(40), widthFactor: row.number(41) || 1, slant: row.number(50) };
    });
  }

  /** `name` is that of a family or of a file. */
  font(name: string, isBold = false, isItalic = false): Font {
    return cached(this.fonts, `${isBold} ${isItalic} ${name}`, () => {
      this.context.budget.spend('textLength', 100);
      const stem = name
        .slice(0, 200)
        .replace(/^.*[\\/]|\.\w{3}$|_+(?=\.|$)/g, '')
        .replaceAll(',', ' ');
      const [, short, suffix = ''] = SHORT_NAME.exec(stem) ?? [];
      const isStrokes = (/\.(shx|lff|cxf)$/i.test(name) || STROKE_FONT.test(stem)) && !this.book.has(stem);
      const family = short ? (FAMILIES[short.toLowerCase()] ?? short) : stem;
      const stack = this.book.stack({
        fontFamily: isStrokes ? (/^monotxt/i.test(stem) ? 'monospace' : 'sans-serif') : family,
        fontWeight: isBold || /b|z/i.test(suffix) ? 'bold' : 'normal',
        fontStyle: isItalic || /i|z/i.test(suffix) ? 'italic' : 'normal',
      });
      const { primary } = stack;
      // Not every font states the height of its capitals truly.
      const capital = -primary.outline(primary.shape('H', 0, 1)[0].id, false).hull.top;
      return { stack, emsAHeight: 1 / (capital > 0.3 ? capital : 0.7), isSymbolic: /^(a[mi])?gdt$/i.test(stem) };
    });
  }

  /** `tracking` multiplies the distance from each character to the next. */
  shape(text: string, font: Font, tracking = 1): Shaped {
    const kept = cached(this.shaped, font, () => new Map());
    if (kept.size > MOST_KEPT) kept.clear();
    return cached(kept, `${tracking} ${text}`, () => {
      const { stack, emsAHeight, isSymbolic } = font;
      const shown = isSymbolic ? text.replace(/[a-z]/g, (letter) => GDT_LETTERS[letter.charCodeAt(0) - 97]) : text;
      const style = { stack, size: 1, letterSpacing: 0, wordSpacing: 0 };
      const run = new GlyphRun();
      let x = 0;
      for (const [i, part] of shown.split(OWN_SYMBOL).entries()) {
        if (i % 2) {
          const { outline, advance } = cached(this.symbols, `${part} ${emsAHeight}`, () =>
            symbolOf(part, 1 / emsAHeight),
          );
          run.add(outline, x, 0, part);
          x += advance * tracking;
          continue;
        }
        for (const glyph of new Paragraph(StyledText.of([[part, style]]), undefined, this.context.warnings).shape()) {
          const { typeface } = glyph;
          run.add(typeface.outline(glyph.id, stack.isItalic && !typeface.isItalic), x + glyph.dx, glyph.dy, glyph.text);
          x += glyph.advance * tracking;
        }
      }
      run.text = shown;
      return { run, width: x * emsAHeight };
    });
  }

  /** Call it for each text that is drawn, before it is read. */
  count(text: string): void {
    this.context.budget.spend('textLength', text.length / CHARACTERS_A_UNIT);
    if (text.length > 10_000) this.context.budget.reserve(text.length * 300, 'a long text');
  }
}
