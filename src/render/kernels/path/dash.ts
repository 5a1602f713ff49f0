// Cuts a spine into dashes, and trims its ends.
import { minus, xOf, yOf } from './pairs';
import type { Spine, SpineContour, SpineNode } from './spine';

/** The host counts them against the request's limit, and may throw. */
declare function spendDashes(count: f64): void;

/** A place in a dash pattern. Even entries are drawn. */
@unmanaged
class DashCursor {
  period: f64;
  /** How much of the current entry is left. */
  remaining: f64;
  /** An even number of doubles. */
  pattern: usize;
  count: i32;
  index: i32;

  // @inline
  get isOn(): bool {
    return (this.index & 1) === 0;
  }

  // @inline
  get entry(): f64 {
    return load<f64>(this.pattern + (this.index << 3));
  }

  seek(distance: f64): DashCursor {
    let into = distance - Math.floor(distance / this.period) * this.period;
    for (this.index = 0; into > 0 && into >= this.entry && this.index < this.count - 1; this.index++)
      into -= this.entry;
    this.remaining = Math.max(0, this.entry - into);
    return this;
  }

  next(): void {
    this.index = this.index + 1 < this.count ? this.index + 1 : 0;
    this.remaining = this.entry;
  }
}
const cursor = changetype<DashCursor>(memory.data(offsetof<DashCursor>(), 16));

function lengthFrom(first: SpineNode, last: SpineNode): f64 {
  let total: f64 = 0;
  for (let node = first; node !== last; node = node.step(1)) total += node.step(1).length;
  return total;
}

/** Copies the stretch between two distances along a contour. */
function addStretch(first: SpineNode, last: SpineNode, from: f64, to: f64, starts: bool, out: Spine): void {
  let travelled: f64 = 0;
  let isFirst = starts;
  for (let node = first; node !== last && travelled < to; node = node.step(1)) {
    const length = node.step(1).length;
    if (travelled + length > from) {
      out.addPiece(node, Math.max(0, (from - travelled) / length), Math.min(1, (to - travelled) / length), isFirst);
      isFirst = false;
    }
    travelled += length;
  }
}

/** Shortens the path's two ends, to make room for markers. */
export function trim(source: Spine, atStart: f64, atEnd: f64, out: Spine): void {
  const size = offsetof<SpineContour>();
  for (let at = source.contours.start; at < source.contours.end; at += size) {
    const contour = changetype<SpineContour>(at);
    const first = source.nodeAt(contour.first);
    const last = source.nodeAt(contour.last);
    const isClosed = contour.isClosed !== 0;
    const from = at === source.contours.start && !isClosed ? atStart : 0;
    const to = lengthFrom(first, last) - (at + size === source.contours.end && !isClosed ? atEnd : 0);
    if (from >= to) continue;
    addStretch(first, last, from, isClosed ? Infinity : to, true, out);
    out.endContour(isClosed);
  }
}

/** Narrows a range of t to where `from + step * t` lies from `low` to `high`. */
// @inline
function clipped(range: v128, from: f64, step: f64, low: f64, high: f64): v128 {
  if (step === 0) return from < low || from > high ? f64x2(1, 0) : range;
  const enter = ((step > 0 ? low : high) - from) / step;
  const exit = ((step > 0 ? high : low) - from) / step;
  return f64x2(Math.max(xOf(range), enter), Math.min(yOf(range), exit));
}

/** The shares at which a segment enters and leaves a box; 1 and 0 if it misses. */
function shownRange(node: SpineNode, low: v128, high: v128): v128 {
  const step = minus(node.step(1).point, node.point);
  const across = clipped(f64x2(0, 1), xOf(node.point), xOf(step), xOf(low), xOf(high));
  const range = clipped(across, yOf(node.point), yOf(step), yOf(low), yOf(high));
  return xOf(range) > yOf(range) ? f64x2(1, 0) : range;
}

/** Ends the dash that is being drawn, if there is one. Gives false, for the pen is then up. */
// @inline
function lift(isDrawing: bool, out: Spine): bool {
  if (isDrawing) out.endContour(false);
  return false;
}

function dashContour(
  first: SpineNode,
  last: SpineNode,
  isClosed: bool,
  offset: f64,
  low: v128,
  high: v128,
  out: Spine,
): void {
  const total = lengthFrom(first, last);
  const opening = cursor.seek(offset).isOn ? cursor.remaining : 0;
  if (opening >= total && cursor.isOn) {
    if (total > 0) addStretch(first, last, 0, Infinity, true, out);
    else {
      out.moveTo(first.point);
      out.lineTo(first.point, true);
    }
    out.endContour(isClosed);
    return;
  }
  // On a closed contour the first dash is drawn last, so that it can join the dash that arrives at the seam.
  const deferred = isClosed ? opening : 0;
  let isDrawing = false;
  let travelled: f64 = 0;
  for (let node = first; node !== last; node = node.step(1)) {
    const length = node.step(1).length;
    const shown = shownRange(node, low, high);
    let at = Math.max(xOf(shown) * length, deferred - travelled);
    const end = yOf(shown) * length;
    if (at > 0) isDrawing = lift(isDrawing, out);
    if (at < end) {
      if (at > 0 && travelled + at <= deferred) cursor.seek(offset).next();
      else if (at > 0) cursor.seek(offset + travelled + at);
      else if (deferred > 0 && travelled === deferred) cursor.seek(offset).next();
      spendDashes(((end - at) / cursor.period) * (cursor.count >> 1));
      const isLast = node.step(1) === last;
      // A dot that falls on the very end of an open contour is drawn too.
      while (at < end || (isLast && !isClosed && cursor.remaining === 0)) {
        const step = Math.min(cursor.remaining, end - at);
        if (cursor.isOn) out.addPiece(node, at / length, Math.min(1, (at + step) / length), !isDrawing);
        isDrawing = cursor.isOn;
        at = step === end - at ? end : at + step;
        cursor.remaining -= step;
        if (cursor.remaining > 0) break;
        cursor.next();
        // A gap of no length parts two dashes at the seam, as it does at any other corner.
        if (at < end || !isLast || !isClosed || (!cursor.isOn && cursor.remaining === 0))
          isDrawing = lift(isDrawing, out);
      }
    }
    travelled += length;
    if (yOf(shown) < 1) {
      isDrawing = lift(isDrawing, out);
      cursor.seek(offset + travelled);
    }
  }
  if (deferred > 0) addStretch(first, last, 0, deferred, !isDrawing, out);
  lift(isDrawing || deferred > 0, out);
}

/** Stretches outside the box from `low` to `high` only move the pattern on, so a far-off line costs nothing. */
export function dash(source: Spine, pattern: usize, count: i32, offset: f64, low: v128, high: v128, out: Spine): void {
  cursor.pattern = pattern;
  cursor.count = count;
  cursor.period = 0;
  for (cursor.index = 0; cursor.index < count; cursor.index++) cursor.period += cursor.entry;
  for (let at = source.contours.start; at < source.contours.end; at += offsetof<SpineContour>()) {
    const contour = changetype<SpineContour>(at);
    dashContour(
      source.nodeAt(contour.first),
      source.nodeAt(contour.last),
      contour.isClosed !== 0,
      offset,
      low,
      high,
      out,
    );
  }
}
