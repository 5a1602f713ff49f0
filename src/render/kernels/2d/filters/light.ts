// From sRGB to linear light and back, four texels at a time. Each curve is a quartic in a root, within a hundredth of a level.
import { add, all, div, mul, roundToInt, saturate, scale } from '../../lanes';
import { bufferBytes } from './texels';

// @inline
function quartic(t: v128, a: f32, b: f32, c: f32, d: f32, e: f32): v128 {
  const square = mul(t, t);
  return add(add(all(a), scale(t, b)), mul(square, add(add(all(c), scale(t, d)), scale(square, e))));
}

// @inline
function linearFrom(value: v128): v128 {
  const base = add(scale(value, 1 / 1.055), all(0.055 / 1.055));
  const curve = mul(mul(base, base), quartic(f32x4.sqrt(base), 0.0440555, 1.260522, -0.5381848, 0.3201432, -0.0865359));
  return v128.bitselect(scale(value, 1 / 12.92), curve, f32x4.le(value, all(0.04045)));
}

// @inline
function srgbFrom(value: v128): v128 {
  const curve = quartic(f32x4.sqrt(f32x4.sqrt(value)), -0.0648438, 0.1980408, 1.117347, -0.3293719, 0.0788279);
  return v128.bitselect(scale(value, 12.92), curve, f32x4.le(value, all(0.0031308)));
}

/** Of premultiplied words. */
// @inline
function converted(words: v128, alpha: v128, perAlpha: v128, isToLinear: bool): v128 {
  const value = saturate(mul(f32x4.convert_i32x4_s(words), perAlpha));
  return roundToInt(mul(saturate(isToLinear ? linearFrom(value) : srgbFrom(value)), alpha));
}

// @inline
function convert(from: usize, to: usize, isToLinear: bool): void {
  for (let at: usize = 0, end = bufferBytes(); at < end; at += 32) {
    const first = v128.load(from + at);
    const second = v128.load(from + at, 16);
    // Flat areas are the rule, and their answer is that of the four before.
    if (
      at &&
      !v128.any_true(v128.or(v128.xor(first, v128.load(from + at - 32)), v128.xor(second, v128.load(from + at - 16))))
    ) {
      v128.store(to + at, v128.load(to + at - 32));
      v128.store(to + at, v128.load(to + at - 16), 16);
      continue;
    }
    const redGreen = v128.shuffle<u32>(first, second, 0, 2, 4, 6);
    const blueAlpha = v128.shuffle<u32>(first, second, 1, 3, 5, 7);
    const low = i32x4.splat(0xffff);
    const alpha = f32x4.convert_i32x4_s(i32x4.shr_u(blueAlpha, 16));
    const perAlpha = div(all(1), f32x4.pmax(all(1), alpha));
    const red = converted(v128.and(redGreen, low), alpha, perAlpha, isToLinear);
    const green = converted(i32x4.shr_u(redGreen, 16), alpha, perAlpha, isToLinear);
    const blue = converted(v128.and(blueAlpha, low), alpha, perAlpha, isToLinear);
    const lower = v128.or(red, i32x4.shl(green, 16));
    const upper = v128.or(blue, v128.andnot(blueAlpha, low));
    v128.store(to + at, v128.shuffle<u32>(lower, upper, 0, 4, 1, 5));
    v128.store(to + at, v128.shuffle<u32>(lower, upper, 2, 6, 3, 7), 16);
  }
}

export function filterConvert(from: usize, to: usize, isToLinear: bool): void {
  if (isToLinear) convert(from, to, true);
  else convert(from, to, false);
}
