import { Verb } from './path.js';

// Five-point Gauss-Legendre quadrature on 0 to 1: places and weights.
const GAUSS = [
  [0.5, 0.28444444444444444],
  [0.23076534494715845, 0.23931433524968324],
  [0.7692346550528415, 0.23931433524968324],
  [0.046910077030668, 0.11846344252809454],
  [0.953089922969332, 0.11846344252809454],
];

/** One curved segment of a path, for t from 0 to 1. It is reloaded for each segment, so flattening allocates nothing. */
export class Curve {
  /** The point, velocity and acceleration at the t last sought. */
  x = 0.5;
  y = 0.5;
  dx = 0.5;
  dy = 0.5;
  ddx = 0.5;
  ddy = 0.5;
  /** The largest acceleration, which bounds how far a chord strays. */
  bend = 0.5;
  private t = 0.5;
  private cos = 0.5;
  private sin = 0.5;
  /** The t reached and its step; then the cosine and sine of the angle reached, and of its step. */
  private readonly walk = new Float64Array(6);
  private isArc = false;
  /** A Bézier's powers of t from 0 to 3, x and y each; or an arc's centre, u, v, start and sweep. */
  private readonly terms = new Float64Array(8);

  /** The segment's values start at `at`, and the two before them are where it starts. */
  load(verb: Verb, values: readonly number[], at: number): void {
    const t = this.terms;
    this.isArc = verb === Verb.Arc;
    if (this.isArc) {
      for (let i = 0; i < 8; i++) t[i] = values[at + i];
      this.bend = Math.sqrt(Math.max(t[2] * t[2] + t[3] * t[3], t[4] * t[4] + t[5] * t[5])) * t[7] * t[7];
      return;
    }
    const degree = verb === Verb.Cubic ? 3 : 2;
    for (let k = 0; k < 2; k++) {
      const p0 = values[at - 2 + k];
      const p1 = values[at + k];
      const p2 = values[at + 2 + k];
      t[k] = p0;
      t[2 + k] = degree * (p1 - p0);
      t[4 + k] = (degree === 3 ? 3 : 1) * (p0 - 2 * p1 + p2);
      t[6 + k] = degree === 3 ? values[at + 4 + k] - p0 + 3 * (p1 - p2) : 0;
    }
    this.bend = 2 * Math.sqrt(Math.max(t[4] ** 2 + t[5] ** 2, (t[4] + 3 * t[6]) ** 2 + (t[5] + 3 * t[7]) ** 2));
  }

  seek(t: number): void {
    this.t = t;
    if (this.isArc) {
      this.cos = Math.cos(this.terms[6] + this.terms[7] * t);
      this.sin = Math.sin(this.terms[6] + this.terms[7] * t);
    }
    this.evaluate();
  }

  /** Prepares to go from `start` in equal steps, which along an arc are turns and need no more sines. */
  beginSteps(start: number, step: number): void {
    const { terms, walk } = this;
    walk[0] = start;
    walk[1] = step;
    if (!this.isArc) return;
    walk[2] = Math.cos(terms[6] + terms[7] * start);
    walk[3] = Math.sin(terms[6] + terms[7] * start);
    walk[4] = Math.cos(terms[7] * step);
    walk[5] = Math.sin(terms[7] * step);
  }

  /** Seeks the next step, whatever was sought since the last. */
  step(): void {
    const { walk } = this;
    this.t = walk[0] += walk[1];
    this.cos = walk[2] * walk[4] - walk[3] * walk[5];
    this.sin = walk[3] = walk[2] * walk[5] + walk[3] * walk[4];
    walk[2] = this.cos;
    this.evaluate();
  }

  private evaluate(): void {
    const { terms: c, t } = this;
    if (this.isArc) {
      const sweep = c[7];
      const { cos, sin } = this;
      const rx = c[2] * cos + c[4] * sin;
      const ry = c[3] * cos + c[5] * sin;
      this.x = c[0] + rx;
      this.y = c[1] + ry;
      this.dx = (c[4] * cos - c[2] * sin) * sweep;
      this.dy = (c[5] * cos - c[3] * sin) * sweep;
      this.ddx = -rx * sweep * sweep;
      this.ddy = -ry * sweep * sweep;
    } else {
      this.x = ((c[6] * t + c[4]) * t + c[2]) * t + c[0];
      this.y = ((c[7] * t + c[5]) * t + c[3]) * t + c[1];
      this.dx = (3 * c[6] * t + 2 * c[4]) * t + c[2];
      this.dy = (3 * c[7] * t + 2 * c[5]) * t + c[3];
      this.ddx = 6 * c[6] * t + 2 * c[4];
      this.ddy = 6 * c[7] * t + 2 * c[5];
    }
  }

  lengthBetween(t0: number, t1: number): number {
    const step = (t1 - t0) / 4;
    let length = 0;
    for (let piece = 0; piece < 4; piece++) {
      for (const [place, weight] of GAUSS) {
        this.seek(t0 + (piece + place) * step);
        length += Math.hypot(this.dx, this.dy) * weight * step;
      }
    }
    return length;
  }
}
