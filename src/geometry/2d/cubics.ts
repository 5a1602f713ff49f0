// Paths for formats that know only lines and Bézier curves.
import type { Point } from './affine.js';
import { Path, VALUES_OF, Verb } from './path.js';

/** A cubic that stands for an arc of this radius and angle strays by this times radius × angle⁶. */
const ARC_ERROR = 1.82e-5;
const MOST_PIECES = 256;
const MEASURING_STEPS = 32;

function addArc(path: Path, [cx, cy, ux, uy, vx, vy, start, sweep, x, y]: number[], tolerance: number): void {
  const widest = (tolerance / (ARC_ERROR * Math.max(Math.hypot(ux, uy), Math.hypot(vx, vy)))) ** (1 / 6);
  const pieces = Math.min(MOST_PIECES, Math.ceil(Math.abs(sweep) / Math.min(Math.PI / 2, widest) - 1e-9)) || 1;
  const reach = (4 / 3) * Math.tan(sweep / pieces / 4);
  const at = (piece: number, along: number): Point => {
    const [cos, sin] = [Math.cos(start + (sweep * piece) / pieces), Math.sin(start + (sweep * piece) / pieces)];
    const [a, b] = [cos - sin * along, sin + cos * along];
    return [cx + ux * a + vx * b, cy + uy * a + vy * b];
  };
  for (let piece = 1; piece <= pieces; piece++)
    path.cubicTo(...at(piece - 1, reach), ...at(piece, -reach), ...(piece < pieces ? at(piece, 0) : ([x, y] as Point)));
}

/** The same path, with cubics for its arcs and quadratics. */
export function withCubics(source: Path, tolerance: number): Path {
  if (!source.verbs.includes(Verb.Arc) && !source.verbs.includes(Verb.Quadratic)) return source;
  const path = new Path();
  let at = 0;
  for (const verb of source.verbs) {
    const values = source.values.slice(at, at + VALUES_OF[verb]);
    if (verb === Verb.Arc) addArc(path, values, tolerance);
    else if (verb === Verb.Quadratic) {
      const [x0, y0, x1, y1, x, y] = source.values.slice(at - 2, at + 4);
      path.cubicTo((x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x + 2 * x1) / 3, (y + 2 * y1) / 3, x, y);
    } else {
      path.verbs.push(verb);
      path.values.push(...values);
    }
    at += values.length;
  }
  return path;
}

/** De Casteljau's construction with a parameter for each step, which gives any point, or any control point of a part. */
function blossom(points: Point[], ...parameters: number[]): Point {
  return parameters.reduce(
    (row, t) =>
      row.slice(1).map(([x, y], i): Point => [row[i][0] + (x - row[i][0]) * t, row[i][1] + (y - row[i][1]) * t]),
    points,
  )[0];
}

/** Takes a length off the start of a run of lines and cubics, each given as its points. */
function shortened(segments: Point[][], length: number): Point[][] {
  let left = length;
  for (const [index, points] of segments.entries()) {
    const degree = points.length - 1;
    const pointAt = (step: number): Point => blossom(points, ...Array(degree).fill(step / MEASURING_STEPS));
    for (let step = 0; step < MEASURING_STEPS; step++) {
      const [[x0, y0], [x1, y1]] = [pointAt(step), pointAt(step + 1)];
      const chord = Math.hypot(x1 - x0, y1 - y0);
      left -= chord;
      if (left >= 0) continue;
      const t = (step + 1 + left / chord) / MEASURING_STEPS;
      const rest = points.map((_, ones) => blossom(points, ...Array(degree - ones).fill(t), ...Array(ones).fill(1)));
      return [rest, ...segments.slice(index + 1)];
    }
  }
  return [];
}

const reversed = (segments: Point[][]): Point[][] => segments.map((points) => points.toReversed()).reverse();

/** A path of lines and cubics, less some length at each end that is open. */
export function trimmed({ verbs, values }: Path, atStart: number, atEnd: number): Path {
  const contours: { segments: Point[][]; isClosed: boolean }[] = [];
  let at = 0;
  for (const verb of verbs) {
    if (verb === Verb.Move) contours.push({ segments: [], isClosed: false });
    else if (verb === Verb.Close) contours[contours.length - 1].isClosed = true;
    else
      contours[contours.length - 1].segments.push(
        Array.from({ length: VALUES_OF[verb] / 2 + 1 }, (_, i) => [values[at + 2 * i - 2], values[at + 2 * i - 1]]),
      );
    at += VALUES_OF[verb];
  }
  const path = new Path();
  for (const [index, { segments, isClosed }] of contours.entries()) {
    let kept = index || isClosed ? segments : shortened(segments, atStart);
    if (index === contours.length - 1 && !isClosed) kept = reversed(shortened(reversed(kept), atEnd));
    if (!kept.length) continue;
    path.moveTo(...kept[0][0]);
    for (const [, a, b, c] of kept) {
      if (c) path.cubicTo(...a, ...b, ...c);
      else path.lineTo(...a);
    }
    if (isClosed) path.close();
  }
  return path;
}
