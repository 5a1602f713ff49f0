// The edge functions and depths of a packet's triangles, from the corners of their boxes. Edge functions are exact 32-bit
// integers, with the top-left rule.
import { all, div, mul, sub } from '../lanes';
import { packet } from './packet';
import { tile } from './samples';

/** In pixels. The functions of a larger triangle could overflow. */
export const LONGEST_BOX_SIDE = 120;

/** Each field has a lane for each triangle. */
@unmanaged
export class Planes {
  /** For each edge: its value at the corner. */
  value0: v128;
  value1: v128;
  value2: v128;
  /** Its change with a subpixel in x, and in y, as two 16-bit words. */
  slopes0: v128;
  slopes1: v128;
  slopes2: v128;
  /** Its change with a pixel in x, and then in y. */
  across0: v128;
  across1: v128;
  across2: v128;
  down0: v128;
  down1: v128;
  down2: v128;
  /** Depth is stepped as a rise over the first vertex, where rounding errors are too small to add up. */
  base: v128;
  rise: v128;
  riseAcross: v128;
  riseDown: v128;
  /** The address of the box's first pixel, and how many pixels and rows follow that. */
  pixel: v128;
  moreColumns: v128;
  moreRows: v128;
}

export const planes = changetype<Planes>(memory.data(19 * 16, 16));

/** One triangle's field, in every lane. `own` is the address of `planes` and four bytes for each lane before its own. */
// @inline
export function spread(own: usize, field: usize): v128 {
  return v128.load32_splat(own + field);
}

/** An edge function at four places, each of which is x and y in subpixels as two 16-bit words. */
// @inline
export function edgeAt(own: usize, edge: usize, places: v128): v128 {
  const slopes = spread(own, offsetof<Planes>('slopes0') + edge * 16);
  return i32x4.add(i32x4.dot_i16x8_s(slopes, places), spread(own, edge * 16));
}

/**
 * `flip` is all ones where the triangle runs counterclockwise, which reverses the edge. The function is kept as its
 * distance below the largest integer, so that it is above any depth inside the edge, and wraps to below zero outside.
 */
// @inline
function setUpEdge(edge: usize, x0: v128, y0: v128, x1: v128, y1: v128, flip: v128): void {
  const at = changetype<usize>(planes) + edge * 16;
  const perY = i32x4.sub(v128.xor(i32x4.sub(x0, x1), flip), flip);
  const perX = i32x4.sub(v128.xor(i32x4.sub(y1, y0), flip), flip);
  // Samples on an edge belong to the triangle only if it is a top or a left one.
  const tieBreak = i32x4.gt_s(i32x4.add(i32x4.shl(perX, 16), perY), i32x4.splat(0));
  const onEdge = i32x4.sub(i32x4.splat(i32.MAX_VALUE), tieBreak);
  v128.store(at, i32x4.sub(onEdge, i32x4.add(i32x4.mul(perX, x0), i32x4.mul(perY, y0))));
  v128.store(at, v128.shuffle<i16>(perX, i32x4.shl(perY, 16), 0, 9, 2, 11, 4, 13, 6, 15), offsetof<Planes>('slopes0'));
  v128.store(at, i32x4.shl(perX, 8), offsetof<Planes>('across0'));
  v128.store(at, i32x4.shl(perY, 8), offsetof<Planes>('down0'));
}

// @inline
function weighed(a: v128, b: v128, c: v128, d: v128, factor: v128): v128 {
  return mul(sub(mul(a, f32x4.convert_i32x4_s(b)), mul(c, f32x4.convert_i32x4_s(d))), factor);
}

/** Gives the lanes whose triangles have an area. */
// @inline
export function setUpPlanes(): i32 {
  const left = i32x4.shl(packet.left, 8);
  const top = i32x4.shl(packet.top, 8);
  const x0 = i32x4.sub(packet.x0, left);
  const y0 = i32x4.sub(packet.y0, top);
  const x1 = i32x4.sub(packet.x1, left);
  const y1 = i32x4.sub(packet.y1, top);
  const x2 = i32x4.sub(packet.x2, left);
  const y2 = i32x4.sub(packet.y2, top);
  const across1 = i32x4.sub(x1, x0);
  const down1 = i32x4.sub(y1, y0);
  const across2 = i32x4.sub(x2, x0);
  const down2 = i32x4.sub(y2, y0);
  const area = i32x4.sub(i32x4.mul(across1, down2), i32x4.mul(across2, down1));
  const flip = i32x4.shr_s(area, 31);
  setUpEdge(0, x0, y0, x1, y1, flip);
  setUpEdge(1, x1, y1, x2, y2, flip);
  setUpEdge(2, x2, y2, x0, y0, flip);
  const rise1 = sub(packet.z1, packet.z0);
  const rise2 = sub(packet.z2, packet.z0);
  const inverse = div(all(256), f32x4.convert_i32x4_s(area));
  const perX = weighed(rise1, down2, rise2, down1, inverse);
  const perY = weighed(rise2, across1, rise1, across2, inverse);
  planes.base = packet.z0;
  planes.rise = weighed(perX, i32x4.neg(x0), perY, y0, all(1.0 / 256));
  planes.riseAcross = perX;
  planes.riseDown = perY;
  const index = i32x4.add(i32x4.mul(packet.top, i32x4.splat(tile.width)), packet.left);
  planes.pixel = i32x4.add(i32x4.splat(i32(tile.samples)), i32x4.shl(index, 5));
  planes.moreColumns = i32x4.sub(packet.right, packet.left);
  planes.moreRows = i32x4.sub(packet.bottom, packet.top);
  return i32x4.bitmask(i32x4.ne(area, i32x4.splat(0)));
}
