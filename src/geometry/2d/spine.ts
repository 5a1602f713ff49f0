import type { Chords, Curve } from './curve.js';
import type { PathSink } from './flatten.js';
import { doubled } from './polygons.js';

/** The fields of a node. Tangents are unit vectors of the true curve; LENGTH is that of the segment that arrives. */
export const X = 0;
export const Y = 1;
export const IN_X = 2;
const IN_Y = 3;
export const OUT_X = 4;
const OUT_Y = 5;
export const LENGTH = 6;
/** 1 where the path has a vertex, which takes the stroke's join; 0 within a curve, where any turn is round. */
export const IS_CORNER = 7;
export const STRIDE = 8;

/** Offsets into `nodes`. A closed contour repeats its first point as its last. */
export interface Contour {
  first: number;
  last: number;
  isClosed: boolean;
}

const DEEPEST_SPLIT = 10;

/** The centre line of a stroke: a flattened path that remembers its tangents, so that caps and offsets are true. */
export class Spine implements PathSink {
  nodes = new Float64Array(STRIDE * 256);
  contours: Contour[] = [];
  private size = 0;
  private first = 0;
  private hasSegments = false;
  /** Whether the last node's tangent is the curve's own, and so can be left along. */
  private isAlongCurve = false;
  /** The cosine of the most that a curve may turn between two nodes. */
  private leastCosine = 0.5;

  reset(mostTurn: number): this {
    this.size = 0;
    this.contours = [];
    this.leastCosine = Math.cos(mostTurn);
    return this;
  }

  private addNode(x: number, y: number, tangentX: number, tangentY: number, length: number, isCorner: number): void {
    if (this.size === this.nodes.length) this.nodes = doubled(this.nodes, STRIDE);
    const { nodes, size } = this;
    nodes[size + X] = x;
    nodes[size + Y] = y;
    nodes[size + IN_X] = nodes[size + OUT_X] = tangentX;
    nodes[size + IN_Y] = nodes[size + OUT_Y] = tangentY;
    nodes[size + LENGTH] = length;
    nodes[size + IS_CORNER] = isCorner;
    this.size += STRIDE;
  }

  private leaveAlong(tangentX: number, tangentY: number): void {
    this.nodes[this.size - STRIDE + OUT_X] = tangentX;
    this.nodes[this.size - STRIDE + OUT_Y] = tangentY;
  }

  moveTo(x: number, y: number): void {
    this.first = this.size;
    this.hasSegments = false;
    this.addNode(x, y, 1, 0, 0, 1);
  }

  lineTo(x: number, y: number, isCorner = 1): void {
    const dx = x - this.nodes[this.size - STRIDE + X];
    const dy = y - this.nodes[this.size - STRIDE + Y];
    const length = Math.sqrt(dx * dx + dy * dy);
    this.hasSegments = true;
    // A step that is only rounding error has no direction to join.
    if (!(length > (Math.abs(x) + Math.abs(y)) * 1e-14)) return;
    this.leaveAlong(dx / length, dy / length);
    this.addNode(x, y, dx / length, dy / length, length, isCorner);
  }

  /** Where a control point lies on an end the velocity vanishes there, and the curve heads along its acceleration. */
  private static tangent(curve: Curve, side: number): number {
    let speed = Math.sqrt(curve.dx * curve.dx + curve.dy * curve.dy);
    if (speed > curve.bend * 1e-9) return speed;
    curve.dx = curve.ddx * side;
    curve.dy = curve.ddy * side;
    speed = Math.sqrt(curve.dx * curve.dx + curve.dy * curve.dy);
    return speed || 1;
  }

  chordsTo({ ends, count, t0, t1 }: Chords, curve: Curve): void {
    const step = (t1 - t0) / count;
    const slowest = curve.bend * 1e-9;
    for (let i = 0; i < count; i++) {
      const x = ends[i * 4];
      const y = ends[i * 4 + 1];
      const speed = Math.sqrt(ends[i * 4 + 2] ** 2 + ends[i * 4 + 3] ** 2);
      const t = i === count - 1 ? t1 : t0 + (i + 1) * step;
      const goesOn = i > 0 && this.isAlongCurve && speed > slowest;
      if (!goesOn || !this.follow(x, y, ends[i * 4 + 2] / speed, ends[i * 4 + 3] / speed, t === 1 ? 1 : 0))
        this.chordTo(x, y, t0 + i * step, t, curve, 0);
    }
  }

  /** Adds a node of a curve, unless the way there turns too far. */
  private follow(x: number, y: number, tangentX: number, tangentY: number, isCorner: number): boolean {
    const { nodes } = this;
    const from = this.size - STRIDE;
    const dx = x - nodes[from + X];
    const dy = y - nodes[from + Y];
    const isGentle = nodes[from + OUT_X] * tangentX + nodes[from + OUT_Y] * tangentY >= this.leastCosine;
    if (!(isGentle && dx * tangentX + dy * tangentY > 0)) return false;
    // An arc is longer than its chord, but the flattener's push has already made up the difference.
    this.addNode(x, y, tangentX, tangentY, Math.sqrt(dx * dx + dy * dy), isCorner);
    return true;
  }

  /** One chord, which may start the curve, end where it halts, or need splitting. */
  private chordTo(x: number, y: number, t0: number, t1: number, curve: Curve, depth: number): void {
    curve.seek(t1);
    const speed = Spine.tangent(curve, -1);
    const tangentX = curve.dx / speed;
    const tangentY = curve.dy / speed;
    const from = this.size - STRIDE;
    if (this.nodes[from + IS_CORNER] || !this.isAlongCurve) {
      curve.seek(t0);
      const startSpeed = Spine.tangent(curve, 1);
      if (curve.dx || curve.dy) this.leaveAlong(curve.dx / startSpeed, curve.dy / startSpeed);
    }
    this.isAlongCurve = this.follow(x, y, tangentX, tangentY, t1 === 1 ? 1 : 0);
    if (this.isAlongCurve) this.hasSegments = true;
    else if (depth < DEEPEST_SPLIT && curve.bend > 0) {
      const middle = (t0 + t1) / 2;
      curve.seek(middle);
      this.chordTo(curve.x, curve.y, t0, middle, curve, depth + 1);
      this.chordTo(x, y, middle, t1, curve, depth + 1);
    } else this.lineTo(x, y, t1 === 1 ? 1 : 0);
  }

  skipTo(x: number, y: number, curve: Curve, t0: number, t1: number): void {
    const before = this.size;
    this.lineTo(x, y, t1 === 1 ? 1 : 0);
    this.isAlongCurve = false;
    // Dashes further on still need the true distance.
    if (this.size > before) this.nodes[before + LENGTH] = curve.lengthBetween(t0, t1);
  }

  endContour(isClosed: boolean): void {
    if (isClosed) this.lineTo(this.nodes[this.first + X], this.nodes[this.first + Y]);
    const last = this.size - STRIDE;
    if (this.hasSegments) this.contours.push({ first: this.first, last, isClosed: isClosed && last > this.first });
  }

  /** Adds the part, from t0 to t1, of the segment of `source` that leaves node `from`; `starts` opens a contour. */
  addPiece(source: Spine, from: number, t0: number, t1: number, starts: boolean): void {
    const n = source.nodes;
    const to = from + STRIDE;
    const length = n[to + LENGTH] * (t1 - t0);
    for (const t of [t0, t1]) {
      const tangentX = n[from + OUT_X] + (n[to + IN_X] - n[from + OUT_X]) * t;
      const tangentY = n[from + OUT_Y] + (n[to + IN_Y] - n[from + OUT_Y]) * t;
      const norm = Math.sqrt(tangentX * tangentX + tangentY * tangentY) || 1;
      const x = n[from + X] + (n[to + X] - n[from + X]) * t;
      const y = n[from + Y] + (n[to + Y] - n[from + Y]) * t;
      if (t === t0 && starts) this.moveTo(x, y);
      if (t === t0) this.leaveAlong(tangentX / norm, tangentY / norm);
      else this.addNode(x, y, tangentX / norm, tangentY / norm, length, n[to + IS_CORNER]);
      if (t0 === t1) break;
    }
    this.hasSegments = true;
  }
}
