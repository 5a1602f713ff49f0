// The lines along which orthogonal edges may run, and what it costs to pass each point where two of them cross.
import type { Budget } from '../../../base/limits.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { XY } from '../xdot-operations.js';
import { type Axis, middleOf, spanOf } from './outline.js';

/** In pixels, between neighbouring lines. A very large layout has them farther apart. */
const PITCH = 11;
const MOST_POINTS = 1e6;
/** Two tolls, and the search's record of four headings. */
const BYTES_A_POINT = 2 * 4 + 4 * 13;

/** The first and last column, then the first and last row. */
export type Range = [XY, XY];

/** One line runs through the middle of each node, so that aligned nodes are joined straight. The rest fill the gaps. */
function linesAlong(axis: Axis, bounds: Box, nodes: Box[], pitch: number): number[] {
  const [start, end] = spanOf(bounds, axis);
  const lines = [start];
  for (const next of [...nodes.map((box) => middleOf(box, axis)).sort((a, b) => a - b), end]) {
    const last = lines[lines.length - 1];
    const steps = Math.floor((next - last) / pitch + 0.25);
    for (let i = 1; i <= steps; i++) lines.push(last + ((next - last) * i) / steps);
  }
  return lines;
}

/** How many of the sorted values are less than `value`. */
function countBelow(values: number[], value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Grid {
  /** The x of each column, and the y of each row. */
  readonly lines: number[][];
  readonly columns: number;
  /** For each point, the cost of arriving along x and along y, as a length. */
  readonly tolls: Int32Array;

  constructor(bounds: Box, nodes: Box[], budget: Budget) {
    const area = (bounds.right - bounds.left) * (bounds.bottom - bounds.top);
    const pitch = Math.max(PITCH, Math.sqrt(area / MOST_POINTS));
    this.lines = ([0, 1] as const).map((axis) => linesAlong(axis, bounds, nodes, pitch));
    this.columns = this.lines[0].length;
    const points = this.columns * this.lines[1].length;
    budget.reserve(points * BYTES_A_POINT, 'routing edges');
    this.tolls = new Int32Array(2 * points);
  }

  placeOf(point: number): XY {
    return [this.lines[0][point % this.columns], this.lines[1][Math.floor(point / this.columns)]];
  }

  /** The points in a box. One that falls between two lines has the next. */
  rangeOf(box: Box): Range {
    return this.lines.map((lines, axis) => {
      const [start, end] = spanOf(box, axis);
      const first = Math.min(lines.length - 1, countBelow(lines, start));
      return [first, Math.max(first, countBelow(lines, end) - 1)];
    }) as Range;
  }

  charge(box: Box, alongX: number, alongY = alongX): void {
    const [[left, right], [top, bottom]] = this.rangeOf(box);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        this.tolls[2 * (row * this.columns + column)] += alongX;
        this.tolls[2 * (row * this.columns + column) + 1] += alongY;
      }
    }
  }
}
