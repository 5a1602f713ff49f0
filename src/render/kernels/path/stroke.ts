// Turns a path into the outline of its stroke. Every piece winds the same way, so the non-zero rule fills their union.
// The outline goes along one side of each contour and then back along the other, for which `sign` is -1.
import { Cap, Join } from '../constants';
import { dash, trim } from './dash';
import { walkPath } from './flatten';
import { crossOf, dotOf, isSame, minus, plus, rotated, times, turned } from './pairs';
import { addPoint, endPolygon, view } from './polygons';
import { SPINE_BYTES, type Spine, type SpineContour, type SpineNode } from './spine';

@unmanaged
class Pen {
  radius: f64;
  miterLimit: f64;
  /** How far from its path the stroke can reach. */
  reach: f64;
  /** The angle of one step round an arc. */
  mostTurn: f64;
  cap: Cap;
  join: Join;
}
const pen = changetype<Pen>(memory.data(offsetof<Pen>(), 16));
const firstSpine = changetype<Spine>(memory.data(SPINE_BYTES, 64));
const secondSpine = changetype<Spine>(memory.data(SPINE_BYTES, 64));

/** The side is (ty, -tx) from the tangent t. */
// @inline
function offset(node: SpineNode, tangent: v128, distance: f64): void {
  addPoint(minus(node.point, times(turned(tangent), distance)));
}

// @inline
function leavingAt(node: SpineNode, sign: i32): v128 {
  return sign > 0 ? node.leaving : f64x2.neg(node.arriving);
}

// @inline
function arrivingAt(node: SpineNode, sign: i32): v128 {
  return sign > 0 ? node.arriving : f64x2.neg(node.leaving);
}

/** The points strictly between the ends of an arc round a node, pushed out to keep the arc's area. */
function arc(node: SpineNode, tangent: v128, angle: f64): void {
  const count = Math.ceil(angle / pen.mostTurn);
  if (!(count >= 2)) return;
  const step = angle / count;
  NativeMath.sincos(step);
  const distance = pen.radius * (1 + (step * step * count) / (12 * (count - 1)));
  for (let i = 1, heading = tangent; i < i32(count); i++) {
    heading = rotated(heading, NativeMath.sincos_cos, NativeMath.sincos_sin);
    offset(node, heading, distance);
  }
}

/** From the end of the segment heading along `a` to the start of that heading along `b`. `room` is their straight length. */
function join(node: SpineNode, a: v128, b: v128, room: f64): void {
  const radius = pen.radius;
  const cos = dotOf(a, b);
  const sin = crossOf(a, b);
  if (cos > 0 && Math.abs(sin) < 1e-6) {
    offset(node, a, radius);
    return;
  }
  const isOuter = sin >= 0;
  const kind = node.isCorner ? pen.join : Join.Round;
  const meetsAtPoint = isOuter
    ? kind <= Join.ClippedMiter && (1 + cos) * (pen.miterLimit * pen.miterLimit) >= 2
    : radius * -sin * Math.max(1, 1 / (1 + cos)) < room / 2;
  if (meetsAtPoint && room > 0) {
    offset(node, plus(a, b), radius / (1 + cos));
    return;
  }
  offset(node, a, radius);
  if (!isOuter) addPoint(node.point);
  else if (meetsAtPoint) offset(node, plus(a, b), radius / (1 + cos));
  else if (kind === Join.Round) arc(node, a, Math.atan2(Math.abs(sin), cos));
  else if (kind === Join.ClippedMiter) {
    const beyond = (pen.miterLimit - Math.sqrt(Math.max(0, 1 + cos) / 2)) / Math.sqrt((1 - cos) / 2);
    offset(node, plus(a, times(turned(a), beyond)), radius);
    offset(node, minus(b, times(turned(b), beyond)), radius);
  }
  offset(node, b, radius);
}

/** How far to this side the normals at the two ends of the segment from a node meet; infinite if they part. */
// @inline
function reachOfNormals(from: SpineNode, sign: i32): f64 {
  const to = from.step(sign);
  const arriving = arrivingAt(to, sign);
  const sin = crossOf(leavingAt(from, sign), arriving);
  return sin > -1e-9 ? Infinity : dotOf(minus(to.point, from.point), arriving) / -sin;
}

function alongCrossings(start: SpineNode, last: SpineNode, sign: i32): void {
  for (let node = start; node !== last; node = node.step(sign))
    offset(node, leavingAt(node, sign), reachOfNormals(node, sign));
}

/**
 * Inside a bend tighter than the stroke, normals cross and the offset runs backwards. This winds that fan forwards:
 * along the crossings, back along the offset, and along the crossings again. Gives the node at which the fan ends.
 */
function unfold(start: SpineNode, end: SpineNode, sign: i32): SpineNode {
  let last = start.step(sign);
  while (last !== end && last.isSmooth && reachOfNormals(last, sign) < pen.radius) last = last.step(sign);
  alongCrossings(start, last, sign);
  for (let node = last; node !== start; node = node.step(-sign)) offset(node, arrivingAt(node, sign), pen.radius);
  offset(start, leavingAt(start, sign), pen.radius);
  alongCrossings(start, last, sign);
  return last;
}

/** The length of the segment that arrives at a node if it is straight, else 0. */
// @inline
function straightLength(node: SpineNode): f64 {
  return isSame(node.step(-1).leaving, node.arriving) ? node.length : 0;
}

function cap(node: SpineNode, tangent: v128): void {
  const radius = pen.radius;
  const across = turned(tangent);
  offset(node, tangent, radius);
  if (pen.cap === Cap.Round) {
    arc(node, tangent, Math.PI / 2);
    offset(node, across, radius);
    arc(node, across, Math.PI / 2);
  } else if (pen.cap === Cap.Square) {
    offset(node, plus(tangent, across), radius);
    offset(node, minus(across, tangent), radius);
  }
  offset(node, f64x2.neg(tangent), radius);
}

// @inline
function side(start: SpineNode, end: SpineNode, isClosed: bool, sign: i32): void {
  const radius = pen.radius;
  for (let to = start; to !== end; ) {
    to = reachOfNormals(to, sign) < radius ? unfold(to, end, sign) : to.step(sign);
    const arriving = arrivingAt(to, sign);
    if (to !== end && to.isSmooth) offset(to, arriving, radius);
    else if (to === end && !isClosed) cap(to, arriving);
    else {
      const next = to === end ? start : to;
      const room = Math.min(straightLength(sign > 0 ? to : to.step(1)), straightLength(sign > 0 ? next.step(1) : next));
      join(to, arriving, leavingAt(next, sign), room);
    }
  }
}

function outlineContour(first: SpineNode, last: SpineNode, isClosed: bool): void {
  if (first === last) {
    cap(first, first.leaving);
    cap(first, f64x2.neg(first.leaving));
  } else {
    side(first, last, isClosed, 1);
    if (isClosed) endPolygon(true);
    side(last, first, isClosed, -1);
  }
  endPolygon(true);
}

export function setPen(width: f64, ends: Cap, corners: Join, miterLimit: f64, reach: f64): void {
  pen.radius = width / 2;
  pen.cap = ends;
  pen.join = corners;
  pen.miterLimit = miterLimit;
  pen.reach = reach;
}

// @inline
function otherThan(spine: Spine): Spine {
  return (spine === firstSpine ? secondSpine : firstSpine).reset(1);
}

/** Adds to the polygons. `dashes` are an even number of doubles, or none. The pen is in the path's own space. */
export function strokePath(
  verbs: usize,
  count: i32,
  values: usize,
  dashes: usize,
  dashCount: i32,
  dashOffset: f64,
  trimStart: f64,
  trimEnd: f64,
): void {
  pen.mostTurn = Math.max(0.002, Math.min(0.8, Math.sqrt((4 * view.tolerance) / pen.radius)));
  const low = minus(view.low, f64x2.splat(pen.reach));
  const high = plus(view.high, f64x2.splat(pen.reach));
  let spine = firstSpine.reset(Math.cos(pen.mostTurn));
  walkPath(verbs, count, values, spine, low, high);
  if (trimStart !== 0 || trimEnd !== 0) {
    const whole = spine;
    spine = otherThan(whole);
    trim(whole, trimStart, trimEnd, spine);
  }
  if (dashCount) {
    const whole = spine;
    spine = otherThan(whole);
    dash(whole, dashes, dashCount, dashOffset + trimStart, low, high, spine);
  }
  for (let at = spine.contours.start; at < spine.contours.end; at += offsetof<SpineContour>()) {
    const contour = changetype<SpineContour>(at);
    outlineContour(spine.nodeAt(contour.first), spine.nodeAt(contour.last), contour.isClosed !== 0);
  }
}
