import type { Point } from '../../../geometry/2d/affine.js';
import type { Window } from '../inputs.js';

export const [RIGHT, TOP, LEFT, BOTTOM] = [1, 2, 4, 8];

export const [ACROSS, UPRIGHT] = [LEFT | RIGHT, TOP | BOTTOM];
export const isCorner = (code: number): boolean => Boolean(code & ACROSS && code & UPRIGHT);
export const cornerOf = (code: number, window: Window): Point => [
  code & LEFT ? window.xMin : window.xMax,
  code & BOTTOM ? window.yMin : window.yMax,
];

export function outcode([x, y]: Point, { xMin, yMin, xMax, yMax }: Window): number {
  return (x > xMax ? RIGHT : x < xMin ? LEFT : 0) | (y > yMax ? TOP : y < yMin ? BOTTOM : 0);
}

export const sideName = (side: number): string =>
  ({ [RIGHT]: 'right', [TOP]: 'top', [LEFT]: 'left', [BOTTOM]: 'bottom' })[side];

/** Where the line through two points meets the line of one side. Multiplying first keeps whole answers exact. */
export function meetSide([x0, y0]: Point, [x1, y1]: Point, side: number, window: Window): Point {
  const at = { [RIGHT]: window.xMax, [TOP]: window.yMax, [LEFT]: window.xMin, [BOTTOM]: window.yMin }[side];
  return side & (LEFT | RIGHT)
    ? [at, y0 + ((y1 - y0) * (at - x0)) / (x1 - x0)]
    : [x0 + ((x1 - x0) * (at - y0)) / (y1 - y0), at];
}
