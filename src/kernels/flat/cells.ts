// One row of cells. Each holds the change in covered area from the pixel on its left, so a running sum is coverage.
import { add, all, allW, div, first, least, most, mul, roundToInt, saturate, scale, sub, truncate } from '../lanes';
import type { Chain, Vertex } from './chains';
import { LONGEST_ROW, nextCoverages, scissorLeft, submitCoverages } from './span';

/** The cells are zero between rows. */

const cells = memory.data(LONGEST_ROW * 4, 16);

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

function addLongEdge(left: f32, right: f32, height: f32): void {
  const firstColumn = truncate(left);
  const lastColumn = truncate(right);
  const rise = height / (right - left);
  const head = f32(firstColumn + 1) - left;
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

/** Each lane less the one before it. */
// @inline
function differences(values: v128): v128 {
  return sub(values, v128.shuffle<f32>(all(0), values, 3, 4, 5, 6));
}

/** Adds the area to the right of an edge that spans `height` of the row; a negative height takes it away. */
// @inline
function addEdge(x0: f32, x1: f32, height: f32): void {
  const left = f32x4.pmin(all(x0), all(x1));
  const right = f32x4.pmax(all(x0), all(x1));
  const column = f32x4.floor(left);
  const reach = sub(right, column);
  if (first(reach) > 3) {
    addLongEdge(first(left), first(right), height);
    return;
  }
  // The area between the edge and each of the next four pixel borders, whose second differences are the cells.
  const toBorder = add(sub(column, left), f32x4(1, 2, 3, 4));
  const width = f32x4.pmax(all(1e-9), sub(right, left));
  const passed = f32x4.pmin(width, toBorder);
  const area = mul(mul(passed, div(all(height), width)), sub(toBorder, scale(passed, 0.5)));
  // Rounding must leave nothing in a cell past the edge, where none would be cleared.
  const amounts = v128.and(differences(differences(area)), f32x4.gt(reach, f32x4(-1, -1, 1, 2)));
  const cell = cells + (i32x4.extract_lane(roundToInt(column), 0) << 2);
  v128.store(cell, add(v128.load(cell), amounts));
}

// @inline
export function segmentXAt(vertex: Vertex, y: f32): f32 {
  const next = vertex.next;
  // Rounding must not carry it past the segment's ends, where no cell would be cleared.
  return least(most(vertex.x, next.x), most(least(vertex.x, next.x), vertex.x + (y - vertex.y) * vertex.slope));
}

/** Where the chain is at `y`, which must not be above its cursor or below its end. */
// @inline
export function chainXAt(chain: Chain, y: f32): f32 {
  let vertex = chain.cursor;
  while (vertex.next.y < y) vertex = vertex.next;
  return segmentXAt(vertex, y);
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

/** Paints the cells from `start` to before `end` into `rows` rows, and clears them. `base` is the coverage on their left. */
// @inline
export function flushCells(start: i32, end: i32, limit: i32, y: i32, rows: i32, base: f32): void {
  const zero = all(0);
  let carry = all(base);
  let to = nextCoverages();
  for (let cell = cells + (start << 2); cell < cells + (end << 2); cell += 16, to += 16) {
    let sum = v128.load(cell);
    v128.store(cell, zero);
    sum = add(sum, v128.shuffle<f32>(zero, sum, 3, 4, 5, 6));
    sum = add(add(sum, v128.shuffle<f32>(zero, sum, 2, 3, 4, 5)), carry);
    carry = allW(sum);
    v128.store(to, roundToInt(mul(saturate(sum), all(255))));
  }
  submitCoverages(scissorLeft + start, y, rows, min(end, limit) - start);
}
