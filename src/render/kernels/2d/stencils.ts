// Glyph reuse. A stencil is a glyph's exact coverage in texels a quarter of a pixel wide, a byte each, with a blank
// pixel all round. Averaging it over any pixel's square places the glyph to a 64th of a pixel with no new outline.
// A run's stencils are added up in a plane of 32-bit coverages and painted once, so joined letters show no seam.

import { scissor } from '../bands/draw';
import { recordCovered } from '../bands/record';
import { allocateZeroed } from '../memory';
import type { Surface } from '../surface';

@unmanaged
class Stencil {
  /** In texels from the glyph's origin. */
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  /** Rows follow the record, with blank room for a vector that starts in the last pixel. */
  stride: i32;
}

const ROW_PADDING = 16;

@unmanaged
class Plane {
  address: usize;
  stride: i32;
}
const plane = changetype<Plane>(memory.data(offsetof<Plane>(), 16));

export function stencilBytes(width: i32, height: i32): i32 {
  return (offsetof<Stencil>() + (width + ROW_PADDING) * height + 3) & ~3;
}

/** Writes a surface's alpha at `address` as a stencil. */
export function cutStencil(surface: usize, address: usize): void {
  const source = changetype<Surface>(surface);
  const stencil = changetype<Stencil>(address);
  memory.fill(address, 0, stencilBytes(source.width, source.height));
  stencil.left = source.left;
  stencil.top = source.top;
  stencil.width = source.width;
  stencil.height = source.height;
  stencil.stride = source.width + ROW_PADDING;
  for (let y = 0; y < source.height; y++) {
    const from = source.at(source.left, source.top + y);
    const to = address + offsetof<Stencil>() + y * stencil.stride;
    for (let x = 0; x < source.width; x++) store<u8>(to + x, load<u8>(from + (x << 2), 3));
  }
}

/** The plane spans the scissor box. */
export function beginStencils(): void {
  plane.stride = (scissor.right - scissor.left + 4) << 2;
  plane.address = allocateZeroed(f64(plane.stride) * f64(scissor.bottom - scissor.top));
}

// @inline
function pairsAt(at: usize): v128 {
  return i16x8.extadd_pairwise_i8x16_u(v128.load(at));
}

/** Sums of pairs of texels over a pixel's height, in sixteenths; it starts `slip` sixteenths into the first row. */
// @inline
function columnSums(at: usize, stride: i32, slip: i32): v128 {
  const middle = i16x8.add(i16x8.add(pairsAt(at + stride), pairsAt(at + stride * 2)), pairsAt(at + stride * 3));
  const first = pairsAt(at);
  const shifted = i16x8.mul(i16x8.sub(pairsAt(at + stride * 4), first), i16x8.splat(i16(slip)));
  return i16x8.add(i16x8.shl(i16x8.add(first, middle), 4), shifted);
}

/** With the glyph's origin at (x, y), which is within a glyph's reach of the scissor box. */
export function addStencil(address: usize, x: f64, y: f64): void {
  const stencil = changetype<Stencil>(address);
  // The stencil's corner, in 64ths of a pixel from the plane's.
  const cornerX = i32(nearest((x - scissor.left) * 64)) + stencil.left * 16;
  const cornerY = i32(nearest((y - scissor.top) * 64)) + stencil.top * 16;
  const left = max(0, (cornerX + 63) >> 6);
  const right = min(scissor.right - scissor.left, (cornerX + stencil.width * 16 - 1) >> 6);
  const bottom = min(scissor.bottom - scissor.top, (cornerY + stencil.height * 16 - 1) >> 6);
  const slipX = i16x8.splat(i16(-cornerX & 15));
  const keepX = i16x8.sub(i16x8.splat(16), slipX);
  for (let row = max(0, (cornerY + 63) >> 6); row < bottom; row++) {
    let from =
      address + offsetof<Stencil>() + ((row * 64 - cornerY) >> 4) * stencil.stride + ((left * 64 - cornerX) >> 4);
    for (let column = left; column < right; column += 4, from += 16) {
      const sum = i32x4.add(
        i32x4.dot_i16x8_s(columnSums(from, stencil.stride, -cornerY & 15), keepX),
        i32x4.dot_i16x8_s(columnSums(from + 1, stencil.stride, -cornerY & 15), slipX),
      );
      const to = plane.address + row * plane.stride + (column << 2);
      const coverage = i32x4.shr_u(i32x4.add(sum, i32x4.splat(2048)), 12);
      v128.store(to, i8x16.add_sat_u(v128.load(to), coverage));
    }
  }
}

export function recordStencils(): void {
  for (let y = scissor.top; y < scissor.bottom; y++)
    recordCovered(scissor.left, y, scissor.right - scissor.left, plane.address + (y - scissor.top) * plane.stride);
}
