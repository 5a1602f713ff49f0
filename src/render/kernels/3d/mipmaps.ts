// An image with its halvings. The image itself stays in bytes, which are sRGB if it holds
// colour. The smaller levels lie one after another in a block of linear 16-bit words, which need no decoding.
import { add, all, allW, div, mul, roundToInt, scale, unpack, withW } from '../lanes';
import { allocate, create } from '../memory';
import type { Surface } from '../surface';
import { decode } from './srgb';

const WORD: f32 = 65535;

@unmanaged
export class Level {
  /** As integers: the width twice, and then the height twice. */
  sides: v128;
  /** In every lane, the number of its first texel in its block. */
  first: v128;
}

@unmanaged
export class Mipmaps {
  bytes: usize;
  words: usize;
  levels: usize;
  count: i32;
  isColor: i32;

  // @inline
  level(index: i32): Level {
    return changetype<Level>(this.levels + index * offsetof<Level>());
  }
}

export enum Texels {
  DataBytes,
  ColorBytes,
  Words,
}

/** Linear, from 0 to the `fullScale` of its kind. */
// @inline
export function texelAt(block: usize, number: i32, kind: Texels): v128 {
  if (kind === Texels.Words) return f32x4.convert_i32x4_s(v128.load16x4_u(block + (number << 3)));
  const bytes = load<u32>(block + (number << 2));
  return kind === Texels.ColorBytes ? decode(bytes) : unpack(bytes);
}

// @inline
export function fullScale(kind: Texels): f32 {
  return kind === Texels.Words ? WORD : kind === Texels.DataBytes ? 255 : 1;
}

/** Colour is weighted by alpha, so that what cannot be seen does not bleed in. */
// @inline
function weightOf(texel: v128, kind: Texels): v128 {
  return add(allW(texel), all(fullScale(kind) * 1e-3));
}

// @inline
function halve(source: usize, width: i32, height: i32, target: usize, kind: Texels, isColor: bool): void {
  let to = target;
  for (let y = 0; y < height; y += 2) {
    const upper = y * width;
    const lower = min(y + 1, height - 1) * width;
    for (let left = 0; left < width; left += 2, to += 8) {
      const right = min(left + 1, width - 1);
      const a = texelAt(source, upper + left, kind);
      const b = texelAt(source, upper + right, kind);
      const c = texelAt(source, lower + left, kind);
      const d = texelAt(source, lower + right, kind);
      let mean = scale(add(add(a, b), add(c, d)), 0.25);
      if (isColor) {
        const top = add(mul(a, weightOf(a, kind)), mul(b, weightOf(b, kind)));
        const bottom = add(mul(c, weightOf(c, kind)), mul(d, weightOf(d, kind)));
        mean = withW(div(scale(add(top, bottom), 0.25), weightOf(mean, kind)), mean);
      }
      const words = roundToInt(scale(mean, WORD / fullScale(kind)));
      v128.store64_lane(to, i16x8.narrow_i32x4_u(words, words), 0);
    }
  }
}

function fillLevel(maps: Mipmaps, index: i32, isWeighted: bool): void {
  const larger = maps.level(index - 1);
  const width = i32x4.extract_lane(larger.sides, 0);
  const height = i32x4.extract_lane(larger.sides, 2);
  const source = index === 1 ? maps.bytes : maps.words + (i32x4.extract_lane(larger.first, 0) << 3);
  const target = maps.words + (i32x4.extract_lane(maps.level(index).first, 0) << 3);
  // Each call is compiled for its own constants.
  if (index === 1 && isWeighted) halve(source, width, height, target, Texels.ColorBytes, true);
  else if (index === 1 && maps.isColor) halve(source, width, height, target, Texels.ColorBytes, false);
  else if (index === 1) halve(source, width, height, target, Texels.DataBytes, false);
  else if (isWeighted) halve(source, width, height, target, Texels.Words, true);
  else halve(source, width, height, target, Texels.Words, false);
}

export function newMipmaps(surface: usize, isColor: bool, isPremultiplied: bool): usize {
  const image = changetype<Surface>(surface);
  const maps = create<Mipmaps>();
  maps.bytes = image.pixels;
  maps.isColor = i32(isColor);
  maps.levels = allocate(32 * offsetof<Level>());
  let texels = 0;
  for (let width = image.width, height = image.height; ; width = (width + 1) >> 1, height = (height + 1) >> 1) {
    const level = maps.level(maps.count++);
    level.sides = i32x4(width, width, height, height);
    level.first = i32x4.splat(texels);
    if (maps.count > 1) texels += width * height;
    if (width <= 1 && height <= 1) break;
  }
  maps.words = allocate(f64(texels) * 8);
  for (let index = 1; index < maps.count; index++) fillLevel(maps, index, isColor && !isPremultiplied);
  return changetype<usize>(maps);
}
