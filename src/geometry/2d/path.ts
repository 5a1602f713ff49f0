import { Verb } from '../../render/kernels/constants.js';
import type { Affine, Point } from './affine.js';
import { type Box, NOWHERE } from './box.js';

export { Verb };

/** How many values each verb takes. The last two are always where it ends. */
export const VALUES_OF: readonly number[] = [2, 2, 4, 6, 10, 0];

const QUARTER = Math.PI / 2;

/**
 * Verbs and their values. Every contour starts with a move.
 * An arc is centre + u cos(a) + v sin(a), stored as centre, u, v, start angle, sweep and end point.
 */
export class Path {
  /** The last hull, and how many verbs it holds. */
  private knownHull: Box;
  private hullVerbs: number;

  constructor(
    readonly verbs: Verb[] = [],
    readonly values: number[] = [],
    hull?: Box,
  ) {
    this.knownHull = hull ?? NOWHERE;
    this.hullVerbs = hull ? verbs.length : 0;
  }

  moveTo(x: number, y: number): this {
    this.verbs.push(Verb.Move);
    this.values.push(x, y);
    return this;
  }

  lineTo(x: number, y: number): this {
    this.verbs.push(Verb.Line);
    this.values.push(x, y);
    return this;
  }

  quadraticTo(x1: number, y1: number, x: number, y: number): this {
    this.verbs.push(Verb.Quadratic);
    this.values.push(x1, y1, x, y);
    return this;
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    this.verbs.push(Verb.Cubic);
    this.values.push(x1, y1, x2, y2, x, y);
    return this;
  }

  /** The pen must be at the arc's start. Angles are radians. */
  arcTo(center: Point, u: Point, v: Point, start: number, sweep: number, x: number, y: number): this {
    this.verbs.push(Verb.Arc);
    this.values.push(center[0], center[1], u[0], u[1], v[0], v[1], start, sweep, x, y);
    return this;
  }

  close(): this {
    this.verbs.push(Verb.Close);
    return this;
  }

  polyline(points: readonly Point[]): this {
    for (let i = 0; i < points.length; i++) {
      if (i) this.lineTo(points[i][0], points[i][1]);
      else this.moveTo(points[i][0], points[i][1]);
    }
    return this;
  }

  polygon(points: readonly Point[]): this {
    return points.length ? this.polyline(points).close() : this;
  }

  /** The clockwise quarter of an upright ellipse that starts `index` quarter turns from +x. */
  private quarterTo(cx: number, cy: number, rx: number, ry: number, index: number, x: number, y: number): this {
    this.verbs.push(Verb.Arc);
    this.values.push(cx, cy, rx, 0, 0, ry, index * QUARTER, QUARTER, x, y);
    return this;
  }

  ellipse(cx: number, cy: number, rx: number, ry: number): this {
    this.moveTo(cx + rx, cy).quarterTo(cx, cy, rx, ry, 0, cx, cy + ry);
    this.quarterTo(cx, cy, rx, ry, 1, cx - rx, cy).quarterTo(cx, cy, rx, ry, 2, cx, cy - ry);
    return this.quarterTo(cx, cy, rx, ry, 3, cx + rx, cy).close();
  }

  rect(x: number, y: number, width: number, height: number, radiusX = 0, radiusY = radiusX): this {
    const [rx, ry] = [Math.min(radiusX, width / 2), Math.min(radiusY, height / 2)];
    const [right, bottom] = [x + width, y + height];
    if (!rx || !ry) return this.moveTo(x, y).lineTo(right, y).lineTo(right, bottom).lineTo(x, bottom).close();
    this.moveTo(x + rx, y);
    this.lineTo(right - rx, y).quarterTo(right - rx, y + ry, rx, ry, 3, right, y + ry);
    this.lineTo(right, bottom - ry).quarterTo(right - rx, bottom - ry, rx, ry, 0, right - rx, bottom);
    this.lineTo(x + rx, bottom).quarterTo(x + rx, bottom - ry, rx, ry, 1, x, bottom - ry);
    this.lineTo(x, y + ry).quarterTo(x + rx, y + ry, rx, ry, 2, x + rx, y);
    return this.close();
  }

  /** With the radii in x and y of each corner, clockwise from the top left. They must fit. */
  roundedRect({ left, top, right, bottom }: Box, [a, b, c, d]: readonly Point[]): this {
    const corner = ([rx, ry]: Point, cx: number, cy: number, index: number, x: number, y: number): this =>
      rx && ry ? this.quarterTo(cx, cy, rx, ry, index, x, y) : this.lineTo(x, y);
    if (![a, b, c, d].some(([rx, ry]) => rx && ry)) return this.rect(left, top, right - left, bottom - top);
    this.moveTo(left + a[0], top).lineTo(right - b[0], top);
    corner(b, right - b[0], top + b[1], 3, right, top + b[1]).lineTo(right, bottom - c[1]);
    corner(c, right - c[0], bottom - c[1], 0, right - c[0], bottom).lineTo(left + d[0], bottom);
    corner(d, left + d[0], bottom - d[1], 1, left, bottom - d[1]).lineTo(left, top + a[1]);
    return corner(a, left + a[0], top + a[1], 2, left + a[0], top).close();
  }

  append(other: Path, [a, b, c, d, e, f]: Affine): this {
    const from = other.values;
    let at = 0;
    for (const verb of other.verbs) {
      this.verbs.push(verb);
      for (let i = 0; i < VALUES_OF[verb]; i += 2, at += 2) {
        const x = from[at];
        const y = from[at + 1];
        if (verb !== Verb.Arc || i === 0 || i === 8) this.values.push(a * x + c * y + e, b * x + d * y + f);
        else if (i === 6) this.values.push(x, y);
        else this.values.push(a * x + c * y, b * x + d * y);
      }
    }
    return this;
  }

  /** A box that holds the path, not always tightly. */
  hull(): Box {
    const { verbs, values } = this;
    if (verbs.length === this.hullVerbs) return this.knownHull;
    let { left, top, right, bottom } = NOWHERE;
    let at = 0;
    for (let i = 0; i < verbs.length; i++) {
      const end = at + VALUES_OF[verbs[i]];
      const isArc = verbs[i] === Verb.Arc;
      const reachX = isArc ? Math.abs(values[at + 2]) + Math.abs(values[at + 4]) : 0;
      const reachY = isArc ? Math.abs(values[at + 3]) + Math.abs(values[at + 5]) : 0;
      for (; at < end; at += isArc ? 10 : 2) {
        left = Math.min(left, values[at] - reachX);
        right = Math.max(right, values[at] + reachX);
        top = Math.min(top, values[at + 1] - reachY);
        bottom = Math.max(bottom, values[at + 1] + reachY);
      }
    }
    this.hullVerbs = verbs.length;
    this.knownHull = { left, top, right, bottom };
    return this.knownHull;
  }
}
