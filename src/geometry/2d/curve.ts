import { Verb } from './path.js';

/** One curved segment of a path, for t from 0 to 1. It is reloaded for each segment that is measured. */
export class Curve {
  /** The point and velocity at the t last sought. */
  x = 0.5;
  y = 0.5;
  dx = 0.5;
  dy = 0.5;
  /** The largest acceleration. */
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
    } else {
      this.x = ((c[6] * t + c[4]) * t + c[2]) * t + c[0];
      this.y = ((c[7] * t + c[5]) * t + c[3]) * t + c[1];
      this.dx = (3 * c[6] * t + 2 * c[4]) * t + c[2];
      this.dy = (3 * c[7] * t + 2 * c[5]) * t + c[3];
    }
  }
}
