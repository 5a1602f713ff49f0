// How much of the sky a level ground sees. What stands on it is cut into slices, and each slice's outline is blurred by
// as much as it is high, which is nearly its form factor. The result is smooth, where sky maps would leave blotches.
import { blurPlane } from '../../2d/blur';
import { add, all, div, mix, mul, roundToInt, saturate, scale, sub, unpack } from '../../lanes';
import { allocate, mark, release } from '../../memory';
import { laneOf, type Vectors } from '../shading/vectors';

/** Each vector takes a point in stage space, with 1 as its fourth part, to one number. */
// @shared
@unmanaged
export class Ground {
  toColumn: v128;
  toRow: v128;
  toHeight: v128;
  /** Rows of `side` floats: the share of the sky that is hidden. */
  occlusion: usize;
  side: i32;
}

/** In stage space. */
const FLUSH: f32 = 2e-4;
const found = memory.data(16, 16);

/**
 * Adds the fourth power of one slice's occlusion to `sums`, so that the slice that hides most counts most. `lows` and
 * `highs` are depths from below and from above, in whose range the ground is at `level`. The slice reaches from
 * half of `height` above it to `height`.
 */
export function addGroundSlice(
  sums: usize,
  lows: usize,
  highs: usize,
  side: i32,
  level: f32,
  height: f32,
  sigma: f32,
  opacity: f32,
): void {
  const before = mark();
  const plane = allocate(side * side);
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x += 4) {
      const low = v128.load(lows + ((y * side + x) << 2));
      const high = v128.load(highs + (((side - 1 - y) * side + x) << 2));
      const startsBelow = saturate(sub(all(3), scale(sub(all(1 - level), low), 2.4 / height)));
      const endsAbove = saturate(sub(scale(sub(high, all(level)), 4 / height), all(1)));
      const cover = v128.and(mul(startsBelow, endsAbove), f32x4.gt(low, all(0)));
      const words = roundToInt(scale(cover, 255));
      const halves = i16x8.narrow_i32x4_s(words, words);
      v128.store32_lane(plane + y * side + x, i8x16.narrow_i16x8_u(halves, halves), 0);
    }
  }
  blurPlane(plane, side, side, sigma);
  for (let i = 0; i < side * side; i += 4) {
    const cover = scale(unpack(load<u32>(plane + i)), 1.0 / 255);
    // A wall or a leg hides sky by its width and not by its area, which is nearer the root of what it covers.
    const upright = div(scale(cover, 0.68), f32x4.sqrt(add(cover, all(0.05))));
    const hidden = scale(f32x4.pmax(cover, upright), opacity);
    v128.store(sums + (i << 2), add(v128.load(sums + (i << 2)), mul(mul(hidden, hidden), mul(hidden, hidden))));
  }
  release(before);
}

export function finishGroundSlices(sums: usize, side: i32): void {
  for (let at = sums; at < sums + ((side * side) << 2); at += 16)
    v128.store(at, saturate(f32x4.sqrt(f32x4.sqrt(v128.load(at)))));
}

// @inline
function applyRow(row: usize, point: Vectors): v128 {
  return add(point.dotOne(row, 4), v128.load32_splat(row, 12));
}

/** A mask of those of four points that lie on the ground's upper side. */
// @inline
export function isOnGround(ground: Ground, position: Vectors, normal: Vectors): v128 {
  const row = changetype<usize>(ground) + offsetof<Ground>('toHeight');
  return v128.and(f32x4.lt(f32x4.abs(applyRow(row, position)), all(FLUSH)), f32x4.gt(normal.dotOne(row, 4), all(0.99)));
}

export function groundOpenness(ground: Ground, position: Vectors): v128 {
  const last = all(f32(ground.side) - 1.001);
  const at = changetype<usize>(ground);
  const x = f32x4.pmin(last, f32x4.pmax(all(0), applyRow(at + offsetof<Ground>('toColumn'), position)));
  const y = f32x4.pmin(last, f32x4.pmax(all(0), applyRow(at + offsetof<Ground>('toRow'), position)));
  const across = sub(x, f32x4.floor(x));
  const down = sub(y, f32x4.floor(y));
  v128.store(found, roundToInt(add(scale(f32x4.floor(y), f32(ground.side)), f32x4.floor(x))));
  for (let lane = 0; lane < 4; lane++) {
    const texel = ground.occlusion + (load<i32>(found + (lane << 2)) << 2);
    const pair = mix(v128.load64_zero(texel), v128.load64_zero(texel + (ground.side << 2)), all(laneOf(down, lane)));
    const left = f32x4.extract_lane(pair, 0);
    store<f32>(found + (lane << 2), left + (f32x4.extract_lane(pair, 1) - left) * laneOf(across, lane));
  }
  // It fades out towards the edges, so that none shows.
  const inside = f32x4.pmin(f32x4.pmin(x, y), sub(last, f32x4.pmax(x, y)));
  return sub(all(1), mul(v128.load(found), saturate(scale(inside, 10 / f32(ground.side)))));
}
