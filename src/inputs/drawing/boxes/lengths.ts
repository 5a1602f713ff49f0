// Lengths as a box's fields give them.
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Sides } from './frame.js';

export type Length = number | `${number}%` | 'auto';
type Given = number | string;

/** Layout is in single precision. */
const LONGEST = 1e7;

export function lengthOf(given: Given): Length {
  if (given === 'auto') return given;
  const value = Math.max(-LONGEST, Math.min(LONGEST, Number.parseFloat(`${given}`)));
  return `${given}`.endsWith('%') ? `${value}%` : value;
}

/** One to four values, as CSS's shorthands take them. */
export function sidesOf(given: Given | Given[]): Sides<Length> {
  const [top, right = top, bottom = top, left = right] = (
    typeof given === 'string' ? given.split(/ +/) : [given].flat()
  ).map(lengthOf);
  return [top, right, bottom, left];
}

/** For padding, gaps and borders. */
export function definite(length: Length, pointer: string): Exclude<Length, 'auto'> {
  if (length === 'auto' || Number.parseFloat(`${length}`) < 0)
    throw invalid(pointer, `Must be at least 0, not ${length}.`);
  return length;
}

/** Undefined for `auto`, and for a percentage of what has no size yet. */
export function pixelsOf(given: Given | undefined, whole: number): number | undefined {
  if (typeof given !== 'string') return given;
  const value = Number.parseFloat(given) * (given.endsWith('%') ? whole / 100 : 1);
  return Number.isFinite(value) ? value : undefined;
}

/** The radii in x and y of each corner. Corners that would overlap are all made smaller, as in CSS. */
export function radiiOf(given: Given | Given[] | undefined, width: number, height: number, pointer: string): Point[] {
  const radii = sidesOf(given ?? 0).map((radius): Point => {
    const length = definite(radius, `${pointer}/borderRadius`);
    return [pixelsOf(length, width) ?? 0, pixelsOf(length, height) ?? 0];
  });
  const room = radii.map((radius, i) => (i % 2 ? height : width) / (radius[i % 2] + radii[(i + 1) % 4][i % 2]) || 0);
  const share = Math.min(1, ...room);
  return radii.map(([x, y]) => [x * share, y * share]);
}
