// A Gaussian blur of alpha, as three box blurs each way, which cost the same at any radius.
import { add, all, allW, allX, allY, allZ, mix, mul, pack, roundToInt, scale, sub, truncate, unpack } from '../lanes';
import { allocate, allocateZeroed, mark, release } from '../memory';
import type { Surface } from '../surface';

/** A blur that is this wide can be interpolated between its pixels to within half a level. */
const SMOOTH_SIGMA: f32 = 4;

/** A box with fractional ends, so that any variance can be met. Lines are vectors of four floats. */
function boxBlur(from: usize, to: usize, count: i32, radius: i32, fringe: f32): void {
  const norm: f32 = 1 / (f32(radius) * 2 + 1 + fringe * 2);
  let sum = all(0);
  for (let i = 0; i < min(radius, count); i++) sum = add(sum, v128.load(from + (i << 4)));
  for (let i = 0; i < count; i++) {
    const leaving = i > radius ? v128.load(from + ((i - radius - 1) << 4)) : all(0);
    const coming = i + radius + 1 < count ? v128.load(from + ((i + radius + 1) << 4)) : all(0);
    if (i + radius < count) sum = add(sum, v128.load(from + ((i + radius) << 4)));
    sum = sub(sum, leaving);
    v128.store(to + (i << 4), scale(add(sum, scale(add(leaving, coming), fringe)), norm));
  }
}

/** The result is in `to`, and `line` is spoilt. */
export function blurLine(line: usize, to: usize, count: i32, sigma: f32): void {
  const variance = (sigma * sigma) / 3;
  const radius = Mathf.floor((Mathf.sqrt(12 * variance + 1) - 1) / 2);
  const fringe: f32 =
    ((radius * 2 + 1) * (variance - (radius * (radius + 1)) / 3)) / (((radius + 1) * (radius + 1) - variance) * 2);
  boxBlur(line, to, count, i32(radius), fringe);
  boxBlur(to, line, count, i32(radius), fringe);
  boxBlur(line, to, count, i32(radius), fringe);
}

/** Blurs the columns of a byte plane, four at a time, and writes them as the rows of another. */
function blurAndTranspose(from: usize, to: usize, width: i32, height: i32, sigma: f32): void {
  const line = allocate(height * 16);
  const spare = allocate(height * 16);
  for (let x = 0; x < width; x += 4) {
    for (let y = 0; y < height; y++) v128.store(line + (y << 4), unpack(load<u32>(from + y * width + x)));
    blurLine(line, spare, height, sigma);
    const lanes = min(4, width - x);
    for (let y = 0; y < height; y++) {
      const four = pack(v128.load(spare + (y << 4)));
      for (let lane = 0; lane < lanes; lane++) store<u8>(to + (x + lane) * height + y, four >>> (lane << 3));
    }
  }
}

/** Blurs a plane of bytes in place. Beyond its edges lies zero. */
export function blurPlane(plane: usize, width: i32, height: i32, sigma: f32): void {
  const before = mark();
  const turned = allocateZeroed(f64(width) * f64(height));
  blurAndTranspose(plane, turned, width, height, sigma);
  blurAndTranspose(turned, plane, height, width, sigma);
  release(before);
}

/** The mean alpha of each square of `side` pixels, with a blank row and column of them on either side. */
function shrunkAlpha(surface: Surface, side: i32, width: i32, height: i32): usize {
  const plane = allocateZeroed(f64(width) * f64(height));
  const sums = allocate(((width * side) << 2) + 16);
  for (let top = 0; top < surface.height; top += side) {
    memory.fill(sums, 0, (width * side) << 2);
    for (let y = top; y < min(top + side, surface.height); y++) {
      const row = surface.pixels + ((y * surface.width) << 2);
      for (let at = 0; at < surface.width << 2; at += 16)
        v128.store(sums + at, i32x4.add(v128.load(sums + at), i32x4.shr_u(v128.load(row + at), 24)));
    }
    v128.store(sums + (surface.width << 2), all(0));
    for (let x = 1, at = sums; x < width - 1; x++) {
      let sum = 0;
      for (const end = at + (side << 2); at < end; at += 4) sum += load<i32>(at);
      store<u8>(plane + (top / side + 1) * width + x, i32(f32(sum) / f32(side * side) + 0.5));
    }
  }
  return plane;
}

/** Interpolates a row of the small plane to the surface's width, in floats. */
function widenRow(from: usize, to: usize, side: i32, width: i32): void {
  for (let x = 0; x < width; x++) {
    const place = (f32(x) + 0.5) / f32(side) + 0.5;
    const left = f32(load<u8>(from + truncate(place)));
    const right = f32(load<u8>(from + truncate(place), 1));
    store<f32>(to + (x << 2), left + (right - left) * (place - Mathf.floor(place)));
  }
}

/** Four pixels of a premultiplied colour, at strengths from 0 to 255. */
// @inline
export function tinted(color: u32, strengths: v128): v128 {
  const tint = scale(unpack(color), 1.0 / 255);
  const redGreen = v128.or(
    roundToInt(mul(allX(tint), strengths)),
    i32x4.shl(roundToInt(mul(allY(tint), strengths)), 8),
  );
  const blue = i32x4.shl(roundToInt(mul(allZ(tint), strengths)), 16);
  return v128.or(v128.or(redGreen, blue), i32x4.shl(roundToInt(mul(allW(tint), strengths)), 24));
}

/** Replaces a surface with its blurred silhouette in one premultiplied colour. A wide blur is done at a lower resolution. */
export function turnIntoShadow(address: usize, color: u32, sigma: f32): void {
  const surface = changetype<Surface>(address);
  const before = mark();
  const side = max(1, truncate(sigma / SMOOTH_SIGMA));
  const width = (surface.width + side - 1) / side + 2;
  const height = (surface.height + side - 1) / side + 2;
  const plane = shrunkAlpha(surface, side, width, height);
  // Averaging and interpolating have blurred it a little already.
  if (sigma > 0)
    blurPlane(plane, width, height, Mathf.sqrt((sigma * sigma - f32(side * side - 1) / 4) / f32(side * side)));
  const rowBytes = ((surface.width + 3) & ~3) << 2;
  const widened = allocate(rowBytes * 2);
  for (let y = 0, known = 0; y < surface.height; y++) {
    const place = (f32(y) + 0.5) / f32(side) + 0.5;
    const above = truncate(place);
    for (; known <= above + 1; known++)
      widenRow(plane + known * width, widened + (known & 1) * rowBytes, side, surface.width);
    const upper = widened + (above & 1) * rowBytes;
    const lower = widened + (~above & 1) * rowBytes;
    const row = surface.pixels + ((y * surface.width) << 2);
    for (let at = 0; at < rowBytes; at += 16)
      v128.store(row + at, tinted(color, mix(v128.load(upper + at), v128.load(lower + at), all(place - f32(above)))));
  }
  release(before);
}
