import type { Point } from '../../../geometry/2d/affine.js';
import { rectangularWindow } from '../inputs.js';
import { method } from '../method.js';
import { asPolygons, edgesOf, pointAlong, turnOf } from '../plane.js';
import { cohenSutherland } from './cohen-sutherland.js';
import { polygonClipFigure } from './figures.js';
import { POLYGON_EXAMPLE, PolygonInput } from './inputs.js';
import { ACROSS, BOTTOM, cornerOf, isCorner, LEFT, outcode, RIGHT, TOP, UPRIGHT } from './outcodes.js';

/** The corner region that an unseen edge passes through between two regions that share no side. */
export function cornerPassed(start: number, end: number, isWindowOnLeft: boolean): number {
  if (!isCorner(start) && !isCorner(end)) return start | end;
  if (!isCorner(start) || !isCorner(end)) {
    const [edge, corner] = isCorner(end) ? [start, end] : [end, start];
    return edge | (corner & (edge & ACROSS ? UPRIGHT : ACROSS));
  }
  // Between opposite corners it may go either way round.
  const isRising = start === (LEFT | BOTTOM) || start === (RIGHT | TOP);
  return start ^ (isRising === isWindowOnLeft ? ACROSS : UPRIGHT);
}

export const clipMaillot = method({
  summary: 'Clips each edge as a segment, and finds the turning points from the region codes of its ends.',
  input: PolygonInput,
  example: POLYGON_EXAMPLE,
  run({ polygon, window: given }, steps) {
    const window = rectangularWindow(given, 'clip-sutherland-hodgman');
    const cornerAt = (code: number): Point => cornerOf(code, window);
    const middle = pointAlong(cornerAt(LEFT | BOTTOM), cornerAt(RIGHT | TOP), 0.5);
    const outline = edgesOf(polygon).flatMap(([from, to]) => {
      const [start, end] = [outcode(from, window), outcode(to, window)];
      const visible = cohenSutherland(from, to, window);
      const corners = [
        ...(visible || start & end ? [] : [cornerPassed(start, end, turnOf(from, to, middle) > 0)]),
        ...(isCorner(end) ? [end] : []),
      ];
      steps.add({ edge: [from, to], codes: [start, end], visible, corners });
      return [...(visible ?? []), ...corners.map(cornerAt)];
    });
    return asPolygons(outline);
  },
  figure: polygonClipFigure,
});
