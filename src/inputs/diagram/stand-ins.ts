// Graphviz's WASM build has no fonts: it guesses widths from tables of ASCII, and takes any other byte for a space.
// So it never sees a label. Each line is measured with our fonts and replaced by a stand-in, a string whose width in
// Graphviz's table for Times is the same. The real text is put back when the layout is drawn.
import type { FontBook } from '../../text/font-book.js';
import { measureText, type TextStyle } from '../../text/layout.js';

export type Font = Pick<TextStyle, 'fontFamily' | 'fontWeight' | 'fontStyle' | 'textDecoration'> & { fontSize: number };

/** Text in one font, on one line. Lengths are in points. */
export interface Span {
  text: string;
  font: Font;
  /** How far below Graphviz's baseline ours lies. */
  drop?: number;
  /** Room to keep on each side. */
  padding?: number;
  /** The colour of a patch behind it, which hides any line that it crosses. */
  backing?: string;
  href?: string;
}

export interface MeasuredSpan extends Span {
  width: number;
}

/** A span is one line, and control characters have no glyphs. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t]|[\u2028\u2029]/gu, '');

/** Letters of Times with their widths in ems, narrowest first. */
const LETTERS: [string, number][] = [
  ['.', 0.25],
  ['i', 0.2778],
  ['r', 0.333],
  ['s', 0.3892],
  ['a', 0.4438],
  ['n', 0.5],
];

/** The narrowest string that is at least this wide. */
function stringOfWidth(ems: number): string {
  const quarters = Math.max(0, Math.ceil(ems * 4) - 2);
  const [last] = LETTERS.find(([, width]) => width >= ems - quarters / 4) ?? ['n'];
  return `${'n'.repeat(quarters >> 1)}${'.'.repeat(quarters & 1)}${last}`;
}

export class StandIns {
  private readonly waiting = new Map<string, MeasuredSpan[]>();
  private faces = 0;

  constructor(readonly fonts: FontBook) {}

  /** A font name that marks whose text a stand-in is. Graphviz disregards the digits, and passes them on. */
  newFace(): string {
    return `Times${this.faces++}`;
  }

  /** `size` is the font size that Graphviz is told. */
  add(face: string, span: Span, size = span.font.fontSize): string {
    const { width } = measureText(span.text, span.font, this.fonts);
    const standIn = stringOfWidth((width + 2 * (span.padding ?? 0)) / size);
    const key = `${face} ${standIn}`;
    const alike = this.waiting.get(key) ?? [];
    alike.push({ ...span, width });
    this.waiting.set(key, alike);
    return standIn;
  }

  /** A line of a plain label. Graphviz reads memory that it never set if the first is empty, so that one has a stand-in. */
  addLine(face: string, span: Span, isFirst: boolean): string {
    return span.text || isFirst ? this.add(face, span) : '';
  }

  /** Equal stand-ins in one face come back in the order in which they were added. */
  take(face: string, standIn: string): MeasuredSpan | undefined {
    const alike = this.waiting.get(`${face} ${standIn}`) ?? [];
    return alike.length > 1 ? alike.shift() : alike[0];
  }
}
