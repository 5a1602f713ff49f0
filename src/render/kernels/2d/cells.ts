// A row of cells is floats. Each holds the change in covered area from the pixel on its left, so a running sum is coverage.

import { scissor } from '../bands/draw';
import { bandFor, writeGroup } from '../bands/record';
import { ENTRY_BYTES, LONGEST_ROW, Op, recording, within } from '../bands/recording';
import { add, all, allW, div, first, mul, roundToInt, saturate, scale, sub, truncate } from '../lanes';

// @inline
function bump(cell: usize, amount: f32): void {
  store<f32>(cell, load<f32>(cell) + amount);
}

/** Adds the area to the right of an upright edge. */
// @inline
export function addUpright(cells: usize, x: f32, height: f32): void {
  const column = truncate(x);
  const spill = height * (x - f32(column));
  bump(cells + (column << 2), height - spill);
  bump(cells + (column << 2) + 4, spill);
}

// @inline
function addLongEdge(cells: usize, left: f32, right: f32, height: f32): void {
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

/**
 * Adds the area to the right of an edge that spans `height` of the row; a negative height takes it away. Each vector
 * holds one number in all its lanes. Gives the first column.
 */
// @inline
export function addEdge(cells: usize, left: v128, right: v128, height: v128): i32 {
  const column = f32x4.floor(left);
  const index = i32x4.extract_lane(roundToInt(column), 0);
  const reach = sub(right, column);
  if (first(reach) > 3) {
    addLongEdge(cells, first(left), first(right), first(height));
    return index;
  }
  // The area between the edge and each of the next four pixel borders, whose second differences are the cells.
  const toBorder = add(sub(column, left), f32x4(1, 2, 3, 4));
  const width = f32x4.pmax(all(1e-9), sub(right, left));
  const passed = f32x4.pmin(width, toBorder);
  const area = mul(mul(passed, div(height, width)), sub(toBorder, scale(passed, 0.5)));
  // Rounding must leave nothing in a cell past the edge, where none would be cleared.
  const amounts = v128.and(differences(differences(area)), f32x4.gt(reach, f32x4(-1, -1, 1, 2)));
  const cell = cells + (index << 2);
  v128.store(cell, add(v128.load(cell), amounts));
  return index;
}

/** Sums four cells onto the coverage on their left, which is in every lane of `carry`, and clears them. */
// @inline
function sumCells(cell: usize, carry: v128): v128 {
  const zero = all(0);
  let sum = v128.load(cell);
  v128.store(cell, zero);
  sum = add(sum, v128.shuffle<f32>(zero, sum, 3, 4, 5, 6));
  return add(add(sum, v128.shuffle<f32>(zero, sum, 2, 3, 4, 5)), carry);
}

// @inline
function coveragesOf(sum: v128): v128 {
  return roundToInt(mul(saturate(sum), all(255)));
}

/**
 * Records the cells from `firstCell` as row `y`, and clears them. They are the scissor box's columns from `start` to
 * before `end`, a multiple of four. `base` is the coverage on their left; that on their right is returned.
 */
// @inline
export function flushCells(firstCell: usize, start: i32, end: i32, y: i32, base: f32): f32 {
  const band = bandFor(y, (end - start) >> 2);
  const width = scissor.right - scissor.left;
  const origin = recording.placeOf(Op.Group, scissor.left, y);
  let carry = all(base);
  let to = band.end;
  let cell = firstCell;
  let x = start;
  for (const whole = min(end, width - 3); x < whole; x += 4, cell += 16) {
    const sum = sumCells(cell, carry);
    carry = allW(sum);
    to = writeGroup(to, origin + x, coveragesOf(sum));
  }
  for (; x < end; x += 4, cell += 16) {
    const sum = sumCells(cell, carry);
    carry = allW(sum);
    to = writeGroup(to, origin + x, within(coveragesOf(sum), width - x));
  }
  band.end = to;
  return first(carry);
}

const sharedGroups = memory.data(LONGEST_ROW * 2, 16);

/** The same, for several rows that are alike. */
export function flushCellsToRows(firstCell: usize, start: i32, end: i32, y: i32, rows: i32, base: f32): void {
  let carry = all(base);
  let last = sharedGroups;
  for (let x = start; x < end; x += 4) {
    const sum = sumCells(firstCell + ((x - start) << 2), carry);
    carry = allW(sum);
    last = writeGroup(last, x, within(coveragesOf(sum), scissor.right - scissor.left - x));
  }
  for (let row = y; row < y + rows && last > sharedGroups; row++) {
    const band = bandFor(row, i32(last - sharedGroups) / ENTRY_BYTES);
    const origin = u64(recording.placeOf(Op.Group, scissor.left, row));
    for (let from = sharedGroups; from < last; from += ENTRY_BYTES, band.end += ENTRY_BYTES)
      store<u64>(band.end, load<u64>(from) + origin);
  }
}
