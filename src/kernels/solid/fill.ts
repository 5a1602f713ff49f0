// Finds the samples inside a triangle, with exact integer edges and the top-left rule, so that neighbours leave no crack.
import { Sink, SUBPIXELS } from '../constants';
import { add, all, mul, scale } from '../lanes';
import { pixelAt, plot, sampleX, sampleY, sink, tileHeight, tileWidth } from './samples';

/** Boxes up to this size are searched whole, and their edge functions fit in 32 bits. Larger ones are cut into spans. */
const WIDEST_BOX = 10;
const TALLEST_BOX = 64;

/** Ten doubles for each triangle: its id, and the x, y and depth of its corners, clockwise on the screen. */
let list: usize = 0;
let listCapacity = 0;
let listed = 0;

export function beginList(address: usize, capacity: i32): void {
  list = address;
  listCapacity = capacity;
  listed = 0;
}

/** It may be more than the capacity. */
export function listedCount(): i32 {
  return listed;
}

function listCorner(at: usize, x: i32, y: i32, z: f32): void {
  store<f64>(at, f64(x) / SUBPIXELS);
  store<f64>(at, f64(y) / SUBPIXELS, 8);
  store<f64>(at, z, 16);
}

/** Samples on an edge belong to the triangle only if it is a top or a left one. */
// @inline
function tieBreak(dx: i32, dy: i32): i32 {
  return i32(dy > 0) | (i32(dy === 0) & i32(dx < 0));
}

/** The edge function at the samples of the pixel that starts (x, y) subpixels from the edge's start. */
// @inline
function edgeAt(dx: i32, dy: i32, x: i32, y: i32): v128 {
  const inPixel = i32x4.sub(i32x4.mul(i32x4.splat(dx), sampleY), i32x4.mul(i32x4.splat(dy), sampleX));
  return i32x4.add(inPixel, i32x4.splat(dx * y - dy * x - tieBreak(dx, dy)));
}

/** For each sample of the row, the first or last pixel on the inner side of an edge. */
let firstInside = all(0);
let lastInside = all(0);

// @inline
function narrowSpan(dx: i32, dy: i32, x: i32, y: i32): void {
  const inPixel = i32x4.sub(i32x4.mul(i32x4.splat(dx), sampleY), i32x4.mul(i32x4.splat(dy), sampleX));
  const atPixel = f64x2.splat(f64(dx) * f64(y) - f64(dy) * f64(x) - f64(tieBreak(dx, dy)));
  // A level edge gives a huge bound of the right sign.
  const fall = f64x2.splat(dy === 0 ? 1e-9 : f64(dy) * SUBPIXELS);
  const lift = f64x2.splat(dy === 0 ? 0.5 : 0);
  const low = f64x2.div(f64x2.add(f64x2.add(f64x2.convert_low_i32x4_s(inPixel), atPixel), lift), fall);
  const high = f64x2.div(
    f64x2.add(f64x2.add(f64x2.convert_low_i32x4_s(v128.shuffle<i32>(inPixel, inPixel, 2, 3, 2, 3)), atPixel), lift),
    fall,
  );
  if (dy < 0) firstInside = f32x4.pmax(firstInside, joined(f64x2.ceil(low), f64x2.ceil(high)));
  else lastInside = f32x4.pmin(lastInside, joined(f64x2.floor(low), f64x2.floor(high)));
}

// @inline
function joined(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
}

function fillSpan(y: i32, depthAtZero: v128, depthPerPixel: f32, id: v128): void {
  const from = firstInside;
  const to = lastInside;
  const isUsed = f32x4.le(from, to);
  if (!v128.any_true(isUsed)) return;
  let lows = v128.bitselect(from, all(1e6), isUsed);
  let highs = v128.and(to, isUsed);
  lows = f32x4.pmin(lows, v128.shuffle<f32>(lows, lows, 2, 3, 0, 1));
  highs = f32x4.pmax(highs, v128.shuffle<f32>(highs, highs, 2, 3, 0, 1));
  const left = i32(min(f32x4.extract_lane(lows, 0), f32x4.extract_lane(lows, 1)));
  const right = i32(max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1)));
  let x = all(f32(left));
  for (let pixel = pixelAt(left, y), end = pixelAt(right, y); pixel <= end; pixel += 32) {
    plot(pixel, v128.and(f32x4.ge(x, from), f32x4.le(x, to)), add(depthAtZero, scale(x, depthPerPixel)), id);
    x = add(x, all(1));
  }
}

function fillBySpans(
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
  top: i32,
  bottom: i32,
): void {
  const area = f64(x1 - x0) * f64(y2 - y0) - f64(x2 - x0) * f64(y1 - y0);
  const perX = ((f64(z1) - z0) * f64(y2 - y0) - (f64(z2) - z0) * f64(y1 - y0)) / area;
  const perY = ((f64(z2) - z0) * f64(x1 - x0) - (f64(z1) - z0) * f64(x2 - x0)) / area;
  const inPixel = add(
    scale(f32x4.convert_i32x4_s(sampleX), f32(perX)),
    scale(f32x4.convert_i32x4_s(sampleY), f32(perY)),
  );
  for (let row = top; row <= bottom; row++) {
    const y = row * SUBPIXELS;
    firstInside = all(0);
    lastInside = all(f32(tileWidth - 1));
    narrowSpan(x1 - x0, y1 - y0, -x0, y - y0);
    narrowSpan(x2 - x1, y2 - y1, -x1, y - y1);
    narrowSpan(x0 - x2, y0 - y2, -x2, y - y2);
    fillSpan(
      row,
      add(all(f32(f64(z0) - perX * f64(x0) + perY * f64(y - y0))), inPixel),
      f32(perX * SUBPIXELS),
      i32x4.splat(id),
    );
  }
}

/** Corners are in subpixels, and clockwise on the screen; any other triangle covers nothing. */
// @inline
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
  if (sink === Sink.List) {
    if (listed++ >= listCapacity) return;
    const at = list + (listed - 1) * 80;
    store<f64>(at, id);
    listCorner(at + 8, x0, y0, z0);
    listCorner(at + 32, x1, y1, z1);
    listCorner(at + 56, x2, y2, z2);
    return;
  }
  // No sample lies within a 32nd of a pixel of its border.
  const firstX = (min(min(x0, x1), x2) + 7) >> 8;
  const lastX = (max(max(x0, x1), x2) - 8) >> 8;
  const firstY = (min(min(y0, y1), y2) + 7) >> 8;
  const lastY = (max(max(y0, y1), y2) - 8) >> 8;
  const top = max(firstY, 0);
  const bottom = min(lastY, tileHeight - 1);
  if (lastX - firstX >= WIDEST_BOX || lastY - firstY >= TALLEST_BOX) {
    fillBySpans(id, x0, y0, z0, x1, y1, z1, x2, y2, z2, top, bottom);
    return;
  }
  const left = max(firstX, 0);
  const rowBytes = (min(lastX, tileWidth - 1) - left) << 5;
  const x = left * SUBPIXELS;
  const y = top * SUBPIXELS;
  let row0 = edgeAt(x1 - x0, y1 - y0, x - x0, y - y0);
  let row1 = edgeAt(x2 - x1, y2 - y1, x - x1, y - y1);
  let row2 = edgeAt(x0 - x2, y0 - y2, x - x2, y - y2);
  // Each edge function is the weight of the corner opposite it.
  const inverse: f32 = 1 / f32(i32(area));
  const rise1 = all((z1 - z0) * inverse);
  const rise2 = all((z2 - z0) * inverse);
  const base = add(
    all(z0),
    add(scale(rise1, f32(tieBreak(x0 - x2, y0 - y2))), scale(rise2, f32(tieBreak(x1 - x0, y1 - y0)))),
  );
  const ids = i32x4.splat(id);
  for (let row = top; row <= bottom; row++) {
    let edge0 = row0;
    let edge1 = row1;
    let edge2 = row2;
    for (let pixel = pixelAt(left, row), end = i32(pixel) + rowBytes; i32(pixel) <= end; pixel += 32) {
      const inside = i32x4.gt_s(v128.or(v128.or(edge0, edge1), edge2), i32x4.splat(-1));
      plot(
        pixel,
        inside,
        add(base, add(mul(rise1, f32x4.convert_i32x4_s(edge2)), mul(rise2, f32x4.convert_i32x4_s(edge0)))),
        ids,
      );
      edge0 = i32x4.sub(edge0, i32x4.splat((y1 - y0) << 8));
      edge1 = i32x4.sub(edge1, i32x4.splat((y2 - y1) << 8));
      edge2 = i32x4.sub(edge2, i32x4.splat((y0 - y2) << 8));
    }
    row0 = i32x4.add(row0, i32x4.splat((x1 - x0) << 8));
    row1 = i32x4.add(row1, i32x4.splat((x2 - x1) << 8));
    row2 = i32x4.add(row2, i32x4.splat((x0 - x2) << 8));
  }
}
