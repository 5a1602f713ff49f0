// A Gaussian blur of alpha, as three box blurs each way, which cost the same at any radius.
import { add, all, pack, scale, sub, unpack } from '../lanes';
import { allocate, allocateZeroed, mark, release } from '../memory';
import type { Surface } from '../surface';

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

/** Replaces a surface with its blurred silhouette in one premultiplied colour. */
export function turnIntoShadow(address: usize, color: u32, sigma: f32): void {
  const surface = changetype<Surface>(address);
  const count = surface.width * surface.height;
  const before = mark();
  const plane = allocate(count);
  for (let i = 0; i < count; i++) store<u8>(plane + i, load<u8>(surface.pixels + (i << 2), 3));
  if (sigma > 0) blurPlane(plane, surface.width, surface.height, sigma);
  const tint = scale(unpack(color), 1.0 / 255);
  for (let i = 0; i < count; i++) store<u32>(surface.pixels + (i << 2), pack(scale(tint, f32(load<u8>(plane + i)))));
  release(before);
}
