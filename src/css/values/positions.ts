// CSS's `<position>`.
import type { Point } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { complement, type Length, length, resolved, share } from './lengths.js';
import type { Parse } from './scope.js';
import { type Values, wordOf } from './tokens.js';

export type Position = readonly [Length, Length];

export const CENTER: Position = [share(0.5), share(0.5)];

/** An edge, an offset from the start, or both. */
function along(start: string, end: string): Parse<Length> {
  return ([first, second, extra], scope) => {
    const edge = wordOf(first);
    if (extra) return undefined;
    if (!second)
      return edge === start ? share(0) : edge === end ? share(1) : edge === 'center' ? CENTER[0] : length(first, scope);
    const offset = length(second, scope);
    return offset === undefined || edge === start ? offset : edge === end ? complement(offset) : undefined;
  };
}

export const across = along('left', 'right');
export const down = along('top', 'bottom');

export const position: Parse<Position> = (values, scope) => {
  const both = (first: Values, second: Values): Position | undefined => {
    const [x, y] = [across(first, scope), down(second, scope)];
    return x === undefined || y === undefined ? undefined : [x, y];
  };
  if (values.length === 1) {
    const [x, y] = [across(values, scope), down(values, scope)];
    return x !== undefined ? [x, CENTER[1]] : y === undefined ? undefined : [CENTER[0], y];
  }
  const cut = values.length === 2 ? 1 : wordOf(values[1]) ? 1 : 2;
  const [first, second] = [values.slice(0, cut), values.slice(cut)];
  const areNamed = wordOf(first[0]) && wordOf(second[0]);
  if (values.length > 2 && !areNamed) return undefined;
  return both(first, second) ?? (areNamed ? both(second, first) : undefined);
};

export const pointIn = ([x, y]: Position, { left, top, right, bottom }: Box): Point => [
  left + resolved(x, right - left),
  top + resolved(y, bottom - top),
];
