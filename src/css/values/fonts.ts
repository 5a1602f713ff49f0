// The values that choose a font.
import { string } from './content.js';
import { commaList, isWhole, mapped, one } from './grammar.js';
import { clamp, extent, fraction, integerFrom, numberFrom, resolved } from './lengths.js';
import type { Parse, Scope } from './scope.js';
import { onlyWordOf, type Value, type Values, wordOf } from './tokens.js';

export const MEDIUM = 16;
const SIZES = new Map(
  Object.entries({
    'xx-small': 9,
    'x-small': 10,
    small: 13,
    medium: 16,
    large: 18,
    'x-large': 24,
    'xx-large': 32,
    'xxx-large': 48,
  }),
);
const STEPS = new Map(Object.entries({ larger: 1.2, smaller: 1 / 1.2 }));

/** As the font book takes it: names with commas between. Files of SVG leave names with digits in them unquoted. */
export const fontFamily: Parse<string> = mapped(
  commaList((values, scope) => {
    const isBare = ({ type }: Value): boolean => type === 'ident' || (scope.takesBareNumbers && type !== 'function');
    if (values.length && values.every(isBare))
      return values.map(({ text, isSpaced }, i) => (i && isSpaced ? ' ' : '') + text).join('');
    return values.length || !scope.takesBareNumbers ? one(string)(values, scope) : '';
  }),
  (names) => names.join(', '),
);

export const fontSize: Parse<number> = (values, scope) => {
  const [named, step] = [SIZES.get(onlyWordOf(values)), STEPS.get(onlyWordOf(values))];
  const size = named ?? (step ? scope.parentFont().fontSize * step : one(extent)(values, scope));
  return typeof size === 'object' ? resolved(size, scope.parentFont().fontSize) : size;
};

/** The size in units of `medium`, if it comes from a keyword with no absolute length on the way. Otherwise 0. */
export function mediumSizesOf(values: Values, scope: Scope): number {
  const [{ name, number }] = values;
  const factor = STEPS.get(name) ?? (name === 'em' ? number : name === '%' ? number / 100 : 0);
  return factor ? scope.parentFont().mediumSizes * factor : (SIZES.get(name) ?? 0) / MEDIUM;
}

export const fontWeight: Parse<number> = (values, scope) => {
  const name = onlyWordOf(values);
  const outer = name === 'bolder' || name === 'lighter' ? scope.parentFont().fontWeight : 0;
  if (name === 'bolder') return outer < 350 ? 400 : outer < 550 ? 700 : 900;
  if (name === 'lighter') return outer < 550 ? 100 : outer < 750 ? 400 : 700;
  const weight = name === 'normal' ? 400 : name === 'bold' ? 700 : one(numberFrom(1))(values, scope);
  return weight && weight <= 1000 ? weight : undefined;
};

/** Whether it leans. */
export const fontStyle: Parse<boolean> = ([first, turn, extra]) => {
  if (extra || (turn && (wordOf(first) !== 'oblique' || turn.name !== 'deg'))) return undefined;
  return wordOf(first) === 'normal' ? false : /^(italic|oblique)$/.test(wordOf(first)) || undefined;
};

/** In the order of OpenType's width classes, which start at 1. */
const STRETCHES =
  'ultra-condensed extra-condensed condensed semi-condensed normal semi-expanded expanded extra-expanded ultra-expanded'.split(
    ' ',
  );

export const fontStretch: Parse<number> = (values, scope) => {
  const name = onlyWordOf(values);
  if (name === 'narrower' || name === 'wider')
    return clamp(scope.parentFont().fontStretch + (name === 'wider' ? 1 : -1), 1, 9);
  const part = values[0]?.name === '%' ? one(fraction)(values, scope) : undefined;
  return part ? clamp(Math.round(part * 8) - 3, 1, 9) : STRETCHES.indexOf(name) + 1 || undefined;
};

/** Pixels, or a multiple of the font size. A factor below 0 is `normal`. */
export type LineHeight = number | { factor: number };
export const NORMAL_LINE_HEIGHT: LineHeight = { factor: -1 };

export const lineHeight: Parse<LineHeight> = (values, scope) => {
  if (onlyWordOf(values) === 'normal') return NORMAL_LINE_HEIGHT;
  const factor = one(numberFrom(0))(values, scope);
  const size = factor === undefined ? one(extent)(values, scope) : { factor };
  return typeof size === 'object' && 'share' in size ? resolved(size, scope.unit('em') ?? 0) : size;
};

/** The OpenType features, in HarfBuzz's syntax, of each keyword of each longhand of `font-variant`. */
export const VARIANTS = {
  fontVariantCaps: {
    'small-caps': 'smcp',
    'all-small-caps': 'smcp c2sc',
    'petite-caps': 'pcap',
    'all-petite-caps': 'pcap c2pc',
    unicase: 'unic',
    'titling-caps': 'titl',
  },
  fontVariantNumeric: {
    'lining-nums': 'lnum',
    'oldstyle-nums': 'onum',
    'proportional-nums': 'pnum',
    'tabular-nums': 'tnum',
    'diagonal-fractions': 'frac',
    'stacked-fractions': 'afrc',
    ordinal: 'ordn',
    'slashed-zero': 'zero',
  },
  fontVariantLigatures: {
    none: '-liga -clig -calt',
    'common-ligatures': 'liga clig',
    'no-common-ligatures': '-liga -clig',
    'discretionary-ligatures': 'dlig',
    'no-discretionary-ligatures': '-dlig',
    'historical-ligatures': 'hlig',
    'no-historical-ligatures': '-hlig',
    contextual: 'calt',
    'no-contextual': '-calt',
  },
  fontVariantPosition: { sub: 'subs', super: 'sups' },
  fontVariantEastAsian: {
    jis78: 'jp78',
    jis83: 'jp83',
    jis90: 'jp90',
    jis04: 'jp04',
    simplified: 'smpl',
    traditional: 'trad',
    'full-width': 'fwid',
    'proportional-width': 'pwid',
    ruby: 'ruby',
  },
};

export function variantFeatures(table: Record<string, string>): Parse<string[]> {
  return (values) => {
    if (onlyWordOf(values) === 'normal') return [];
    const features = values.map((value) =>
      Object.hasOwn(table, wordOf(value)) ? table[value.name].split(' ') : undefined,
    );
    return features.length && isWhole(features) ? features.flat() : undefined;
  };
}

const featureList = commaList(([tag, setting, extra], scope) => {
  const value =
    !setting || wordOf(setting) === 'on' ? 1 : wordOf(setting) === 'off' ? 0 : integerFrom(0)(setting, scope);
  return /^\w{4}$/.test(string(tag, scope) ?? '') && value !== undefined && !extra ? `${tag.text}=${value}` : undefined;
});

export const fontFeatures: Parse<string[]> = (values, scope) =>
  onlyWordOf(values) === 'normal' ? [] : featureList(values, scope);
