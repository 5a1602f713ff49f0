// Reads the environment's maps. Each is an octahedron unfolded on a square, with texels on its very edges, so that
// filtering needs no border.
import { ROUGHNESS_LEVELS } from '../../constants';
import { add, all, allW, div, mix, mul, roundToInt, saturate, scale, sub } from '../../lanes';
import { type EnvironmentLevel, type Lighting, lighting } from './lighting';
import { flipped, type Vectors } from './vectors';

const turned = changetype<Vectors>(memory.data(64, 16));
const coarser = changetype<Vectors>(memory.data(64, 16));

@unmanaged
class Unfolded {
  /** The place on the square, from 0 to 1. */
  u: v128;
  v: v128;
}
const unfolded = changetype<Unfolded>(memory.data(offsetof<Unfolded>(), 16));

/** Vectors of each lane's first texel, the bytes in its row, and its weights across and down. */
const taps = memory.data(64, 16);

// @inline
function unfold(direction: Vectors): void {
  turned.copy(direction);
  turned.turnBy(lighting.environmentFromStage);
  const factor = div(
    all(0.5),
    f32x4.pmax(all(1e-20), add(add(f32x4.abs(turned.x), f32x4.abs(turned.y)), f32x4.abs(turned.z))),
  );
  const fold = f32x4.pmax(all(0), f32x4.neg(turned.y));
  unfolded.u = saturate(add(mul(add(turned.x, flipped(fold, turned.x)), factor), all(0.5)));
  unfolded.v = saturate(add(mul(add(turned.z, flipped(fold, turned.z)), factor), all(0.5)));
}

// @inline
function bilinear(lane: usize): v128 {
  const at = load<usize>(taps + (lane << 2));
  const below = at + load<usize>(taps + (lane << 2), 16);
  const across = v128.load32_splat(taps + (lane << 2), 32);
  const upper = mix(v128.load(at), v128.load(at, 16), across);
  return mix(upper, mix(v128.load(below), v128.load(below, 16), across), v128.load32_splat(taps + (lane << 2), 48));
}

/** `records` holds, for each lane, the address of a map's address and side. */
function read(to: Vectors, records: v128): void {
  const low = v128.load64_lane(i32x4.extract_lane(records, 1), v128.load64_zero(i32x4.extract_lane(records, 0)), 1);
  const high = v128.load64_lane(i32x4.extract_lane(records, 3), v128.load64_zero(i32x4.extract_lane(records, 2)), 1);
  const sides = f32x4.convert_i32x4_s(v128.shuffle<i32>(low, high, 1, 3, 5, 7));
  const last = sub(sides, all(1.001));
  const x = mul(unfolded.u, last);
  const y = mul(unfolded.v, last);
  const texels = roundToInt(add(mul(f32x4.floor(y), sides), f32x4.floor(x)));
  v128.store(taps, i32x4.add(v128.shuffle<i32>(low, high, 0, 2, 4, 6), i32x4.shl(texels, 4)));
  v128.store(taps, i32x4.shl(v128.shuffle<i32>(low, high, 1, 3, 5, 7), 4), 16);
  v128.store(taps, sub(x, f32x4.floor(x)), 32);
  v128.store(taps, sub(y, f32x4.floor(y)), 48);
  const tint = lighting.tint;
  to.gather(mul(bilinear(0), tint), mul(bilinear(1), tint), mul(bilinear(2), tint), mul(bilinear(3), tint));
}

// @inline
function levelOf(roughness: v128): v128 {
  return scale(saturate(roughness), f32(ROUGHNESS_LEVELS) - 1.0001);
}

/** The records of the sharper of the two levels around a roughness. */
// @inline
function levelsOf(roughness: v128): v128 {
  return i32x4.add(
    i32x4.splat(i32(lighting.reflections)),
    i32x4.mul(roundToInt(f32x4.floor(levelOf(roughness))), i32x4.splat(offsetof<EnvironmentLevel>())),
  );
}

/** Near a level, that one alone is read. */
// @inline
function coarserShare(roughness: v128): v128 {
  return saturate(scale(sub(sub(levelOf(roughness), f32x4.floor(levelOf(roughness))), all(0.06)), 1 / 0.94));
}

// @inline
function readBetween(to: Vectors, records: v128, share: v128): void {
  read(to, records);
  if (v128.any_true(share)) {
    read(coarser, i32x4.add(records, i32x4.splat(8)));
    to.mixIn(coarser, share);
  }
}

/** What a mirror of some roughness sees in each direction. */
export function reflectionAt(to: Vectors, direction: Vectors, roughness: v128): void {
  unfold(direction);
  readBetween(to, levelsOf(roughness), coarserShare(roughness));
}

/** Puts the floor in place of up to `share` of the light from below the horizon. It is brightest underfoot. */
export function addFloor(light: Vectors, direction: Vectors, share: v128): void {
  const at = changetype<usize>(lighting);
  const sine = mul(direction.dotOne(at + offsetof<Lighting>('up'), 4), direction.inverseLength());
  const part = mul(saturate(scale(add(sine, all(0.1)), -1.1)), share);
  light.setScaled(light, sub(all(1), mul(part, allW(lighting.floorColor))));
  light.addOne(at + offsetof<Lighting>('floorColor'), part);
}

/** The same as `reflectionAt` for many directions, in fours with their roughness as w. It replaces them with their light. */
export function reflectionsAt(list: usize, count: i32): void {
  for (let at = list, end = list + (count << 4); at < end; at += 64) {
    unfold(changetype<Vectors>(at));
    v128.store(at, unfolded.u);
    v128.store(at, unfolded.v, 16);
    v128.store(at, levelsOf(v128.load(at, 48)), 32);
    v128.store(at, coarserShare(v128.load(at, 48)), 48);
  }
  for (let at = list, end = list + (count << 4); at < end; at += 64) {
    unfolded.u = v128.load(at);
    unfolded.v = v128.load(at, 16);
    readBetween(changetype<Vectors>(at), v128.load(at, 32), v128.load(at, 48));
  }
}

/** The ambient and hemisphere lights, on a matte surface that faces each way. */
// @inline
export function hemisphereAt(to: Vectors, direction: Vectors): void {
  const at = changetype<usize>(lighting);
  to.spread(at);
  to.addOne(at + 16, direction.x);
  to.addOne(at + 32, direction.y);
  to.addOne(at + 48, direction.z);
}

/** The same, with the environment's light. */
export function irradianceAt(to: Vectors, direction: Vectors): void {
  hemisphereAt(to, direction);
  if (!lighting.irradiance) return;
  unfold(direction);
  read(coarser, i32x4.splat(i32(lighting.irradiance)));
  to.addScaled(coarser, all(1));
}
