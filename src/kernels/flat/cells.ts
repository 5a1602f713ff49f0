// One row of cells. Each holds the change in covered area from the pixel on its left, so a running sum is coverage.
import { add, all, allW, least, most, mul, roundToInt, saturate, truncate } from '../lanes';
import type { Chain } from './chains';
import { paintCovered, scissorLeft } from './span';

/** Wider than any target, shadow margins included. The cells are zero between rows. */
const MOST_CELLS = 65536 + 16;
const cells = memory.data(MOST_CELLS * 4, 16);
const coverages = memory.data(MOST_CELLS * 4, 16);

// @inline
function bump(cell: usize, amount: f32): void {
  store<f32>(cell, load<f32>(cell) + amount);
}

/** Adds the area to the right of an upright edge. */
// @inline
export function addUpright(x: f32, height: f32): void {
  const column = truncate(x);
  const spill = height * (x - f32(column));
  bump(cells + (column << 2), height - spill);
  bump(cells + (column << 2) + 4, spill);
}

/** Adds the area to the right of an edge that spans `height` of the row; a negative height takes it away. */
// @inline
function addEdge(x0: f32, x1: f32, height: f32): void {
  const left = least(x0, x1);
  const right = most(x0, x1);
  const firstColumn = truncate(left);
  const firstBorder = f32(firstColumn + 1);
  if (right <= firstBorder) addUpright((left + right) * 0.5, height);
  else {
    const lastColumn = truncate(right);
    const rise = height / (right - left);
    const head = firstBorder - left;
    const tail = right - f32(lastColumn);
    let cell = cells + (firstColumn << 2);
    const headArea = rise * head * head * 0.5;
    bump(cell, headArea);
    let carried = rise * head - headArea;
    for (cell += 4; cell < cells + (lastColumn << 2); cell += 4) {
      bump(cell, carried + 0.5 * rise);
      carried = 0.5 * rise;
    }
    const tailArea = rise * tail * tail * 0.5;
    bump(cell, carried + rise * tail - tailArea);
    bump(cell + 4, tailArea);
  }
}

/** Where the chain is at `y`, which must not be above its cursor or below its end. */
// @inline
export function chainXAt(chain: Chain, y: f32): f32 {
  let vertex = chain.cursor;
  while (vertex.next.y < y) vertex = vertex.next;
  const next = vertex.next;
  // Rounding must not carry it past the segment's ends, where no cell would be cleared.
  return least(most(vertex.x, next.x), most(least(vertex.x, next.x), vertex.x + (y - vertex.y) * vertex.slope));
}

/** Moves the chain from `top` to `bottom`, where it is at `exitX`. `sign` is 1 if it opens the fill, -1 if it closes it. */
// @inline
export function sweepChain(chain: Chain, top: f32, bottom: f32, sign: f32): void {
  let vertex = chain.cursor;
  let x = chain.x;
  let y = top;
  while (vertex.next.y < bottom) {
    vertex = vertex.next;
    addEdge(x, vertex.x, (vertex.y - y) * sign);
    x = vertex.x;
    y = vertex.y;
  }
  addEdge(x, chain.exitX, (bottom - y) * sign);
  chain.cursor = vertex;
  chain.x = chain.exitX;
}

/** Paints the cells from `start` to before `end`, and clears them. `base` is the coverage on their left. */
// @inline
export function flushCells(start: i32, end: i32, limit: i32, y: i32, base: f32): void {
  const zero = all(0);
  let carry = all(base);
  let to = coverages;
  for (let cell = cells + (start << 2); cell < cells + (end << 2); cell += 16, to += 16) {
    let sum = v128.load(cell);
    v128.store(cell, zero);
    sum = add(sum, v128.shuffle<f32>(zero, sum, 3, 4, 5, 6));
    sum = add(add(sum, v128.shuffle<f32>(zero, sum, 2, 3, 4, 5)), carry);
    carry = allW(sum);
    v128.store(to, roundToInt(mul(saturate(sum), all(255))));
  }
  paintCovered(scissorLeft + start, y, min(end, limit) - start, coverages);
}
