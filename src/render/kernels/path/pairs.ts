// Points and vectors of the plane, as the two lanes of a vector of doubles.

// @inline
export function xOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}
// @inline
export function yOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}
// @inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
// @inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
// @inline
export function times(pair: v128, factor: f64): v128 {
  return f64x2.mul(pair, f64x2.splat(factor));
}
// @inline
export function over(pair: v128, divisor: f64): v128 {
  return f64x2.div(pair, f64x2.splat(divisor));
}
// @inline
export function between(a: v128, b: v128, t: f64): v128 {
  return plus(a, times(minus(b, a), t));
}
// @inline
export function dotOf(a: v128, b: v128): f64 {
  const product = f64x2.mul(a, b);
  return xOf(product) + yOf(product);
}
// @inline
export function crossOf(a: v128, b: v128): f64 {
  const product = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return xOf(product) - yOf(product);
}
// @inline
export function lengthOf(pair: v128): f64 {
  return Math.sqrt(dotOf(pair, pair));
}
// @inline
export function isSame(a: v128, b: v128): bool {
  return i64x2.all_true(f64x2.eq(a, b));
}
/** A quarter turn from +x towards +y. */
// @inline
export function turned(pair: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(pair, pair, 1, 0), f64x2(-1, 1));
}
/** By the angle whose cosine and sine are given. */
// @inline
export function rotated(pair: v128, cos: f64, sin: f64): v128 {
  return plus(times(pair, cos), times(turned(pair), sin));
}
