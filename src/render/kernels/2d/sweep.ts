// Fills a shape of any size row by row. In each row, chains whose x ranges touch form a cluster, and between clusters
// the winding number is known. A lone chain opens the fill, closes it, or does neither, and adds its area with that
// sign. A larger cluster is untangled, and a crowd is sampled on sub-scanlines.

import { scissor } from '../bands/draw';
import { recordRun } from '../bands/record';
import { least, most, truncate } from '../lanes';
import { allocate, allocateZeroed } from '../memory';
import { payloadAt, putEntry, sortEntries } from '../sort';
import { addUpright, flushCells, flushCellsToRows } from './cells';
import { type Chain, chainAt, filled, outline } from './chains';
import { SAMPLES, sampleCrowd } from './crowd';
import { chainXAt, rowCells, segmentXAt, sweepChain } from './row';
import { addStrand, MOST_STRANDS, TO_ROW, untangle } from './untangle';

/** Fewer pixels between two clusters are quicker to paint as cells than to treat apart. */
const SHORTEST_GAP = 64;

@unmanaged
class Sweep {
  /** For each row from `firstRow`, the first chain that starts in it. */
  rowStarts: usize;
  firstRow: i32;
  endRow: i32;
  /** Sorted entries: the chains in the current row, and those on one sub-scanline. */
  active: usize;
  crossings: usize;
}
const sweeping = changetype<Sweep>(memory.data(offsetof<Sweep>(), 16));

// @inline
function listed(list: usize, index: i32): Chain {
  return changetype<Chain>(payloadAt(list, index));
}

/** The sides of a thin, slanting stroke, or of a tip: two straight pieces that span the same heights, and keep their order. */
function sweepPair(a: Chain, b: Chain, rowTop: f32, entering: i32): bool {
  const top = most(rowTop, a.top);
  const bottom = least(rowTop + 1, a.bottom);
  if (top !== most(rowTop, b.top) || bottom !== least(rowTop + 1, b.bottom) || !a.direction || !b.direction)
    return false;
  if (a.cursor.next.y < bottom || b.cursor.next.y < bottom) return false;
  const lead = a.x - b.x + (a.exitX - b.exitX);
  if (lead === 0 || (a.x - b.x) * (a.exitX - b.exitX) < 0) return false;
  const left = lead < 0 ? a : b;
  const right = lead < 0 ? b : a;
  const between = entering + left.direction;
  sweepChain(left, top, bottom, filled(between) - filled(entering));
  sweepChain(right, top, bottom, filled(between + right.direction) - filled(between));
  return true;
}

function sweepSubScanlines(start: i32, end: i32, rowTop: f32, entering: i32): void {
  for (let line = 0; line < SAMPLES; line++) {
    const y = rowTop + (f32(line) + 0.5) / f32(SAMPLES);
    let count = 0;
    for (let i = start; i < end; i++) {
      const chain = listed(sweeping.active, i);
      if (chain.top <= y && y < chain.bottom)
        putEntry(sweeping.crossings, count++, chainXAt(chain.cursor, y), changetype<usize>(chain));
    }
    sortEntries(sweeping.crossings, count);
    let winding = entering;
    for (let i = 0; i < count; i++) {
      const direction = listed(sweeping.crossings, i).direction;
      const change = filled(winding + direction) - filled(winding);
      if (change !== 0) addUpright(rowCells, load<f32>(sweeping.crossings + (i << 3), 4), change / f32(SAMPLES));
      winding += direction;
    }
  }
}

function sweepCluster(start: i32, end: i32, maxX: f32, rowTop: f32, entering: i32): void {
  const left = truncate(minXAt(start));
  if (end - start > max(MOST_STRANDS, (truncate(maxX) - left) >> 2))
    sampleCrowd(sweeping.active, start, end, left, truncate(maxX), rowTop, entering);
  else if (end - start > MOST_STRANDS) sweepSubScanlines(start, end, rowTop, entering);
  else {
    for (let i = start; i < end; i++) addStrand(listed(sweeping.active, i), rowTop, rowTop + 1);
    untangle(entering, TO_ROW);
  }
  for (let i = start; i < end; i++) {
    const chain = listed(sweeping.active, i);
    if (chain.bottom <= rowTop + 1) continue;
    chain.x = chain.exitX;
    chain.cursor = chain.cursor.segmentBelow(rowTop + 1);
  }
}

/** Finds the chain's x range in the row, and files it in the active list under the left end. */
// @inline
function enterRow(chain: Chain, index: i32, rowBottom: f32): void {
  let minX = chain.x;
  if (chain.direction !== 0) {
    const bottom = least(rowBottom, chain.bottom);
    let maxX = minX;
    let vertex = chain.cursor;
    while (vertex.next.y < bottom) {
      vertex = vertex.next;
      minX = least(minX, vertex.x);
      maxX = most(maxX, vertex.x);
    }
    const exitX = vertex.next.y === bottom ? vertex.next.x : segmentXAt(vertex, bottom);
    minX = least(minX, exitX);
    chain.exitX = exitX;
    chain.maxX = most(maxX, exitX);
  }
  putEntry(sweeping.active, index, minX, changetype<usize>(chain));
}

// @inline
function minXAt(index: i32): f32 {
  return load<f32>(sweeping.active + (index << 3), 4);
}

/** How many rows from this one have the same coverage, since all their edges are upright. */
function rowsAlike(row: i32, count: i32): i32 {
  let end = sweeping.endRow;
  for (let i = 0; i < count; i++) {
    const chain = listed(sweeping.active, i);
    if (chain.direction === 0 || chain.top > f32(row)) return 1;
    const vertex = chain.cursor.segmentBelow(f32(row));
    if (vertex.x !== vertex.next.x) return 1;
    end = min(end, truncate(vertex.next.y));
  }
  let next = row + 1;
  while (next < end && !load<usize>(sweeping.rowStarts + ((next - sweeping.firstRow) << 2))) next++;
  return next - row;
}

function sweepRows(row: i32, rows: i32, count: i32): void {
  const y = scissor.top + row;
  const top = f32(row);
  let winding = 0;
  let spanStart = truncate(minXAt(0));
  let spanBase: f32 = 0;
  for (let start = 0; start < count; ) {
    const lead = listed(sweeping.active, start);
    let maxX = lead.maxX;
    let leaving = winding + (lead.top <= top ? lead.direction : 0);
    let end = start + 1;
    for (; end < count && minXAt(end) <= maxX; end++) {
      const chain = listed(sweeping.active, end);
      maxX = most(maxX, chain.maxX);
      if (chain.top <= top) leaving += chain.direction;
    }
    if (end - start === 1 && lead.direction !== 0) sweepChain(lead, top, top + 1, filled(leaving) - filled(winding));
    else if (end - start !== 2 || !sweepPair(lead, listed(sweeping.active, start + 1), top, winding))
      sweepCluster(start, end, maxX, top, winding);
    winding = leaving;
    start = end;

    // Cells go four at a time.
    const spanEnd = spanStart + ((truncate(maxX) + 2 - spanStart + 3) & ~3);
    const nextStart = start < count ? truncate(minXAt(start)) : i32.MAX_VALUE;
    if (nextStart < spanEnd + SHORTEST_GAP) continue;
    if (rows > 1) flushCellsToRows(rowCells + (spanStart << 2), spanStart, spanEnd, y, rows, spanBase);
    else flushCells(rowCells + (spanStart << 2), spanStart, spanEnd, y, spanBase);
    spanBase = filled(winding);
    if (spanBase !== 0 && start < count)
      for (let i = 0; i < rows; i++) recordRun(scissor.left + spanEnd, y + i, nextStart - spanEnd);
    spanStart = nextStart;
  }
}

function sortChainsIntoRows(): void {
  let top: f32 = chainAt(0).top;
  let bottom: f32 = 0;
  for (let i = 0; i < outline.chainCount; i++) {
    top = least(top, chainAt(i).top);
    bottom = most(bottom, chainAt(i).bottom);
  }
  sweeping.firstRow = truncate(top);
  sweeping.endRow = max(sweeping.firstRow, i32(Mathf.ceil(bottom)));
  sweeping.rowStarts = allocateZeroed((sweeping.endRow - sweeping.firstRow) * 4);
  for (let i = 0; i < outline.chainCount; i++) {
    const slot = sweeping.rowStarts + ((truncate(chainAt(i).top) - sweeping.firstRow) << 2);
    chainAt(i).sibling = load<usize>(slot);
    store<Chain>(slot, chainAt(i));
  }
}

/** There must be a chain. */
export function sweep(): void {
  sortChainsIntoRows();
  sweeping.active = allocate(f64(outline.chainCount) * 16);
  sweeping.crossings = allocate(f64(outline.chainCount) * 16);
  let count = 0;
  for (let row = sweeping.firstRow; row < sweeping.endRow; row++) {
    const previous = count;
    count = 0;
    for (let i = 0; i < previous; i++) {
      const chain = listed(sweeping.active, i);
      if (chain.bottom > f32(row)) enterRow(chain, count++, f32(row + 1));
    }
    for (
      let at = load<usize>(sweeping.rowStarts + ((row - sweeping.firstRow) << 2));
      at;
      at = changetype<Chain>(at).sibling
    ) {
      enterRow(changetype<Chain>(at), count++, f32(row + 1));
    }
    sortEntries(sweeping.active, count);
    if (!count) continue;
    const rows = listed(sweeping.active, 0).x === listed(sweeping.active, 0).exitX ? rowsAlike(row, count) : 1;
    sweepRows(row, rows, count);
    row += rows - 1;
  }
}
