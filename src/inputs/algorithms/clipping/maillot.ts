import type { Point } from '../../../geometry/2d/affine.js';
import { INK } from '../figures/style.js';
import { rectangularWindow, type Window } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { asPolygons, edgesOf, pointAlong, turnOf } from '../plane.js';
import { cohenSutherland } from './cohen-sutherland.js';
import { addRegions, addTurningVertices, polygonClipFigure } from './figures.js';
import { PolygonInput, TURNING_EXAMPLE } from './inputs.js';
import { ACROSS, BOTTOM, cornerOf, isCorner, LEFT, outcode, RIGHT, TOP, UPRIGHT } from './outcodes.js';

type Row = { edge: Point[]; codes: number[]; visible: readonly Point[] | null; corners: number[] };

const MOST_LABELS = 20;
const bitsOf = (code: number): string => code.toString(2).padStart(4, '0');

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
  example: TURNING_EXAMPLE,
  run({ polygon, window: given }, steps: Steps<Row>) {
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
  figure(input, result, steps) {
    const [figure, window] = [polygonClipFigure(input, result), input.window as Window];
    addRegions(figure, window, input.polygon);
    figure.dots(input.polygon, INK.input, 'vertex, with its region code');
    for (const { edge, codes } of steps.slice(0, MOST_LABELS)) figure.label(edge[1], bitsOf(codes[1]));
    const turns = steps.flatMap(({ edge: [from, to], codes, corners }) =>
      corners.map((code) => ({
        cause: code === codes[1] ? to : pointAlong(from, to, 0.5),
        corner: cornerOf(code, window),
      })),
    );
    return addTurningVertices(figure, turns);
  },
});
