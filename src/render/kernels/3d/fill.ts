// Fills a triangle of any size row by row, with exact edges and the top-left rule, so that neighbours leave no crack.
import { Sink, SUBPIXELS } from '../constants';
import { add, all, allY, first, mul, scale, truncate } from '../lanes';
import { keepNearest, pixelAt, plot, tile } from './samples';

@unmanaged
class TriangleList {
  /** Ten doubles for each triangle: its id, and the x, y and depth of its corners, clockwise on the screen. */
  address: usize;
  capacity: i32;
  count: i32;
}
const triangleList = changetype<TriangleList>(memory.data(offsetof<TriangleList>(), 16));

export function beginList(address: usize, capacity: i32): void {
  triangleList.address = address;
  triangleList.capacity = capacity;
  triangleList.count = 0;
}

/** It may be more than the capacity. */
export function listedCount(): i32 {
  return triangleList.count;
}

function listCorner(at: usize, x: i32, y: i32, z: f32): void {
  store<f64>(at, f64(x) / SUBPIXELS);
  store<f64>(at, f64(y) / SUBPIXELS, 8);
  store<f64>(at, z, 16);
}

/** Where, in pixels, an edge crosses the row of each of the four samples. It is exact enough to round. */
@unmanaged
class Border {
  firstPair: v128;
  secondPair: v128;
  perRow: v128;
}

/** Two on the left, and then two on the right. */
const borders = memory.data(4 * 48, 16);

@unmanaged
class BorderCounts {
  left: i32;
  right: i32;
}
const borderCounts = changetype<BorderCounts>(memory.data(offsetof<BorderCounts>(), 16));

// @inline
function borderAt(index: i32): Border {
  return changetype<Border>(borders + index * 48);
}

function addBorder(x: i32, y: i32, dx: i32, dy: i32): void {
  // Samples on an edge belong to the triangle only if it is a top or a left one. The half keeps ties from rounding.
  const tieBreak: f64 = dy > 0 || (dy === 0 && dx < 0) ? -0.5 : 0.5;
  const atOrigin = f64x2.splat(f64(dy) * f64(x) - f64(dx) * f64(y) + tieBreak);
  const inPixel = i32x4.sub(i32x4.mul(i32x4.splat(dx), tile.sampleY), i32x4.mul(i32x4.splat(dy), tile.sampleX));
  // A level edge gives a huge bound of the right sign.
  const inverse = f64x2.splat(dy === 0 ? 65536 : 1 / (f64(dy) * SUBPIXELS));
  const isLeft = dy < 0;
  const border = borderAt(isLeft ? borderCounts.left++ : 2 + borderCounts.right++);
  border.firstPair = f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(inPixel), atOrigin), inverse);
  const swapped = v128.shuffle<i32>(inPixel, inPixel, 2, 3, 2, 3);
  border.secondPair = f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(swapped), atOrigin), inverse);
  border.perRow = f64x2.mul(f64x2.splat(f64(dx) * SUBPIXELS), inverse);
}

/** For each sample of the row, the last pixel that is left of the border. */
// @inline
function pixelsBefore(index: i32, row: v128): v128 {
  const border = borderAt(index);
  const shift = f64x2.mul(border.perRow, row);
  const low = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.add(border.firstPair, shift)));
  return v128.shuffle<u64>(low, f32x4.demote_f64x2_zero(f64x2.floor(f64x2.add(border.secondPair, shift))), 0, 2);
}

// @inline
function fillRows(id: i32, top: i32, bottom: i32, atOrigin: f64, perX: f64, perY: f64, isOpaque: bool): void {
  const ids = i32x4.splat(id);
  const slope = all(f32(perX));
  const inPixel = add(mul(tile.offsetX, slope), scale(tile.offsetY, f32(perY)));
  const lastPixel = all(f32(tile.width - 1));
  for (let y = top; y <= bottom; y++) {
    const row = f64x2.splat(f64(y));
    const third = pixelsBefore(borderCounts.left === 2 ? 1 : 3, row);
    let from = f32x4.pmax(all(-1), pixelsBefore(0, row));
    let to = f32x4.pmin(lastPixel, pixelsBefore(2, row));
    if (borderCounts.left === 2) from = f32x4.pmax(from, third);
    else to = f32x4.pmin(to, third);
    const isUsed = f32x4.lt(from, to);
    if (!v128.any_true(isUsed)) continue;
    const lows = v128.bitselect(from, lastPixel, isUsed);
    const highs = f32x4.neg(v128.and(to, isUsed));
    let ends = f32x4.pmin(v128.shuffle<f32>(lows, highs, 0, 4, 1, 5), v128.shuffle<f32>(lows, highs, 2, 6, 3, 7));
    ends = f32x4.pmin(ends, v128.shuffle<f32>(ends, ends, 2, 3, 0, 1));
    const left = truncate(first(ends)) + 1;
    const last = pixelAt(-truncate(first(allY(ends))), y);
    const base = add(all(f32(atOrigin + perX * f64(left) + perY * f64(y))), inPixel);
    from = f32x4.sub(from, all(f32(left)));
    to = f32x4.sub(to, all(f32(left)));
    let x = all(0);
    for (let pixel = pixelAt(left, y); pixel <= last; pixel += 32) {
      const outside = v128.or(f32x4.le(x, from), f32x4.gt(x, to));
      if (isOpaque) keepNearest(pixel, v128.or(add(base, mul(x, slope)), outside), ids);
      else plot(pixel, v128.not(outside), add(base, mul(x, slope)), ids);
      x = add(x, all(1));
    }
  }
}

function fillRowsWithFragments(id: i32, top: i32, bottom: i32, atOrigin: f64, perX: f64, perY: f64): void {
  fillRows(id, top, bottom, atOrigin, perX, perY, false);
}

/** Corners are in subpixels, and clockwise on the screen; any other triangle covers nothing. */
export function fillTriangle(
  id: i32,
  x0: i32,
  y0: i32,
  z0: f32,
  x1: i32,
  y1: i32,
  z1: f32,
  x2: i32,
  y2: i32,
  z2: f32,
): void {
  const area = i64(x1 - x0) * i64(y2 - y0) - i64(x2 - x0) * i64(y1 - y0);
  if (area <= 0) return;
  if (tile.sink === Sink.List) {
    if (triangleList.count++ >= triangleList.capacity) return;
    const at = triangleList.address + (triangleList.count - 1) * 80;
    store<f64>(at, id);
    listCorner(at + 8, x0, y0, z0);
    listCorner(at + 32, x1, y1, z1);
    listCorner(at + 56, x2, y2, z2);
    return;
  }
  borderCounts.left = 0;
  borderCounts.right = 0;
  addBorder(x0, y0, x1 - x0, y1 - y0);
  addBorder(x1, y1, x2 - x1, y2 - y1);
  addBorder(x2, y2, x0 - x2, y0 - y2);
  const top = max(min(min(y0, y1), y2) >> 8, 0);
  const bottom = min(max(max(y0, y1), y2) >> 8, tile.height - 1);
  const perX = ((f64(z1) - z0) * f64(y2 - y0) - (f64(z2) - z0) * f64(y1 - y0)) / f64(area);
  const perY = ((f64(z2) - z0) * f64(x1 - x0) - (f64(z1) - z0) * f64(x2 - x0)) / f64(area);
  const atOrigin = f64(z0) - perX * f64(x0) - perY * f64(y0);
  if (tile.sink === Sink.Depth) fillRows(id, top, bottom, atOrigin, perX * SUBPIXELS, perY * SUBPIXELS, true);
  else fillRowsWithFragments(id, top, bottom, atOrigin, perX * SUBPIXELS, perY * SUBPIXELS);
}
