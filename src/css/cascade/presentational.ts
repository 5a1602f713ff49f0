// The attributes of HTML and SVG that stand for CSS, beneath any rule of the author's.
import { cached } from '../../base/cached.js';
import { culori } from '../../base/color.js';
import { type Element, textIn } from '../element.js';
import { parseValues } from '../values/tokens.js';
import { nameOfKey } from './definitions.js';
import { SVG } from './properties/svg.js';
import { type Declaration, declarationOf } from './statements.js';

const SVG_ATTRIBUTES = new Set([
  ...Object.keys(SVG)
    .filter((key) => key.length > 2)
    .map(nameOfKey),
  ...'color visibility image-rendering font-family font-size font-size-adjust font-weight font-stretch font-style font-variant'.split(
    ' ',
  ),
  ...'letter-spacing word-spacing text-rendering text-orientation text-decoration white-space direction writing-mode unicode-bidi'.split(
    ' ',
  ),
  ...'display opacity overflow clip clip-path mask filter transform transform-origin transform-box line-height text-align'.split(
    ' ',
  ),
  ...'lang xml:lang xml:space glyph-orientation-vertical'.split(' '),
]);
const CLIPPED_BY_DEFAULT = new Set(['svg', 'symbol', 'image', 'marker', 'pattern', 'foreignObject']);
const CLIPPED = declarationOf('overflow', parseValues('hidden'));
/** Colours and transforms are often all different, and what is kept long burdens the collector. */
const MOST_KEPT = 256;

export class SvgHints {
  private readonly known = new Map<string, Map<string, Declaration>>();

  of({ name, attributes, parent }: Element): Declaration[] {
    const hints = parent && CLIPPED_BY_DEFAULT.has(name) ? [CLIPPED] : [];
    for (const key in attributes)
      if (SVG_ATTRIBUTES.has(key)) hints.push(this.declarationOf(key, attributes[key] as string));
    if (name !== 'svg' || parent?.space !== 'html') return hints;
    for (const key of ['width', 'height']) if (attributes[key]) hints.push(this.declarationOf(key, attributes[key]));
    return hints;
  }

  private declarationOf(name: string, text: string): Declaration {
    const known = this.known.get(name) ?? cached(this.known, name, () => new Map());
    let declaration = known.get(text);
    if (declaration) return declaration;
    // An attribute is never important, so one that says so is invalid.
    declaration = declarationOf(name, parseValues(text.includes('!') ? '' : text.trim()));
    if (known.size < MOST_KEPT) known.set(text, declaration);
    return declaration;
  }
}

const FONT_SIZES = 'x-small small medium large x-large xx-large xxx-large'.split(' ');
const LIST_TYPES = new Map(
  Object.entries({ 1: 'decimal', a: 'lower-alpha', A: 'upper-alpha', i: 'lower-roman', I: 'upper-roman' }),
);
const EMBEDDED = /^(img|object|embed|iframe|video|canvas|input)$/;
const RIGHT_TO_LEFT_FIRST = /^\P{L}*[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}]/u;

/** Nothing that a value holds can end its declaration. */
const cssString = (text: string): string =>
  `"${text.replace(/[^\w -]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`;

function dimensionOf(text: string | undefined): string | undefined {
  const [, digits, percent] = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(text ?? '') ?? [];
  return digits && digits + (percent || 'px');
}

/** HTML's own rules, by which any text is some colour. */
function legacyColorOf(given: string | undefined): string | undefined {
  const text = given?.trim().toLowerCase().slice(0, 128);
  if (!text || text === 'transparent') return undefined;
  if (Object.hasOwn(culori.colorsNamed, text) || /^#[\da-f]{3}$/.test(text)) return text;
  const digits = text.replace(/^#/, '').replace(/[^\da-f]/g, '0');
  const size = Math.max(1, Math.ceil(digits.length / 3));
  let parts = [0, 1, 2].map((i) =>
    digits
      .padEnd(size * 3, '0')
      .slice(i * size, (i + 1) * size)
      .slice(-8),
  );
  while (parts[0].length > 2 && parts.every((part) => part[0] === '0')) parts = parts.map((part) => part.slice(1));
  return `#${parts.map((part) => part.slice(0, 2).padStart(2, '0')).join('')}`;
}

const borderOf = ({ attributes: { border } }: Element): number =>
  border === undefined ? 0 : /^\s*\d/.test(border) ? Number.parseInt(border, 10) : 1;

function tableOf({ parent }: Element): Element | undefined {
  return !parent || parent.name === 'table' ? parent : tableOf(parent);
}

type Hints = Record<string, string | false | undefined>;

function alignmentHints({ name, attributes }: Element): Hints {
  const align = attributes.align?.trim().toLowerCase() ?? '';
  const isSide = align === 'left' || align === 'right';
  if (name === 'table') return { float: isSide && align, 'margin-inline': align === 'center' && 'auto' };
  if (name === 'hr') return { 'margin-left': align === 'left' && '0', 'margin-right': align === 'right' && '0' };
  if (name === 'caption' && align === 'bottom') return { 'caption-side': align };
  if (EMBEDDED.test(name)) {
    const vertical = {
      top: 'top',
      texttop: 'text-top',
      middle: '-webkit-baseline-middle',
      absmiddle: 'middle',
      center: 'middle',
      absbottom: 'bottom',
    };
    return { float: isSide && align, 'vertical-align': Object.hasOwn(vertical, align) && vertical[align as 'top'] };
  }
  const side = align === 'middle' ? 'center' : align;
  const alignsBlocks = /^(div|p|t[dhr]|thead|tbody|tfoot|caption|col|colgroup)$/.test(name) && side !== 'justify';
  return { 'text-align': /^(left|right|center|justify)$/.test(side) && (alignsBlocks ? `-webkit-${side}` : side) };
}

function tableHints(element: Element): Hints {
  const { name, attributes } = element;
  const common = { 'vertical-align': /^(top|middle|bottom|baseline)$/i.exec(attributes.valign ?? '')?.[0] };
  const table = name === 'table' ? element : /^t[dh]$/.test(name) ? tableOf(element) : undefined;
  if (!table) return common;
  const { cellspacing, cellpadding, bordercolor, rules = '' } = table.attributes;
  const [border, color] = [borderOf(table), legacyColorOf(bordercolor)];
  const line = `${color || rules ? 'solid' : table === element ? 'outset' : 'inset'} ${color ?? 'gray'}`;
  if (table === element)
    return {
      'border-spacing': dimensionOf(cellspacing),
      border: border > 0 && `${border}px ${line}`,
      'border-collapse': rules && 'collapse',
    };
  return {
    ...common,
    padding: dimensionOf(cellpadding),
    'text-wrap-mode': attributes.nowrap !== undefined && 'nowrap',
    'border-block': (rules ? /all|rows/i.test(rules) : border > 0) && `1px ${line}`,
    'border-inline': (rules ? /all|cols/i.test(rules) : border > 0) && `1px ${line}`,
  };
}

function ownHints(element: Element): Hints {
  const { name, attributes } = element;
  const { size = '', type = '', clear = '', color, face, width, height } = attributes;
  if (/^(table|t[dhr]|thead|tbody|tfoot|col|colgroup)$/.test(name)) return tableHints(element);
  if (name === 'br') return { clear: /^all$/i.test(clear) ? 'both' : /^(left|right|both)$/i.exec(clear)?.[0] };
  if (/^(ol|ul|li)$/.test(name))
    return { 'list-style-type': LIST_TYPES.get(type) ?? /^(none|disc|circle|square)$/i.exec(type)?.[0] };
  if (name === 'body')
    return {
      color: legacyColorOf(attributes.text),
      'margin-block': dimensionOf(attributes.marginheight ?? attributes.topmargin),
      'margin-inline': dimensionOf(attributes.marginwidth ?? attributes.leftmargin),
    };
  if (name === 'font') {
    const level = Number.parseInt(size, 10) + (/^\s*[+-]/.test(size) ? 3 : 0);
    const families = face?.split(',').map((family) => cssString(family.trim().replace(/^['"]|['"]$/g, '')));
    return {
      color: legacyColorOf(color),
      'font-family': families?.join(),
      'font-size': FONT_SIZES[Math.max(1, Math.min(7, level)) - 1],
    };
  }
  if (name === 'hr') {
    const solid = legacyColorOf(color) ?? (attributes.noshade !== undefined && 'gray');
    return {
      border: solid && `1px solid ${solid}`,
      'background-color': solid,
      height: Number(size) > 2 && `${Number(size) - 2}px`,
      'border-bottom-width': size === '1' && '0',
    };
  }
  if (!EMBEDDED.test(name)) return {};
  return {
    border: name === 'img' && borderOf(element) > 0 && `${borderOf(element)}px solid`,
    'margin-inline': dimensionOf(attributes.hspace),
    'margin-block': dimensionOf(attributes.vspace),
    'aspect-ratio': Number(width) > 0 && Number(height) > 0 && `auto ${Number(width)}/${Number(height)}`,
  };
}

/** As the text of a `style` attribute. */
const hasNoHints = ({ attributes }: Element): boolean =>
  Object.keys(attributes).every((key) => /^(class|id|style|href)$/.test(key));

export function htmlHintsOf(element: Element): string {
  const { name, attributes } = element;
  const table = name === 'td' || name === 'th' ? tableOf(element) : undefined;
  if (hasNoHints(element) && (!table || hasNoHints(table))) return '';
  const hasBackground = /^(body|table|t[dhr]|thead|tbody|tfoot|col|colgroup|marquee)$/.test(name);
  const isSized =
    (EMBEDDED.test(name) && (name !== 'input' || attributes.type === 'image')) ||
    /^(table|t[dhr]|col|colgroup|hr)$/.test(name);
  const sizeOf = (text: string | undefined): Hints[string] =>
    isSized && !(name[0] === 't' && Number.parseFloat(text ?? '') === 0) && dimensionOf(text);
  const [direction, language] = [attributes.dir?.toLowerCase() ?? '', attributes['xml:lang'] ?? attributes.lang];
  const hints: Hints = {
    lang: language && cssString(language),
    direction:
      direction === 'auto'
        ? RIGHT_TO_LEFT_FIRST.test(textIn(element))
          ? 'rtl'
          : 'ltr'
        : /^(ltr|rtl)$/.test(direction) && direction,
    width: sizeOf(attributes.width),
    height: sizeOf(attributes.height),
    'background-color': hasBackground && legacyColorOf(attributes.bgcolor),
    'background-image': hasBackground && attributes.background && `url(${cssString(attributes.background)})`,
    ...alignmentHints(element),
    ...ownHints(element),
  };
  return Object.entries(hints).reduce((text, [key, value]) => (value ? `${text}${key}:${value};` : text), '');
}
