// Compositing: the modes of W3C Compositing and Blending, on four pixels at once where each channel is treated alone.
import { Blend } from '../constants';
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  div,
  dot,
  first,
  mix,
  mul,
  pack,
  roundToInt,
  saturate,
  scale,
  sub,
  unpack,
  withW,
} from '../lanes';

/** Eight products of two bytes, divided by 255 and rounded. */
// @inline
function multiplyBytes(a: v128, b: v128): v128 {
  const product = i16x8.add(i16x8.mul(a, b), i16x8.splat(128));
  return i16x8.shr_u(i16x8.add(product, i16x8.shr_u(product, 8)), 8);
}

/** Four pixels, each times its own factor from 0 to 255. Even and odd bytes go separately, so nothing is unpacked. */
// @inline
export function attenuate(pixels: v128, factors: v128): v128 {
  const paired = v128.or(factors, i32x4.shl(factors, 16));
  const even = multiplyBytes(v128.and(pixels, i16x8.splat(255)), paired);
  return v128.or(even, i16x8.shl(multiplyBytes(i16x8.shr_u(pixels, 8), paired), 8));
}

// @inline
export function sourceOver(source: v128, backdrop: v128): v128 {
  return i8x16.add_sat_u(source, attenuate(backdrop, i32x4.shr_u(v128.not(source), 24)));
}

/** Source-over with an opaque colour at a share of its strength, which is in both 16-bit words of a lane, out of 32,767. */
// @inline
export function mixedWith(backdrop: v128, evenBytes: v128, oddBytes: v128, shares: v128): v128 {
  const even = v128.and(backdrop, i16x8.splat(255));
  const odd = i16x8.shr_u(backdrop, 8);
  const oddSteps = i16x8.q15mulr_sat_s(i16x8.sub(oddBytes, odd), shares);
  const evenSteps = i16x8.q15mulr_sat_s(i16x8.sub(evenBytes, even), shares);
  // No byte passes its ends, so a step that is negative borrows nothing in all.
  return i16x8.add(i16x8.add(backdrop, evenSteps), i16x8.shl(oddSteps, 8));
}

/** Byte by byte. */
// @inline
function product(a: v128, b: v128): v128 {
  const low = i16x8.splat(255);
  const even = multiplyBytes(v128.and(a, low), v128.and(b, low));
  return v128.or(even, i16x8.shl(multiplyBytes(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)), 8));
}

// @inline
export function screenOver(source: v128, backdrop: v128): v128 {
  return i8x16.add_sat_u(source, product(backdrop, v128.not(source)));
}

// @inline
export function multiplyOver(source: v128, backdrop: v128): v128 {
  const clear = i8x16.swizzle(v128.not(source), i8x16(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
  const bare = attenuate(source, i32x4.shr_u(v128.not(backdrop), 24));
  return i8x16.add_sat_u(bare, product(backdrop, i8x16.add_sat_u(source, clear)));
}

function screen(b: v128, s: v128): v128 {
  return sub(add(b, s), mul(b, s));
}

function hardLight(b: v128, s: v128): v128 {
  const twice = add(s, s);
  return v128.bitselect(mul(b, twice), screen(b, sub(twice, all(1))), f32x4.le(s, all(0.5)));
}

function softLight(b: v128, s: v128): v128 {
  const cubic = mul(add(mul(sub(mul(b, all(16)), all(12)), b), all(4)), b);
  const lifted = v128.bitselect(cubic, f32x4.sqrt(b), f32x4.le(b, all(0.25)));
  const reach = v128.bitselect(mul(b, sub(all(1), b)), sub(lifted, b), f32x4.le(s, all(0.5)));
  return add(b, mul(sub(add(s, s), all(1)), reach));
}

function dodge(b: v128, s: v128): v128 {
  return f32x4.pmin(all(1), div(b, f32x4.pmax(all(1e-6), sub(all(1), s))));
}

function luminosity(c: v128): v128 {
  return dot(c, f32x4(0.3, 0.59, 0.11, 0));
}

function lowest(c: v128): v128 {
  return f32x4.pmin(f32x4.pmin(allX(c), allY(c)), allZ(c));
}

function highest(c: v128): v128 {
  return f32x4.pmax(f32x4.pmax(allX(c), allY(c)), allZ(c));
}

function withLuminosityOf(color: v128, model: v128): v128 {
  const level = luminosity(model);
  const c = add(color, sub(level, luminosity(color)));
  if (first(lowest(c)) < -1e-6) return mix(level, c, div(level, sub(level, lowest(c))));
  if (first(highest(c)) > 1.000001) return mix(level, c, div(sub(all(1), level), sub(highest(c), level)));
  return c;
}

function withSaturationOf(c: v128, model: v128): v128 {
  const range = f32x4.pmax(all(1e-6), sub(highest(c), lowest(c)));
  return div(mul(sub(c, lowest(c)), sub(highest(model), lowest(model))), range);
}

export function mixed(mode: Blend, b: v128, s: v128): v128 {
  if (mode === Blend.Multiply) return mul(b, s);
  if (mode === Blend.Screen) return screen(b, s);
  if (mode === Blend.Overlay) return hardLight(s, b);
  if (mode === Blend.Darken) return f32x4.pmin(b, s);
  if (mode === Blend.Lighten) return f32x4.pmax(b, s);
  if (mode === Blend.ColorDodge) return dodge(b, s);
  if (mode === Blend.ColorBurn) return sub(all(1), dodge(sub(all(1), b), sub(all(1), s)));
  if (mode === Blend.HardLight) return hardLight(b, s);
  if (mode === Blend.SoftLight) return softLight(b, s);
  if (mode === Blend.Difference) return f32x4.abs(sub(b, s));
  if (mode === Blend.Exclusion) return sub(screen(b, s), mul(b, s));
  if (mode === Blend.Hue) return withLuminosityOf(withSaturationOf(s, b), b);
  if (mode === Blend.Saturation) return withLuminosityOf(withSaturationOf(b, s), b);
  return mode === Blend.Color ? withLuminosityOf(s, b) : withLuminosityOf(b, s);
}

function straight(color: v128): v128 {
  return div(color, f32x4.pmax(all(1), allW(color)));
}

// @inline
function channelOf(pixels: v128, shift: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, shift), i32x4.splat(255)));
}

/** Four pixels at once, for the modes that treat each channel alone. `coverage` runs from 0 to 255. */
export function blendSeparably(mode: Blend, source: v128, backdrop: v128, coverage: v128): v128 {
  const covered = scale(f32x4.convert_i32x4_s(coverage), 1.0 / 255);
  const sourceAlpha = mul(channelOf(source, 24), covered);
  const backdropAlpha = channelOf(backdrop, 24);
  const sourceDivisor = f32x4.pmax(all(1), channelOf(source, 24));
  const backdropDivisor = f32x4.pmax(all(1), backdropAlpha);
  const both = scale(mul(sourceAlpha, backdropAlpha), 1.0 / 255);
  const bareSource = sub(all(1), scale(sourceAlpha, 1.0 / 255));
  const bareBackdrop = sub(all(1), scale(backdropAlpha, 1.0 / 255));
  let pixels = i32x4.shl(roundToInt(sub(add(sourceAlpha, backdropAlpha), both)), 24);
  for (let shift = 0; shift < 24; shift += 8) {
    const s = channelOf(source, shift);
    const b = channelOf(backdrop, shift);
    const blended = mul(saturate(mixed(mode, div(b, backdropDivisor), div(s, sourceDivisor))), both);
    const level = f32x4.pmin(all(255), add(blended, add(mul(mul(s, covered), bareBackdrop), mul(b, bareSource))));
    pixels = v128.or(pixels, i32x4.shl(roundToInt(level), shift));
  }
  return pixels;
}

/** A write mode works on the bits of the colour, as far as the source is opaque. */
function written(mode: Blend, source: u32, backdrop: u32): v128 {
  const s = pack(mul(straight(unpack(source)), all(255)));
  let bits = ~backdrop;
  if (mode === Blend.And) bits = s & backdrop;
  if (mode === Blend.Or) bits = s | backdrop;
  if (mode === Blend.Xor) bits = s ^ backdrop;
  return mix(unpack(backdrop), unpack(bits | 0xff000000), all(f32(source >>> 24) / 255));
}

/** Any mode but Normal and PlusLighter. `coverage` runs from 0 to 255. */
export function blendPixel(mode: Blend, source: u32, backdrop: u32, coverage: i32): u32 {
  const s = unpack(source);
  const b = unpack(backdrop);
  let result = s;
  if (mode > Blend.Copy) result = written(mode, source, backdrop);
  if (mode < Blend.Copy) {
    const sourceAlpha = mul(allW(s), all(1.0 / 255));
    const backdropAlpha = mul(allW(b), all(1.0 / 255));
    const both = mul(withW(mixed(mode, straight(b), straight(s)), all(1)), mul(allW(s), backdropAlpha));
    result = add(both, add(mul(s, sub(all(1), backdropAlpha)), mul(b, sub(all(1), sourceAlpha))));
  }
  return pack(mix(b, result, all(f32(coverage) / 255)));
}
