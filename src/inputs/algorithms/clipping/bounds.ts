// Vatti's bounds: the chains of edges that rise from each local minimum of a ring to a local maximum.
import type { Point } from '../../../geometry/2d/affine.js';
import { edgesOf } from '../plane.js';
import type { Edge } from './outlines.js';

export class Bound {
  /** The edge that the sweep is on. */
  private index = 0;

  /** `owner` is 0 for the subject and 1 for the window. The edges point up; level ones are left out. */
  constructor(
    readonly owner: number,
    readonly edges: Edge[],
  ) {}

  get edge(): Edge {
    return this.edges[this.index];
  }

  /** Moves on to the edge that rises past y. False if there is none, so that the bound has reached its maximum. */
  advance(y: number): boolean {
    while (this.index < this.edges.length && this.edge[1][1] <= y) this.index++;
    return this.index < this.edges.length;
  }
}

export function xOn([[x0, y0], [x1, y1]]: Edge, y: number): number {
  return y >= y1 ? x1 : x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
}

export function boundsOf(ring: Point[], owner: number): Bound[] {
  const edges = edgesOf(ring).filter(([a, b]) => a[1] !== b[1]);
  const rises = edges.map(([a, b]) => b[1] > a[1]);
  const turns = edges.flatMap((_, i) => (rises[i] === rises.at(i - 1) ? [] : [i]));
  return turns.map((start, i) => {
    const run = [...edges, ...edges].slice(start, turns[i + 1] ?? turns[0] + edges.length);
    return new Bound(owner, rises[start] ? run : run.map(([a, b]): Edge => [b, a]).reverse());
  });
}
