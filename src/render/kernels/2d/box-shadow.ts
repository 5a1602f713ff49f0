// The shadow of a rounded box, in closed form. A blurred rectangle is a product of two differences of the normal
// distribution, and the box is a stack of rectangles.
import { add, all, div, first, mul, saturate, scale, sub } from '../lanes';
import { allocate, allocateZeroed, mark, release } from '../memory';
import type { Surface } from '../surface';
import { tinted } from './shadow';

/** A rectangle that adds less than this to a row, out of 255, is left out of it. */
const FAINT: f32 = 0.002;

/** By Abramowitz and Stegun's 7.1.27, to within a tenth of a level. */
// @inline
function normalBelow(z: v128): v128 {
  const x = f32x4.pmin(all(8), scale(f32x4.abs(z), f32(Math.SQRT1_2)));
  const root = add(
    all(1),
    mul(x, add(all(0.278393), mul(x, add(all(0.230389), mul(x, add(all(0.000972), scale(x, 0.078108))))))),
  );
  const tail = div(all(0.5), mul(mul(root, root), mul(root, root)));
  return v128.bitselect(tail, sub(all(1), tail), f32x4.lt(z, all(0)));
}

// @inline
function shareBetween(low: f32, high: f32, places: v128, sigma: f32): v128 {
  return sub(
    normalBelow(scale(sub(all(high), places), 1 / sigma)),
    normalBelow(scale(sub(all(low), places), 1 / sigma)),
  );
}

/** Fills a surface. Each of `strips` is four floats: left, top, right and bottom, from the surface's corner. */
export function drawBoxShadow(address: usize, strips: usize, count: i32, color: u32, blur: f32): void {
  const surface = changetype<Surface>(address);
  // A pixel's own width blurs a little more.
  const sigma = Mathf.sqrt(blur * blur + 1.0 / 12);
  const before = mark();
  const rowBytes = ((surface.width + 3) & ~3) << 2;
  const profiles = allocate(f64(count) * f64(rowBytes));
  for (let index = 0; index < count; index++) {
    const strip = strips + (index << 4);
    for (let at = 0; at < rowBytes; at += 16) {
      const places = add(all(f32(at >> 2)), f32x4(0.5, 1.5, 2.5, 3.5));
      v128.store(profiles + index * rowBytes + at, shareBetween(load<f32>(strip), load<f32>(strip, 8), places, sigma));
    }
  }
  const sums = allocateZeroed(rowBytes);
  for (let y = 0; y < surface.height; y++) {
    for (let index = 0; index < count; index++) {
      const strip = strips + (index << 4);
      const weight = shareBetween(load<f32>(strip, 4), load<f32>(strip, 12), all(f32(y) + 0.5), sigma);
      if (first(weight) * 255 < FAINT) continue;
      for (let at = 0, profile = profiles + index * rowBytes; at < rowBytes; at += 16)
        v128.store(sums + at, add(v128.load(sums + at), mul(v128.load(profile + at), weight)));
    }
    for (let at = 0, row = surface.pixels + ((y * surface.width) << 2); at < rowBytes; at += 16) {
      v128.store(row + at, tinted(color, scale(saturate(v128.load(sums + at)), 255)));
      v128.store(sums + at, all(0));
    }
  }
  release(before);
}
