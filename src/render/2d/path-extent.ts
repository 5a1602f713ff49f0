// How much of a box a path can cover and how long its edges are there, from its control points alone.
import { type Affine, maxStretch } from '../../geometry/2d/affine.js';
import { type Box, overlaps } from '../../geometry/2d/box.js';
import { type Path, VALUES_OF, Verb } from '../../geometry/2d/path.js';

/** In device pixels. */
export interface PathExtent {
  area: number;
  length: number;
  /** Of the part of the box that the path spans. */
  width: number;
  height: number;
}

/**
 * Points outside the box are moved to its edge. The area is that of a fan of triangles, which may overlap.
 * Undefined if the path is out of sight.
 */
export function extentWithin({ verbs, values }: Path, m: Affine, box: Box): PathExtent | undefined {
  let [area, length, at] = [0, 0, 0];
  let [startX, startY, lastX, lastY] = [0, 0, 0, 0];
  let [left, top, right, bottom] = [box.right, box.bottom, box.left, box.top];
  for (let i = 0; i < verbs.length; i++) {
    const end = at + VALUES_OF[verbs[i]];
    let bulge = 0;
    if (verbs[i] === Verb.Arc) {
      const radius = Math.max(
        Math.abs(values[at + 2]) + Math.abs(values[at + 3]),
        Math.abs(values[at + 4]) + Math.abs(values[at + 5]),
      );
      // A quarter turn or less strays little from its chord.
      if (Math.abs(values[at + 7]) > 1.6)
        bulge = Math.min(2 * radius * maxStretch(m), box.right - box.left + box.bottom - box.top);
      at += 8;
    }
    for (; at < end; at += 2) {
      const x = Math.min(box.right, Math.max(box.left, m[0] * values[at] + m[2] * values[at + 1] + m[4]));
      const y = Math.min(box.bottom, Math.max(box.top, m[1] * values[at] + m[3] * values[at + 1] + m[5]));
      if (verbs[i] === Verb.Move) {
        startX = x;
        startY = y;
      } else {
        area += Math.abs((lastX - startX) * (y - startY) - (lastY - startY) * (x - startX)) / 2 + (bulge * bulge) / 2;
        length += Math.max(Math.abs(x - lastX), Math.abs(y - lastY), bulge);
      }
      left = Math.min(left, x - bulge);
      right = Math.max(right, x + bulge);
      top = Math.min(top, y - bulge);
      bottom = Math.max(bottom, y + bulge);
      lastX = x;
      lastY = y;
    }
  }
  if (!overlaps({ left, top, right, bottom }, box)) return undefined;
  const width = Math.min(right, box.right) - Math.max(left, box.left);
  const height = Math.min(bottom, box.bottom) - Math.max(top, box.top);
  return { area: Math.min(area, width * height), length, width, height };
}
