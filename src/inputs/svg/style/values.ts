// Readers of properties' values. Each gives undefined for an invalid one, which is then passed over.
import { type Rgba, tryParseColor } from '../../../base/color.js';
import { urlIn } from '../../css/declarations.js';
import { inUnits, splitTopLevel } from '../../css/syntax.js';
import {
  clamp,
  fractionIn,
  type Length,
  lengthOf,
  numberIn,
  parseLength,
  parseLengths,
  resolved,
  type UnitBasis,
} from './lengths.js';

export interface Basis extends UnitBasis {
  fontWeight: number;
  fontStretch: number;
}

export type Parse<T> = (text: string, own: Basis, parent: Basis) => T | undefined;
export type Color = Rgba | 'currentcolor';
export type Paint = Color | 'none' | 'context-fill' | 'context-stroke' | { url: string; fallback?: Color | 'none' };
export type Layer = 'fill' | 'stroke' | 'markers';

export const oneOf =
  <const T extends string>(...words: T[]): Parse<T> =>
  (text) =>
    words.find((word) => word === text.toLowerCase());

/** Whether it is one of the words that turn something on, or one of those that turn it off. */
export const flag =
  (on: string, off: string): Parse<boolean> =>
  (text) => {
    const isIn = (words: string): boolean => words.split(' ').includes(text.toLowerCase());
    return isIn(on) ? true : isIn(off) ? false : undefined;
  };

export const asTyped: Parse<string> = (text) => text;

export function color(text: string): Color | undefined {
  // The library also takes hexadecimal digits with no #, which CSS does not.
  if (/^[\da-f]+$/i.test(text)) return undefined;
  if (text.length === 12 && text.toLowerCase() === 'currentcolor') return 'currentcolor';
  const plain = tryParseColor(text);
  if (plain) return plain;
  const light = /^light-dark\((.*)\)$/is.exec(text)?.[1];
  const srgb = light ? splitTopLevel(light, ',')[0] : text.replace(/\sicc-color\(.*/is, '');
  return srgb === text ? undefined : tryParseColor(srgb);
}

export function paint(text: string): Paint | undefined {
  if (text === 'none' || text === 'context-fill' || text === 'context-stroke') return text;
  const link = urlIn(text);
  if (!link) return color(text) ?? (text.toLowerCase() === 'none' ? 'none' : undefined);
  return { url: link.url, fallback: link.rest === 'none' ? 'none' : color(link.rest) };
}

/** Empty for none. */
export const reference: Parse<string> = (text) => (text === 'none' ? '' : urlIn(text)?.url);

export const opacity: Parse<number> = (text) => {
  const value = fractionIn(text);
  return value === undefined ? undefined : clamp(value);
};

export const extent: Parse<Length> = (text, own) => {
  const length = parseLength(text, own);
  return length === undefined || resolved(length, 1) < 0 ? undefined : length;
};

export const atLeast =
  (least: number): Parse<number> =>
  (text) => {
    const value = numberIn(text);
    return value !== undefined && value >= least ? value : undefined;
  };

export const dashes: Parse<Length[]> = (text, own) => {
  const lengths = text === 'none' ? [] : parseLengths(text, own);
  return lengths?.some((length) => resolved(length, 1) < 0) ? [] : lengths;
};

export const spacing: Parse<Length> = (text, own) => (text === 'normal' ? 0 : parseLength(text, own));

export const LAYERS: Layer[] = ['fill', 'stroke', 'markers'];

export const paintOrder: Parse<Layer[]> = (text) => {
  const words = text.split(/\s+/) as Layer[];
  if (text === 'normal') return LAYERS;
  const isValid = words.every((word, i) => LAYERS.includes(word) && words.indexOf(word) === i);
  return isValid ? [...new Set([...words, ...LAYERS])] : undefined;
};

const SIZES = new Map(
  Object.entries({ 'xx-small': 9, 'x-small': 10, small: 13, medium: 16, large: 18, 'x-large': 24, 'xx-large': 32 }),
);

export const fontSize: Parse<number> = (text, _, parent) => {
  if (text === 'larger' || text === 'smaller') return parent.fontSize * (text === 'larger' ? 1.2 : 1 / 1.2);
  const size = SIZES.get(text) ?? lengthOf(text, parent, parent.fontSize);
  return size !== undefined && size >= 0 ? size : undefined;
};

export const fontWeight: Parse<number> = (text, _, { fontWeight: outer }) => {
  if (text === 'bolder') return outer < 350 ? 400 : outer < 550 ? 700 : 900;
  if (text === 'lighter') return outer < 550 ? 100 : outer < 750 ? 400 : 700;
  const weight = text === 'normal' ? 400 : text === 'bold' ? 700 : numberIn(text);
  return weight && weight >= 1 && weight <= 1000 ? weight : undefined;
};

/** In the order of OpenType's width classes, which start at 1. */
const STRETCHES =
  'ultra-condensed extra-condensed condensed semi-condensed normal semi-expanded expanded extra-expanded ultra-expanded';

export const fontStretch: Parse<number> = (text, _, parent) => {
  if (text === 'narrower' || text === 'wider') return clamp(parent.fontStretch + (text === 'wider' ? 1 : -1), 1, 9);
  const percent = inUnits(text, { '%': 1 });
  return percent ? clamp(Math.round(percent / 12.5) - 3, 1, 9) : STRETCHES.split(' ').indexOf(text) + 1 || undefined;
};

/** A multiple of the font size, or pixels. */
export const lineHeight: Parse<{ factor: number } | number> = (text, own) => {
  const factor = text === 'normal' ? 0 : numberIn(text);
  return factor === undefined ? lengthOf(text, own, own.fontSize) : { factor };
};

export const decorationLines: Parse<string[]> = (text) =>
  text.split(/\s+/).filter((word) => /^(underline|overline|line-through)$/.test(word));

export const baselineShift: Parse<number | 'sub' | 'super'> = (text, own) =>
  text === 'sub' || text === 'super' ? text : text === 'baseline' ? 0 : lengthOf(text, own, own.fontSize);
