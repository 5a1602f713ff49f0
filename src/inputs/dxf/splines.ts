import type { Budget } from '../../base/limits.js';
import type { Point } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';

export interface Spline {
  degree: number;
  knots: number[];
  weights: number[];
  controls: Point[];
}

/** A span that is rational, or of a degree above 3, is followed by this many cubic curves. */
const PIECES = 6;

const clampedKnots = (count: number, degree: number): number[] =>
  Array.from({ length: count + degree + 1 }, (_, i) => Math.min(Math.max(i - degree, 0), count - degree));

/** By de Boor's algorithm. */
function pointAt({ degree, knots, weights, controls }: Spline, span: number, t: number): Point {
  const points = Array.from({ length: degree + 1 }, (_, j) => {
    const [[x, y], weight] = [controls[span - degree + j], weights[span - degree + j] ?? 1];
    return [x * weight, y * weight, weight];
  });
  for (let round = 1; round <= degree; round++) {
    for (let j = degree; j >= round; j--) {
      const low = knots[span - degree + j];
      const share = (t - low) / (knots[span + 1 + j - round] - low);
      for (let k = 0; k < 3; k++) points[j][k] = points[j - 1][k] + share * (points[j][k] - points[j - 1][k]);
    }
  }
  const [x, y, weight] = points[degree];
  return [x / weight, y / weight];
}

/** Knots and weights that do not suit the control points are replaced by even ones. */
export function splinePath(given: Spline, budget: Budget): Path {
  const { controls } = given;
  const degree = Math.min(Math.max(1, Math.floor(given.degree)), controls.length - 1);
  if (degree < 1) return new Path();
  const isUsable =
    given.knots.length === controls.length + degree + 1 &&
    given.knots.every((knot, i, all) => !i || knot >= all[i - 1]) &&
    given.knots[degree] < given.knots[controls.length];
  const knots = isUsable ? given.knots : clampedKnots(controls.length, degree);
  const isRational =
    given.weights.length === controls.length &&
    given.weights.every((weight) => weight > 0) &&
    given.weights.some((weight) => weight !== given.weights[0]);
  const spline = { degree, knots, controls, weights: isRational ? given.weights : [] };
  const pieces = degree > 3 || (isRational && degree > 1) ? PIECES : 1;
  budget.spend('pathPoints', (controls.length - degree) * pieces * (3 + degree ** 2 / 4));
  const path = new Path();
  for (let span = degree; span < controls.length; span++) {
    const step = (knots[span + 1] - knots[span]) / pieces / 3;
    for (let piece = 0; step > 0 && piece < pieces; piece++) {
      const [a, b, c, d] = [0, 1, 2, 3].map((i) => pointAt(spline, span, knots[span] + (piece * 3 + i) * step));
      if (!path.verbs.length) path.moveTo(...a);
      // The cubic curve through these four points.
      const handle = (p: Point, q: Point, r: Point, s: Point, axis: number): number =>
        (-5 * p[axis] + 18 * q[axis] - 9 * r[axis] + 2 * s[axis]) / 6;
      if (degree === 1) path.lineTo(...d);
      else
        path.cubicTo(handle(a, b, c, d, 0), handle(a, b, c, d, 1), handle(d, c, b, a, 0), handle(d, c, b, a, 1), ...d);
    }
  }
  return path;
}

/** The slopes of a cubic spline at its points, by Thomas's algorithm. An end with no slope given does not bend. */
function slopesOf(values: number[], chords: number[], first?: number, last?: number): number[] {
  const rise = (i: number): number => (3 * (values[i + 1] - values[i])) / chords[i];
  const rows = values.map((_, i): number[] => {
    if (!i) return first === undefined ? [0, 2, 1, rise(0)] : [0, 1, 0, first];
    if (i === chords.length) return last === undefined ? [1, 2, 0, rise(i - 1)] : [0, 1, 0, last];
    const [before, after] = [chords[i - 1], chords[i]];
    return [after, 2 * (before + after), before, after * rise(i - 1) + before * rise(i)];
  });
  for (let i = 1; i < rows.length; i++) {
    const factor = rows[i][0] / rows[i - 1][1];
    rows[i][1] -= factor * rows[i - 1][2];
    rows[i][3] -= factor * rows[i - 1][3];
  }
  const slopes = values.map(() => 0);
  for (let i = rows.length - 1; i >= 0; i--) slopes[i] = (rows[i][3] - rows[i][2] * (slopes[i + 1] ?? 0)) / rows[i][1];
  return slopes;
}

/** How many points are repeated on each side of a closed curve's seam, after which its ends have no effect. */
const OVERLAP = 10;

/** The cubic spline through points, with the length of each chord for its parameter, as in AutoCAD. */
export function fittedPath(given: Point[], isClosed: boolean, startTangent?: Point, endTangent?: Point): Path {
  const differ = (a: Point, b: Point | undefined): boolean => !b || a[0] !== b[0] || a[1] !== b[1];
  const own = given.filter((point, i) => differ(point, given[i - 1]));
  if (isClosed && own.length > 1 && !differ(own[0], own.at(-1))) own.pop();
  if (own.length < 2) return new Path();
  const overlap = isClosed ? OVERLAP : 0;
  const points = isClosed
    ? Array.from({ length: own.length + 1 + 2 * overlap }, (_, i) => own[(i + overlap * (own.length - 1)) % own.length])
    : own;
  const chords = points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
  const part = (tangent: Point | undefined, axis: number): number | undefined =>
    tangent && Math.hypot(...tangent) ? tangent[axis] / Math.hypot(...tangent) : undefined;
  const [dx, dy] = [0, 1].map((axis) =>
    slopesOf(
      points.map((point) => point[axis]),
      chords,
      part(startTangent, axis),
      part(endTangent, axis),
    ),
  );
  const path = new Path().moveTo(...points[overlap]);
  for (let i = overlap; i < chords.length - overlap; i++) {
    const [[x0, y0], [x1, y1], third] = [points[i], points[i + 1], chords[i] / 3];
    path.cubicTo(x0 + dx[i] * third, y0 + dy[i] * third, x1 - dx[i + 1] * third, y1 - dy[i + 1] * third, x1, y1);
  }
  return path;
}
