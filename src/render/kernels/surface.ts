import { all, allW, div, mul, pack, unpack, withW } from './lanes';
import { allocate, create } from './memory';

/** Rows of premultiplied RGBA bytes, top first, that cover a box of device space. */
@unmanaged
export class Surface {
  pixels: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;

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

export function unpremultiply(pixels: usize, count: i32): void {
  for (let at = pixels; at < pixels + (count << 2); at += 16) {
    const alphas = i32x4.shr_u(v128.load(at), 24);
    const isPlain = v128.or(i32x4.eq(alphas, i32x4.splat(0)), i32x4.eq(alphas, i32x4.splat(255)));
    if (i32x4.all_true(isPlain)) continue;
    for (let one = at; one < at + 16; one += 4) {
      if (load<u8>(one, 3) === 0) continue;
      const color = unpack(load<u32>(one));
      store<u32>(one, pack(withW(div(mul(color, all(255)), allW(color)), color)));
    }
  }
}

export function isBlank(pixels: usize, count: i32, background: u32): bool {
  for (let at = pixels; at < pixels + (count << 2); at += 4) if (load<u32>(at) !== background) return false;
  return true;
}

// @inline
function withoutAlpha(four: v128): v128 {
  return i8x16.swizzle(four, i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 12, 13, 14, 15));
}

/** Packs RGBA to RGB in place, which is a quarter less to compress. If a pixel is not opaque, it undoes that and says so. */
export function dropAlpha(pixels: usize, count: i32): bool {
  const end = pixels + (count << 2);
  for (let at = end - ((count & 15) << 2); at < end; at += 4) if (load<u8>(at, 3) !== 255) return false;
  // Sixteen pixels at a time stay within the padding of a block.
  for (let from = pixels, to = pixels; from < end; from += 64, to += 48) {
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const d = v128.load(from, 48);
    if (v128.any_true(i32x4.shr_u(v128.not(v128.and(v128.and(a, b), v128.and(c, d))), 24)) && from + 64 <= end) {
      restoreAlpha(pixels, from, to);
      return false;
    }
    v128.store(to, withoutAlpha(a));
    v128.store(to, withoutAlpha(b), 12);
    v128.store(to, withoutAlpha(c), 24);
    v128.store(to, withoutAlpha(d), 36);
  }
  return true;
}

function restoreAlpha(pixels: usize, end: usize, packedEnd: usize): void {
  for (let to = end, from = packedEnd; to > pixels; ) {
    to -= 16;
    from -= 12;
    const spread = i8x16.swizzle(v128.load(from), i8x16(0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0));
    v128.store(to, v128.or(spread, i32x4.splat(0xff000000)));
  }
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
    v128.store(at, i32x4.shl(i32x4.shr_u(i32x4.add(sum, i32x4.splat(128)), 8), 24));
  }
}
