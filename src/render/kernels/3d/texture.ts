// Filters textures in linear light, trilinearly, with extra taps where they are slanted. A pixel's footprint becomes a
// list of texels and weights, which serves every texture of the material that has the same size and placement.
import { Edge } from '../constants';
import { wrapIndex } from '../edge';
import { add, all, allX, allY, first, least, most, mul, roundToInt, scale, sub, truncate } from '../lanes';
import { create } from '../memory';
import { fullScale, type Level, type Mipmaps, Texels, texelAt } from './mipmaps';

const MOST_TAPS = 8;
/** The samples of a pixel already blur a little, so textures are read a little sharper than its footprint. */
const SHARPNESS: f32 = 0.8;

@unmanaged
export class Texture {
  /** The columns of an affine map of u and v. */
  fromU: v128;
  fromV: v128;
  offset: v128;
  /** The image's sides as floats, in the order of a level's. */
  sides: v128;
  /** These four are also read as one vector. */
  wrapU: Edge;
  wrapV: Edge;
  isNearest: i32;
  usesSecondUvs: i32;
  maps: Mipmaps;
}

/** A tap takes 32 bytes: the numbers of its four texels, and then their weights. */
const TAP: usize = 32;
/** The taps on the image itself come first, and those on smaller levels follow. */
const taps = memory.data(2 * MOST_TAPS * i32(TAP), 16);
let endOfByteTaps: usize = 0;
let endOfTaps: usize = 0;
/** The texture for which the taps were listed. */
let tapped = changetype<Texture>(0);

/** `transform` is three vectors of floats. */
export function newTexture(
  maps: usize,
  transform: usize,
  wrapU: Edge,
  wrapV: Edge,
  isNearest: bool,
  usesSecondUvs: bool,
): usize {
  const texture = create<Texture>();
  memory.copy(changetype<usize>(texture), transform, 48);
  texture.maps = changetype<Mipmaps>(maps);
  texture.sides = f32x4.convert_i32x4_s(texture.maps.level(0).sides);
  texture.wrapU = wrapU;
  texture.wrapV = wrapV;
  texture.isNearest = i32(isNearest);
  texture.usesSecondUvs = i32(usesSecondUvs);
  return changetype<usize>(texture);
}

// @inline
function modesOf(texture: Texture): v128 {
  return v128.load(changetype<usize>(texture), offsetof<Texture>('wrapU'));
}

// @inline
function hasSameTaps(a: Texture, b: Texture): bool {
  const placement = v128.or(
    v128.or(v128.xor(a.fromU, b.fromU), v128.xor(a.fromV, b.fromV)),
    v128.xor(a.offset, b.offset),
  );
  return !v128.any_true(v128.or(placement, v128.or(v128.xor(a.sides, b.sides), v128.xor(modesOf(a), modesOf(b)))));
}

/** Picks the texture's own pair from (u, v, second u, second v), and applies the linear part of its transform. */
// @inline
export function mapped(texture: Texture, both: v128): v128 {
  const uv = texture.usesSecondUvs ? v128.shuffle<f32>(both, both, 2, 3, 2, 3) : both;
  return add(mul(texture.fromU, allX(uv)), mul(texture.fromV, allY(uv)));
}

/** u, u, v, v: the order in which a tap's columns and rows are worked on. */
// @inline
function doubled(uv: v128): v128 {
  return v128.shuffle<f32>(uv, uv, 0, 0, 1, 1);
}

function wrapped(texture: Texture, places: v128, sides: v128): v128 {
  const width = i32x4.extract_lane(sides, 0);
  const height = i32x4.extract_lane(sides, 2);
  return i32x4(
    wrapIndex(i32x4.extract_lane(places, 0), width, texture.wrapU),
    wrapIndex(i32x4.extract_lane(places, 1), width, texture.wrapU),
    wrapIndex(i32x4.extract_lane(places, 2), height, texture.wrapV),
    wrapIndex(i32x4.extract_lane(places, 3), height, texture.wrapV),
  );
}

/** Lists the bilinear tap at `uv`. */
// @inline
function listTap(to: usize, texture: Texture, level: Level, uv: v128, weight: f32, isNearest: bool): void {
  const sides = level.sides;
  const place = f32x4.pmin(all(4e6), f32x4.pmax(all(-4e6), sub(mul(uv, f32x4.convert_i32x4_s(sides)), all(0.5))));
  const corner = f32x4.floor(place);
  let past = sub(place, corner);
  if (isNearest) past = f32x4.floor(add(past, all(0.5)));
  const shares = f32x4.abs(sub(f32x4(1, 0, 1, 0), past));
  let places = i32x4.add(roundToInt(corner), i32x4(0, 1, 0, 1));
  if (!i32x4.all_true(i32x4.lt_u(places, sides))) places = wrapped(texture, places, sides);
  const rows = i32x4.mul(v128.shuffle<i32>(places, places, 2, 2, 3, 3), allX(sides));
  v128.store(to, i32x4.add(i32x4.add(v128.shuffle<i32>(places, places, 0, 1, 0, 1), level.first), rows));
  const byRow = scale(v128.shuffle<f32>(shares, shares, 2, 2, 3, 3), weight);
  v128.store(to, mul(v128.shuffle<f32>(shares, shares, 0, 1, 0, 1), byRow), 16);
}

// @inline
function lengthIn(texture: Texture, step: v128): f32 {
  const texels = mul(step, texture.sides);
  const squares = mul(texels, texels);
  return Mathf.sqrt(first(squares) + f32x4.extract_lane(squares, 2)) * SHARPNESS;
}

function listTaps(texture: Texture, coordinates: v128, perX: v128, perY: v128): void {
  const maps = texture.maps;
  let uv = add(mapped(texture, coordinates), texture.offset);
  // Whole repeats go here, which spares each tap its divisions.
  uv = doubled(sub(uv, v128.and(f32x4.floor(uv), i32x4.eq(modesOf(texture), i32x4.splat(Edge.Repeat)))));
  const across = doubled(mapped(texture, perX));
  const down = doubled(mapped(texture, perY));
  const width = lengthIn(texture, across);
  const height = lengthIn(texture, down);
  const longer = least(1e9, most(1, most(width, height)));
  const count = Mathf.floor(least(f32(MOST_TAPS), most(1, longer / most(1, least(width, height)) + 0.5)));
  const share = f32(1) / count;
  // The bits of a float are close to its logarithm.
  const detail = least(
    f32(maps.count - 1),
    most(0, f32(reinterpret<i32>(longer * share) - 0x3f800000) * (1.0 / 8388608)),
  );
  const index = truncate(detail);
  const isBetween = detail - f32(index) > 0.02;
  const coarseShare: f32 = isBetween ? (detail - f32(index)) * share : 0;
  const step = scale(width > height ? across : down, SHARPNESS * share);
  if (count > 1) uv = sub(uv, scale(step, (count - 1) / 2));
  const levelBytes = usize(truncate(count)) * TAP;
  for (let to = taps; to < taps + levelBytes; to += TAP) {
    listTap(to, texture, maps.level(index), uv, share - coarseShare, texture.isNearest !== 0 && index === 0);
    if (isBetween) listTap(to + levelBytes, texture, maps.level(index + 1), uv, coarseShare, false);
    uv = add(uv, step);
  }
  endOfByteTaps = index ? taps : taps + levelBytes;
  endOfTaps = taps + (levelBytes << i32(isBetween));
  tapped = texture;
}

// @inline
function weighedTexel(block: usize, at: usize, kind: Texels): v128 {
  return mul(texelAt(block, load<i32>(at), kind), v128.load32_splat(at, 16));
}

// @inline
function sumOfTaps(from: usize, end: usize, block: usize, kind: Texels): v128 {
  let sum = all(0);
  for (let at = from; at < end; at += TAP) {
    const upper = add(weighedTexel(block, at, kind), weighedTexel(block, at + 4, kind));
    sum = add(sum, add(upper, add(weighedTexel(block, at + 8, kind), weighedTexel(block, at + 12, kind))));
  }
  return scale(sum, f32(1) / fullScale(kind));
}

/** Call it before sampling at a new place. */
// @inline
export function forgetTaps(): void {
  tapped = changetype<Texture>(0);
}

/** `perX` and `perY` are how the coordinates change from one pixel to the next. */
export function sample(texture: Texture, coordinates: v128, perX: v128, perY: v128): v128 {
  if (changetype<usize>(tapped) === 0 || !hasSameTaps(texture, tapped)) listTaps(texture, coordinates, perX, perY);
  const maps = texture.maps;
  const smaller = sumOfTaps(endOfByteTaps, endOfTaps, maps.words, Texels.Words);
  if (endOfByteTaps === taps) return smaller;
  if (maps.isColor) return add(smaller, sumOfTaps(taps, endOfByteTaps, maps.bytes, Texels.ColorBytes));
  return add(smaller, sumOfTaps(taps, endOfByteTaps, maps.bytes, Texels.DataBytes));
}
