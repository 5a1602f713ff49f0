import type { FontChoice } from './font-book.js';

export interface TextStyle extends FontChoice {
  fontSize?: number;
  textAnchor?: 'start' | 'middle' | 'end';
  textAlign?: 'start' | 'end' | 'left' | 'right' | 'center' | 'justify';
  textWrap?: 'wrap' | 'balance' | 'nowrap';
  dominantBaseline?: string;
  letterSpacing?: number;
  wordSpacing?: number;
  lineHeight?: number;
  direction?: 'auto' | 'ltr' | 'rtl';
  lang?: string;
  /** OpenType features in HarfBuzz's syntax. */
  fontFeatures?: readonly string[];
  textDecoration?: 'none' | 'underline' | 'line-through' | 'overline';
}

/** Part of a text, with its whole style. */
export interface Span {
  text: string;
  style: TextStyle;
  /** In place of the text, a gap for something of this size, which stands `drop` below the baseline. */
  object?: { width: number; height: number; drop: number };
}

export interface TextBox {
  maxWidth?: number;
  maxLines?: number;
}

export const DEFAULT_FONT_SIZE = 16;
export const DEFAULT_LINE_HEIGHT = 1.2;
