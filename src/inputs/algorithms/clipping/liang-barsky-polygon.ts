import type { Point } from '../../../geometry/2d/affine.js';
import { ARROW, brief, GREEN, INK } from '../figures/style.js';
import { rectangularWindow, type Window } from '../inputs.js';
import { method, type Steps } from '../method.js';
import { asPolygons, edgesOf, pointAlong, withoutRepeats } from '../plane.js';
import { addRegions, addTurningVertices, polygonClipFigure } from './figures.js';
import { PolygonInput, TURNING_EXAMPLE } from './inputs.js';

type Row = { edge: Point[]; tIn2: number; tOut1: number; tOut2: number; output: Point[] };

const MOST_LABELS = 12;

/** An edge that starts on one of the window's lines has crossed it as it leaves, and one that ends there has not yet. */
const isMet = (t: number): boolean => t >= 0 && t < 1;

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
  example: TURNING_EXAMPLE,
  run({ polygon, window }, steps: Steps<Row>) {
    const { xMin, yMin, xMax, yMax } = rectangularWindow(window, 'clip-sutherland-hodgman');
    const outline = edgesOf(withoutRepeats(polygon)).flatMap(([from, to]) => {
      const [x, y] = [slab(from[0], to[0] - from[0], xMin, xMax), slab(from[1], to[1] - from[1], yMin, yMax)];
      const [tIn2, tOut1, tOut2] = [Math.max(x.tIn, y.tIn), Math.min(x.tOut, y.tOut), Math.max(x.tOut, y.tOut)];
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
  figure(input, result, steps) {
    const figure = polygonClipFigure(input, result);
    addRegions(figure, input.window as Window, input.polygon);
    const halves = steps
      .slice(0, MOST_LABELS)
      .map(({ edge: [from, to] }) => [0.42, 0.5].map((t) => pointAlong(from, to, t)));
    figure.lines(halves, INK.input, undefined, { strokeWidth: 1.5, ...ARROW });
    const turns = steps.flatMap(({ edge: [from, to], tIn2, tOut1, tOut2, output }) =>
      [
        ...(tOut1 < tIn2 && isMet(tOut1) ? [{ t: tOut1, corner: output[0] }] : []),
        ...(isMet(tOut2) ? [{ t: tOut2, corner: output[output.length - 1] }] : []),
      ].map((turn) => ({ ...turn, cause: pointAlong(from, to, turn.t) })),
    );
    figure.dots(
      turns.map(({ cause }) => cause),
      GREEN,
      'edge enters a corner region',
      11,
    );
    for (const { cause, t } of turns.slice(0, MOST_LABELS)) figure.label(cause, `t = ${brief(t)}`, GREEN);
    return addTurningVertices(figure, turns);
  },
});
