import type { Vec4 } from '../../geometry/3d/mat4.js';

export const CLIP_PLANES = ['left', 'right', 'bottom', 'top', 'near', 'far'] as const;

/** Blinn's boundary value: not negative on the inner side of a plane of the clip cube. */
const boundary = (point: Vec4, plane: number): number => point[3] + (plane % 2 ? -1 : 1) * point[plane >> 1];

export function mixPoints(a: Vec4, b: Vec4, t: number): Vec4 {
  return [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, a[2] + (b[2] - a[2]) * t, a[3] + (b[3] - a[3]) * t];
}

/**
 * The range of t over which a segment in clip space is inside all six planes, or undefined. It works before the division,
 * so an end behind the eye needs no special case. `onPlane` sees each plane's two values, and the range so far.
 */
export function clipHomogeneous(
  from: Vec4,
  to: Vec4,
  onPlane?: (plane: number, atStart: number, atEnd: number, enter: number, exit: number) => void,
): [number, number] | undefined {
  let [enter, exit] = [0, 1];
  for (let plane = 0; plane < 6; plane++) {
    const [atStart, atEnd] = [boundary(from, plane), boundary(to, plane)];
    const t = atStart / (atStart - atEnd);
    if (atStart < 0 && atEnd >= 0) enter = Math.max(enter, t);
    if (atEnd < 0 && atStart >= 0) exit = Math.min(exit, t);
    onPlane?.(plane, atStart, atEnd, enter, exit);
    if ((atStart < 0 && atEnd < 0) || enter > exit) return undefined;
  }
  return [enter, exit];
}
