// Four projected triangles side by side, one in each lane: what set-up works on.
import { SUBPIXELS } from '../constants';
import { add, all, div, mul, roundToInt, scale } from '../lanes';
import { GUARD_BAND, tileFromMesh } from './project';
import { tile } from './samples';

@unmanaged
class Packet {
  /** Corners: x and y are whole subpixels, and z is a float. */
  x0: v128;
  y0: v128;
  z0: v128;
  x1: v128;
  y1: v128;
  z1: v128;
  x2: v128;
  y2: v128;
  z2: v128;
  /** The first and last pixels of the tile whose samples may be inside. */
  left: v128;
  top: v128;
  right: v128;
  bottom: v128;
}

export const packet = changetype<Packet>(memory.data(13 * 16, 16));

// @inline
function putCorner(corner: i32, x: v128, y: v128, z: v128): void {
  const to = changetype<usize>(packet) + corner * 48;
  v128.store(to, roundToInt(scale(x, f32(SUBPIXELS))));
  v128.store(to, roundToInt(scale(y, f32(SUBPIXELS))), 16);
  v128.store(to, z, 32);
}

const clipCorners = memory.data(3 * 64, 16);

// @inline
function projectedRow(row: usize, x: v128, y: v128, z: v128): v128 {
  const at = tileFromMesh + row * 4;
  const xy = add(mul(v128.load32_splat(at), x), mul(v128.load32_splat(at + 16), y));
  return add(xy, add(mul(v128.load32_splat(at + 32), z), v128.load32_splat(at + 48)));
}

// @inline
function transformCorner(corner: usize, triangles: usize): void {
  const a = v128.load(triangles + corner * 12);
  const b = v128.load(triangles + corner * 12, 36);
  const c = v128.load(triangles + corner * 12, 72);
  const d = v128.load(triangles + corner * 12, 108);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const x = v128.shuffle<u64>(abLow, cdLow, 0, 2);
  const y = v128.shuffle<u64>(abLow, cdLow, 1, 3);
  const z = v128.shuffle<u64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
  const to = clipCorners + corner * 64;
  v128.store(to + 48, projectedRow(3, x, y, z));
  v128.store(to, projectedRow(0, x, y, z));
  v128.store(to + 16, projectedRow(1, x, y, z));
  v128.store(to + 32, projectedRow(2, x, y, z));
}

// @inline
function divideCorner(corner: i32): void {
  const at = clipCorners + corner * 64;
  const w = v128.load(at + 48);
  putCorner(corner, div(v128.load(at), w), div(v128.load(at + 16), w), div(v128.load(at + 32), w));
}

/** Loads four triangles that share no vertices and need no clipping, with the values that `projectVertices` leads to. */
// @inline
export function projectQuartet(triangles: usize): void {
  transformCorner(0, triangles);
  transformCorner(1, triangles);
  transformCorner(2, triangles);
  divideCorner(0);
  divideCorner(1);
  divideCorner(2);
}

/** Loads one corner from four projected vertices. Gives the lanes in which it needs no clipping. */
// @inline
export function gatherCorner(corner: i32, first: usize, second: usize, third: usize, fourth: usize): v128 {
  const a = v128.load(first);
  const b = v128.load(second);
  const c = v128.load(third);
  const d = v128.load(fourth);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const x = v128.shuffle<u64>(abLow, cdLow, 0, 2);
  const y = v128.shuffle<u64>(abLow, cdLow, 1, 3);
  const z = v128.shuffle<u64>(abHigh, cdHigh, 0, 2);
  const w = v128.shuffle<u64>(abHigh, cdHigh, 1, 3);
  putCorner(corner, x, y, z);
  const isInBand = v128.and(f32x4.le(f32x4.abs(x), all(GUARD_BAND)), f32x4.le(f32x4.abs(y), all(GUARD_BAND)));
  return v128.and(isInBand, v128.and(v128.and(f32x4.ge(z, all(0)), f32x4.le(z, all(1))), f32x4.gt(w, all(0))));
}

// @inline
export function firstPixel(a: v128, b: v128, c: v128): v128 {
  return i32x4.shr_s(i32x4.add(i32x4.min_s(i32x4.min_s(a, b), c), i32x4.sub(tile.sampleMargin, i32x4.splat(1))), 8);
}

// @inline
export function lastPixel(a: v128, b: v128, c: v128): v128 {
  return i32x4.shr_s(i32x4.sub(i32x4.max_s(i32x4.max_s(a, b), c), tile.sampleMargin), 8);
}
