// What a browser's own style sheet, and HTML's old attributes, say of an element.
import { type Declaration, parseDeclarations } from '../../css/declarations.js';
import type { XmlElement } from '../xml/element.js';

const SHEET: Record<string, string> = {
  'head style script title template': 'display: none',
  'html body div p ul ol dl dt dd pre blockquote center hr h1 h2 h3 h4 h5 h6': 'display: block',
  'section article header footer main nav aside figure figcaption address caption': 'display: block',
  body: 'margin: 8px',
  'p ul ol dl pre': 'margin: 1em 0',
  'blockquote figure': 'margin: 1em 40px',
  dd: 'margin-left: 40px',
  'ul ol': 'padding-left: 40px',
  ul: 'list-style-type: disc',
  ol: 'list-style-type: decimal',
  li: 'display: list-item',
  h1: 'font-size: 2em; margin: 0.67em 0',
  h2: 'font-size: 1.5em; margin: 0.83em 0',
  h3: 'font-size: 1.17em; margin: 1em 0',
  h4: 'margin: 1.33em 0',
  h5: 'font-size: 0.83em; margin: 1.67em 0',
  h6: 'font-size: 0.67em; margin: 2.33em 0',
  'b strong th h1 h2 h3 h4 h5 h6': 'font-weight: bold',
  'i em cite var dfn address': 'font-style: italic',
  'u ins a': 'text-decoration: underline',
  's strike del': 'text-decoration: line-through',
  a: 'color: #00e',
  mark: 'background: yellow',
  'pre code kbd samp tt': 'font-family: monospace',
  pre: 'white-space: pre',
  'small sub sup': 'font-size: smaller',
  big: 'font-size: larger',
  sub: 'baseline-shift: sub',
  sup: 'baseline-shift: super',
  'center th caption': 'text-align: center',
  hr: 'margin: 0.5em 0; border-top: 1px solid gray',
  table: 'display: table; box-sizing: border-box; text-align: start',
  'td th': 'display: table-cell; padding: 1px',
};

const RULES = Object.entries(SHEET).map(([names, text]) => ({
  names: names.split(' '),
  declarations: parseDeclarations(text),
}));
const FONT_SIZES = [10, 13, 16, 18, 24, 32, 48];

export function defaultsOf({ name, attributes, parent }: XmlElement): Declaration[] {
  const { color, face, size, align, bgcolor, width, height, dir, lang } = attributes;
  const level = /^[+-]/.test(size ?? '') ? 3 + Number(size) : Number(size);
  const hints = {
    color,
    'font-family': face,
    'font-size': name === 'font' ? FONT_SIZES[level - 1]?.toString() : undefined,
    'text-align': align,
    'background-color': bgcolor,
    margin: parent?.name === 'li' && (name === 'ul' || name === 'ol') ? '0' : undefined,
    width,
    height,
    direction: dir,
    lang,
  };
  return [
    ...RULES.flatMap(({ names, declarations }) => (names.includes(name) ? declarations : [])),
    ...Object.entries(hints).flatMap(([name, value]) => (value ? [{ name, value, isImportant: false }] : [])),
  ];
}
