import { type Affine, apply } from './affine.js';

/** An upright rectangle. It is empty unless left < right and top < bottom. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const NOWHERE: Box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
export const EVERYWHERE: Box = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };

export function boxAt(x: number, y: number, width: number, height: number): Box {
  return { left: x, top: y, right: x + width, bottom: y + height };
}

export const isEmpty = (box: Box): boolean => !(box.left < box.right && box.top < box.bottom);

export const overlaps = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const contains = (outer: Box, inner: Box): boolean =>
  outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right && outer.bottom >= inner.bottom;

export function union(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

export function intersection(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function inflate(box: Box, margin: number): Box {
  return { left: box.left - margin, top: box.top - margin, right: box.right + margin, bottom: box.bottom + margin };
}

export function shift(box: Box, dx: number, dy: number): Box {
  return { left: box.left + dx, top: box.top + dy, right: box.right + dx, bottom: box.bottom + dy };
}

/** The whole pixels that it touches. */
export function roundOut({ left, top, right, bottom }: Box): Box {
  return { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) };
}

export function boxAround(points: Iterable<readonly number[]>): Box {
  const box = { ...NOWHERE };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

export function transformBox(m: Affine, box: Box): Box {
  const { left, top, right, bottom } = box;
  if (left > right) return NOWHERE;
  if (m[1] === 0 && m[2] === 0 && m[0] > 0 && m[3] > 0) {
    return {
      left: left * m[0] + m[4],
      top: top * m[3] + m[5],
      right: right * m[0] + m[4],
      bottom: bottom * m[3] + m[5],
    };
  }
  return boxAround([apply(m, left, top), apply(m, right, top), apply(m, left, bottom), apply(m, right, bottom)]);
}

/**
 * Liang-Barsky: the range of t for which (x, y) + t (dx, dy) is in the box, within 0 to 1, or undefined.
 * `onSide` sees each side's p and q, and the range so far.
 */
export function clipRange(
  box: Box,
  x: number,
  y: number,
  dx: number,
  dy: number,
  onSide?: (p: number, q: number, enter: number, exit: number) => void,
): [number, number] | undefined {
  let enter = 0;
  let exit = 1;
  for (let side = 0; side < 4; side++) {
    const p = side === 0 ? -dx : side === 1 ? dx : side === 2 ? -dy : dy;
    const q = side === 0 ? x - box.left : side === 1 ? box.right - x : side === 2 ? y - box.top : box.bottom - y;
    if (p < 0) enter = Math.max(enter, q / p);
    if (p > 0) exit = Math.min(exit, q / p);
    onSide?.(p, q, enter, exit);
    if ((p === 0 && q < 0) || enter > exit) return undefined;
  }
  return [enter, exit];
}
