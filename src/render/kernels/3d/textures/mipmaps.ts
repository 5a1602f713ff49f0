// An image with its halvings. The image itself stays in bytes, which are sRGB if it holds colour. The smaller levels lie
// one after another in a block of linear 15-bit words, which need no decoding. Each of their rows ends with its first
// texel again, so that any two neighbours can be read at once.
import { add, all, allW, div, mul, roundToInt, scale, unpack, withW } from '../../lanes';
import { allocate, create } from '../../memory';
import type { Surface } from '../../surface';
import { decode, FULL_WORD } from '../srgb';

export const FULL_TEXEL: f32 = 32767;

@unmanaged
export class Level {
  width: f32;
  height: f32;
  /** The number of its first texel in its block, and how many lie between one row and the next. */
  first: i32;
  stride: i32;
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

enum Texels {
  DataBytes,
  ColorBytes,
  Words,
}

/** For each channel and each byte, its linear value in that channel's word. */
const linearWords = memory.data(4 * 256 * 8, 16);
for (let byte: u32 = 0; byte < 256; byte++) {
  const words = roundToInt(scale(decode(byte * 0x01010101), f32(FULL_WORD)));
  for (let channel: u32 = 0; channel < 4; channel++) {
    const word = channel < 3 ? i32x4.extract_lane(words, 0) : i32x4.extract_lane(words, 3);
    store<u64>(linearWords + (channel << 11) + (byte << 3), u64(word) << (channel << 4));
  }
}

// @inline
function wordsOfColor(at: usize): u64 {
  const redGreen =
    load<u64>(u32(load<u8>(at)) << 3, linearWords) + load<u64>(u32(load<u8>(at, 1)) << 3, linearWords + 2048);
  return (
    redGreen +
    load<u64>(u32(load<u8>(at, 2)) << 3, linearWords + 4096) +
    load<u64>(u32(load<u8>(at, 3)) << 3, linearWords + 6144)
  );
}

/** Of two texels side by side and the two below them. */
// @inline
function plainMean(upper: usize, lower: usize, kind: Texels): v128 {
  if (kind === Texels.ColorBytes) {
    const sums = i64x2.splat(
      wordsOfColor(upper) + wordsOfColor(upper + 4) + wordsOfColor(lower) + wordsOfColor(lower + 4),
    );
    return i16x8.add(i16x8.shr_u(sums, 1), i16x8.shr_u(sums, 15));
  }
  const columns =
    kind === Texels.Words
      ? i16x8.add(v128.load(upper), v128.load(lower))
      : i16x8.add(v128.load8x8_u(upper), v128.load8x8_u(lower));
  const others = v128.shuffle<u64>(columns, columns, 1, 0);
  if (kind === Texels.Words) return i16x8.shr_u(i16x8.avgr_u(columns, others), 1);
  const sums = i16x8.add(columns, others);
  return i16x8.add(i16x8.shl(sums, 5), i16x8.shr_u(sums, 3));
}

/** Linear, from 0 to 1. */
function texelAt(at: usize, kind: Texels): v128 {
  if (kind === Texels.Words) return scale(f32x4.convert_i32x4_s(v128.load16x4_u(at)), 1 / FULL_TEXEL);
  return kind === Texels.ColorBytes ? decode(load<u32>(at)) : scale(unpack(load<u32>(at)), 1.0 / 255);
}

/** Colour may be weighted by alpha, so that what cannot be seen does not bleed in. `step` leads to the right neighbour. */
function weightedMean(upper: usize, lower: usize, step: usize, kind: Texels, isWeighted: bool): v128 {
  let sum = all(0);
  let weighted = all(0);
  for (let corner: usize = 0; corner < 4; corner++) {
    const texel = texelAt((corner & 2 ? lower : upper) + (corner & 1) * step, kind);
    sum = add(sum, texel);
    weighted = add(weighted, mul(texel, add(allW(texel), all(1e-3))));
  }
  const mean = scale(sum, 0.25);
  const words = roundToInt(
    scale(isWeighted ? withW(div(weighted, add(allW(sum), all(4e-3))), mean) : mean, FULL_TEXEL),
  );
  return i16x8.narrow_i32x4_s(words, words);
}

// @inline
function isEvenAlpha(upper: usize, lower: usize, kind: Texels): bool {
  if (kind !== Texels.Words) return (load<u64>(upper) & load<u64>(lower) & 0xff000000ff000000) === 0xff000000ff000000;
  const alpha = load<u16>(upper, 6);
  return !((alpha ^ load<u16>(upper, 14)) | (alpha ^ load<u16>(lower, 6)) | (alpha ^ load<u16>(lower, 14)));
}

// @inline
function halve(source: usize, larger: Level, target: usize, kind: Texels, isWeighted: bool): void {
  const texelBytes: usize = kind === Texels.Words ? 8 : 4;
  const width = i32(larger.width);
  const height = i32(larger.height);
  for (let y = 0, to = target; y < height; y += 2, to += 8) {
    const row = to;
    const down = y + 1 < height ? usize(larger.stride) * texelBytes : 0;
    let from = source + usize(y * larger.stride) * texelBytes;
    for (const end = to + ((width >> 1) << 3); to < end; from += texelBytes * 2, to += 8) {
      if (!isWeighted || isEvenAlpha(from, from + down, kind))
        v128.store64_lane(to, plainMean(from, from + down, kind), 0);
      else v128.store64_lane(to, weightedMean(from, from + down, texelBytes, kind, true), 0);
    }
    if (width & 1) {
      v128.store64_lane(to, weightedMean(from, from + down, 0, kind, isWeighted), 0);
      to += 8;
    }
    store<u64>(to, load<u64>(row));
  }
}

function fillLevel(maps: Mipmaps, index: i32, isWeighted: bool): void {
  const larger = maps.level(index - 1);
  const target = maps.words + (maps.level(index).first << 3);
  // Each call is compiled for its own kind.
  if (index > 1) halve(maps.words + (larger.first << 3), larger, target, Texels.Words, isWeighted);
  else if (maps.isColor) halve(maps.bytes, larger, target, Texels.ColorBytes, isWeighted);
  else halve(maps.bytes, larger, target, Texels.DataBytes, false);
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
    level.width = f32(width);
    level.height = f32(height);
    level.first = texels;
    level.stride = width + i32(maps.count > 1);
    if (maps.count > 1) texels += level.stride * height;
    if (width <= 1 && height <= 1 && maps.count > 1) break;
  }
  // A blend may read the level after the last, with no weight.
  memory.copy(changetype<usize>(maps.level(maps.count)), changetype<usize>(maps.level(maps.count - 1)), 16);
  maps.words = allocate(f64(texels) * 8);
  for (let index = 1; index < maps.count; index++) fillLevel(maps, index, isColor && !isPremultiplied);
  return changetype<usize>(maps);
}
