// Gathers inline content into one text element, with white space collapsed as CSS does.
import type { ElementOf, InlineImage, Span } from '../../../../schemas/drawing.js';
import type { FontBook } from '../../../text/font-book.js';
import type { Style } from '../style/properties.js';
import { keepsSpaces, transformedText } from '../text/characters.js';
import { cssColorOf } from './box-fields.js';

/** What the inline elements around some words give them, beyond what is inherited. */
export interface Marks {
  background?: string;
  href?: string;
  baselineShift?: number;
}

/** A size of 0 is a way to be rid of a line's own height. */
const SMALLEST_FONT = 0.01;
/** With the gap between lines that fonts such as Arial ask for. */
const LEAST_NORMAL_HEIGHT = 1.15;

function fontFieldsOf(style: Style, fonts: FontBook): Omit<Span, 'text'> {
  const { fontFamily, fontWeight, lineHeight, letterSpacing, wordSpacing } = style;
  const fontSize = Math.max(SMALLEST_FONT, style.fontSize);
  const font = { fontFamily, fontWeight, fontStyle: style.fontStyle ? 'italic' : 'normal' } as const;
  const { ascent, descent } = fonts.stack(font).primary;
  const lines = style.decorated.at(-1)?.textDecoration as Span['textDecoration'][] | undefined;
  return {
    ...font,
    fontSize,
    fill: style.visibility ? cssColorOf('currentcolor', style) : 'none',
    lineHeight:
      typeof lineHeight === 'number'
        ? lineHeight / fontSize
        : lineHeight.factor || Math.max(LEAST_NORMAL_HEIGHT, ascent + descent),
    letterSpacing: Number(letterSpacing) || 0,
    wordSpacing: Number(wordSpacing) || 0,
    textDecoration: lines?.[0] ?? 'none',
    lang: style.lang || undefined,
  };
}

export class InlineRun {
  private parts: (Span | InlineImage)[] = [];
  /** A space that counts only if more follows on its line. */
  private pendingSpace: Span | undefined;
  private isAtLineStart = true;
  private wraps = false;

  constructor(private readonly fonts: FontBook) {}

  addText(typed: string, style: Style, marks: Marks): void {
    const span = (text: string): Span => ({ ...fontFieldsOf(style, this.fonts), ...marks, text });
    const keepsLines = style.whiteSpace !== 'normal' && style.whiteSpace !== 'nowrap';
    for (const [i, line] of (keepsLines ? typed.split('\n') : [typed]).entries()) {
      if (i) this.addBreak(style);
      const text = transformedText(keepsSpaces(style) ? line : line.replace(/[ \t\r\n]+/g, ' '), style);
      const words = keepsSpaces(style) ? text : text.replace(/^ | $/g, '');
      if (words !== text && text[0] === ' ' && !this.isAtLineStart) this.pendingSpace ??= span(' ');
      if (!words) continue;
      this.add(span(words));
      this.wraps ||= style.whiteSpace !== 'nowrap' && style.whiteSpace !== 'pre';
      if (words !== text && text.endsWith(' ')) this.pendingSpace = span(' ');
    }
  }

  add(part: Span | InlineImage): void {
    this.parts.push(...(this.pendingSpace ? [this.pendingSpace, part] : [part]));
    [this.pendingSpace, this.isAtLineStart] = [undefined, false];
  }

  addBreak(style: Style): void {
    this.parts.push({ ...fontFieldsOf(style, this.fonts), text: '\n' });
    [this.pendingSpace, this.isAtLineStart] = [undefined, true];
  }

  /** What has been gathered, in a block of this style, if there is any. The run then starts again. */
  take(block: Style): ElementOf<'text'>[] {
    const { parts, isAtLineStart, wraps } = this;
    [this.parts, this.pendingSpace, this.isAtLineStart, this.wraps] = [[], undefined, true, false];
    if (!parts.length) return [];
    // A break at the end starts no new line.
    const text = isAtLineStart ? parts.slice(0, -1) : parts;
    const { textAlign, direction } = block;
    return [
      {
        type: 'text',
        ...fontFieldsOf(block, this.fonts),
        text,
        textAlign,
        direction,
        textWrap: wraps ? 'wrap' : 'nowrap',
      },
    ];
  }
}
