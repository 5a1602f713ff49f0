// Cuts polygons into chains that only descend, clamped to the scissor box and relative to its top left corner.
// Clamping keeps the winding number of every point inside the box, so far-off geometry costs only its vertices.

import { scissor } from '../bands/draw';
import { add, all, least, most, sub } from '../lanes';
import { allocate } from '../memory';
import { type Contour, contours, pointCount, points } from '../path/polygons';

/** A chain's vertices lie one after another, top first. */
@unmanaged
export class Vertex {
  x: f32;
  y: f32;
  /** Of the segment that starts here: x per y. */
  slope: f32;

  // @inline
  get next(): Vertex {
    return changetype<Vertex>(changetype<usize>(this) + offsetof<Vertex>());
  }

  // @inline
  xAt(y: f32): f32 {
    return this.x + (y - this.y) * this.slope;
  }

  /** The segment, from this one on, that goes down from `y`, which must be above the chain's end. */
  // @inline
  segmentBelow(y: f32): Vertex {
    let vertex: Vertex = this;
    while (vertex.next.y <= y) vertex = vertex.next;
    return vertex;
  }

  /** No y is negative, so their bits are in the same order; and integers are compared much sooner. */
  // @inline
  get yBits(): i32 {
    return load<i32>(changetype<usize>(this), 4);
  }

  /** This vertex or the next, with no branch. */
  // @inline
  advance(moves: bool): Vertex {
    return changetype<Vertex>(changetype<usize>(this) + usize(moves) * offsetof<Vertex>());
  }
}

@unmanaged
export class Chain {
  /** The start of the segment that the sweep has reached. */
  cursor: Vertex;
  /** 1 if the polygon runs down it, -1 if up, and 0 for a horizontal edge, which only ties its neighbours together. */
  direction: i32;
  top: f32;
  bottom: f32;
  /** Where the sweep crosses it; for a horizontal edge, its left end. */
  x: f32;
  /** How far right it reaches in the current row. */
  maxX: f32;
  /** Where it leaves the current row. */
  exitX: f32;
  /** The next chain that starts in the same row. */
  sibling: usize;
}

@unmanaged
class Outline {
  chainCount: i32;
  width: f64;
  height: f64;
  chains: usize;
  vertices: usize;
  /** -1 for the non-zero rule, 1 for even-odd. */
  windingMask: i32;
  chainStart: usize;
  nextVertex: usize;
  direction: i32;
  penX: f32;
  penY: f32;
}
export const outline = changetype<Outline>(memory.data(offsetof<Outline>(), 16));

/** 1 if the fill rule paints where the winding number is this, and else 0. */
// @inline
export function filled(winding: i32): f32 {
  return f32(i32((winding & outline.windingMask) !== 0));
}

// @inline
export function chainAt(index: i32): Chain {
  return changetype<Chain>(outline.chains + index * offsetof<Chain>());
}

export function vertexCount(): i32 {
  return i32((outline.nextVertex - outline.vertices) / offsetof<Vertex>());
}

/** Left, top, right and bottom; all zero if there is no vertex. */
export function boxOfChains(): v128 {
  let low = outline.nextVertex > outline.vertices ? v128.load64_zero(outline.vertices) : all(0);
  let high = low;
  for (let at = outline.vertices; at < outline.nextVertex; at += offsetof<Vertex>()) {
    low = f32x4.pmin(low, v128.load64_zero(at));
    high = f32x4.pmax(high, v128.load64_zero(at));
  }
  return v128.shuffle<u64>(low, high, 0, 2);
}

// @inline
function addChain(heading: i32, x: f32, top: f32, bottom: f32): Chain {
  const chain = chainAt(outline.chainCount++);
  chain.direction = heading;
  chain.x = x;
  chain.top = top;
  chain.bottom = bottom;
  return chain;
}

function endChain(): void {
  if (outline.direction === 0) return;
  const size = offsetof<Vertex>();
  const last = outline.nextVertex - size;
  if (outline.direction < 0) {
    for (let low = outline.chainStart, high = last; low < high; low += size, high -= size) {
      const point = load<u64>(low);
      store<u64>(low, load<u64>(high));
      store<u64>(high, point);
    }
  }
  const start = changetype<Vertex>(outline.chainStart);
  for (let vertex = start; changetype<usize>(vertex) < last; vertex = vertex.next) {
    vertex.slope = (vertex.next.x - vertex.x) / (vertex.next.y - vertex.y);
  }
  addChain(outline.direction, start.x, start.y, changetype<Vertex>(last).y).cursor = start;
  outline.direction = 0;
}

// @inline
function addVertex(x: f32, y: f32): void {
  store<f32>(outline.nextVertex, x);
  store<f32>(outline.nextVertex, y, 4);
  outline.nextVertex += offsetof<Vertex>();
}

// @inline
function clamped(value: f64, limit: f64): f32 {
  // Adding 1 and taking it away drops the tiny values whose differences would overflow a slope.
  return least(f32(limit), most(0, f32(value))) + 1 - 1;
}

function lineTo(toX: f64, toY: f64): void {
  const x = clamped(toX, outline.width);
  const y = clamped(toY, outline.height);
  if (y !== outline.penY) {
    const heading = y > outline.penY ? 1 : -1;
    if (heading !== outline.direction) {
      endChain();
      outline.direction = heading;
      outline.chainStart = outline.nextVertex;
      addVertex(outline.penX, outline.penY);
    }
    addVertex(x, y);
  } else if (x !== outline.penX) {
    endChain();
    if (y !== Mathf.floor(y)) addChain(0, least(x, outline.penX), y, y).maxX = most(x, outline.penX);
  }
  outline.penX = x;
  outline.penY = y;
}

/** Where a line reaches `a`, measured from the nearer end so that a far end costs no precision. */
function crossing(a: f64, a0: f64, b0: f64, a1: f64, b1: f64): f64 {
  const slope = (b1 - b0) / (a1 - a0);
  return Math.abs(a - a0) < Math.abs(a - a1) ? b0 + (a - a0) * slope : b1 + (a - a1) * slope;
}

function clippedEdge(x0: f64, y0: f64, x1: f64, y1: f64): void {
  const entryY = Math.min(Math.max(y0, 0), outline.height);
  const exitY = Math.min(Math.max(y1, 0), outline.height);
  if (entryY !== exitY) {
    const entryX = entryY === y0 ? x0 : crossing(entryY, y0, x0, y1, x1);
    const exitX = exitY === y1 ? x1 : crossing(exitY, y0, x0, y1, x1);
    lineTo(entryX, entryY);
    for (let side = 0; side < 2; side++) {
      const x: f64 = (side === 0) === entryX < exitX ? 0 : outline.width;
      if (entryX < x !== exitX < x) lineTo(x, crossing(x, entryX, entryY, exitX, exitY));
    }
    lineTo(exitX, exitY);
  }
  lineTo(x1, y1);
}

// @inline
function isInside(x: f64, y: f64): bool {
  return x >= 0 && x <= outline.width && y >= 0 && y <= outline.height;
}

/** Adds points for as long as they are inside the box and keep the chain's direction. Gives the first that does not. */
// @inline
function followChain(start: usize, end: usize): usize {
  const corner = f64x2(scissor.left, scissor.top);
  const size = f64x2(outline.width, outline.height);
  const one = all(1);
  const heading = outline.direction;
  let to = outline.nextVertex;
  let lastY = reinterpret<i32>(outline.penY);
  let point = start;
  for (; point < end; point += 16, to += offsetof<Vertex>()) {
    const exact = f64x2.sub(v128.load(point), corner);
    const rounded = sub(add(f32x4.demote_f64x2_zero(exact), one), one);
    const y = i32x4.extract_lane(rounded, 1);
    if (!i64x2.all_true(v128.and(f64x2.ge(exact, f64x2.splat(0)), f64x2.le(exact, size))) || (y - lastY) * heading <= 0)
      break;
    v128.store64_lane(to, rounded, 0);
    lastY = y;
  }
  outline.nextVertex = to;
  outline.penX = load<f32>(to - offsetof<Vertex>());
  outline.penY = reinterpret<f32>(lastY);
  return point;
}

function addContour(start: usize, end: usize): void {
  let x0 = load<f64>(end - 16) - scissor.left;
  let y0 = load<f64>(end - 8) - scissor.top;
  let wasInside = isInside(x0, y0);
  outline.penX = clamped(x0, outline.width);
  outline.penY = clamped(y0, outline.height);
  for (let point = start; point < end; point += 16) {
    if (wasInside && outline.direction !== 0) {
      const next = followChain(point, end);
      if (next === end) break;
      point = next;
      x0 = load<f64>(point - 16) - scissor.left;
      y0 = load<f64>(point - 8) - scissor.top;
    }
    const x1 = load<f64>(point) - scissor.left;
    const y1 = load<f64>(point, 8) - scissor.top;
    const inside = isInside(x1, y1);
    if (inside && wasInside) lineTo(x1, y1);
    else clippedEdge(x0, y0, x1, y1);
    x0 = x1;
    y0 = y1;
    wasInside = inside;
  }
  endChain();
}

/** From the polygons that were last made. */
export function buildChains(isEvenOdd: bool): void {
  outline.windingMask = isEvenOdd ? 1 : -1;
  outline.width = scissor.right - scissor.left;
  outline.height = scissor.bottom - scissor.top;
  // Clipping makes at most five pieces of an edge. Room that is never touched costs nothing.
  const pieces = f64(pointCount()) * 5;
  outline.chains = allocate(pieces * offsetof<Chain>());
  outline.vertices = allocate(pieces * 2 * offsetof<Vertex>());
  outline.nextVertex = outline.vertices;
  outline.chainCount = 0;
  outline.direction = 0;
  let start = points.start;
  for (let at = contours.start; at < contours.end; at += offsetof<Contour>()) {
    const end = points.start + (changetype<Contour>(at).end << 4);
    if (end > start) addContour(start, end);
    start = end;
  }
}
