// The centre line of a stroke: a flattened path that remembers its tangents, so that caps and offsets are true.
import { curve, lengthBetween, seekCurve } from './curve';
import type { List } from './list';
import { between, dotOf, isSame, lengthOf, minus, over, times, xOf, yOf } from './pairs';

@unmanaged
export class SpineNode {
  point: v128;
  /** Unit vectors of the true curve. */
  arriving: v128;
  leaving: v128;
  /** Of the segment that arrives. */
  length: f64;
  /** Set where the path has a vertex, which takes the stroke's join. Within a curve, any turn is round. */
  isCorner: i64;

  /** The next node, or with a `sign` of -1 the one before. */
  // @inline
  step(sign: i32): SpineNode {
    return changetype<SpineNode>(changetype<usize>(this) + sign * offsetof<SpineNode>());
  }

  // @inline
  get isSmooth(): bool {
    return isSame(this.arriving, this.leaving);
  }
}

/** Its nodes, in bytes from the spine's first. A closed one repeats its first point as its last. */
@unmanaged
export class SpineContour {
  first: usize;
  last: usize;
  isClosed: i64;
}

const DEEPEST_SPLIT = 10;
const NODE_ROOM = 1024 * 64;
const CONTOUR_ROOM = 128 * 16;
/** A spine's record, its two lists, and their room. */
export const SPINE_BYTES = 128 + NODE_ROOM + CONTOUR_ROOM;

/** Where a control point lies on an end the velocity vanishes there, and the curve heads along its acceleration. */
function tangentAt(t: f64, side: f64): v128 {
  seekCurve(t);
  const speed = lengthOf(curve.velocity);
  if (speed > curve.bend * 1e-9) return over(curve.velocity, speed);
  const size = lengthOf(curve.acceleration);
  return over(times(curve.acceleration, side), size > 0 ? size : 1);
}

@unmanaged
export class Spine {
  /** The cosine of the most that a curve may turn between two nodes. */
  leastCosine: f64;
  first: usize;
  hasSegments: bool;
  /** Whether the last node's tangent is the curve's own, and so can be left along. */
  isAlongCurve: bool;

  // @inline
  get nodes(): List {
    return changetype<List>(changetype<usize>(this) + 32);
  }

  // @inline
  get contours(): List {
    return changetype<List>(changetype<usize>(this) + 48);
  }

  // @inline
  get last(): SpineNode {
    return changetype<SpineNode>(this.nodes.end).step(-1);
  }

  // @inline
  nodeAt(offset: usize): SpineNode {
    return changetype<SpineNode>(this.nodes.start + offset);
  }

  reset(leastCosine: f64): Spine {
    const room = changetype<usize>(this) + 128;
    this.nodes.reset(room, NODE_ROOM);
    this.contours.reset(room + NODE_ROOM, CONTOUR_ROOM);
    this.leastCosine = leastCosine;
    return this;
  }

  // @inline
  addNode(point: v128, tangent: v128, length: f64, isCorner: bool): void {
    const node = changetype<SpineNode>(this.nodes.add(offsetof<SpineNode>()));
    node.point = point;
    node.arriving = tangent;
    node.leaving = tangent;
    node.length = length;
    node.isCorner = i64(isCorner);
  }

  moveTo(point: v128): void {
    this.first = this.nodes.end - this.nodes.start;
    this.hasSegments = false;
    this.addNode(point, f64x2(1, 0), 0, true);
  }

  /** False if the step is only rounding error, which has no direction to join. */
  lineTo(point: v128, isCorner: bool): bool {
    const step = minus(point, this.last.point);
    const length = lengthOf(step);
    this.hasSegments = true;
    if (!(length > (Math.abs(xOf(point)) + Math.abs(yOf(point))) * 1e-14)) return false;
    const tangent = over(step, length);
    this.last.leaving = tangent;
    this.addNode(point, tangent, length, isCorner);
    return true;
  }

  /** Adds a node of a curve, unless the way there turns too far. */
  // @inline
  follow(point: v128, tangent: v128, isCorner: bool): bool {
    const from = this.last;
    const step = minus(point, from.point);
    if (!(dotOf(from.leaving, tangent) >= this.leastCosine && dotOf(step, tangent) > 0)) return false;
    // An arc is longer than its chord, but the flattener's push has already made up the difference.
    this.addNode(point, tangent, lengthOf(step), isCorner);
    return true;
  }

  /** One chord of the current curve, which may start it, end where it halts, or need splitting. */
  chordTo(point: v128, t0: f64, t1: f64, depth: i32): void {
    const tangent = tangentAt(t1, -1);
    if (this.last.isCorner || !this.isAlongCurve) {
      const start = tangentAt(t0, 1);
      if (xOf(start) !== 0 || yOf(start) !== 0) this.last.leaving = start;
    }
    this.isAlongCurve = this.follow(point, tangent, t1 === 1);
    if (this.isAlongCurve) this.hasSegments = true;
    else if (depth < DEEPEST_SPLIT && curve.bend > 0) {
      const middle = (t0 + t1) / 2;
      seekCurve(middle);
      this.chordTo(curve.point, t0, middle, depth + 1);
      this.chordTo(point, middle, t1, depth + 1);
    } else this.lineTo(point, t1 === 1);
  }

  /** A chord whose last velocity is known. `goesOn` if it follows another of the same curve. */
  // @inline
  curveTo(point: v128, velocity: v128, t0: f64, t1: f64, goesOn: bool): void {
    const speed = lengthOf(velocity);
    const isPlain = goesOn && this.isAlongCurve && speed > curve.bend * 1e-9;
    if (!isPlain || !this.follow(point, over(velocity, speed), t1 === 1)) this.chordTo(point, t0, t1, 0);
  }

  /** A stretch of the current curve that cannot be seen. Dashes further on still need its true length. */
  skipTo(point: v128, t0: f64, t1: f64): void {
    if (this.lineTo(point, t1 === 1)) this.last.length = lengthBetween(t0, t1);
    this.isAlongCurve = false;
  }

  endContour(isClosed: bool): void {
    if (isClosed) this.lineTo(this.nodeAt(this.first).point, true);
    if (!this.hasSegments) return;
    const contour = changetype<SpineContour>(this.contours.add(offsetof<SpineContour>()));
    contour.first = this.first;
    contour.last = changetype<usize>(this.last) - this.nodes.start;
    contour.isClosed = i64(isClosed && contour.last > contour.first);
  }

  /** Adds the part, from t0 to t1, of the segment of another spine that leaves `from`; `starts` opens a contour. */
  addPiece(from: SpineNode, t0: f64, t1: f64, starts: bool): void {
    const to = from.step(1);
    if (starts) this.moveTo(between(from.point, to.point, t0));
    this.last.leaving = unit(between(from.leaving, to.arriving, t0));
    if (t1 !== t0) {
      const tangent = unit(between(from.leaving, to.arriving, t1));
      this.addNode(between(from.point, to.point, t1), tangent, to.length * (t1 - t0), to.isCorner !== 0);
    }
    this.hasSegments = true;
  }
}

// @inline
function unit(vector: v128): v128 {
  const length = lengthOf(vector);
  return over(vector, length > 0 ? length : 1);
}
