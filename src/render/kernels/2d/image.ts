// An image as a paint: a span of device pixels, each averaged over its footprint so that a reduced image does not alias.
import { Edge } from '../constants';
import { wrapIndex } from '../edge';
import { add, all, allX, allY, mix, mul, pack, roundToInt, scale, sub, unpack } from '../lanes';
import type { Surface } from '../surface';

const MOST_TAPS = 16;

let image = changetype<Surface>(0);
let edge = Edge.Clamp;
let isSmooth = false;

export function setImage(surface: usize, beyond: Edge, smooth: bool): void {
  image = changetype<Surface>(surface);
  edge = beyond;
  isSmooth = smooth;
}

// @inline
function wordAt(x: i32, y: i32): u32 {
  return load<u32>(image.at(wrapIndex(x, image.width, edge), wrapIndex(y, image.height, edge)));
}

/** `place` holds u and v, less a half, from the texel (left, top). */
// @inline
function bilinear(place: v128, left: i32, top: i32): v128 {
  const corner = f32x4.floor(place);
  const whole = roundToInt(corner);
  const x = left + i32x4.extract_lane(whole, 0);
  const y = top + i32x4.extract_lane(whole, 1);
  const past = sub(place, corner);
  const across = allX(past);
  if (u32(x) < u32(image.width - 1) && u32(y) < u32(image.height - 1)) {
    const at = image.at(x, y);
    const below = at + (image.width << 2);
    const upper = mix(unpack(load<u32>(at)), unpack(load<u32>(at, 4)), across);
    return mix(upper, mix(unpack(load<u32>(below)), unpack(load<u32>(below, 4)), across), allY(past));
  }
  const upper = mix(unpack(wordAt(x, y)), unpack(wordAt(x + 1, y)), across);
  return mix(upper, mix(unpack(wordAt(x, y + 1)), unpack(wordAt(x + 1, y + 1)), across), allY(past));
}

// @inline
function tapsAlong(du: f64, dv: f64): i32 {
  return min(max(i32(Math.sqrt(du * du + dv * dv) + 0.99), 1), MOST_TAPS);
}

/** For a span in which a pixel is a texel. */
function copyTexels(left: i32, top: i32, count: i32, row: usize): void {
  for (let i = 0; i < count; ) {
    const x = wrapIndex(left + i, image.width, edge);
    const run = edge === Edge.Repeat || x === left + i ? min(count - i, image.width - x) : 1;
    const from = image.at(x, wrapIndex(top, image.height, edge));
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
  if (!isSmooth) {
    for (let i = 0; i < count; i++)
      store<u32>(row + (i << 2), wordAt(i32(Math.floor(u + uPerX * i)), i32(Math.floor(v + vPerX * i))));
    return;
  }
  const columns = tapsAlong(uPerX, vPerX);
  const rows = tapsAlong(uPerY, vPerY);
  const across = f32x4(f32(uPerX), f32(vPerX), 0, 0);
  const tapAcross = scale(across, 1 / f32(columns));
  const tapDown = scale(f32x4(f32(uPerY), f32(vPerY), 0, 0), 1 / f32(rows));
  const toFirstTap = add(scale(tapAcross, f32(columns - 1) / -2), scale(tapDown, f32(rows - 1) / -2));
  const start = add(f32x4(f32(u - left - 0.5), f32(v - top - 0.5), 0, 0), toFirstTap);
  const share = all(1 / f32(rows * columns));
  for (let i = 0; i < count; i++) {
    let sum = all(0);
    for (let j = 0, first = add(start, scale(across, f32(i))); j < rows; j++, first = add(first, tapDown))
      for (let k = 0, place = first; k < columns; k++, place = add(place, tapAcross))
        sum = add(sum, bilinear(place, i32(left), i32(top)));
    store<u32>(row + (i << 2), pack(mul(sum, share)));
  }
}
