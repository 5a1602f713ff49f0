// The faces that can hide an edge, in a uniform grid over the screen, so that each edge meets only those near it.
import type { Box } from '../../../geometry/2d/box.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';

const MOST_CELLS_A_SIDE = 384;
/** Faces are widened by this much of a pixel, so that nothing shows along the seam between two. */
const OVERLAP = 1e-5;

export class Occluders {
  /** Nine values a triangle: x and y in pixels, and a depth that is greater nearer the eye, for each corner. */
  private values = new Float64Array(9 * 1024);
  private count = 0;
  private side = 1;
  private starts = new Int32Array(0);
  private members = new Int32Array(0);
  /** The last edge that each triangle was tested against. */
  private visits = new Int32Array(0);
  private visit = 0;

  constructor(private readonly box: Box) {}

  add(a: Vec3, b: Vec3, c: Vec3): void {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (!(Math.abs(area) > 1e-9)) return;
    if (this.count * 9 === this.values.length) {
      const larger = new Float64Array(this.values.length * 2);
      larger.set(this.values);
      this.values = larger;
    }
    const [second, third] = area > 0 ? [b, c] : [c, b];
    for (let k = 0, at = this.count++ * 9; k < 3; k++, at++) {
      this.values[at] = a[k];
      this.values[at + 3] = second[k];
      this.values[at + 6] = third[k];
    }
  }

  /** Call it once, after the last `add`. */
  index(): void {
    this.side = Math.min(MOST_CELLS_A_SIDE, Math.ceil(Math.sqrt(this.count + 1)));
    const starts = new Int32Array(this.side ** 2 + 2);
    for (let i = 0; i < this.count; i++) this.forCells(this.values, i * 9, 3, (cell) => starts[cell + 2]++);
    for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.members = new Int32Array(starts[starts.length - 1]);
    for (let i = 0; i < this.count; i++)
      this.forCells(this.values, i * 9, 3, (cell) => this.members.fill(i, starts[cell + 1], ++starts[cell + 1]));
    this.starts = starts;
    this.visits = new Int32Array(this.count);
  }

  /** The ranges of t, in order and apart, over which a segment lies behind some face. */
  hiddenRanges(from: Vec3, to: Vec3): [number, number][] {
    const ranges: [number, number][] = [];
    let isAllHidden = false;
    this.visit++;
    this.forCells([...from, ...to], 0, 2, (cell) => {
      for (let k = this.starts[cell]; k < this.starts[cell + 1] && !isAllHidden; k++) {
        const triangle = this.members[k];
        if (this.visits[triangle] === this.visit) continue;
        this.visits[triangle] = this.visit;
        const range = this.behind(triangle * 9, from, to);
        if (range) ranges.push(range);
        isAllHidden = range?.[0] === 0 && range[1] === 1;
      }
    });
    const merged: [number, number][] = [];
    for (const range of ranges.sort((a, b) => a[0] - b[0])) {
      const last = merged.at(-1);
      if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
      else merged.push(range);
    }
    return merged;
  }

  /** Clips the segment to the prism behind a triangle: its three sides, and its plane. */
  private behind(at: number, from: Vec3, to: Vec3): [number, number] | undefined {
    const v = this.values;
    // A face that is nearly edge on is so steep that its plane, where it is widened, would pass in front of its own rim.
    if (Math.min(from[2], to[2]) >= Math.max(v[at + 2], v[at + 5], v[at + 8])) return undefined;
    let enter = 0;
    let exit = 1;
    let area = 0;
    let depthAtStart = 0;
    let depthAtEnd = 0;
    for (let side = 0; side < 4; side++) {
      let start = depthAtStart / area - from[2];
      let end = depthAtEnd / area - to[2];
      if (side < 3) {
        const p = at + side * 3;
        const dx = v[at + ((side + 1) % 3) * 3] - v[p];
        const dy = v[at + ((side + 1) % 3) * 3 + 1] - v[p + 1];
        start = dx * (from[1] - v[p + 1]) - dy * (from[0] - v[p]);
        end = dx * (to[1] - v[p + 1]) - dy * (to[0] - v[p]);
        // These are the weights of the opposite corner.
        area += start;
        depthAtStart += start * v[at + ((side + 2) % 3) * 3 + 2];
        depthAtEnd += end * v[at + ((side + 2) % 3) * 3 + 2];
        start += OVERLAP * (Math.abs(dx) + Math.abs(dy));
        end += OVERLAP * (Math.abs(dx) + Math.abs(dy));
      }
      if (start <= 0 && end <= 0) return undefined;
      if (start < 0) enter = Math.max(enter, start / (start - end));
      if (end < 0) exit = Math.min(exit, start / (start - end));
    }
    return enter < exit ? [enter, exit] : undefined;
  }

  /** Visits the cells that a segment or triangle touches, row by row: long thin faces would fill their boxes. */
  private forCells(v: ArrayLike<number>, at: number, corners: number, visit: (cell: number) => void): void {
    const { side, box } = this;
    const [width, height] = [(box.right - box.left) / side, (box.bottom - box.top) / side];
    const last = at + (corners - 1) * 3;
    const firstRow = Math.max(0, Math.floor((Math.min(v[at + 1], v[at + 4], v[last + 1]) - box.top - 1e-3) / height));
    const lastRow = Math.min(
      side - 1,
      Math.floor((Math.max(v[at + 1], v[at + 4], v[last + 1]) - box.top + 1e-3) / height),
    );
    for (let row = firstRow; row <= lastRow; row++) {
      const top = box.top + row * height - 2e-3;
      const bottom = top + height + 4e-3;
      let left = Infinity;
      let right = -Infinity;
      for (let p = at, q = last; p <= last; q = p, p += 3) {
        const rise = v[q + 1] - v[p + 1];
        if (Math.max(v[p + 1], v[q + 1]) < top || Math.min(v[p + 1], v[q + 1]) > bottom) continue;
        const a = v[p] + (v[q] - v[p]) * (rise ? Math.min(1, Math.max(0, (top - v[p + 1]) / rise)) : 0);
        const b = v[p] + (v[q] - v[p]) * (rise ? Math.min(1, Math.max(0, (bottom - v[p + 1]) / rise)) : 1);
        left = Math.min(left, a, b);
        right = Math.max(right, a, b);
      }
      const end = Math.min(side - 1, Math.floor((right - box.left + 1e-3) / width));
      for (let column = Math.max(0, Math.floor((left - box.left - 1e-3) / width)); column <= end; column++)
        visit(row * side + column);
    }
  }
}
