// A DXF file is a list of groups: a code on one line, and its value on the next.
import type { Point } from '../../geometry/2d/affine.js';

export type Group = readonly [code: number, value: string | number];

/** Twelve figures, without an exponent, which some readers refuse. */
function numberText(value: number): string {
  const rounded = Math.abs(value) < 1e-12 || !Number.isFinite(value) ? 0 : Number(value.toPrecision(12));
  return /e/.test(`${rounded}`)
    ? rounded.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 20 })
    : `${rounded}`;
}

export const groupsText = (groups: readonly Group[]): string =>
  groups
    .map(([code, value]) => `${`${code}`.padStart(3)}\n${typeof value === 'number' ? numberText(value) : value}\n`)
    .join('');

/** A point on the plane, under the code of its x. */
export const pointAt = (code: number, [x, y]: Point): Group[] => [
  [code, x],
  [code + 10, y],
  [code + 20, 0],
];

/** Hands out the numbers by which the objects of a file name each other. */
export class Handles {
  private count = 0;

  next(): string {
    return (++this.count).toString(16).toUpperCase();
  }
}

/** One line of text, in which nothing is read as a code but the symbols that CAD fonts have only as codes. */
export function escapedText(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]/gu, ' ')
    .replace(/%{2,}|%(?=⌀)/g, (run) => '%%%'.repeat(run.length))
    .replaceAll('^', '^ ')
    .replace(/\\(?=[UM]\+)/gi, '\\U+005C')
    .replaceAll('⌀', '%%c');
}
