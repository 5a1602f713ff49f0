// Filters textures in linear light, trilinearly, with extra taps where they are slanted, at four points at a time. Their
// footprints become a list of texels and weights, which serves every texture that has the same size and placement.
import { Edge } from '../constants';
import { add, all, allW, allX, allY, allZ, div, mul, roundToInt, saturate, scale, sub, unpack } from '../lanes';
import { create } from '../memory';
import { FULL_TEXEL, type Mipmaps } from './mipmaps';
import type { Vectors } from './shading/vectors';
import { decode } from './srgb';

const MOST_TAPS = 8;
/** The samples of a pixel already blur a little, so textures are read a little sharper than its footprint. */
const SHARPNESS: f32 = 0.8;

@unmanaged
export class Texture {
  /** The columns of an affine map of u and v. */
  fromU: v128;
  fromV: v128;
  offset: v128;
  /** The image's sides as floats, the width first. */
  sides: v128;
  /** These four are also read as one vector. */
  wrapU: Edge;
  wrapV: Edge;
  isNearest: i32;
  usesSecondUvs: i32;
  maps: Mipmaps;
}

/** Where four points lie on a texture, and how that changes to the next pixel across and down. */
@unmanaged
export class Footprints {
  u: v128;
  v: v128;
  uPerX: v128;
  vPerX: v128;
  uPerY: v128;
  vPerY: v128;
}

/** A bilinear tap for each of four points. */
@unmanaged
class Tap {
  /** The numbers of its upper and lower left texels, and the step to those on their right. */
  upper: v128;
  lower: v128;
  right: v128;
  /** Of the upper and the lower texel, as two 16-bit words. */
  leftWeights: v128;
  rightWeights: v128;
}

const TAP: usize = 80;
/** Those on each point's finer level come first, and those on its coarser one follow. */
const taps = memory.data(2 * MOST_TAPS * i32(TAP), 16);
let endOfFinerTaps: usize = 0;
let endOfTaps: usize = 0;
/** A bit for each point whose finer level is the image itself. */
let onImage = 0;
/** One over the sum of each point's weights. */
let perWeight = all(0);
/** The texture for which the taps were listed. */
let tapped = changetype<Texture>(0);

/** The width, height, first texel and stride of each point's level. */
const levels = changetype<Vectors>(memory.data(64, 16));
/** For each tap, u and then v. */
const centres = memory.data(MOST_TAPS * 32, 16);
const sums = memory.data(64, 16);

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
  texture.sides = v128.load64_zero(texture.maps.levels);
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

/** The linear part of the texture's transform: u, and then v. */
// @inline
export function mappedU(texture: Texture, u: v128, v: v128): v128 {
  return add(mul(allX(texture.fromU), u), mul(allX(texture.fromV), v));
}

// @inline
export function mappedV(texture: Texture, u: v128, v: v128): v128 {
  return add(mul(allY(texture.fromU), u), mul(allY(texture.fromV), v));
}

/** Brings coordinates into the range from 0 to 1. */
// @inline
function folded(coordinates: v128, wrap: Edge): v128 {
  if (wrap === Edge.Repeat) return saturate(sub(coordinates, f32x4.floor(coordinates)));
  return saturate(
    wrap === Edge.Clamp ? coordinates : f32x4.abs(sub(coordinates, scale(f32x4.nearest(scale(coordinates, 0.5)), 2))),
  );
}

/** In texels from the middle of the first, and less than the side. `repeats` is a mask. */
// @inline
function placeOn(side: v128, coordinates: v128, repeats: v128): v128 {
  const place = sub(mul(coordinates, side), all(0.5));
  const wrapped = add(place, v128.and(side, v128.and(repeats, f32x4.lt(place, all(0)))));
  return f32x4.pmin(f32x4.pmax(all(0), wrapped), sub(side, v128.andnot(all(1), repeats)));
}

/** Lists a tap at each centre. `weights` are whole, and `isNearest` is a mask. */
function listLevel(
  texture: Texture,
  indices: v128,
  weights: v128,
  counts: v128,
  isNearest: v128,
  from: usize,
  end: usize,
): void {
  const records = i32x4.add(i32x4.splat(i32(texture.maps.levels)), i32x4.shl(indices, 4));
  levels.set(
    v128.load(i32x4.extract_lane(records, 0)),
    v128.load(i32x4.extract_lane(records, 1)),
    v128.load(i32x4.extract_lane(records, 2)),
  );
  levels.w = v128.load(i32x4.extract_lane(records, 3));
  levels.scatter(changetype<usize>(levels));
  const repeatsU = i32x4.splat(-i32(texture.wrapU === Edge.Repeat));
  const repeatsV = i32x4.splat(-i32(texture.wrapV === Edge.Repeat));
  const one = all(1);
  let left = counts;
  for (let at = from, centre = centres; at < end; at += TAP, centre += 32, left = sub(left, one)) {
    const tap = changetype<Tap>(at);
    let x = placeOn(levels.x, v128.load(centre), repeatsU);
    let y = placeOn(levels.y, v128.load(centre, 16), repeatsV);
    if (texture.isNearest) {
      x = v128.bitselect(f32x4.floor(add(x, all(0.5))), x, isNearest);
      y = v128.bitselect(f32x4.floor(add(y, all(0.5))), y, isNearest);
    }
    const lastColumn = sub(levels.x, one);
    const lastRow = sub(levels.y, one);
    const column = f32x4.pmin(f32x4.floor(x), lastColumn);
    const row = f32x4.pmin(f32x4.floor(y), lastRow);
    const inFirstRow = i32x4.add(levels.z, roundToInt(column));
    const upper = i32x4.add(inFirstRow, i32x4.mul(roundToInt(row), levels.w));
    tap.upper = upper;
    tap.lower = v128.bitselect(i32x4.add(upper, levels.w), inFirstRow, f32x4.lt(row, lastRow));
    tap.right = roundToInt(sub(one, v128.and(levels.x, f32x4.eq(column, lastColumn))));
    // Each weight is what is left of the whole, so that an even texture stays just as it is.
    const weight = v128.and(weights, f32x4.gt(left, all(0)));
    const below = f32x4.nearest(mul(weight, sub(y, row)));
    const above = sub(weight, below);
    const across = sub(x, column);
    const onRight = v128.or(roundToInt(mul(above, across)), i32x4.shl(roundToInt(mul(below, across)), 16));
    tap.rightWeights = onRight;
    tap.leftWeights = i32x4.sub(v128.or(roundToInt(above), i32x4.shl(roundToInt(below), 16)), onRight);
  }
}

// @inline
function lengthIn(texture: Texture, u: v128, v: v128): v128 {
  const across = mul(u, allX(texture.sides));
  const down = mul(v, allY(texture.sides));
  return scale(f32x4.sqrt(add(mul(across, across), mul(down, down))), SHARPNESS);
}

function listTaps(texture: Texture, at: Footprints): void {
  const one = all(1);
  const uPerX = mappedU(texture, at.uPerX, at.vPerX);
  const vPerX = mappedV(texture, at.uPerX, at.vPerX);
  const uPerY = mappedU(texture, at.uPerY, at.vPerY);
  const vPerY = mappedV(texture, at.uPerY, at.vPerY);
  const width = lengthIn(texture, uPerX, vPerX);
  const height = lengthIn(texture, uPerY, vPerY);
  const longer = f32x4.pmin(all(1e9), f32x4.pmax(one, f32x4.pmax(width, height)));
  const slant = add(div(longer, f32x4.pmax(one, f32x4.pmin(width, height))), all(0.5));
  const counts = f32x4.floor(f32x4.pmin(all(f32(MOST_TAPS)), f32x4.pmax(one, slant)));
  const share = div(one, counts);
  // The bits of a float are close to its logarithm.
  const logarithm = scale(f32x4.convert_i32x4_s(i32x4.sub(mul(longer, share), one)), 1.0 / 8388608);
  const detail = f32x4.pmin(all(f32(texture.maps.count - 1)), f32x4.pmax(all(0), logarithm));
  const past = sub(detail, f32x4.floor(detail));
  const weights = f32x4.floor(scale(share, FULL_TEXEL));
  const coarser = v128.and(f32x4.nearest(mul(weights, past)), f32x4.gt(past, all(0.02)));
  perWeight = div(one, mul(weights, counts));

  const isWide = f32x4.gt(width, height);
  const stride = scale(share, SHARPNESS);
  const uStep = v128.and(mul(v128.bitselect(uPerX, uPerY, isWide), stride), f32x4.gt(counts, one));
  const vStep = v128.and(mul(v128.bitselect(vPerX, vPerY, isWide), stride), f32x4.gt(counts, one));
  const back = scale(sub(counts, one), 0.5);
  let u = sub(add(mappedU(texture, at.u, at.v), allX(texture.offset)), mul(uStep, back));
  let v = sub(add(mappedV(texture, at.u, at.v), allY(texture.offset)), mul(vStep, back));
  const pairs = f32x4.pmax(counts, v128.shuffle<f32>(counts, counts, 2, 3, 0, 1));
  const most = usize(i32x4.extract_lane(roundToInt(f32x4.pmax(pairs, allY(pairs))), 0));
  for (let centre = centres; centre < centres + most * 32; centre += 32, u = add(u, uStep), v = add(v, vStep)) {
    v128.store(centre, folded(u, texture.wrapU));
    v128.store(centre, folded(v, texture.wrapV), 16);
  }

  const indices = roundToInt(f32x4.floor(detail));
  const isImage = i32x4.eq(indices, i32x4.splat(0));
  onImage = i32x4.bitmask(isImage);
  endOfFinerTaps = taps + most * TAP;
  endOfTaps = endOfFinerTaps + (v128.any_true(coarser) ? most * TAP : 0);
  listLevel(texture, indices, sub(weights, coarser), counts, isImage, taps, endOfFinerTaps);
  if (endOfTaps > endOfFinerTaps)
    listLevel(texture, i32x4.add(indices, i32x4.splat(1)), coarser, counts, all(0), endOfFinerTaps, endOfTaps);
  tapped = texture;
}

/** `at` is the address of a Tap, and four bytes for each lane before the one that is wanted. */
// @inline
function weighedWords(words: usize, at: usize): v128 {
  const upper = v128.load(words + (load<i32>(at) << 3));
  const lower = v128.load(words + (load<i32>(at, offsetof<Tap>('lower')) << 3));
  const left = v128.shuffle<i16>(upper, lower, 0, 8, 1, 9, 2, 10, 3, 11);
  const right = v128.shuffle<i16>(upper, lower, 4, 12, 5, 13, 6, 14, 7, 15);
  return i32x4.add(
    i32x4.dot_i16x8_s(left, v128.load32_splat(at + offsetof<Tap>('leftWeights'))),
    i32x4.dot_i16x8_s(right, v128.load32_splat(at + offsetof<Tap>('rightWeights'))),
  );
}

// @inline
function sumWords(words: usize, from: usize): void {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = from, end = endOfTaps; at < end; at += TAP) {
    a = i32x4.add(a, weighedWords(words, at));
    b = i32x4.add(b, weighedWords(words, at + 4));
    c = i32x4.add(c, weighedWords(words, at + 8));
    d = i32x4.add(d, weighedWords(words, at + 12));
  }
  v128.store(sums, f32x4.convert_i32x4_s(a));
  v128.store(sums, f32x4.convert_i32x4_s(b), 16);
  v128.store(sums, f32x4.convert_i32x4_s(c), 32);
  v128.store(sums, f32x4.convert_i32x4_s(d), 48);
}

// @inline
function weighedBytes(texel: usize, weight: v128, isColor: bool): v128 {
  return mul(isColor ? decode(load<u32>(texel)) : unpack(load<u32>(texel)), weight);
}

/** In the scale of words. */
// @inline
function sumBytes(bytes: usize, lane: usize, isColor: bool): v128 {
  let sum = all(0);
  for (let at = taps + (lane << 2); at < endOfFinerTaps; at += TAP) {
    const pairs = v128.load32_lane(
      at + offsetof<Tap>('rightWeights'),
      v128.load32_zero(at + offsetof<Tap>('leftWeights')),
      1,
    );
    if (!v128.any_true(pairs)) break;
    const weights = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(pairs));
    const upper = bytes + (load<i32>(at) << 2);
    const lower = bytes + (load<i32>(at, offsetof<Tap>('lower')) << 2);
    const right = load<i32>(at, offsetof<Tap>('right')) << 2;
    const onLeft = add(weighedBytes(upper, allX(weights), isColor), weighedBytes(lower, allY(weights), isColor));
    sum = add(
      add(sum, onLeft),
      add(weighedBytes(upper + right, allZ(weights), isColor), weighedBytes(lower + right, allW(weights), isColor)),
    );
  }
  return scale(sum, isColor ? FULL_TEXEL : FULL_TEXEL / 255);
}

/** Adds the finer taps one point at a time, since some are on the image itself. */
function addFinerTaps(maps: Mipmaps): void {
  for (let lane: usize = 0; lane < 4; lane++) {
    let sum = all(0);
    if (onImage & (1 << i32(lane)))
      sum = maps.isColor ? sumBytes(maps.bytes, lane, true) : sumBytes(maps.bytes, lane, false);
    else
      for (let at = taps + (lane << 2); at < endOfFinerTaps; at += TAP)
        sum = add(sum, f32x4.convert_i32x4_s(weighedWords(maps.words, at)));
    v128.store(sums + (lane << 4), add(v128.load(sums + (lane << 4)), sum));
  }
}

/** Call it before sampling at new places. */
// @inline
export function forgetTaps(): void {
  tapped = changetype<Texture>(0);
}

/** Gives all four channels, from 0 to 1. */
export function sample(texture: Texture, footprints: Footprints, to: Vectors): void {
  if (changetype<usize>(tapped) === 0 || !hasSameTaps(texture, tapped)) listTaps(texture, footprints);
  sumWords(texture.maps.words, onImage ? endOfFinerTaps : taps);
  if (onImage) addFinerTaps(texture.maps);
  to.gatherAll(sums, 16);
  const factor = scale(perWeight, 1 / FULL_TEXEL);
  to.setScaled(to, factor);
  to.w = mul(to.w, factor);
}
