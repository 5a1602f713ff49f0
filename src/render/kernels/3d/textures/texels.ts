// Filters a texture at four points, in linear light, by adding up the texels that their taps name.
import { add, all, allW, allX, allY, allZ, mul, scale, unpack } from '../../lanes';
import type { Vectors } from '../shading/vectors';
import { decode } from '../srgb';
import { FULL_TEXEL, type Mipmaps } from './mipmaps';
import { type Footprints, findTaps, TAP, type Tap, tapList, taps } from './taps';
import type { Texture } from './texture';

const sums = memory.data(64, 16);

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
  for (let at = from, end = tapList.end; at < end; at += TAP) {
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
  for (let at = taps + (lane << 2); at < tapList.endOfFiner; at += TAP) {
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
    if (tapList.onImage & (1 << i32(lane)))
      sum = maps.isColor ? sumBytes(maps.bytes, lane, true) : sumBytes(maps.bytes, lane, false);
    else
      for (let at = taps + (lane << 2); at < tapList.endOfFiner; at += TAP)
        sum = add(sum, f32x4.convert_i32x4_s(weighedWords(maps.words, at)));
    v128.store(sums + (lane << 4), add(v128.load(sums + (lane << 4)), sum));
  }
}

/** Gives all four channels, from 0 to 1. */
export function sample(texture: Texture, footprints: Footprints, to: Vectors): void {
  findTaps(texture, footprints);
  sumWords(texture.maps.words, tapList.onImage ? tapList.endOfFiner : taps);
  if (tapList.onImage) addFinerTaps(texture.maps);
  to.gatherAll(sums, 16);
  const factor = scale(tapList.perWeight, 1 / FULL_TEXEL);
  to.setScaled(to, factor);
  to.w = mul(to.w, factor);
}
