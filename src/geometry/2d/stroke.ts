// Turns a path into the outline of its stroke. Every piece winds the same way, so the non-zero rule fills their union.
import type { Budget } from '../../base/limits.js';
import { type Box, inflate } from './box.js';
import { dash, trim } from './dash.js';
import { flatten } from './flatten.js';
import type { Path } from './path.js';
import type { Polygons } from './polygons.js';
import { type Contour, IN_X, IS_CORNER, LENGTH, OUT_X, Spine, STRIDE, X, Y } from './spine.js';

export interface StrokeStyle {
  width: number;
  cap: 'butt' | 'round' | 'square';
  join: 'miter' | 'round' | 'bevel';
  miterLimit: number;
  /** A miter that passes the limit is cut off there, and not bevelled. */
  clipsMiter?: boolean;
  /** With a positive sum, if given. */
  dashes: readonly number[] | undefined;
  dashOffset: number;
  /** Lengths left undrawn under markers. */
  trimStart: number;
  trimEnd: number;
}

export const PLAIN_STROKE: StrokeStyle = {
  width: 1,
  cap: 'butt',
  join: 'miter',
  miterLimit: 4,
  dashes: undefined,
  dashOffset: 0,
  trimStart: 0,
  trimEnd: 0,
};

/** How far from its path a stroke can reach. */
export function strokeReach(style: StrokeStyle): number {
  return (
    (style.width / 2) * Math.max(Math.SQRT2, style.join === 'miter' ? style.miterLimit + (style.clipsMiter ? 1 : 0) : 0)
  );
}

const MOST_OFFSETS = 128;
const offsets = new Float64Array(MOST_OFFSETS * 4);

/** Walks one side of a contour and then the other, backwards. The side is (ty, -tx) from the tangent t. */
class Outliner {
  private readonly radius: number;

  constructor(
    private readonly nodes: Float64Array,
    private readonly style: StrokeStyle,
    private readonly mostTurn: number,
    private readonly out: Polygons,
  ) {
    this.radius = style.width / 2;
  }

  private offset(node: number, tx: number, ty: number, distance: number): void {
    this.out.lineTo(this.nodes[node + X] + ty * distance, this.nodes[node + Y] - tx * distance);
  }

  /** The points strictly between the ends of an arc round a node, pushed out to keep the arc's area. */
  private arc(node: number, tx: number, ty: number, angle: number): void {
    const count = Math.ceil(angle / this.mostTurn);
    if (count < 2) return;
    const step = angle / count;
    const [cos, sin] = [Math.cos(step), Math.sin(step)];
    const distance = this.radius * (1 + (step * step * count) / (12 * (count - 1)));
    for (let i = 1, x = tx, y = ty; i < count; i++) {
      const turnedX = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turnedX;
      this.offset(node, x, y, distance);
    }
  }

  /** From the end of the segment heading along a to the start of that heading along b. `room` is their straight length. */
  private join(node: number, ax: number, ay: number, bx: number, by: number, room: number): void {
    const { radius, style } = this;
    const cos = ax * bx + ay * by;
    const sin = ax * by - ay * bx;
    if (cos > 0 && Math.abs(sin) < 1e-6) {
      this.offset(node, ax, ay, radius);
      return;
    }
    const isOuter = sin >= 0;
    const join = this.nodes[node + IS_CORNER] ? style.join : 'round';
    const meetsAtPoint = isOuter
      ? join === 'miter' && (1 + cos) * style.miterLimit ** 2 >= 2
      : radius * -sin * Math.max(1, 1 / (1 + cos)) < room / 2;
    if (meetsAtPoint && room > 0) {
      this.offset(node, ax + bx, ay + by, radius / (1 + cos));
      return;
    }
    this.offset(node, ax, ay, radius);
    if (!isOuter) this.offset(node, 0, 0, 0);
    else if (meetsAtPoint) this.offset(node, ax + bx, ay + by, radius / (1 + cos));
    else if (join === 'round') this.arc(node, ax, ay, Math.atan2(Math.abs(sin), cos));
    else if (join === 'miter' && style.clipsMiter) {
      const beyond = (style.miterLimit - Math.sqrt(Math.max(0, 1 + cos) / 2)) / Math.sqrt((1 - cos) / 2);
      this.offset(node, ax - ay * beyond, ay + ax * beyond, radius);
      this.offset(node, bx + by * beyond, by - bx * beyond, radius);
    }
    this.offset(node, bx, by, radius);
  }

  /** How far to this side the normals at a segment's two ends meet; infinite if they part. */
  private reachOfNormals(from: number, sign: number): number {
    const { nodes } = this;
    const first = sign > 0 ? from : from - STRIDE;
    const second = first + STRIDE;
    const sin =
      (nodes[first + OUT_X] * nodes[second + IN_X + 1] - nodes[first + OUT_X + 1] * nodes[second + IN_X]) * sign;
    if (sin > -1e-9) return Infinity;
    const arriving = sign > 0 ? second + IN_X : first + OUT_X;
    return (
      ((nodes[second + X] - nodes[first + X]) * nodes[arriving] +
        (nodes[second + Y] - nodes[first + Y]) * nodes[arriving + 1]) /
      -sin
    );
  }

  private isSmoothAt(node: number): boolean {
    const { nodes } = this;
    return nodes[node + IN_X] === nodes[node + OUT_X] && nodes[node + IN_X + 1] === nodes[node + OUT_X + 1];
  }

  /**
   * Inside a bend tighter than the stroke, normals cross and the offset runs backwards. This winds that fan forwards:
   * along the crossings, back along the offset, and along the crossings again. Gives the node at which the fan ends.
   */
  private unfold(start: number, end: number, sign: number): number {
    const { nodes, radius } = this;
    const step = sign * STRIDE;
    const [leaving, arriving] = sign > 0 ? [OUT_X, IN_X] : [IN_X, OUT_X];
    const along = (node: number, tangent: number, distance: number): void =>
      this.offset(node, nodes[node + tangent] * sign, nodes[node + tangent + 1] * sign, distance);
    let last = start + step;
    while (last !== end && this.isSmoothAt(last) && this.reachOfNormals(last, sign) < radius) last += step;
    const crossings = (): void => {
      for (let node = start; node !== last; node += step) along(node, leaving, this.reachOfNormals(node, sign));
    };
    crossings();
    for (let node = last; node !== start; node -= step) along(node, arriving, radius);
    along(start, leaving, radius);
    crossings();
    return last;
  }

  /** The length of the segment that arrives at a node if it is straight, else 0. */
  private straightLength(node: number): number {
    const { nodes } = this;
    const before = node - STRIDE;
    const isStraight =
      nodes[before + OUT_X] === nodes[node + IN_X] && nodes[before + OUT_X + 1] === nodes[node + IN_X + 1];
    return isStraight ? nodes[node + LENGTH] : 0;
  }

  private cap(node: number, tx: number, ty: number): void {
    const { radius } = this;
    this.offset(node, tx, ty, radius);
    if (this.style.cap === 'round') {
      this.arc(node, tx, ty, Math.PI / 2);
      this.offset(node, -ty, tx, radius);
      this.arc(node, -ty, tx, Math.PI / 2);
    } else if (this.style.cap === 'square') {
      this.offset(node, tx - ty, ty + tx, radius);
      this.offset(node, -tx - ty, tx - ty, radius);
    }
    this.offset(node, -tx, -ty, radius);
  }

  /** Offsets the nodes after `from` while the way is smooth and wider than the stroke, short of `end`. Gives the last. */
  private alongCurve(from: number, end: number, sign: number): number {
    const { nodes } = this;
    const distance = this.radius * sign;
    const step = sign * STRIDE;
    const leaving = sign > 0 ? OUT_X : IN_X;
    let x = nodes[from + X];
    let y = nodes[from + Y];
    let tx = nodes[from + leaving];
    let ty = nodes[from + leaving + 1];
    let count = 0;
    for (let node = from + step; node !== end && count < MOST_OFFSETS; node += step, count++) {
      const nextTx = nodes[node + IN_X];
      const nextTy = nodes[node + IN_X + 1];
      if (nextTx !== nodes[node + OUT_X] || nextTy !== nodes[node + OUT_X + 1]) break;
      const nextX = nodes[node + X];
      const nextY = nodes[node + Y];
      const sin = tx * nextTy - ty * nextTx;
      if (sin <= -1e-9 && ((nextX - x) * nextTx + (nextY - y) * nextTy) * sign < -sin * distance * sign) break;
      offsets[count * 4] = nextX + nextTy * distance;
      offsets[count * 4 + 1] = nextY - nextTx * distance;
      x = nextX;
      y = nextY;
      tx = nextTx;
      ty = nextTy;
    }
    if (count) this.out.linesTo(offsets, count);
    return from + count * step;
  }

  private side({ first, last, isClosed }: Contour, sign: number): void {
    const { nodes } = this;
    const start = sign > 0 ? first : last;
    const end = sign > 0 ? last : first;
    const leaving = sign > 0 ? OUT_X : IN_X;
    const arriving = sign > 0 ? IN_X : OUT_X;
    const step = sign * STRIDE;
    for (let to = start; to !== end; ) {
      to = this.alongCurve(to, end, sign);
      to = this.reachOfNormals(to, sign) < this.radius ? this.unfold(to, end, sign) : to + step;
      const ax = nodes[to + arriving] * sign;
      const ay = nodes[to + arriving + 1] * sign;
      if (to !== end && this.isSmoothAt(to)) this.offset(to, ax, ay, this.radius);
      else if (to === end && !isClosed) this.cap(to, ax, ay);
      else {
        const next = to === end ? start : to;
        const room = Math.min(
          this.straightLength(Math.max(to - step, to)),
          this.straightLength(Math.max(next, next + step)),
        );
        this.join(to, ax, ay, nodes[next + leaving] * sign, nodes[next + leaving + 1] * sign, room);
      }
    }
  }

  outline(contour: Contour): void {
    if (contour.first === contour.last) {
      const [tx, ty] = [this.nodes[contour.first + OUT_X], this.nodes[contour.first + OUT_X + 1]];
      this.cap(contour.first, tx, ty);
      this.cap(contour.first, -tx, -ty);
    } else {
      this.side(contour, 1);
      if (contour.isClosed) this.out.endContour(true);
      this.side(contour, -1);
    }
    this.out.endContour(true);
  }
}

/** Holds the buffers that stroking reuses. */
export class Stroker {
  private spine = new Spine();
  private spare = new Spine();

  constructor(private readonly budget: Budget) {}

  private rework(step: (from: Spine, to: Spine) => void): void {
    step(this.spine, this.spare.reset(0));
    [this.spine, this.spare] = [this.spare, this.spine];
  }

  /** `tolerance` and `visible` are in the path's own space, as the stroke is: `out` does the transforming. */
  stroke(path: Path, style: StrokeStyle, tolerance: number, visible: Box, out: Polygons): void {
    const mostTurn = Math.max(0.002, Math.min(0.8, Math.sqrt((8 * tolerance) / style.width)));
    const inReach = inflate(visible, strokeReach(style));
    flatten(path, tolerance, inReach, this.spine.reset(mostTurn));
    const { dashes, trimStart, trimEnd } = style;
    if (trimStart || trimEnd) this.rework((from, to) => trim(from, trimStart, trimEnd, to));
    if (dashes) this.rework((from, to) => dash(from, dashes, style.dashOffset + trimStart, inReach, this.budget, to));
    const outliner = new Outliner(this.spine.nodes, style, mostTurn, out);
    for (const contour of this.spine.contours) outliner.outline(contour);
  }
}
