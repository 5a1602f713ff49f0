// Builds outlines and trapezoids from the sides that the result has in each band of a sweep.
import type { Point } from '../../../geometry/2d/affine.js';
import { xOn } from './bounds.js';
import { type Edge, type Vertices, walk } from './outlines.js';

export class SweepOutput {
  /** Counter-clockwise from the lower left. */
  readonly trapezoids: Point[][] = [];
  private readonly edges: Edge[] = [];
  /** By its left side, each trapezoid that is still growing. */
  private open = new Map<Edge, { right: Edge; since: number }>();

  constructor(private readonly vertices: Vertices) {}

  /** `sides` are left and right in turn, from the height y on. */
  band(sides: Edge[], y: number): { started: number; ended: number } {
    const before = this.open;
    this.open = new Map();
    /** Where a side stops or starts, with +1 if an outline arrives there, and -1 if one leaves. */
    const ends: [Point, number][] = [];
    const at = (edge: Edge, height: number): Point => this.vertices.at([xOn(edge, height), height]);
    for (let i = 0; i + 1 < sides.length; i += 2) {
      const [left, right, old] = [sides[i], sides[i + 1], before.get(sides[i])];
      this.open.set(left, old?.right === right ? old : { right, since: y });
      if (old?.right === right) before.delete(left);
      else ends.push([at(left, y), 1], [at(right, y), -1]);
    }
    const started = ends.length;
    for (const [left, { right, since }] of before) {
      const corners = [at(left, since), at(right, since), at(right, y), at(left, y)];
      this.trapezoids.push(corners);
      this.edges.push([corners[1], corners[2]], [corners[3], corners[0]]);
      ends.push([corners[2], 1], [corners[3], -1]);
    }
    // Level edges carry each outline from where it arrives to where it leaves.
    let flow = 0;
    for (const [i, [point, change]] of ends.sort(([p], [q]) => p[0] - q[0]).entries()) {
      flow += change;
      if (flow) this.edges.push(flow > 0 ? [point, ends[i + 1][0]] : [ends[i + 1][0], point]);
    }
    return { started, ended: before.size * 2 };
  }

  outlines(): Point[][] {
    return walk(this.edges.filter(([from, to]) => from !== to));
  }
}
