// Fills the triangles of a packet by testing samples against their edges: all those in the box of a narrow triangle, and
// in a wider one only those in the span of each row.
import { Sink } from '../constants';
import { add, all, div, mul, roundToInt, sub } from '../lanes';
import { edgeAt, type Planes, planes, setUpPlanes, spread } from './planes';
import { keepNearest, plot, tile } from './samples';

/** Wider boxes have so many blank pixels that it pays to find the spans. */
const WIDEST_BOX = 8;

/** For four rows at a time: the first and the last pixel of each, where the first is in the box, and its rise. */
const spans = memory.data(32 * 64, 16);
const prefetched = memory.data(4);

// @inline
function testPixel(pixel: usize, edge0: v128, edge1: v128, edge2: v128, depth: v128, ids: v128, isOpaque: bool): void {
  const shown = i32x4.min_s(i32x4.min_s(edge0, edge1), i32x4.min_s(edge2, depth));
  if (isOpaque) keepNearest(pixel, shown, ids);
  else plot(pixel, i32x4.gt_s(shown, i32x4.splat(0)), shown, ids);
}

/** The edges and the rise are those of the first pixel. */
// @inline
function searchRow(
  first: usize,
  last: usize,
  start0: v128,
  start1: v128,
  start2: v128,
  startRise: v128,
  step0: v128,
  step1: v128,
  step2: v128,
  riseStep: v128,
  base: v128,
  ids: v128,
  isOpaque: bool,
): void {
  let edge0 = start0;
  let edge1 = start1;
  let edge2 = start2;
  let rise = startRise;
  let pixel = first;
  do {
    testPixel(pixel, edge0, edge1, edge2, add(base, rise), ids, isOpaque);
    edge0 = i32x4.add(edge0, step0);
    edge1 = i32x4.add(edge1, step1);
    edge2 = i32x4.add(edge2, step2);
    rise = add(rise, riseStep);
    pixel += 32;
  } while (pixel <= last);
}

// @inline
function riseAtSamples(own: usize): v128 {
  const across = mul(spread(own, offsetof<Planes>('riseAcross')), tile.offsetX);
  return add(
    spread(own, offsetof<Planes>('rise')),
    add(across, mul(spread(own, offsetof<Planes>('riseDown')), tile.offsetY)),
  );
}

function searchBoxes(lanes: i32, firstId: i32): void {
  const rowBytes = tile.width << 5;
  for (let waiting = lanes; waiting; waiting &= waiting - 1) {
    const own = changetype<usize>(planes) + (ctz(waiting) << 2);
    const ids = i32x4.splat(firstId + ctz(waiting));
    const boxBytes = load<i32>(own, offsetof<Planes>('moreColumns')) << 5;
    const step0 = spread(own, offsetof<Planes>('across0'));
    const step1 = spread(own, offsetof<Planes>('across1'));
    const step2 = spread(own, offsetof<Planes>('across2'));
    const riseStep = spread(own, offsetof<Planes>('riseAcross'));
    const base = spread(own, offsetof<Planes>('base'));
    const places = tile.samplePlaces;
    let row0 = edgeAt(own, 0, places);
    let row1 = edgeAt(own, 1, places);
    let row2 = edgeAt(own, 2, places);
    let rowRise = riseAtSamples(own);
    let row = load<usize>(own, offsetof<Planes>('pixel'));
    for (let more = load<i32>(own, offsetof<Planes>('moreRows')); ; more--) {
      searchRow(row, row + boxBytes, row0, row1, row2, rowRise, step0, step1, step2, riseStep, base, ids, true);
      if (!more) break;
      row0 = i32x4.add(row0, spread(own, offsetof<Planes>('down0')));
      row1 = i32x4.add(row1, spread(own, offsetof<Planes>('down1')));
      row2 = i32x4.add(row2, spread(own, offsetof<Planes>('down2')));
      rowRise = add(rowRise, spread(own, offsetof<Planes>('riseDown')));
      row += rowBytes;
    }
  }
}

/** For each edge, and each triangle: how far outside it the first row's end pixel is at least, and 1 over its step. */
const outsides = memory.data(6 * 16, 16);

// @inline
function measureOutside(edge: usize): void {
  const at = changetype<usize>(planes) + edge * 16;
  const across = v128.load(at, offsetof<Planes>('across0'));
  const down = v128.load(at, offsetof<Planes>('down0'));
  const zero = i32x4.splat(0);
  const inward = i32x4.add(i32x4.min_s(across, zero), i32x4.min_s(down, zero));
  const margin = i32x4.mul(i32x4.shr_s(i32x4.add(i32x4.abs(across), i32x4.abs(down)), 8), tile.sampleMargin);
  const atEnd = i32x4.add(v128.load(at), i32x4.mul(i32x4.max_s(across, zero), planes.moreColumns));
  v128.store(outsides + edge * 16, i32x4.sub(i32x4.add(atEnd, i32x4.add(inward, margin)), i32x4.splat(i32.MAX_VALUE)));
  v128.store(
    outsides + edge * 16,
    div(all(0.99999), f32x4.convert_i32x4_s(i32x4.sub(across, i32x4.eq(across, zero)))),
    48,
  );
}

/** How many pixels an edge shuts out of each of four rows: from the right if it is positive, and else from the left. */
// @inline
function insetBy(edge: usize, lane: usize, rows: v128): v128 {
  const down = spread(changetype<usize>(planes) + lane, offsetof<Planes>('down0') + edge * 16);
  const outside = i32x4.max_s(i32x4.splat(0), i32x4.add(spread(outsides + lane, edge * 16), i32x4.mul(down, rows)));
  return mul(f32x4.convert_i32x4_s(outside), spread(outsides + lane, 48 + edge * 16));
}

/** It also reads the end of each span, so that the waits for them overlap. */
// @inline
function findSpans(lane: usize): void {
  const own = changetype<usize>(planes) + lane;
  const moreRows = spread(own, offsetof<Planes>('moreRows'));
  const moreColumns = f32x4.convert_i32x4_s(spread(own, offsetof<Planes>('moreColumns')));
  let rows = i32x4(0, 1, 2, 3);
  let bits = 0;
  for (let to = spans, end = spans + (i32x4.extract_lane(moreRows, 0) << 4); to <= end; to += 64) {
    const inBox = i32x4.min_s(rows, moreRows);
    const a = insetBy(0, lane, inBox);
    const b = insetBy(1, lane, inBox);
    const c = insetBy(2, lane, inBox);
    const left = f32x4.pmin(moreColumns, f32x4.ceil(sub(all(0), f32x4.pmin(f32x4.pmin(a, all(0)), f32x4.pmin(b, c)))));
    const right = f32x4.pmax(left, f32x4.floor(sub(moreColumns, f32x4.pmax(f32x4.pmax(a, all(0)), f32x4.pmax(b, c)))));
    const row = i32x4.add(spread(own, offsetof<Planes>('pixel')), i32x4.mul(inBox, i32x4.splat(tile.width << 5)));
    const columns = roundToInt(left);
    v128.store(to, i32x4.add(row, i32x4.shl(columns, 5)));
    v128.store(to, i32x4.add(row, i32x4.shl(roundToInt(right), 5)), 16);
    v128.store(to, v128.or(i32x4.shl(columns, 8), i32x4.shl(inBox, 24)), 32);
    const down = mul(f32x4.convert_i32x4_s(inBox), spread(own, offsetof<Planes>('riseDown')));
    v128.store(to, add(mul(left, spread(own, offsetof<Planes>('riseAcross'))), down), 48);
    bits |= load<i32>(load<usize>(to, 16)) | load<i32>(load<usize>(to, 20));
    bits |= load<i32>(load<usize>(to, 24)) | load<i32>(load<usize>(to, 28));
    rows = i32x4.add(rows, i32x4.splat(4));
  }
  store<i32>(prefetched, bits);
}

// @inline
function searchSpans(lanes: i32, firstId: i32, isOpaque: bool): void {
  measureOutside(0);
  measureOutside(1);
  measureOutside(2);
  for (let waiting = lanes; waiting; waiting &= waiting - 1) {
    findSpans(ctz(waiting) << 2);
    const own = changetype<usize>(planes) + (ctz(waiting) << 2);
    const ids = i32x4.splat(firstId + ctz(waiting));
    const step0 = spread(own, offsetof<Planes>('across0'));
    const step1 = spread(own, offsetof<Planes>('across1'));
    const step2 = spread(own, offsetof<Planes>('across2'));
    const riseStep = spread(own, offsetof<Planes>('riseAcross'));
    const base = spread(own, offsetof<Planes>('base'));
    const rise = riseAtSamples(own);
    for (let row = 0, last = load<i32>(own, offsetof<Planes>('moreRows')); row <= last; row++) {
      const span = spans + ((row & ~3) << 4) + ((row & 3) << 2);
      const places = i32x4.add(v128.load32_splat(span + 32), tile.samplePlaces);
      searchRow(
        load<usize>(span),
        load<usize>(span, 16),
        edgeAt(own, 0, places),
        edgeAt(own, 1, places),
        edgeAt(own, 2, places),
        add(rise, v128.load32_splat(span + 48)),
        step0,
        step1,
        step2,
        riseStep,
        base,
        ids,
        isOpaque,
      );
    }
  }
}

function searchSpansForDepths(lanes: i32, firstId: i32): void {
  searchSpans(lanes, firstId, true);
}

function searchSpansForFragments(lanes: i32, firstId: i32): void {
  searchSpans(lanes, firstId, false);
}

/** Fills these lanes of the packet, whichever way they face. */
export function fillBoxes(lanes: i32, firstId: i32): void {
  const withArea = lanes & setUpPlanes();
  if (tile.sink !== Sink.Depth) searchSpansForFragments(withArea, firstId);
  else if (withArea & i32x4.bitmask(i32x4.ge_s(planes.moreColumns, i32x4.splat(WIDEST_BOX))))
    searchSpansForDepths(withArea, firstId);
  else searchBoxes(withArea, firstId);
}
