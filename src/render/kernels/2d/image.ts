// An image as a paint: a span of device pixels, each averaged over its footprint so that a reduced image does not alias.
import { Edge } from '../constants';
import { wrapIndex } from '../edge';
import { all, mul, pack } from '../lanes';
import type { Surface } from '../surface';

const MOST_TAPS = 16;
const LONGEST_SPAN = 256;
/** Texels as four words, in 128ths of a level. */
const line = memory.data((LONGEST_SPAN * MOST_TAPS + 8) * 8, 16);

@unmanaged
class ImagePaint {
  surface: Surface;
  edge: Edge;
  isSmooth: bool;
}
const imagePaint = changetype<ImagePaint>(memory.data(offsetof<ImagePaint>(), 16));

export function setImage(surface: usize, beyond: Edge, smooth: bool): void {
  imagePaint.surface = changetype<Surface>(surface);
  imagePaint.edge = beyond;
  imagePaint.isSmooth = smooth;
}

// @inline
function wordAt(x: i32, y: i32): u32 {
  return load<u32>(
    imagePaint.surface.at(
      wrapIndex(x, imagePaint.surface.width, imagePaint.edge),
      wrapIndex(y, imagePaint.surface.height, imagePaint.edge),
    ),
  );
}

/** Places are in fixed point, with this many bits of a texel. */
const POINT = 32;

// @inline
function fixed(texels: f64): i64 {
  return i64(texels * 4294967296.0);
}

/** Of two colours in words, side by side: `share` of the second, and the rest of `whole` of the first. */
// @inline
function weighPair(pair: v128, share: i32, whole: i32): v128 {
  const mingled = v128.shuffle<i16>(pair, v128.shuffle<u64>(pair, pair, 1, 1), 0, 8, 1, 9, 2, 10, 3, 11);
  return i32x4.dot_i16x8_s(mingled, i32x4.splat(whole + share * 65535));
}

// @inline
function pairAt(x: i32, y: i32): v128 {
  return i16x8.extend_low_i8x16_u(i32x4.replace_lane(i32x4.splat(wordAt(x, y)), 1, wordAt(x + 1, y)));
}

/** In 32,768ths of a level. `u` and `v` are less a half, and count from the texel (left, top). */
// @inline
function bilinear(u: i64, v: i64, left: i32, top: i32): v128 {
  const x = left + i32(u >> POINT);
  const y = top + i32(v >> POINT);
  const isInside = u32(x) < u32(imagePaint.surface.width - 1) && u32(y) < u32(imagePaint.surface.height - 1);
  const upper = isInside ? v128.load8x8_u(imagePaint.surface.at(x, y)) : pairAt(x, y);
  const lower = isInside ? v128.load8x8_u(imagePaint.surface.at(x, y + 1)) : pairAt(x, y + 1);
  const down = i16x8.splat(i16(((u32(v) >>> 23) + 1) >>> 1));
  const pair = i16x8.shr_u(i16x8.add(i16x8.shl(upper, 8), i16x8.mul(i16x8.sub(lower, upper), down)), 1);
  return weighPair(pair, i32(((u32(u) >>> 23) + 1) >>> 1), 256);
}

// @inline
function pixelOf(sum: v128, scaling: v128): u32 {
  return pack(mul(f32x4.convert_i32x4_s(sum), scaling));
}

/** Adds a row of the image, from the column `from` on, to the line. */
function addToLine(y: i32, from: i32, count: i32, weight: i32): void {
  const weights = i16x8.splat(i16(weight));
  const row = wrapIndex(y, imagePaint.surface.height, imagePaint.edge);
  for (let i = 0; i < count; ) {
    const x = wrapIndex(from + i, imagePaint.surface.width, imagePaint.edge);
    const run = imagePaint.edge === Edge.Repeat || x === from + i ? min(count - i, imagePaint.surface.width - x) : 1;
    let to = line + (i << 3);
    let at = imagePaint.surface.at(x, row);
    for (const end = at + ((run & ~1) << 2); at < end; at += 8, to += 16)
      v128.store(to, i16x8.add(v128.load(to), i16x8.q15mulr_sat_s(i16x8.shl(v128.load8x8_u(at), 7), weights)));
    if (run & 1)
      v128.store64_lane(
        to,
        i16x8.add(v128.load(to), i16x8.q15mulr_sat_s(i16x8.shl(v128.load8x8_u(at), 7), weights)),
        0,
      );
    i += run;
  }
}

/** An upright image is averaged down its columns into a line, and then along that. `u` and `v` are the first tap's. */
function shadeUpright(u: f64, v: f64, uPerX: f64, vPerY: f64, columns: i32, rows: i32, count: i32, row: usize): void {
  const last = u + uPerX * (count - 1.0 / columns);
  const from = Math.floor(Math.min(u, last) - 1e-6);
  const length = i32(Math.max(u, last) - from) + 3;
  memory.fill(line, 0, length << 3);
  // The taps go downwards, so a row has all of its weight once they have passed it.
  const step = Math.abs(vPerY) / rows;
  const top = vPerY < 0 ? v - step * (rows - 1) : v;
  let y = Math.floor(top);
  let upper: f64 = 0;
  let lower: f64 = 0;
  for (let tap = 0; upper + lower > 0 || tap < rows; ) {
    const past = top + step * tap - y;
    if (tap < rows && past < 1) {
      upper += 1 - past;
      lower += past;
      tap++;
      continue;
    }
    if (upper > 0) addToLine(i32(y), i32(from), length, i32(nearest((upper / rows) * 32767)));
    upper = lower;
    lower = 0;
    y++;
  }
  const whole = 32767 / columns;
  const scaling = all(f32(1) / f32((whole * columns) << 7));
  const tapStep = fixed(uPerX / columns);
  let place = fixed(u - from);
  for (let to = row, end = row + (count << 2); to < end; to += 4) {
    let sum = i32x4.splat(0);
    for (let k = 0; k < columns; k++, place += tapStep)
      sum = i32x4.add(
        sum,
        weighPair(v128.load(i32(place >> POINT) << 3, line), i32(((u32(place) >>> 16) * whole) >>> 16), whole),
      );
    store<u32>(to, pixelOf(sum, scaling));
  }
}

// @inline
function tapsAlong(du: f64, dv: f64): i32 {
  return min(max(i32(Math.sqrt(du * du + dv * dv) + 0.99), 1), MOST_TAPS);
}

/** For a span in which a pixel is a texel. */
function copyTexels(left: i32, top: i32, count: i32, row: usize): void {
  for (let i = 0; i < count; ) {
    const x = wrapIndex(left + i, imagePaint.surface.width, imagePaint.edge);
    const run = imagePaint.edge === Edge.Repeat || x === left + i ? min(count - i, imagePaint.surface.width - x) : 1;
    const from = imagePaint.surface.at(x, wrapIndex(top, imagePaint.surface.height, imagePaint.edge));
    for (let k = 0; k < run; k += 4) v128.store(row + ((i + k) << 2), v128.load(from + (k << 2)));
    i += run;
  }
}

/** `u` and `v` are the first pixel's middle in texels, and the rest are their steps to the next pixel across and down. */
export function shadeImage(
  u: f64,
  v: f64,
  uPerX: f64,
  vPerX: f64,
  uPerY: f64,
  vPerY: f64,
  count: i32,
  row: usize,
): void {
  const left = Math.floor(u);
  const top = Math.floor(v);
  const isAligned = abs(uPerX - 1) + abs(vPerX) + abs(uPerY) + abs(abs(vPerY) - 1) < 1e-6;
  if (isAligned && abs(u - left - 0.5) + abs(v - top - 0.5) < 1e-3) {
    copyTexels(i32(left), i32(top), count, row);
    return;
  }
  if (!imagePaint.isSmooth) {
    for (let i = 0; i < count; i++)
      store<u32>(row + (i << 2), wordAt(i32(Math.floor(u + uPerX * i)), i32(Math.floor(v + vPerX * i))));
    return;
  }
  const columns = tapsAlong(uPerX, vPerX);
  const rows = tapsAlong(uPerY, vPerY);
  const toFirstAcross = (1.0 / columns - 1) / 2;
  const toFirstDown = (1.0 / rows - 1) / 2;
  const firstU = uPerX * toFirstAcross + uPerY * toFirstDown - 0.5;
  const firstV = vPerX * toFirstAcross + vPerY * toFirstDown - 0.5;
  const isUpright = vPerX === 0 && uPerY === 0 && abs(uPerX) <= MOST_TAPS && abs(vPerY) <= MOST_TAPS;
  if (isUpright && count > 1 && count <= LONGEST_SPAN && abs(u) + abs(v) < 1e9) {
    shadeUpright(u + firstU, v + firstV, uPerX, vPerY, columns, rows, count, row);
    return;
  }
  const scaling = all(f32(1) / f32(rows * columns * 32768));
  const uAcross = fixed(uPerX / columns);
  const vAcross = fixed(vPerX / columns);
  const uDown = fixed(uPerY / rows);
  const vDown = fixed(vPerY / rows);
  const x = i32(left);
  const y = i32(top);
  let pixelU = fixed(u - left + firstU);
  let pixelV = fixed(v - top + firstV);
  for (let i = 0; i < count; i++, pixelU += uAcross * columns, pixelV += vAcross * columns) {
    let sum = i32x4.splat(0);
    for (let j = 0; j < rows; j++)
      for (let k = 0; k < columns; k++)
        sum = i32x4.add(sum, bilinear(pixelU + uDown * j + uAcross * k, pixelV + vDown * j + vAcross * k, x, y));
    store<u32>(row + (i << 2), pixelOf(sum, scaling));
  }
}
