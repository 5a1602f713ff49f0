// Shorthands for four-lane vectors. Minimum and maximum are the single-instruction forms, which keep `a` beside a NaN.

// @inline
export function all(value: f32): v128 {
  return f32x4.splat(value);
}
// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
// @inline
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}
// @inline
export function scale(a: v128, factor: f32): v128 {
  return mul(a, all(factor));
}
// @inline
export function mix(a: v128, b: v128, t: v128): v128 {
  return add(a, mul(sub(b, a), t));
}
// @inline
export function saturate(a: v128): v128 {
  return f32x4.pmin(all(1), f32x4.pmax(all(0), a));
}
// @inline
export function first(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}
// @inline
export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}
// @inline
export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}
// @inline
export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}
// @inline
export function allW(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}
// @inline
export function withW(xyz: v128, w: v128): v128 {
  return v128.shuffle<f32>(xyz, w, 0, 1, 2, 7);
}

/** Of the first three lanes, in every lane. */
// @inline
export function dot(a: v128, b: v128): v128 {
  const product = mul(a, b);
  return add(add(allX(product), allY(product)), allZ(product));
}
// @inline
export function cross(a: v128, b: v128): v128 {
  const turned = sub(mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)), mul(v128.shuffle<f32>(a, a, 1, 2, 0, 3), b));
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}
// @inline
export function normalize(a: v128): v128 {
  return div(a, f32x4.sqrt(f32x4.pmax(all(1e-37), dot(a, a))));
}

/** Rounds lanes of size under 2^22 by pushing the fraction out of the mantissa; the saturating conversion is slow. */
// @inline
export function roundToInt(a: v128): v128 {
  return i32x4.sub(add(a, all(12582912)), all(12582912));
}

/** Four bytes as four floats from 0 to 255. */
// @inline
export function unpack(pixel: u32): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(pixel))));
}
// @inline
export function pack(channels: v128): u32 {
  const words = roundToInt(channels);
  const halves = i16x8.narrow_i32x4_s(words, words);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0);
}

// The built-in scalar minimum and maximum order NaNs and zeroes, which costs branches.
// @inline
export function least(a: f32, b: f32): f32 {
  return first(f32x4.pmin(all(a), all(b)));
}
// @inline
export function most(a: f32, b: f32): f32 {
  return first(f32x4.pmax(all(a), all(b)));
}
// @inline
export function truncate(a: f32): i32 {
  return i32x4.extract_lane(roundToInt(f32x4.floor(all(a))), 0);
}
