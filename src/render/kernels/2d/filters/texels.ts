// A filter's buffers all have one size. They hold premultiplied RGBA of 16 bits, since 8 would band in linear light.
import { all, allW, div, mul, roundToInt, saturate, scale, unpack, withW } from '../../lanes';

@unmanaged
class FilterSize {
  width: i32;
  height: i32;
}
export const filterSize = changetype<FilterSize>(memory.data(offsetof<FilterSize>(), 16));

export function setFilterSize(across: i32, down: i32): void {
  filterSize.width = across;
  filterSize.height = down;
}

// @inline
export function offsetOf(x: i32, y: i32): usize {
  return usize(y * filterSize.width + x) << 3;
}

// @inline
export function bufferBytes(): usize {
  return offsetOf(0, filterSize.height);
}

/** From 0 to 1. */
// @inline
export function read(at: usize): v128 {
  return scale(f32x4.convert_i32x4_s(v128.load16x4_u(at)), 1.0 / 65535);
}

// @inline
export function write(at: usize, color: v128): void {
  const words = roundToInt(scale(saturate(color), 65535));
  v128.store64_lane(at, i16x8.narrow_i32x4_u(words, words), 0);
}

// @inline
export function straight(color: v128): v128 {
  return withW(saturate(div(color, f32x4.pmax(all(1e-9), allW(color)))), color);
}

// @inline
export function premultiplied(color: v128): v128 {
  const bounded = saturate(color);
  return withW(mul(bounded, allW(bounded)), bounded);
}

/** No channel of a premultiplied colour may pass its alpha. */
// @inline
export function withinAlpha(color: v128): v128 {
  return f32x4.pmin(color, allW(color));
}

export function texelsFromPixels(pixels: usize, to: usize): void {
  for (let i = 0; i < filterSize.width * filterSize.height; i += 2) {
    const two = v128.load64_zero(pixels + (i << 2));
    v128.store(to + (i << 3), i16x8.mul(i16x8.extend_low_i8x16_u(two), i16x8.splat(257)));
  }
}

/** Words over 257, rounded. */
// @inline
function levelsOf(words: v128): v128 {
  const raised = i16x8.add_sat_u(words, i16x8.splat(128));
  return i16x8.shr_u(i16x8.sub(raised, i16x8.shr_u(raised, 8)), 8);
}

export function pixelsFromTexels(from: usize, pixels: usize): void {
  for (let at = from, to = pixels, end = from + bufferBytes(); at < end; at += 32, to += 16)
    v128.store(to, i8x16.narrow_i16x8_u(levelsOf(v128.load(at)), levelsOf(v128.load(at, 16))));
}

export function floodTexels(to: usize, pixel: u32): void {
  write(to, scale(unpack(pixel), 1.0 / 255));
  const two = v128.load64_splat(to);
  for (let at: usize = 0; at < bufferBytes(); at += 16) v128.store(to + at, two);
}

/** Clears all but a box, which lies within the buffer. */
export function cropTexels(to: usize, left: i32, top: i32, right: i32, bottom: i32): void {
  for (let y = 0; y < filterSize.height; y++) {
    const isCut = y < top || y >= bottom;
    memory.fill(to + offsetOf(0, y), 0, (isCut ? filterSize.width : left) << 3);
    if (!isCut) memory.fill(to + offsetOf(right, y), 0, (filterSize.width - right) << 3);
  }
}
