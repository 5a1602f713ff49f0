// The style that an HTML tag gives its text, from its name and its attributes.
import { cssColor, tryParseColor } from '../../../base/color.js';
import type { SpanStyle } from './span-styles.js';

const MONOSPACE = { family: 'monospace' };
const ITALIC = { isItalic: true };
const OF_TAG = new Map<string, SpanStyle>([
  ...Object.entries({ small: { scale: 0.833 }, big: { scale: 1.2 }, th: { isBold: true }, cite: ITALIC, var: ITALIC }),
  ...['code', 'kbd', 'samp', 'tt', 'pre'].map((name) => [name, MONOSPACE] as const),
  ...[2, 1.5, 1.17, 1, 0.83, 0.67].map((scale, i) => [`h${i + 1}`, { scale, isBold: true }] as const),
]);
/** Those of <font size>, from 1. */
const SIZE_NAMES = ['x-small', 'small', 'medium', 'large', 'x-large', 'xx-large', 'xxx-large'];
const SIZE_PIXELS = [10, 13, 16, 18, 24, 32, 48];
const LARGEST_PIXELS = 400;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
/** Each says what a label does anyway. */
const AS_IT_IS =
  /^(text-align:center|align:center|(margin|padding)[\w-]*:0\w*|display:inline.*|font-\w+:normal|text-decoration:none|(id|title|lang):.*)$/;

function sizeOf(value: string): SpanStyle | undefined {
  if (SIZE_NAMES.includes(value)) return { pixels: SIZE_PIXELS[SIZE_NAMES.indexOf(value)], scale: 1 };
  if (value === 'smaller' || value === 'larger') return OF_TAG.get(value === 'smaller' ? 'small' : 'big');
  const [, digits, unit] = /^(\d*\.?\d+)(px|pt|r?em|%)$/.exec(value) ?? [];
  const size = Number(digits) * ({ pt: 4 / 3, rem: 16, '%': 0.01 }[unit] ?? 1);
  if (!(size > 0)) return undefined;
  return unit === 'em' || unit === '%'
    ? { scale: Math.min(size, 20) }
    : { pixels: Math.min(size, LARGEST_PIXELS), scale: 1 };
}

function styleOfProperty(name: string, value: string): SpanStyle | undefined {
  const keyword = value.toLowerCase();
  const color = name === 'color' && (tryParseColor(value) ?? tryParseColor(`#${value}`));
  if (color) return { color: cssColor(color) };
  if (name === 'class') return { className: value };
  if (name === 'font-family' || name === 'face') return { family: value };
  if (name === 'font-size') return sizeOf(keyword);
  if (name === 'size')
    return sizeOf(SIZE_NAMES[Math.min(7, Math.max(1, +value + (/^[+-]/.test(value) ? 3 : 0))) - 1] ?? '');
  if (name === 'font-weight' && /^(bold|[6-9]00)/.test(keyword)) return { isBold: true };
  if (name === 'font-style' && /^(italic|oblique)/.test(keyword)) return ITALIC;
  if (name === 'text-decoration' && /^(underline|line-through)$/.test(keyword)) return { decoration: keyword };
  return AS_IT_IS.test(`${name}:${keyword}`) ? {} : undefined;
}

export const attributesIn = (text: string): [name: string, value: string][] =>
  [...text.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name.toLowerCase(), values.join('')]);

/** `onUnknown` gets each attribute or CSS property that has no effect. */
export function styleOfTag(tag: string, attributes: string, onUnknown: (name: string) => void): SpanStyle {
  const properties = attributesIn(attributes).flatMap(([name, value]) =>
    name === 'style'
      ? value.split(';').map((text) => text.split(/:(.*)/s).map((part) => part.trim()))
      : [[name, value]],
  );
  const style = { ...OF_TAG.get(tag) };
  for (const [name, value = ''] of properties.filter(([name]) => name)) {
    const known = styleOfProperty(name.toLowerCase(), value.replace(/ ?!important$/, ''));
    if (known) Object.assign(style, known);
    else onUnknown(name);
  }
  return style;
}

/** The style of a span that lies within another. */
export function within(outer: SpanStyle, inner: SpanStyle): SpanStyle {
  const scale = inner.pixels ? 1 : Math.min(20, (outer.scale ?? 1) * (inner.scale ?? 1));
  return { ...outer, ...inner, scale: scale === 1 ? undefined : scale };
}
