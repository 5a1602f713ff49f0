import { all, allW, mul, pack, unpack, withW } from './lanes';
import { allocate, create } from './memory';

/** Rows of premultiplied RGBA bytes, top first, that cover a box of device space. */
@unmanaged
export class Surface {
  pixels: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  /** The Layer that stands in for it in a recording, or 0 if its pixels are all there. */
  layer: usize;

  // @inline
  at(x: i32, y: i32): usize {
    return this.pixels + (((y - this.top) * this.width + x - this.left) << 2);
  }
}

/** Its pixels are not cleared. */
export function newSurface(left: i32, top: i32, width: i32, height: i32): usize {
  const surface = create<Surface>();
  surface.pixels = allocate(f64(width) * f64(height) * 4);
  surface.left = left;
  surface.top = top;
  surface.width = width;
  surface.height = height;
  return changetype<usize>(surface);
}

export function surfacePixels(surface: usize): usize {
  return changetype<Surface>(surface).pixels;
}

export function moveSurface(surface: usize, left: i32, top: i32): void {
  changetype<Surface>(surface).left = left;
  changetype<Surface>(surface).top = top;
}

/** Sixteen at a time, which stay within the padding of a block. */
export function clearPixels(pixels: usize, count: i32, color: u32): void {
  if (color === rotl(color, 8)) {
    // A block fill need not fetch the lines that it overwrites, which the encoder left in another core's cache.
    memory.fill(pixels, u8(color), ((count + 15) & ~15) << 2);
    return;
  }
  const four = i32x4.splat(color);
  for (let at = pixels, end = pixels + (count << 2); at < end; at += 64) {
    v128.store(at, four);
    v128.store(at, four, 16);
    v128.store(at, four, 32);
    v128.store(at, four, 48);
  }
}

// @inline
function premultiplied(pixel: u32): u32 {
  const color = unpack(pixel);
  return pack(withW(mul(color, mul(allW(color), all(1.0 / 255))), color));
}

export function premultiply(pixels: usize, count: i32): void {
  for (let at = pixels; at < pixels + (count << 2); at += 16) {
    if (!v128.any_true(i32x4.shr_u(v128.not(v128.load(at)), 24))) continue;
    for (let one = at; one < at + 16; one += 4) store<u32>(one, premultiplied(load<u32>(one)));
  }
}

export function isBlank(pixels: usize, count: i32, background: u32): bool {
  const four = i32x4.splat(background);
  const end = pixels + (usize(count) << 2);
  let at = pixels;
  for (; at + 16 <= end; at += 16) if (v128.any_true(v128.xor(v128.load(at), four))) return false;
  for (; at < end; at += 4) if (load<u32>(at) !== background) return false;
  return true;
}

/** A surface of half the size, rounded up, in which each pixel is the mean of four. */
export function halveSurface(address: usize): usize {
  const source = changetype<Surface>(address);
  const half = changetype<Surface>(newSurface(0, 0, (source.width + 1) >> 1, (source.height + 1) >> 1));
  for (let y = 0; y < half.height; y++) {
    const below = min(2 * y + 1, source.height - 1);
    for (let x = 0; x < half.width; x++) {
      const right = min(2 * x + 1, source.width - 1);
      const upper = f32x4.add(unpack(load<u32>(source.at(2 * x, 2 * y))), unpack(load<u32>(source.at(right, 2 * y))));
      const lower = f32x4.add(unpack(load<u32>(source.at(2 * x, below))), unpack(load<u32>(source.at(right, below))));
      store<u32>(half.at(x, y), pack(mul(f32x4.add(upper, lower), all(0.25))));
    }
  }
  return changetype<usize>(half);
}

/** Leaves each pixel's brightness, times its alpha, as its alpha. */
export function luminanceToMask(pixels: usize, count: i32): void {
  const even = i16x8(54, 19, 54, 19, 54, 19, 54, 19);
  const odd = i16x8(183, 0, 183, 0, 183, 0, 183, 0);
  for (let at = pixels; at < pixels + (count << 2); at += 16) {
    const four = v128.load(at);
    const sum = i32x4.add(
      i32x4.dot_i16x8_s(v128.and(four, i16x8.splat(255)), even),
      i32x4.dot_i16x8_s(i16x8.shr_u(four, 8), odd),
    );
    const alphas = i32x4.shl(i32x4.shr_u(i32x4.add(sum, i32x4.splat(128)), 8), 24);
    const isWithin = i32x4.gt_s(i32x4.splat(count - i32((at - pixels) >> 2)), i32x4(0, 1, 2, 3));
    v128.store(at, v128.bitselect(alphas, four, isWithin));
  }
}
