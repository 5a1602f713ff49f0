// Mermaid's labels have no colours or sizes of their own. So each styled word starts with a private character that
// stands for its style. Mermaid wraps it with the word, our measurer reads it, and at the end it becomes a <tspan>.
import type { ExtensionPlugin } from 'mermaid';

export interface SpanStyle {
  color?: string;
  /** A factor on the label's size, or else a size in pixels. */
  scale?: number;
  pixels?: number;
  family?: string;
  isBold?: boolean;
  isItalic?: boolean;
  decoration?: string;
  className?: string;
}

const [FIRST_MARK, MOST_STYLES] = [0xf700, 255];
/** It has no width, and makes its line as high as the style before it needs. */
const STRUT = '\uf7ff';
export const MARKS = /[\uf700-\uf7ff]/g;
const BEFORE_MARK = /(?=[\uf700-\uf7ff])/;
const LABEL = /<text\b[^>]*(?<!\/)>.*?<\/text>/gs;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
export const sizeIn = ({ scale = 1, pixels }: SpanStyle, labelSize: number): number => (pixels ?? labelSize) * scale;

function attributesOf(style: SpanStyle): string {
  const { color, scale, pixels, family, isBold, isItalic, decoration, className } = style;
  const attributes = {
    class: className,
    fill: color,
    'font-size': pixels ? `${sizeIn(style, 0)}` : scale && `${scale}em`,
    'font-family': family,
    'font-weight': isBold && 'bold',
    'font-style': isItalic && 'italic',
    'text-decoration': decoration,
  };
  return Object.entries(attributes)
    .map(([name, value]) => (value ? ` ${name}="${escaped(value)}"` : ''))
    .join('');
}

export class SpanStyles {
  private readonly styles: SpanStyle[] = [{}];
  private readonly keys = [''];

  get isUsed(): boolean {
    return this.styles.length > 1;
  }

  /** Undefined once there are too many styles. */
  markOf(style: SpanStyle): string | undefined {
    const key = attributesOf(style);
    if (!this.keys.includes(key)) {
      if (this.keys.length === MOST_STYLES) return undefined;
      this.keys.push(key);
      this.styles.push(style);
    }
    return String.fromCharCode(FIRST_MARK + this.keys.indexOf(key));
  }

  strutFor(style: SpanStyle): string {
    return sizeIn(style, 14) > 16 ? STRUT : '';
  }

  /** A text in pieces, without its marks. The first has the style `before`. */
  piecesOf(text: string, before: SpanStyle = {}): [string, SpanStyle][] {
    if (!this.isUsed) return [[text, before]];
    let style = before;
    return text.split(BEFORE_MARK).map((piece) => {
      style = this.styles[piece.charCodeAt(0) - FIRST_MARK] ?? style;
      return [piece.replace(MARKS, ''), style];
    });
  }

  plugin(): ExtensionPlugin {
    const box: NonNullable<ExtensionPlugin['inline']>[number]['box'] = (marks, { font, metrics }) => {
      const factor = sizeIn(this.piecesOf(marks)[0][1], font.size) / font.size;
      const [ascent, descent] = [metrics.ascent * factor, metrics.descent * factor];
      return { width: 0, height: ascent + descent, baseline: ascent, node: { tag: 'g' } };
    };
    return { id: 'struts', inline: [{ pattern: new RegExp(`[\\uf700-\\uf7fe]${STRUT}`), box }] };
  }

  apply(svg: string): string {
    if (!this.isUsed) return svg;
    const styled = svg.replace(LABEL, (label) => {
      let current: SpanStyle = {};
      const asSpan = ([text, style]: [string, SpanStyle]): string => {
        current = style;
        const attributes = attributesOf(style);
        return text && attributes ? `<tspan${attributes}>${text}</tspan>` : text;
      };
      return label.replace(/(?<=>)[^<]+/g, (text) => this.piecesOf(text, current).map(asSpan).join(''));
    });
    return styled.replace(MARKS, '');
  }
}
