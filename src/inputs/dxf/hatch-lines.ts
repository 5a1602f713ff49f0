// Cuts the lines of a hatch pattern to its boundary, by the even-odd rule.
import type { Budget } from '../../base/limits.js';
import { type Affine, apply, type Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import type { LineFamily } from './marks.js';

/** Lines that are closer than this many pixels, or dashes that are, merge into a tone. */
const LEAST_SPACING = 1.5;
const LEAST_PERIOD = 2;
const LEAST_AREA_A_DASH = 3;
/** A long path is slower to draw than its parts. */
const VERBS_A_PATH = 64;

/** A family in device pixels. */
export class HatchLines {
  private readonly through: Point;
  private readonly along: Point;
  /** From each line to the next: across it, and along it. */
  private readonly spacing: number;
  private readonly shift: number;
  private readonly dashes: number[];
  private readonly period: number;

  constructor(family: LineFamily, deviceFromPath: Affine) {
    const [a, b, c, d] = deviceFromPath;
    const [[x, y], step] = [family.direction, family.step].map((vector) => apply([a, b, c, d, 0, 0], ...vector));
    const scale = Math.hypot(x, y);
    this.through = apply(deviceFromPath, ...family.through);
    this.along = [x / scale, y / scale];
    this.spacing = (step[1] * x - step[0] * y) / scale;
    this.shift = (step[0] * x + step[1] * y) / scale;
    this.dashes = family.dashes.some((length) => length < 0) ? family.dashes.map((length) => length * scale) : [];
    this.period = this.dashes.reduce((sum, length) => sum + Math.abs(length), 0);
  }

  /** How much of the area a pen of this width covers. */
  coverage(width: number): number {
    const inked = this.dashes.reduce((sum, length) => sum + (length < 0 ? 0 : Math.max(length, width)), 0);
    return Math.min(1, (width / Math.abs(this.spacing)) * (this.period ? Math.min(1, inked / this.period) : 1)) || 0;
  }

  /** About how many strokes it has within a box. Infinite if they cannot be told apart. */
  strokesIn({ left, top, right, bottom }: Box): number {
    const [area, spacing] = [(right - left) * (bottom - top), Math.abs(this.spacing)];
    const lines = Math.hypot(right - left, bottom - top) / spacing;
    if (this.period < LEAST_PERIOD) return spacing >= LEAST_SPACING ? lines : Infinity;
    const areaADash = (spacing * this.period) / this.dashes.filter((length) => length >= 0).length;
    return areaADash >= LEAST_AREA_A_DASH ? lines + area / areaADash : Infinity;
  }

  /** Only what lies about `visible` is made. A dash is at least `dot` long. */
  paths(boundary: Point[][], visible: Box, dot: number, budget: Budget): Path[] {
    const { through, along, spacing } = this;
    // The distance along the lines, and the number of the line.
    const place = ([x, y]: Point): Point => {
      const [dx, dy] = [x - through[0], y - through[1]];
      return [dx * along[0] + dy * along[1], (dy * along[0] - dx * along[1]) / spacing];
    };
    const { left, top, right, bottom } = visible;
    const range = boxAround([place([left, top]), place([right, top]), place([left, bottom]), place([right, bottom])]);
    const first = Math.ceil(range.top);
    if (!(Math.abs(first) < 2 ** 45 && Math.abs(range.left) < 2 ** 45)) return [];
    const crossings = Array.from({ length: Math.floor(range.bottom) - first + 1 }, (): number[] => []);
    budget.spend('pathPoints', crossings.length);
    for (const contour of boundary) {
      const points = contour.map(place);
      budget.spend('pathPoints', points.length / 4);
      for (const [i, [u0, v0]] of points.entries()) {
        const [u1, v1] = points[(i + 1) % points.length];
        const from = Math.max(Math.ceil(Math.min(v0, v1)), first);
        const to = Math.min(Math.ceil(Math.max(v0, v1)), first + crossings.length);
        if (from < to) budget.spend('pathPoints', to - from);
        for (let line = from; line < to; line++)
          crossings[line - first].push(u0 + ((line - v0) / (v1 - v0)) * (u1 - u0));
      }
    }
    const paths = [new Path()];
    for (const [i, ends] of crossings.entries()) {
      const aside = (first + i) * spacing;
      const [x, y] = [through[0] - along[1] * aside, through[1] + along[0] * aside];
      const stroke = (from: number, to: number): void => {
        budget.spend('dashes', 1);
        if (paths[paths.length - 1].verbs.length >= VERBS_A_PATH) paths.push(new Path());
        paths[paths.length - 1]
          .moveTo(x + along[0] * from, y + along[1] * from)
          .lineTo(x + along[0] * to, y + along[1] * to);
      };
      ends.sort((a, b) => a - b);
      for (let k = 0; k + 1 < ends.length; k += 2) {
        const [from, to] = [Math.max(ends[k], range.left), Math.min(ends[k + 1], range.right)];
        if (from < to) this.dash(from, to, (first + i) * this.shift, dot, stroke);
      }
    }
    return paths.filter(({ verbs }) => verbs.length);
  }

  private dash(
    from: number,
    to: number,
    origin: number,
    dot: number,
    stroke: (from: number, to: number) => void,
  ): void {
    if (this.period < LEAST_PERIOD) {
      stroke(from, to);
      return;
    }
    let at = from - ((((from - origin) % this.period) + this.period) % this.period);
    for (let i = 0; at < to; i = (i + 1) % this.dashes.length) {
      const length = this.dashes[i];
      const reach = Math.max(0, dot - length) / 2;
      if (length >= 0 && at + length >= from) stroke(Math.max(at, from) - reach, Math.min(at + length, to) + reach);
      at += Math.abs(length);
    }
  }
}
