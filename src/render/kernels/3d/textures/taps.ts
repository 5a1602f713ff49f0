// Turns the footprints of four points into lists of texels and weights: trilinear, with extra taps where they are slanted.
// One list serves every texture that has the same size and placement.
import { Edge } from '../../constants';
import { add, all, allX, allY, div, mul, roundToInt, saturate, scale, sub } from '../../lanes';
import type { Vectors } from '../shading/vectors';
import { FULL_TEXEL } from './mipmaps';
import { mappedU, mappedV, type Texture } from './texture';

const MOST_TAPS = 8;
/** The samples of a pixel already blur a little, so textures are read a little sharper than its footprint. */
const SHARPNESS: f32 = 0.8;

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
export class Tap {
  /** The numbers of its upper and lower left texels, and the step to those on their right. */
  upper: v128;
  lower: v128;
  right: v128;
  /** Of the upper and the lower texel, as two 16-bit words. */
  leftWeights: v128;
  rightWeights: v128;
}

export const TAP: usize = 80;
/** Those on each point's finer level come first, and those on its coarser one follow. */
export const taps = memory.data(2 * MOST_TAPS * i32(TAP), 16);

@unmanaged
class TapList {
  endOfFiner: usize;
  end: usize;
  /** A bit for each point whose finer level is the image itself. */
  onImage: i32;
  /** One over the sum of each point's weights. */
  perWeight: v128;
  /** The texture for which the taps were listed. */
  texture: Texture;
}
export const tapList = changetype<TapList>(memory.data(offsetof<TapList>(), 16));

/** The width, height, first texel and stride of each point's level. */
const levels = changetype<Vectors>(memory.data(64, 16));
/** For each tap, u and then v. */
const centres = memory.data(MOST_TAPS * 32, 16);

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
  tapList.perWeight = div(one, mul(weights, counts));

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
  tapList.onImage = i32x4.bitmask(isImage);
  tapList.endOfFiner = taps + most * TAP;
  tapList.end = tapList.endOfFiner + (v128.any_true(coarser) ? most * TAP : 0);
  listLevel(texture, indices, sub(weights, coarser), counts, isImage, taps, tapList.endOfFiner);
  if (tapList.end > tapList.endOfFiner)
    listLevel(texture, i32x4.add(indices, i32x4.splat(1)), coarser, counts, all(0), tapList.endOfFiner, tapList.end);
  tapList.texture = texture;
}

/** Call it before sampling at new places. */
// @inline
export function forgetTaps(): void {
  tapList.texture = changetype<Texture>(0);
}

// @inline
export function findTaps(texture: Texture, footprints: Footprints): void {
  if (changetype<usize>(tapList.texture) === 0 || !hasSameTaps(texture, tapList.texture)) listTaps(texture, footprints);
}
