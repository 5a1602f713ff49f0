import { Verb } from './path.js';

// Five-point Gauss-Legendre quadrature on 0 to 1: places and weights.
const GAUSS = [
  [0.5, 0.28444444444444444],
  [0.23076534494715845, 0.23931433524968324],
  [0.7692346550528415, 0.23931433524968324],
  [0.046910077030668, 0.11846344252809454],
  [0.953089922969332, 0.11846344252809454],
];

export const MOST_CHORDS = 8192;

/** The chords of a curve from t0 to t1. */
export class Chords {
  t0 = 0.5;
  t1 = 0.5;
  count = 0;
  /** For the end of each: x, y, and the curve's velocity there. */
  readonly ends = new Float64Array(MOST_CHORDS * 4);
}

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
    const c = this.terms;
    if (this.isArc) {
      const sweep = c[7];
      const cos = Math.cos(c[6] + sweep * t);
      const sin = Math.sin(c[6] + sweep * t);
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

  /** Fills in the chords' ends, in equal steps of t. They would all cut inside the curve, so they are pushed out to keep its area. */
  divide(chords: Chords): void {
    const { t0, t1, count } = chords;
    const step = (t1 - t0) / count;
    const push = count > 1 ? (step * step * count) / (12 * (count - 1)) : 0;
    if (this.isArc) this.divideArc(chords, step, push);
    else this.divideBezier(chords, step, push);
  }

  /** Equal steps are turns, which need no more sines. */
  private divideArc({ ends, t0, count }: Chords, step: number, push: number): void {
    const c = this.terms;
    const sweep = c[7];
    const reach = 1 + sweep * sweep * push;
    const stepCos = Math.cos(sweep * step);
    const stepSin = Math.sin(sweep * step);
    let cos = Math.cos(c[6] + sweep * t0);
    let sin = Math.sin(c[6] + sweep * t0);
    for (let at = 0; at < count * 4; at += 4) {
      const turned = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = turned;
      ends[at] = c[0] + (c[2] * cos + c[4] * sin) * reach;
      ends[at + 1] = c[1] + (c[3] * cos + c[5] * sin) * reach;
      ends[at + 2] = (c[4] * cos - c[2] * sin) * sweep;
      ends[at + 3] = (c[5] * cos - c[3] * sin) * sweep;
    }
  }

  private divideBezier({ ends, t0, count }: Chords, step: number, push: number): void {
    const c = this.terms;
    const dx0 = c[2];
    const dy0 = c[3];
    const x2 = c[4];
    const y2 = c[5];
    const x3 = c[6];
    const y3 = c[7];
    const x0 = c[0] - 2 * x2 * push;
    const y0 = c[1] - 2 * y2 * push;
    const x1 = dx0 - 6 * x3 * push;
    const y1 = dy0 - 6 * y3 * push;
    for (let at = 0, steps = 1; at < count * 4; at += 4, steps++) {
      const t = t0 + steps * step;
      ends[at] = ((x3 * t + x2) * t + x1) * t + x0;
      ends[at + 1] = ((y3 * t + y2) * t + y1) * t + y0;
      ends[at + 2] = (3 * x3 * t + 2 * x2) * t + dx0;
      ends[at + 3] = (3 * y3 * t + 2 * y2) * t + dy0;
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
