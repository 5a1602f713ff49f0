// A Gaussian blur, as three box blurs each way, which cost the same at any radius.
import { add, all, mul, pack, sub, truncate, unpack } from '../lanes';
import { allocate, allocateZeroed, mark, release } from '../memory';

/** A blur that is this wide can be interpolated between its pixels to within half a level. */
const SMOOTH_SIGMA: f32 = 4;

// @inline
function valueAt(line: usize, index: i32, count: i32): v128 {
  return u32(index) < u32(count) ? v128.load(line + (index << 4)) : all(0);
}

/** A box with fractional ends, so that any variance can be met. Lines are vectors of four floats. */
function boxBlur(from: usize, to: usize, count: i32, radius: i32, fringe: f32): void {
  const norm: f32 = 1 / (f32(radius) * 2 + 1 + fringe * 2);
  const inner = all(norm);
  const outer = all(norm * fringe);
  let sum = all(0);
  for (let i = 0; i < min(radius, count); i++) sum = add(sum, v128.load(from + (i << 4)));
  let entering = valueAt(from, radius, count);
  for (let i = 0; i < count; i++) {
    // Away from the ends, nothing need be checked.
    for (const end = i > radius ? count - radius - 1 : 0; i < end; i++) {
      const leaving = v128.load(from + ((i - radius - 1) << 4));
      sum = add(sum, sub(entering, leaving));
      entering = v128.load(from + ((i + radius + 1) << 4));
      v128.store(to + (i << 4), add(mul(sum, inner), mul(add(leaving, entering), outer)));
    }
    const leaving = valueAt(from, i - radius - 1, count);
    sum = add(sum, sub(entering, leaving));
    entering = valueAt(from, i + radius + 1, count);
    v128.store(to + (i << 4), add(mul(sum, inner), mul(add(leaving, entering), outer)));
  }
}

/** By how much a picture can be reduced for a blur. */
export function reductionFor(sigma: f32): i32 {
  return max(1, truncate(sigma / SMOOTH_SIGMA));
}

/** In the reduced pixels. Averaging and interpolating blur a little themselves. */
export function reducedSigma(sigma: f32, reduction: i32): f32 {
  return Mathf.sqrt(sigma * sigma - f32(reduction * reduction - 1) / 4) / f32(reduction);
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
