// The shadow of any shape: its alpha, blurred and tinted.
import { all, allW, allX, allY, allZ, mix, mul, roundToInt, scale, truncate, unpack } from '../lanes';
import { allocate, allocateZeroed, mark, release } from '../memory';
import type { Surface } from '../surface';
import { blurPlane, reducedSigma, reductionFor } from './blur';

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
  const side = reductionFor(sigma);
  const width = (surface.width + side - 1) / side + 2;
  const height = (surface.height + side - 1) / side + 2;
  const plane = shrunkAlpha(surface, side, width, height);
  if (sigma > 0) blurPlane(plane, width, height, reducedSigma(sigma, side));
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
