// Exact-area coverage that also honours the fill rule.
//
// Summing signed areas is fast, but wrong wherever windings mix inside a pixel: stroke pieces that overlap, and
// self-crossings. Sub-scanlines are right, but slow and coarse. So in each row, chains whose x ranges touch form a
// cluster, and between clusters the winding number is known. A lone chain opens the fill, closes it, or does neither,
// and adds its area with that sign. A larger cluster is cut into bands in which its chains keep their order.
import { least, most, truncate } from '../lanes';
import { allocate, mark, release } from '../memory';
import { payloadAt, putEntry, sortEntries } from '../sort';
import { addUpright, chainXAt, flushCells, segmentXAt, sweepChain } from './cells';
import { buildChains, type Chain, chainCount, endRow, firstRow, rowStarts } from './chains';
import { paintQueued, paintRun, scissorLeft, scissorRight, scissorTop } from './span';

/** Bands cost the square of a cluster's size, so larger clusters are sampled on sub-scanlines. */
const CROWD = 40;
/** Fewer pixels between two clusters are quicker to paint as cells than to treat apart. */
const SHORTEST_GAP = 64;
const SUB_SCANLINES = 16;
/** The area, in pixels, by which two chains may be out of order in a band: about one level in 255. */
const SLACK: f32 = 0.02;
const THINNEST_BAND: f32 = 1.0 / 128;

/** -1 for the non-zero rule, 1 for even-odd. */
let windingMask = -1;
let active: usize = 0;
let band: usize = 0;

// @inline
function filled(winding: i32): f32 {
  return f32(i32((winding & windingMask) !== 0));
}

// @inline
function chainAt(list: usize, index: i32): Chain {
  return changetype<Chain>(payloadAt(list, index));
}

/** Sorts the band's chains at its middle, and tells whether that order also holds at its top and bottom. */
function orderBand(count: i32, top: f32, bottom: f32): bool {
  for (let i = 0; i < count; i++) {
    const chain = chainAt(band, i);
    chain.exitX = chainXAt(chain, bottom);
    putEntry(band, i, chainXAt(chain, (top + bottom) * 0.5), changetype<usize>(chain));
  }
  sortEntries(band, count);
  let overlap: f32 = 0;
  for (let i = 1; i < count; i++) {
    const left = chainAt(band, i - 1);
    const right = chainAt(band, i);
    overlap = most(overlap, most(left.x - right.x, left.exitX - right.exitX));
  }
  return overlap * (bottom - top) < SLACK || bottom - top <= THINNEST_BAND;
}

function sweepBands(start: i32, end: i32, rowTop: f32, entering: i32): void {
  for (let top = rowTop; top < rowTop + 1; ) {
    let bottom = rowTop + 1;
    let count = 0;
    for (let i = start; i < end; i++) {
      const chain = chainAt(active, i);
      if (chain.direction === 0 || chain.bottom <= top) continue;
      if (chain.top <= top) putEntry(band, count++, 0, changetype<usize>(chain));
      bottom = least(bottom, chain.top <= top ? chain.bottom : chain.top);
    }
    while (!orderBand(count, top, bottom)) bottom = (top + bottom) * 0.5;
    let winding = entering;
    for (let i = 0; i < count; i++) {
      const chain = chainAt(band, i);
      sweepChain(chain, top, bottom, filled(winding + chain.direction) - filled(winding));
      winding += chain.direction;
    }
    top = bottom;
  }
}

/** The sides of a thin, slanting stroke, or of a tip: one band will do if they span the same heights, and keep their order. */
function sweepPair(a: Chain, b: Chain, rowTop: f32, entering: i32): bool {
  const top = most(rowTop, a.top);
  const bottom = least(rowTop + 1, a.bottom);
  if (top !== most(rowTop, b.top) || bottom !== least(rowTop + 1, b.bottom) || !a.direction || !b.direction)
    return false;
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
  for (let line = 0; line < SUB_SCANLINES; line++) {
    const y = rowTop + (f32(line) + 0.5) / f32(SUB_SCANLINES);
    let count = 0;
    for (let i = start; i < end; i++) {
      const chain = chainAt(active, i);
      if (chain.top <= y && y < chain.bottom) putEntry(band, count++, chainXAt(chain, y), changetype<usize>(chain));
    }
    sortEntries(band, count);
    let winding = entering;
    for (let i = 0; i < count; i++) {
      const direction = chainAt(band, i).direction;
      const change = filled(winding + direction) - filled(winding);
      if (change !== 0) addUpright(load<f32>(band + (i << 3), 4), change / f32(SUB_SCANLINES));
      winding += direction;
    }
  }
  for (let i = start; i < end; i++) {
    const chain = chainAt(active, i);
    if (chain.bottom <= rowTop + 1) continue;
    chain.x = chain.exitX;
    while (chain.cursor.next.y < rowTop + 1) chain.cursor = chain.cursor.next;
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
  putEntry(active, index, minX, changetype<usize>(chain));
}

// @inline
function minXAt(index: i32): f32 {
  return load<f32>(active + (index << 3), 4);
}

/** How many rows from this one have the same coverage, since all their edges are upright. */
function rowsAlike(row: i32, count: i32): i32 {
  let end = endRow;
  for (let i = 0; i < count; i++) {
    const chain = chainAt(active, i);
    if (chain.direction === 0 || chain.top > f32(row)) return 1;
    let vertex = chain.cursor;
    while (vertex.next.y <= f32(row)) vertex = vertex.next;
    if (vertex.x !== vertex.next.x) return 1;
    end = min(end, truncate(vertex.next.y));
  }
  let next = row + 1;
  while (next < end && !load<usize>(rowStarts + ((next - firstRow) << 2))) next++;
  return next - row;
}

function sweepRows(row: i32, rows: i32, count: i32): void {
  const y = scissorTop + row;
  const top = f32(row);
  const width = scissorRight - scissorLeft;
  let winding = 0;
  let spanStart = truncate(minXAt(0));
  let spanBase: f32 = 0;
  for (let start = 0; start < count; ) {
    const lead = chainAt(active, start);
    let maxX = lead.maxX;
    let leaving = winding + (lead.top <= top ? lead.direction : 0);
    let end = start + 1;
    for (; end < count && minXAt(end) <= maxX; end++) {
      const chain = chainAt(active, end);
      maxX = most(maxX, chain.maxX);
      if (chain.top <= top) leaving += chain.direction;
    }
    if (end - start === 1 && lead.direction !== 0) sweepChain(lead, top, top + 1, filled(leaving) - filled(winding));
    else if (end - start > CROWD) sweepSubScanlines(start, end, top, winding);
    else if (end - start !== 2 || !sweepPair(lead, chainAt(active, start + 1), top, winding))
      sweepBands(start, end, top, winding);
    winding = leaving;
    start = end;

    // Cells go four at a time.
    const spanEnd = spanStart + ((truncate(maxX) + 2 - spanStart + 3) & ~3);
    const nextStart = start < count ? truncate(minXAt(start)) : i32.MAX_VALUE;
    if (nextStart < spanEnd + SHORTEST_GAP) continue;
    flushCells(spanStart, spanEnd, width, y, rows, spanBase);
    spanBase = filled(winding);
    if (spanBase !== 0 && start < count)
      for (let i = 0; i < rows; i++) paintRun(scissorLeft + spanEnd, y + i, nextStart - spanEnd);
    spanStart = nextStart;
  }
}

/** Fills closed contours with the current paint. */
export function fillPolygons(points: usize, ends: usize, contourCount: i32, isEvenOdd: bool): void {
  const before = mark();
  windingMask = isEvenOdd ? 1 : -1;
  buildChains(points, ends, contourCount);
  active = allocate(f64(chainCount) * 16);
  band = allocate(f64(chainCount) * 16);
  let count = 0;
  for (let row = firstRow; row < endRow; row++) {
    const previous = count;
    count = 0;
    for (let i = 0; i < previous; i++) {
      const chain = chainAt(active, i);
      if (chain.bottom > f32(row)) enterRow(chain, count++, f32(row + 1));
    }
    for (let at = load<usize>(rowStarts + ((row - firstRow) << 2)); at; at = changetype<Chain>(at).sibling) {
      enterRow(changetype<Chain>(at), count++, f32(row + 1));
    }
    sortEntries(active, count);
    if (!count) continue;
    const rows = chainAt(active, 0).x === chainAt(active, 0).exitX ? rowsAlike(row, count) : 1;
    sweepRows(row, rows, count);
    row += rows - 1;
  }
  paintQueued();
  release(before);
}
