// The little of CSS's syntax that values in typed requests need.
import { degrees } from '../../geometry/angle.js';

/** Splits at commas or at white space, but never inside brackets. */
export function splitTopLevel(text: string, at: ',' | ' '): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (!depth && (at === ',' ? character === ',' : /\s/.test(character))) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part || at === ',');
}

/** The name and the arguments of `name(a, b)`. */
export function callOf(text: string): { name: string; args: string[] } | undefined {
  const [, name, inside] = /^\s*([a-z-]+)\((.*)\)\s*$/is.exec(text) ?? [];
  return name ? { name: name.toLowerCase(), args: splitTopLevel(inside, ',') } : undefined;
}

const DIMENSION = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?)([a-z%]*)$/i;

/** A number times what its unit is worth; undefined if it is no number, or has another unit. */
export function inUnits(text: string, units: Record<string, number>): number | undefined {
  const [, number, unit] = DIMENSION.exec(text.toLowerCase()) ?? [];
  const value = number && Object.hasOwn(units, unit) ? Number(number) * units[unit] : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

export const lengthIn = (text: string, whole: number): number | undefined =>
  inUnits(text, { '': 1, px: 1, '%': whole / 100 });

export const degreesIn = (text: string): number | undefined =>
  inUnits(text, { deg: 1, grad: 0.9, rad: degrees(1), turn: 360, ...(Number(text) === 0 && { '': 0 }) });
