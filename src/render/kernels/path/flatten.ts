// Walks a path as lines that stray from it by at most the view's tolerance, wherever it can be seen.
import { Verb } from '../constants';
import { arcVelocity, bezierVelocity, curve, headingAt, loadCurve, radiusAlong, seekCurve } from './curve';
import { minus, plus, rotated, times, yOf } from './pairs';
import { addPoint, endPolygon, view } from './polygons';
import type { Spine } from './spine';

const MOST_CHORDS: f64 = 8192;
/** A curve that needs more chords than this is worth halving to see if a part is out of sight. */
const FEW_CHORDS = 32;
/** For each verb, the bytes of its values. */
const VERB_BYTES = memory.data<u8>([16, 16, 32, 48, 80, 0]);

/** The lines go to a spine, or with none to the polygons. */
// @inline
function isSpine(spine: Spine): bool {
  return changetype<usize>(spine) !== 0;
}

/** Equal steps of t. Their chords would all cut inside the curve, so their ends are pushed out to keep its area. */
// @inline
function divide(spine: Spine, isForSpine: bool, t0: f64, t1: f64, count: i32, end: v128): void {
  const step = (t1 - t0) / count;
  const push = count > 1 ? (step * step * count) / (12 * f64(count - 1)) : 0;
  if (curve.isArc) {
    // Equal steps are turns, which need no more sines.
    const sweep = yOf(curve.c3);
    const reach = 1 + sweep * sweep * push;
    let heading = headingAt(t0);
    NativeMath.sincos(sweep * step);
    const cos = NativeMath.sincos_cos;
    const sin = NativeMath.sincos_sin;
    for (let i = 1; i <= count; i++) {
      heading = rotated(heading, cos, sin);
      const point = i < count ? plus(curve.c0, times(radiusAlong(heading), reach)) : end;
      if (isForSpine)
        spine.curveTo(point, arcVelocity(heading), t0 + (i - 1) * step, i < count ? t0 + i * step : t1, i > 1);
      else addPoint(point);
    }
    return;
  }
  const cube = curve.c3;
  const square = curve.c2;
  const linear = minus(curve.c1, times(times(cube, 6), push));
  const constant = minus(curve.c0, times(times(square, 2), push));
  for (let i = 1; i <= count; i++) {
    const t = t0 + i * step;
    const point = i < count ? plus(times(plus(times(plus(times(cube, t), square), t), linear), t), constant) : end;
    if (isForSpine) spine.curveTo(point, bezierVelocity(t), t0 + (i - 1) * step, i < count ? t : t1, i > 1);
    else addPoint(point);
  }
}

function flattenRange(spine: Spine, t0: f64, t1: f64, end: v128, low: v128, high: v128): void {
  const stray = (curve.bend * ((t1 - t0) * (t1 - t0))) / 8;
  const count = max(1, i32(Math.min(Math.ceil(Math.sqrt(stray / view.tolerance)), MOST_CHORDS)));
  if (count > FEW_CHORDS && t1 - t0 > 1e-14) {
    seekCurve(t0);
    const least = minus(f64x2.min(curve.point, end), f64x2.splat(stray));
    const most = plus(f64x2.max(curve.point, end), f64x2.splat(stray));
    if (!i64x2.all_true(v128.and(f64x2.ge(most, low), f64x2.le(least, high)))) {
      if (isSpine(spine)) spine.skipTo(end, t0, t1);
      else addPoint(end);
      return;
    }
    if (v128.any_true(v128.or(f64x2.lt(least, low), f64x2.gt(most, high)))) {
      const middle = (t0 + t1) / 2;
      seekCurve(middle);
      flattenRange(spine, t0, middle, curve.point, low, high);
      flattenRange(spine, middle, t1, end, low, high);
      return;
    }
  }
  if (isSpine(spine)) divide(spine, true, t0, t1, count, end);
  else divide(spine, false, t0, t1, count, end);
}

// @inline
function endContour(spine: Spine, isClosed: bool): void {
  if (isSpine(spine)) spine.endContour(isClosed);
  else endPolygon(isClosed);
}

/** `low` and `high` are the corners of the box in which the path matters. */
export function walkPath(verbs: usize, count: i32, values: usize, spine: Spine, low: v128, high: v128): void {
  let isOpen = false;
  let at = values;
  for (let i = 0; i < count; i++) {
    const verb: Verb = load<u8>(verbs + i);
    const end = at + load<u8>(VERB_BYTES + verb);
    if (verb === Verb.Move || verb === Verb.Close) {
      if (isOpen) endContour(spine, verb === Verb.Close);
      isOpen = verb === Verb.Move;
    }
    if (verb > Verb.Line) {
      if (verb === Verb.Close) continue;
      loadCurve(verb, at);
      flattenRange(spine, 0, 1, v128.load(end - 16), low, high);
    } else if (!isSpine(spine)) addPoint(v128.load(at));
    else if (verb === Verb.Move) spine.moveTo(v128.load(at));
    else spine.lineTo(v128.load(at), true);
    at = end;
  }
  if (isOpen) endContour(spine, false);
}

/** Adds to the polygons. A path is a byte for each verb, and its values as doubles. */
export function flattenPath(verbs: usize, count: i32, values: usize): void {
  walkPath(verbs, count, values, changetype<Spine>(0), view.low, view.high);
}
