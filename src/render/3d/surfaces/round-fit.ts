// Least squares for the circle or the cylinder on which points lie.
import {
  add,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  times,
  type Vec3,
} from '../../../geometry/3d/vec3.js';

/** A cylinder without ends, or its circle at `center`. */
export interface Round {
  center: Vec3;
  axis: Vec3;
  radius: number;
}

/** Of the radius: how far a point may be off a curve that it was meant to lie on. */
const OFF_ROUND = 2e-4;
/** A cut through a facet leaves vertices on its chord, so some points may be left out of a fit. */
const LEAST_KEPT = 0.7;
const MOST_ROUNDS = 10;

export const toleranceAt = (radius: number, rounding: number): number => Math.max(rounding, radius * OFF_ROUND);

/** How far the middle of a chord is from its arc. */
export const sagittaOf = (radius: number, step: number): number => radius * (1 - Math.cos(step / 2));

export const levelOf = ({ center, axis }: Round, point: Vec3): number => dot(subtract(point, center), axis);

/** From the axis out to a point. */
export function radialOf(round: Round, point: Vec3): Vec3 {
  return subtract(subtract(point, round.center), times(round.axis, levelOf(round, point)));
}

export const angleBetween = (a: Vec3, b: Vec3): number => Math.atan2(length(cross(a, b)), dot(a, b));

export function areCoaxial(a: Round, b: Round, tolerance: number): boolean {
  return length(cross(a.axis, b.axis)) < 2e-3 && length(radialOf(a, b.center)) <= tolerance;
}

/** By Gauss-Jordan elimination. Each row of a positive definite matrix ends in its right-hand side. */
function solve(rows: number[][]): number[] {
  for (const [i, pivot] of rows.entries()) {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (let k = i; k < row.length; k++) row[k] -= factor * pivot[k];
    }
  }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** Kåsa's fit, with two more terms for a centre that drifts along the axis if that may tilt. */
function fitOnce(points: Vec3[], axis: Vec3, mayTilt: boolean): Round {
  const mean = times(points.reduce(add), 1 / points.length);
  const u = perpendicular(axis);
  const v = cross(axis, u);
  const size = mayTilt ? 5 : 3;
  const rows = Array.from({ length: size }, () => new Array<number>(size + 1).fill(0));
  for (const point of points) {
    const offset = subtract(point, mean);
    const [x, y, z] = [dot(offset, u), dot(offset, v), dot(offset, axis)];
    const terms = mayTilt ? [x, y, 1, x * z, y * z, x * x + y * y] : [x, y, 1, x * x + y * y];
    for (let i = 0; i < size; i++) for (let k = 0; k <= size; k++) rows[i][k] += terms[i] * terms[k];
  }
  const [a, b, c, tiltU = 0, tiltV = 0] = solve(rows);
  const inPlane = (x: number, y: number): Vec3 => add(times(u, x / 2), times(v, y / 2));
  return {
    center: add(mean, inPlane(a, b)),
    axis: normalize(add(axis, inPlane(tiltU, tiltV))),
    radius: Math.sqrt(c + (a * a + b * b) / 4),
  };
}

/** Undefined unless most of the points lie on it. */
export function fitRound(points: Vec3[], axis: Vec3, rounding: number, mayTilt = false): Round | undefined {
  let [kept, direction] = [points, axis];
  const fewest = Math.max(Math.min(points.length, mayTilt ? 8 : 5), points.length * LEAST_KEPT);
  for (let round = 0; round < MOST_ROUNDS && kept.length >= fewest; round++) {
    if (mayTilt) direction = fitOnce(kept, direction, true).axis;
    const fit = fitOnce(kept, direction, false);
    const errors = kept.map((point) => Math.abs(length(radialOf(fit, point)) - fit.radius));
    const worst = errors.reduce((most, error) => Math.max(most, error));
    if (!(worst < fit.radius * 0.05)) return undefined;
    const tolerance = toleranceAt(fit.radius, rounding);
    // A point that is only just within the tolerance would still pull the radius off its round figure.
    const isSettled = worst <= rounding / 10 || errors.filter((error) => error > worst / 2).length > kept.length / 8;
    if (worst <= tolerance && (isSettled || round > 2 || kept.length * 0.85 < fewest)) return fit;
    kept = kept.filter((_, i) => errors[i] <= worst / 2);
  }
  return undefined;
}
