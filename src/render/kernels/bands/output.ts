// Turns premultiplied pixels into the bytes that the encoder reads, a stretch at a time while they are in the cache.
// They are RGB, which is a quarter less to compress, until a pixel is not opaque; then they are RGBA, with straight alpha.
import { all, div, mul, roundToInt } from '../lanes';
import { isBlank } from '../surface';

// @shared
@unmanaged
class ImageOutput {
  start: usize;
  /** The pixels so far. */
  count: i32;
  channels: i32;
  background: u32;
  /** Whether every pixel so far is the background, and whether any is not opaque. */
  isBlank: i32;
  hasAlpha: i32;
  isOnWhite: i32;
}
const output = changetype<ImageOutput>(memory.data(offsetof<ImageOutput>(), 16));

/** The bytes may take the place of the pixels. If they are `isOnWhite`, they stay RGB. Gives the ImageOutput. */
export function beginOutput(start: usize, background: u32, isOnWhite: bool): usize {
  output.start = start;
  output.count = 0;
  output.channels = 3;
  output.background = background;
  output.isBlank = 1;
  output.hasAlpha = 0;
  output.isOnWhite = i32(isOnWhite);
  return changetype<usize>(output);
}

// @inline
function withoutAlpha(four: v128): v128 {
  return i8x16.swizzle(four, i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 12, 13, 14, 15));
}

// @inline
function onWhite(four: v128): v128 {
  return i8x16.add_sat_u(
    four,
    i8x16.swizzle(v128.not(four), i8x16(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15)),
  );
}

/** Sixteen pixels at a time. Gives the first sixteen that it cannot take, or the end. */
function writeOpaque(start: usize, end: usize): usize {
  let from = start;
  for (let to = output.start + usize(output.count) * 3; from < end; from += 64, to += 48) {
    let a = v128.load(from);
    let b = v128.load(from, 16);
    let c = v128.load(from, 32);
    let d = v128.load(from, 48);
    if (v128.any_true(i32x4.shr_u(v128.not(v128.and(v128.and(a, b), v128.and(c, d))), 24))) {
      output.hasAlpha = 1;
      if (!output.isOnWhite) break;
      a = onWhite(a);
      b = onWhite(b);
      c = onWhite(c);
      d = onWhite(d);
    }
    v128.store(to, withoutAlpha(a));
    v128.store(to, withoutAlpha(b), 12);
    v128.store(to, withoutAlpha(c), 24);
    v128.store(to, withoutAlpha(d), 36);
  }
  output.count += i32((from - start) >> 2);
  return from;
}

function restoreAlpha(): void {
  const start = output.start;
  for (let to = start + (usize(output.count) << 2), from = start + usize(output.count) * 3; to > start; ) {
    to -= 16;
    from -= 12;
    const spread = i8x16.swizzle(v128.load(from), i8x16(0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0));
    v128.store(to, v128.or(spread, i32x4.splat(0xff000000)));
  }
  output.channels = 4;
}

// @inline
function straightChannel(four: v128, shift: i32, alphas: v128): v128 {
  const level = f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(four, shift), i32x4.splat(255)));
  return i32x4.shl(roundToInt(f32x4.pmin(all(255), div(mul(level, all(255)), alphas))), shift);
}

function unpremultiplied(four: v128): v128 {
  const levels = i32x4.shr_u(four, 24);
  const alphas = f32x4.convert_i32x4_s(v128.bitselect(i32x4.splat(255), levels, i32x4.eq(levels, i32x4.splat(0))));
  const redGreen = v128.or(straightChannel(four, 0, alphas), straightChannel(four, 8, alphas));
  return v128.or(v128.or(redGreen, straightChannel(four, 16, alphas)), i32x4.shl(levels, 24));
}

/** The high byte of a lane is 0 just where alpha is 0 or 255. */
// @inline
function partness(four: v128): v128 {
  return v128.xor(four, i32x4.shr_s(four, 31));
}

function writeStraight(start: usize, end: usize): void {
  for (let from = start, to = output.start + (usize(output.count) << 2); from < end; from += 64, to += 64) {
    let a = v128.load(from);
    let b = v128.load(from, 16);
    let c = v128.load(from, 32);
    let d = v128.load(from, 48);
    const mixed = v128.or(v128.or(partness(a), partness(b)), v128.or(partness(c), partness(d)));
    if (v128.any_true(i32x4.shr_u(mixed, 24))) {
      a = unpremultiplied(a);
      b = unpremultiplied(b);
      c = unpremultiplied(c);
      d = unpremultiplied(d);
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
  output.count += i32((end - start) >> 2);
}

/** Only the last stretch may be other than a multiple of sixteen pixels. It is filled up within its block's padding. */
export function addToOutput(pixels: usize, count: i32): void {
  if (output.isBlank) output.isBlank = i32(isBlank(pixels, count, output.background));
  const end = pixels + (usize((count + 15) & ~15) << 2);
  for (let at = pixels + (usize(count) << 2); at < end; at += 4) store<u32>(at, 0xffffffff);
  const rest = output.channels === 3 ? writeOpaque(pixels, end) : pixels;
  if (rest === end) return;
  if (output.channels === 3) restoreAlpha();
  writeStraight(rest, end);
}
