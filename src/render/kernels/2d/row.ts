// The sweep's one row of cells, and the walk of a chain through it.

import { LONGEST_ROW } from '../bands/recording';
import { all, least, most } from '../lanes';
import { addEdge } from './cells';
import type { Chain, Vertex } from './chains';

/** They are zero between rows. */
export const rowCells = memory.data(LONGEST_ROW * 4, 16);

// @inline
function addToRow(x0: f32, x1: f32, height: f32): void {
  addEdge(rowCells, f32x4.pmin(all(x0), all(x1)), f32x4.pmax(all(x0), all(x1)), all(height));
}

// @inline
export function segmentXAt(vertex: Vertex, y: f32): f32 {
  const next = vertex.next;
  // Rounding must not carry it past the segment's ends, where no cell would be cleared.
  return least(most(vertex.x, next.x), most(least(vertex.x, next.x), vertex.xAt(y)));
}

/** Where a chain is at `y`, which must not be above `start` or below its end. */
// @inline
export function chainXAt(start: Vertex, y: f32): f32 {
  let vertex = start;
  while (vertex.next.y < y) vertex = vertex.next;
  return segmentXAt(vertex, y);
}

/** `sign` is 1 if it opens the fill, and -1 if it closes it. Gives the segment on which it ends. */
// @inline
function walk(start: Vertex, fromX: f32, from: f32, toX: f32, to: f32, sign: f32): Vertex {
  let vertex = start;
  let x = fromX;
  let y = from;
  while (vertex.next.y < to) {
    vertex = vertex.next;
    addToRow(x, vertex.x, (vertex.y - y) * sign);
    x = vertex.x;
    y = vertex.y;
  }
  addToRow(x, toX, (to - y) * sign);
  return vertex;
}

/** Adds all of the chain that lies in the row, from `top` to `bottom`, and moves it on. */
// @inline
export function sweepChain(chain: Chain, top: f32, bottom: f32, sign: f32): void {
  chain.cursor = walk(chain.cursor, chain.x, top, chain.exitX, bottom, sign);
  chain.x = chain.exitX;
}

export function addStretchToRow(start: Vertex, from: f32, to: f32, sign: f32): void {
  walk(start, segmentXAt(start, from), from, chainXAt(start, to), to, sign);
}
