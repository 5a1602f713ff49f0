// Lengths as a box's fields give them.
import { invalid } from '../../../base/errors.js';
import type { Sides } from '../../../css/values/grammar.js';
import { clamp, type Length, resolved, share } from '../../../css/values/lengths.js';
import { radiiIn } from '../../../css/values/shapes.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { DEFAULT_FONT_SIZE } from '../../../text/text-style.js';
import type { State } from '../state.js';

type Given = number | string;

const LONGEST = 1e7;

export function lengthOf(given: Given, { style, rootFontSize }: State): Length | 'auto' {
  if (typeof given === 'number' || given === 'auto') return given === 'auto' ? given : clamp(given, -LONGEST, LONGEST);
  const value = clamp(Number.parseFloat(given), -LONGEST, LONGEST);
  if (given.endsWith('%')) return share(value / 100);
  return (
    value * (given.endsWith('rem') ? rootFontSize : given.endsWith('em') ? (style.fontSize ?? DEFAULT_FONT_SIZE) : 1)
  );
}

/** One to four values, as CSS's shorthands take them. */
export function sidesOf(given: Given | Given[], state: State): Sides<Length | 'auto'> {
  const list = typeof given === 'string' ? given.split(/ +/) : typeof given === 'number' ? [given] : given;
  const [top, right = top, bottom = top, left = right] = list.map((each) => lengthOf(each, state));
  return [top, right, bottom, left];
}

/** For padding, gaps and borders. */
export function definite(length: Length | 'auto', pointer: string): Length {
  if (length !== 'auto' && resolved(length, 1) >= 0) return length;
  throw invalid(pointer, `Must be at least 0, not ${typeof length === 'object' ? `${length.share * 100}%` : length}.`);
}

/** Undefined for `auto`, and for a percentage of what has no size yet. */
export function pixelsOf(given: Given | undefined, whole: number, state: State): number | undefined {
  if (typeof given !== 'string') return given;
  const length = lengthOf(given, state);
  const value = length === 'auto' ? Number.NaN : resolved(length, whole);
  return Number.isFinite(value) ? value : undefined;
}

/** The radii in x and y of each corner. */
export function radiiOf(
  given: Given | Given[] | undefined,
  width: number,
  height: number,
  pointer: string,
  state: State,
): Point[] {
  const radii = sidesOf(given ?? 0, state).map((radius) => definite(radius, `${pointer}/borderRadius`));
  return radiiIn(
    radii.map((radius) => [radius, radius]),
    width,
    height,
  );
}
