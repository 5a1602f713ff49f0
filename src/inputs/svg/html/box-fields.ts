// An element's CSS as the fields of a box.
import { type BoxFields, container, item } from '../../../../schemas/box.js';
import { cssColor } from '../../../base/color.js';
import { isCssGradient } from '../../css/gradient.js';
import { splitTopLevel } from '../../css/syntax.js';
import { clamp, numberIn, parseLength } from '../style/lengths.js';
import { colorIn, type Style } from '../style/properties.js';
import { color } from '../style/values.js';

type Declared = NonNullable<Style['others']>;
type Amount = number | string;

const SIDES = ['top', 'right', 'bottom', 'left'];
const KEYWORDS = { ...container, ...item } as Record<string, { enum?: string[] }>;
const LONGEST = 1e6;

const dashed = (key: string): string => key.replace(/[A-Z]/g, '-$&').toLowerCase();

function amountOf(text: string | undefined, style: Style, least = 0): Amount | undefined {
  const length = parseLength(text, style);
  if (typeof length === 'object') return `${clamp(length.share * 100, least, LONGEST).toFixed(4)}%`;
  return length === undefined ? undefined : clamp(length, least, LONGEST);
}

/** From the top, clockwise. Later declarations win, whether they are of one side or of all. */
function sidesIn(declared: Declared, name: string): (string | undefined)[] {
  let sides: (string | undefined)[] = [];
  for (const [key, value = ''] of Object.entries(declared)) {
    const [top, right = top, bottom = top, left = right] = key === name ? splitTopLevel(value, ' ') : [];
    if (top) sides = [top, right, bottom, left];
    const side = SIDES.findIndex((each) => key === `${name}-${each}`);
    if (side >= 0) sides[side] = value;
  }
  return SIDES.map((_, i) => sides[i]);
}

export function cssColorOf(text: string | undefined, style: Style): string | undefined {
  const given = text ? color(text) : undefined;
  return given && cssColor(colorIn(given, style));
}

export const backgroundColorOf = (style: Style): string | undefined =>
  cssColorOf(style.others?.['background-color'] ?? style.others?.background, style);

export function backgroundOf(style: Style): string | undefined {
  const image = style.others?.['background-image'] ?? style.others?.background ?? '';
  return isCssGradient(image) ? image : backgroundColorOf(style);
}

/** A box has one colour and one kind of line for all its sides. */
function borderOf(
  declared: Declared,
  style: Style,
): Pick<BoxFields, 'borderColor' | 'borderStyle'> & { borderWidth: number[] } {
  const sides = SIDES.map((side, i) => {
    const longhands = ['width', 'style', 'color'].map(
      (part) => declared[`border-${side}-${part}`] ?? sidesIn(declared, `border-${part}`)[i] ?? '',
    );
    const words = [...longhands, ...splitTopLevel(declared[`border-${side}`] ?? declared.border ?? '', ' ')];
    const line = words.find((word) =>
      /^(none|hidden|solid|dashed|dotted|double|groove|ridge|inset|outset)$/.test(word),
    );
    const width = words
      .map((word) => (word === 'thin' ? 1 : amountOf(word, style)))
      .find((each) => typeof each === 'number');
    const paint = words.map((word) => cssColorOf(word, style)).find(Boolean) ?? cssColorOf('currentcolor', style);
    return { line, paint, width: !line || line === 'none' || line === 'hidden' ? 0 : (width ?? 3) };
  });
  const { line, paint } = sides.find(({ width }) => width) ?? {};
  return {
    borderWidth: sides.map(({ width }) => width),
    borderColor: paint,
    borderStyle: line === 'dashed' || line === 'dotted' ? line : undefined,
  };
}

/** `flex` and `flex-*` are left out unless it is in a flex box. */
export function boxFieldsOf(style: Style, isFlex: boolean, isFlexItem: boolean): BoxFields {
  const declared = style.others ?? {};
  const fields: Record<string, unknown> = {};
  const border = borderOf(declared, style);
  const padding = sidesIn(declared, 'padding').map((text) => amountOf(text, style) ?? 0);
  const margin = sidesIn(declared, 'margin').map((text) =>
    text === 'auto' ? text : (amountOf(text, style, -LONGEST) ?? 0),
  );
  for (const key of ['width', 'minWidth', 'maxWidth', 'height', 'minHeight', 'maxHeight']) {
    const amount = amountOf(declared[dashed(key)], style);
    const edges = (/width/i.test(key) ? [1, 3] : [0, 2]).reduce(
      (sum, i) => sum + (Number(padding[i]) || 0) + border.borderWidth[i],
      0,
    );
    fields[key] = typeof amount === 'number' && declared['box-sizing'] !== 'border-box' ? amount + edges : amount;
  }
  const keywords = [
    'position',
    'alignSelf',
    ...(isFlex ? ['flexDirection', 'flexWrap', 'justifyContent', 'alignItems', 'alignContent'] : []),
  ];
  for (const key of keywords) {
    const word = declared[dashed(key)]?.replace(/^(un)?safe\s+/, '') ?? '';
    if (KEYWORDS[key].enum?.includes(word)) fields[key] = word;
  }
  if (fields.position) for (const side of SIDES) fields[side] = amountOf(declared[side], style, -LONGEST);
  if (isFlex)
    fields.gap = splitTopLevel(declared.gap || '0', ' ')
      .slice(0, 2)
      .map((text) => amountOf(text, style) ?? 0);
  for (const key of isFlexItem ? ['flex', 'flexGrow', 'flexShrink'] : []) {
    const share = numberIn(declared[dashed(key)]?.split(' ')[0]);
    if (share !== undefined) fields[key] = clamp(share, 0, LONGEST);
  }
  const borderRadius = sidesIn(declared, 'border-radius').map((text) => amountOf(text, style) ?? 0);
  return { ...fields, ...border, padding, margin, borderRadius, overflow: style.overflow ? undefined : 'hidden' };
}
