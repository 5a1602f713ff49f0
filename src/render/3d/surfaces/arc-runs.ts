// Finds the stretches of a polyline that are the chords of a circle.
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { WIDEST_STEP } from './facets.js';
import { angleBetween, fitRound, levelOf, type Round, radialOf, sagittaOf, toleranceAt } from './round-fit.js';

export interface Circle extends Round {
  /** The angle of its longest chord. */
  step: number;
}

export interface ArcRun {
  /** Indices of its first and last points. */
  first: number;
  last: number;
  circle: Circle;
}

/** Any three points lie on a circle, and so do the four of a symmetric shape, unless its sides are equal too. */
const FEWEST_CHORDS = 4;
/** A chord this much longer than its neighbour is a straight line. */
const UNEVEN = 2.2;
/** A shorter arc could be a piece of any curve. */
const LEAST_SWEEP = 0.2;

function circleThrough(a: Vec3, b: Vec3, c: Vec3): Round {
  const [p, q] = [subtract(a, c), subtract(b, c)];
  const normal = cross(p, q);
  const offset = times(cross(subtract(times(q, dot(p, p)), times(p, dot(q, q))), normal), 0.5 / dot(normal, normal));
  return { center: add(c, offset), axis: normalize(normal), radius: length(offset) };
}

const distanceTo = (round: Round, point: Vec3): number =>
  Math.hypot(length(radialOf(round, point)) - round.radius, levelOf(round, point));

/** The circle of all these points, if they go round it in small steps. */
function circleOf(points: Vec3[], rounding: number): Circle | undefined {
  const third = Math.floor(points.length / 3);
  const { axis } = circleThrough(points[0], points[third], points[third * 2]);
  const round = fitRound(points, axis, rounding);
  if (!round) return undefined;
  const radials = points.map((point) => radialOf(round, point));
  const steps = radials.slice(1).map((radial, i) => angleBetween(radials[i], radial));
  const sorted = steps.toSorted((a, b) => b - a);
  const [step, sweep] = [sorted[0], steps.reduce((sum, each) => sum + each)];
  const isEven = steps.length >= FEWEST_CHORDS ? step < sorted[2] * 1.6 : step < sorted[2] * 1.01;
  const tolerance = toleranceAt(round.radius, rounding);
  const isOn = (point: Vec3): boolean =>
    Math.abs(levelOf(round, point)) <= tolerance &&
    distanceTo(round, point) <= tolerance + sagittaOf(round.radius, step);
  return step <= WIDEST_STEP && sweep >= LEAST_SWEEP && isEven && points.every(isOn) ? { ...round, step } : undefined;
}

/** The index of the last point of the arc that may start at `first`. */
function reachFrom(points: Vec3[], first: number, rounding: number): number {
  let last = first + 1;
  for (; last + 1 < points.length; last++) {
    const [before, after] = [subtract(points[last], points[last - 1]), subtract(points[last + 1], points[last])];
    const ratio = length(after) / length(before);
    if (angleBetween(before, after) > WIDEST_STEP || ratio > UNEVEN || (last === first + 1 && ratio < 1 / UNEVEN))
      break;
    if (last === first + 1) continue;
    const third = Math.max(1, Math.floor((last - first) / 3));
    const round = circleThrough(points[first], points[first + third], points[last]);
    if (!(distanceTo(round, points[last + 1]) <= 2 * toleranceAt(round.radius, rounding))) break;
  }
  return last;
}

/** The indices of the ends, and of the points at which it turns. */
function cornersOf(points: Vec3[], rounding: number): number[] {
  const kept = [0];
  for (let i = 1; i < points.length - 1; i++) {
    const [before, after] = [subtract(points[i], points[kept[kept.length - 1]]), subtract(points[i + 1], points[i])];
    const stray = length(cross(before, after)) / length(add(before, after));
    if (!(stray <= rounding / 4 && angleBetween(before, after) < 0.004)) kept.push(i);
  }
  return [...kept, points.length - 1];
}

/** A closed polyline repeats its first point, and is best started at a corner. */
export function arcRunsOf(polyline: Vec3[], rounding: number): ArcRun[] {
  if (polyline.length < 4) return [];
  const corners = cornersOf(polyline, rounding);
  const points = corners.map((i) => polyline[i]);
  const whole = points.length > 3 && circleOf(points, rounding);
  if (whole) return [{ first: 0, last: polyline.length - 1, circle: whole }];
  const runs: ArcRun[] = [];
  for (let first = 0; first + 3 < points.length; ) {
    const last = reachFrom(points, first, rounding);
    const circle = last - first >= 3 && circleOf(points.slice(first, last + 1), rounding);
    if (circle) runs.push({ first: corners[first], last: corners[last], circle });
    // A long stretch that fails is not tried again from each of its points.
    first = circle ? last : first + Math.max(1, Math.floor((last - first) / 4));
  }
  return runs;
}

/** Where a closed polyline is best opened: at the start of its longest side, which no arc runs through unless all are alike. */
export function openingOf(loop: Vec3[]): number {
  const sides = loop.map((point, i) => subtract(loop[(i + 1) % loop.length], point));
  const corner = sides.findIndex((side, i) => angleBetween(sides.at(i - 1) as Vec3, side) > WIDEST_STEP);
  return corner >= 0 ? corner : sides.reduce((best, side, i) => (length(side) > length(sides[best]) ? i : best), 0);
}
