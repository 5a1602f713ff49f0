import type { Point } from '../../../geometry/2d/affine.js';
import { rectangularWindow } from '../inputs.js';
import { method } from '../method.js';
import { asPolygons, edgesOf, pointAlong, withoutRepeats } from '../plane.js';
import { polygonClipFigure } from './figures.js';
import { POLYGON_EXAMPLE, PolygonInput } from './inputs.js';

/** The two lines of the window on one axis, in the order in which an edge's line meets them, and its t at each. */
function slab(
  start: number,
  delta: number,
  low: number,
  high: number,
): { near: number; far: number; tIn: number; tOut: number } {
  const [near, far] = delta > 0 || (delta === 0 && start > high) ? [low, high] : [high, low];
  if (delta) return { near, far, tIn: (near - start) / delta, tOut: (far - start) / delta };
  return { near, far, tIn: -Infinity, tOut: start >= low && start <= high ? Infinity : -Infinity };
}

export const clipLiangBarskyPolygon = method({
  summary: 'Clips a polygon to a rectangle edge by edge, adding a turning vertex where an edge enters a corner region.',
  input: PolygonInput,
  example: POLYGON_EXAMPLE,
  run({ polygon, window }, steps) {
    const { xMin, yMin, xMax, yMax } = rectangularWindow(window, 'clip-sutherland-hodgman');
    const outline = edgesOf(withoutRepeats(polygon)).flatMap(([from, to]) => {
      const [x, y] = [slab(from[0], to[0] - from[0], xMin, xMax), slab(from[1], to[1] - from[1], yMin, yMax)];
      const [tIn2, tOut1, tOut2] = [Math.max(x.tIn, y.tIn), Math.min(x.tOut, y.tOut), Math.max(x.tOut, y.tOut)];
      // An edge that starts on one of the window's lines has crossed it as it leaves, and one that ends there has not yet.
      const isMet = (t: number): boolean => t >= 0 && t < 1;
      const output: Point[] = [];
      if (tOut1 < tIn2) {
        if (isMet(tOut1)) output.push(x.tIn < y.tIn ? [x.far, y.near] : [x.near, y.far]);
      } else if (tOut1 >= 0 && tIn2 <= 1)
        output.push(pointAlong(from, to, Math.max(0, tIn2)), pointAlong(from, to, Math.min(1, tOut1)));
      if (isMet(tOut2)) output.push([x.far, y.far]);
      steps.add({ edge: [from, to], tIn2, tOut1, tOut2, output });
      return output;
    });
    return asPolygons(outline);
  },
  figure: polygonClipFigure,
});
