// sRGB both ways by table. The way out is indexed by the square root, which spaces the steps evenly enough.
import { all, mul, roundToInt, saturate } from '../lanes';

const STEPS = 4096;
/** A linear word runs up to this, so that four add up in 16 bits. */
export const FULL_WORD = 16383;
const wordToByte = memory.data(FULL_WORD + 1, 16);
const toLinear = memory.data(256 * 4, 16);
const toByte = memory.data(STEPS, 16);

function linearOf(value: f64): f64 {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

for (let byte = 0; byte < 256; byte++) store<f32>(toLinear + (byte << 2), f32(linearOf(f64(byte) / 255)));
for (let step = 0; step < STEPS; step++) {
  const value = (f64(step) / (STEPS - 1)) ** 2;
  store<u8>(toByte + step, i32((value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055) * 255 + 0.5));
}
for (let byte = 1, word = 0; byte <= 256; byte++) {
  const end = byte < 256 ? i32(Math.ceil(linearOf((f64(byte) - 0.5) / 255) * FULL_WORD)) : FULL_WORD + 1;
  for (; word < end; word++) store<u8>(wordToByte + word, byte - 1);
}

/** Four bytes, red lowest, to linear colour and alpha from 0 to 1. */
// @inline
export function decode(pixel: u32): v128 {
  let color = all(f32(pixel >>> 24) * (1.0 / 255));
  color = v128.load32_lane(toLinear + ((pixel & 255) << 2), color, 0);
  color = v128.load32_lane(toLinear + ((pixel >>> 6) & 1020), color, 1);
  return v128.load32_lane(toLinear + ((pixel >>> 14) & 1020), color, 2);
}

/** Linear colour to the three low bytes. */
// @inline
export function encode(color: v128): u32 {
  const steps = roundToInt(mul(f32x4.sqrt(saturate(color)), all(f32(STEPS - 1))));
  const red = u32(load<u8>(toByte + i32x4.extract_lane(steps, 0)));
  return (
    red |
    (u32(load<u8>(toByte + i32x4.extract_lane(steps, 1))) << 8) |
    (u32(load<u8>(toByte + i32x4.extract_lane(steps, 2))) << 16)
  );
}

/** The sums of four colours in words, to an opaque pixel. */
// @inline
export function encodeSums(sums: u64): u32 {
  const red = u32(load<u8>((u32(sums) & 0xffff) >>> 2, wordToByte));
  const green = u32(load<u8>(u32(sums) >>> 18, wordToByte));
  const blue = u32(load<u8>(u32(sums >>> 34) & FULL_WORD, wordToByte));
  return red | (green << 8) | (blue << 16) | 0xff000000;
}
