import { inUnits, splitTopLevel } from '../../css/syntax.js';

/** In user units, or partly a share of something that is known only where it is used. */
export type Length = number | { units: number; share: number };

export interface Size {
  width: number;
  height: number;
}

/** What relative units are measured against. */
export interface UnitBasis {
  fontSize: number;
  root: Size & { fontSize: number };
}

const LARGEST = 1e15;
const ABSOLUTE = { '': 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 4 / 3, pc: 16 };
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;

export function numberIn(text: string | undefined): number | undefined {
  const value = Number(text);
  return Math.abs(value) <= LARGEST && (value !== 0 || text?.trim()) ? value : undefined;
}

/** As far as the list is one of numbers. */
export function leadingNumbers(text = ''): number[] {
  const end = text.search(/[^\d\s,.eE+-]/);
  const numbers = ((end < 0 ? text : text.slice(0, end)).match(NUMBER) ?? []).map(Number);
  const bad = numbers.findIndex((value) => !(Math.abs(value) <= LARGEST));
  return bad < 0 ? numbers : numbers.slice(0, bad);
}

/** Empty unless all of it is numbers. */
export const numbersIn = (text = ''): number[] => (/[^\d\s,.eE+-]/.test(text) ? [] : leadingNumbers(text));

/** A number, or a percentage of 1. */
export const fractionIn = (text = ''): number | undefined => numberIn(text) ?? inUnits(text.trim(), { '%': 0.01 });

export const clamp = (value: number, low = 0, high = 1): number => Math.min(high, Math.max(low, value));

export const resolved = (length: Length, whole: number): number =>
  typeof length === 'number' ? length : length.units + length.share * whole;

export const diagonalOf = ({ width, height }: Size): number => Math.hypot(width, height) / Math.SQRT2;

/** Sums of products. */
function calculated(text: string, basis: UnitBasis, whole: number, depth = 0): number {
  const inside = depth < 8 ? /^(?:calc)?\((.*)\)$/is.exec(text)?.[1] : undefined;
  if (inside === undefined) return resolved(plainLength(text, basis) ?? Number.NaN, whole);
  let [sum, product, operator] = [0, 0, '+'];
  for (const token of splitTopLevel(inside.replace(/[*/]/g, ' $& '), ' ')) {
    if (/^[-+*/]$/.test(token)) {
      operator = token;
      continue;
    }
    const value = calculated(token, basis, whole, depth + 1);
    if (operator === '*' || operator === '/') product *= operator === '*' ? value : 1 / value;
    else [sum, product] = [sum + product, operator === '+' ? value : -value];
  }
  return sum + product;
}

function plainLength(text: string, { fontSize: em, root }: UnitBasis): Length | undefined {
  const share = inUnits(text, { '%': 0.01 });
  if (share !== undefined) return { units: 0, share };
  const [vw, vh] = [root.width / 100, root.height / 100];
  const [vmin, vmax] = [Math.min(vw, vh), Math.max(vw, vh)];
  return (
    inUnits(text, ABSOLUTE) ??
    inUnits(text, { em, ex: em / 2, ch: em / 2, ic: em, rem: root.fontSize, vw, vh, vi: vw, vb: vh, vmin, vmax })
  );
}

export function parseLength(text: string | undefined, basis: UnitBasis): Length | undefined {
  const plain = numberIn(text);
  if (plain !== undefined || !text) return plain;
  const trimmed = text.trim();
  let length = plainLength(trimmed, basis);
  if (/^calc\(/i.test(trimmed)) {
    const units = calculated(trimmed, basis, 0);
    const share = calculated(trimmed, basis, 1) - units;
    length = share === 0 ? units : { units, share };
  }
  return length !== undefined && Math.abs(resolved(length, 1)) <= LARGEST ? length : undefined;
}

/** Undefined unless each is a length. */
export function parseLengths(text: string, basis: UnitBasis): Length[] | undefined {
  const lengths = splitTopLevel(text.replaceAll(',', ' '), ' ').map((part) => parseLength(part, basis));
  return lengths.every((length) => length !== undefined) ? lengths : undefined;
}

export function lengthOf(text: string | undefined, basis: UnitBasis, whole: number): number | undefined {
  const length = parseLength(text, basis);
  return length === undefined ? undefined : resolved(length, whole);
}
