// Functions of four values at once, good to about a part in ten thousand.
import { add, all, div, mul, roundToInt, scale, sub } from '../../lanes';

// @inline
export function square(x: v128): v128 {
  return mul(x, x);
}

// @inline
export function fifthPower(x: v128): v128 {
  return mul(square(square(x)), x);
}

export function exp2(x: v128): v128 {
  const held = f32x4.pmin(all(126), f32x4.pmax(all(-126), x));
  const whole = f32x4.floor(held);
  const rest = sub(held, whole);
  const fraction = add(all(1), mul(rest, add(all(0.695502), mul(rest, add(all(0.22627), scale(rest, 0.078024))))));
  return i32x4.add(fraction, i32x4.shl(roundToInt(whole), 23));
}

// @inline
export function exp(x: v128): v128 {
  return exp2(scale(x, f32(Math.LOG2E)));
}

/** Of positive values. */
export function log2(x: v128): v128 {
  const mantissa = v128.or(v128.and(x, i32x4.splat(0x7fffff)), all(1));
  const s = div(sub(mantissa, all(1)), add(mantissa, all(1)));
  const series = mul(s, add(all(2.88539), mul(square(s), add(all(0.9588), scale(square(s), 0.6531)))));
  return add(f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(x, 23), i32x4.splat(127))), series);
}

/** Of an angle in turns. */
export function cosine(turns: v128): v128 {
  const x = sub(all(1), scale(f32x4.abs(sub(turns, f32x4.nearest(turns))), 4));
  return mul(x, add(all(1.57032), mul(square(x), add(all(-0.64211), scale(square(x), 0.07186)))));
}
