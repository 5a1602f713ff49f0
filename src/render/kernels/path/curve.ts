// One curved segment of a path, for t from 0 to 1.
import { Verb } from '../constants';
import { dotOf, lengthOf, minus, plus, times, xOf, yOf } from './pairs';

@unmanaged
class Curve {
  /** A Bézier's powers of t from 0 to 3; or an arc's centre, u and v, and then its start and sweep. */
  c0: v128;
  c1: v128;
  c2: v128;
  c3: v128;
  /** At the t last sought. */
  point: v128;
  velocity: v128;
  acceleration: v128;
  /** The largest acceleration, which bounds how far a chord strays. */
  bend: f64;
  isArc: bool;
}
export const curve = changetype<Curve>(memory.data(offsetof<Curve>(), 16));

/** The segment's values start at `at`, and the two before them are where it starts. */
export function loadCurve(verb: Verb, at: usize): void {
  const p1 = v128.load(at);
  const p2 = v128.load(at, 16);
  curve.isArc = verb === Verb.Arc;
  if (curve.isArc) {
    curve.c0 = p1;
    curve.c1 = p2;
    curve.c2 = v128.load(at, 32);
    curve.c3 = v128.load(at, 48);
    curve.bend = Math.sqrt(Math.max(dotOf(p2, p2), dotOf(curve.c2, curve.c2))) * yOf(curve.c3) * yOf(curve.c3);
    return;
  }
  const p0 = v128.load(at - 16);
  const isCubic = verb === Verb.Cubic;
  const square = times(plus(minus(p0, times(p1, 2)), p2), isCubic ? 3 : 1);
  const cube = isCubic ? plus(minus(v128.load(at, 32), p0), times(minus(p1, p2), 3)) : f64x2.splat(0);
  const atEnd = plus(square, times(cube, 3));
  curve.c0 = p0;
  curve.c1 = times(minus(p1, p0), isCubic ? 3 : 2);
  curve.c2 = square;
  curve.c3 = cube;
  curve.bend = 2 * Math.sqrt(Math.max(dotOf(square, square), dotOf(atEnd, atEnd)));
}

/** The cosine and sine of an arc's angle. */
export function headingAt(t: f64): v128 {
  NativeMath.sincos(xOf(curve.c3) + yOf(curve.c3) * t);
  return f64x2(NativeMath.sincos_cos, NativeMath.sincos_sin);
}

// @inline
export function radiusAlong(heading: v128): v128 {
  return plus(times(curve.c1, xOf(heading)), times(curve.c2, yOf(heading)));
}

// @inline
export function arcVelocity(heading: v128): v128 {
  return times(minus(times(curve.c2, xOf(heading)), times(curve.c1, yOf(heading))), yOf(curve.c3));
}

// @inline
export function bezierVelocity(t: f64): v128 {
  return plus(times(plus(times(times(curve.c3, 3), t), times(curve.c2, 2)), t), curve.c1);
}

export function seekCurve(t: f64): void {
  if (curve.isArc) {
    const heading = headingAt(t);
    const radius = radiusAlong(heading);
    curve.point = plus(curve.c0, radius);
    curve.velocity = arcVelocity(heading);
    curve.acceleration = times(times(radius, -yOf(curve.c3)), yOf(curve.c3));
    return;
  }
  curve.point = plus(times(plus(times(plus(times(curve.c3, t), curve.c2), t), curve.c1), t), curve.c0);
  curve.velocity = bezierVelocity(t);
  curve.acceleration = plus(times(times(curve.c3, 6), t), times(curve.c2, 2));
}

/** Five-point Gauss-Legendre quadrature on 0 to 1: places and weights. */
const GAUSS = memory.data<f64>([
  0.5, 0.28444444444444444, 0.23076534494715845, 0.23931433524968324, 0.7692346550528415, 0.23931433524968324,
  0.046910077030668, 0.11846344252809454, 0.953089922969332, 0.11846344252809454,
]);

export function lengthBetween(t0: f64, t1: f64): f64 {
  const step = (t1 - t0) / 4;
  let length: f64 = 0;
  for (let piece = 0; piece < 4; piece++) {
    for (let at = GAUSS; at < GAUSS + 80; at += 16) {
      seekCurve(t0 + (f64(piece) + load<f64>(at)) * step);
      length += lengthOf(curve.velocity) * load<f64>(at, 8) * step;
    }
  }
  return length;
}
