// Cells for the whole box of a small shape, so that each stretch of its outline is added in one run with no sorting.
// Rows lie `rowBytes` apart. Each has a word with a bit for every group of four cells that may not be zero.

import { scissor } from '../bands/draw';
import { recordRun } from '../bands/record';
import { add, all, first, mul, roundToInt, sub, truncate } from '../lanes';
import { addEdge, flushCells } from './cells';
import type { Vertex } from './chains';

const MOST_GROUPS = 62;
const MOST_ROWS = 256;
/** A row with fewer blank groups than this between its edges is painted in one piece. */
const FEWEST_SKIPPED = 12;

/** Both are zero between shapes. */
const cells = memory.data(MOST_ROWS * (MOST_GROUPS + 1) * 16, 16);
const touched = memory.data(MOST_ROWS * 8, 16);
/** For each row, the y of its bottom as a float. */
const bottoms = memory.data(MOST_ROWS * 4, 16);

@unmanaged
class Patch {
  /** In pixels from the scissor box's corner. */
  left: i32;
  top: i32;
  rows: i32;
  rowBytes: i32;
}
const patch = changetype<Patch>(memory.data(offsetof<Patch>(), 16));

/** Over a box: its left, top, right and bottom. False if that is too large for it. */
export function layPatch(sides: v128): bool {
  const box = roundToInt(f32x4.floor(sides));
  patch.left = i32x4.extract_lane(box, 0);
  patch.top = i32x4.extract_lane(box, 1);
  patch.rows = i32x4.extract_lane(box, 3) + 1 - patch.top;
  const groups = ((i32x4.extract_lane(box, 2) + 2 - patch.left) >> 2) + 1;
  patch.rowBytes = (groups + 1) << 4;
  if (groups > MOST_GROUPS || patch.rows > MOST_ROWS) return false;
  for (let row = 0; row < patch.rows; row += 4)
    v128.store(bottoms + (row << 2), add(all(f32(patch.top + row)), f32x4(1, 2, 3, 4)));
  return true;
}

/** Adds a chain from `from`, on the segment that `start` begins, down to `to`. Only the loop's end is a hard branch. */
export function addStretchToPatch(start: Vertex, from: f32, to: f32, sign: f32): void {
  const origin = all(f32(patch.left));
  const end = all(to);
  const signs = all(sign);
  const zero = all(0);
  const stride = patch.rowBytes;
  let vertex = start;
  let y = all(from);
  let x = f32x4.pmax(zero, sub(all(vertex.xAt(from)), origin));
  let row = truncate(from) - patch.top;
  do {
    const at = changetype<usize>(vertex);
    const segmentBottom = v128.load32_splat(at, offsetof<Vertex>() + offsetof<Vertex>('y'));
    const nextY = f32x4.pmin(f32x4.pmin(v128.load32_splat(bottoms + (row << 2)), end), segmentBottom);
    const run = mul(sub(nextY, v128.load32_splat(at, 4)), v128.load32_splat(at, 8));
    const nextX = f32x4.pmax(zero, add(sub(v128.load32_splat(at), origin), run));
    const low = f32x4.pmin(x, nextX);
    const high = f32x4.pmax(x, nextX);
    const firstGroup = addEdge(cells + row * stride, low, high, mul(sub(nextY, y), signs)) >> 2;
    const lastGroup = (i32x4.extract_lane(roundToInt(f32x4.floor(high)), 0) + 1) >> 2;
    const word = touched + (row << 3);
    store<u64>(word, load<u64>(word) | ((u64(2) << lastGroup) - (u64(1) << firstGroup)));
    const gap = load<i32>(bottoms + (row << 2)) - vertex.next.yBits;
    row += i32(gap <= 0);
    vertex = vertex.advance(gap >= 0);
    x = nextX;
    y = nextY;
  } while (first(y) < to);
}

/** Paints and clears the groups from `start` to before `end`. Gives the coverage on their right. */
// @inline
function flushGroups(row: i32, start: i32, end: i32, base: f32): f32 {
  const cell = cells + row * patch.rowBytes + (start << 4);
  return flushCells(cell, patch.left + (start << 2), patch.left + (end << 2), scissor.top + patch.top + row, base);
}

/** A row whose edges lie far apart: between them it is blank, or full, unless a level edge cuts it. */
function recordRuns(row: i32, groups: u64): void {
  let coverage: f32 = 0;
  for (let rest = groups, start = i32(ctz(rest)); rest; ) {
    const first = i32(ctz(rest));
    const carried = rest + (u64(1) << first);
    const end = i32(ctz(carried));
    if (coverage > 0.998) {
      const x = scissor.left + patch.left + (start << 2);
      recordRun(x, scissor.top + patch.top + row, max(0, min((first - start) << 2, scissor.right - x)));
    }
    coverage = flushGroups(row, coverage > 0.998 || coverage < 0.002 ? first : start, end, coverage);
    rest &= carried;
    start = end;
  }
}

export function recordPatch(): void {
  for (let row = 0; row < patch.rows; row++) {
    const groups = load<u64>(touched + (row << 3));
    if (!groups) continue;
    store<u64>(touched + (row << 3), 0);
    const start = i32(ctz(groups));
    const end = 64 - i32(clz(groups));
    if (end - start - i32(popcnt(groups)) < FEWEST_SKIPPED) flushGroups(row, start, end, 0);
    else recordRuns(row, groups);
  }
}
