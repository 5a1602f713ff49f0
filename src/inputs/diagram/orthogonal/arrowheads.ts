// Graphviz's arrowheads, taken from the edges that it routed and turned to suit new ones.
import type { EdgeEnd } from '../edge-ends.js';
import { moved, type Operation, type XY } from '../xdot-operations.js';
import { polygonsOf } from './outline.js';

/** The line runs this far under the arrowhead, so that no seam shows. */
const OVERLAP = 0.5;

export class Arrowhead {
  readonly length: number;
  /** With the tip at the origin, and the line along x. */
  private readonly operations: Operation[] | undefined;

  constructor(drawn: Operation[] | undefined, end: EdgeEnd | undefined) {
    const { tip, base } = end ?? { tip: [0, 0], base: [0, 0] };
    const angle = Math.atan2(base[1] - tip[1], base[0] - tip[0]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    this.operations = moved(drawn, ([x, y]) => [
      (x - tip[0]) * cos + (y - tip[1]) * sin,
      (y - tip[1]) * cos - (x - tip[0]) * sin,
    ]);
    this.length = polygonsOf(this.operations)
      .flat()
      .reduce((most, [x]) => Math.max(most, x - OVERLAP), 0);
  }

  /** Its operations with the tip at `tip` and the line leading to `next`, and where that line now stops. */
  at(tip: XY, next: XY): [Operation[] | undefined, XY] {
    const [cos, sin] = [Math.sign(next[0] - tip[0]), Math.sign(next[1] - tip[1])];
    const place = ([x, y]: XY): XY => [tip[0] + x * cos - y * sin, tip[1] + x * sin + y * cos];
    const room = Math.abs(next[0] - tip[0]) + Math.abs(next[1] - tip[1]);
    return [moved(this.operations, place), place([Math.min(this.length, room), 0])];
  }
}
