// The formulas of physical shading. Each works lane by lane, so it serves the three channels of one point as well as
// one channel of four.
import { add, all, div, mix, mul, saturate, scale, sub } from '../lanes';

/** The share of even light that a surface mirrors, by Karis's fit. `facing` is the cosine from normal to eye. */
// @inline
export function specularResponse(reflectance: v128, facing: v128, roughness: v128): v128 {
  const smoothness = sub(all(1), roughness);
  const slope = sub(all(1.04), scale(roughness, 0.572));
  const bias = sub(scale(roughness, 0.022), all(0.04));
  const rim = sub(all(1), facing);
  const rim3 = mul(mul(rim, rim), rim);
  const grazing = mul(f32x4.pmin(mul(smoothness, smoothness), mul(rim3, rim3)), smoothness);
  const edge = scale(add(grazing, sub(all(0.0425), scale(roughness, 0.0275))), 1.04);
  const mirror = add(mul(reflectance, sub(slope, edge)), add(edge, bias));
  // Light that bounces between the facets of a rough metal gives back what the fit loses.
  return mul(mirror, add(all(1), mul(reflectance, sub(div(all(1), add(slope, bias)), all(1)))));
}

// @inline
export function sheenShare(facing: v128): v128 {
  const rim = sub(all(1), facing);
  return add(scale(mul(rim, rim), 0.8), all(0.08));
}

/** The way that a surface mirrors, which leans towards the normal where it is rough. */
// @inline
export function mirrored(normal: v128, toEye: v128, facing: v128, roughness: v128): v128 {
  return mix(sub(mul(normal, add(facing, facing)), toEye), normal, scale(mul(roughness, roughness), 0.6));
}

/** The colours of the studio's dim floor and bright ceiling, as two vectors. */
export const ROOM = memory.data<f32>([0.17, 0.165, 0.16, 0, 0.72, 0.74, 0.78, 0], 16);

/** From 0 for the floor to 1 for the ceiling, for a direction with this y. */
// @inline
export function ceilingShare(y: v128, blur: v128): v128 {
  const height = saturate(add(all(0.5), mul(add(y, all(0.15)), div(all(0.5), add(blur, all(0.22))))));
  return mul(mul(height, height), sub(all(3), add(height, height)));
}

/** How brightly a light's soft box shows, for a direction at this cosine to it. */
// @inline
export function softBox(cosine: v128, blur: v128): v128 {
  const width = add(scale(mul(blur, blur), 0.9), all(0.06));
  const steepness = div(sub(all(2.5), f32x4.pmin(all(1.5), scale(blur, 5))), width);
  const glow = saturate(mul(sub(cosine, sub(all(1), width)), steepness));
  return mul(mul(glow, glow), div(all(0.75), add(width, all(0.1))));
}

/** Khronos PBR Neutral: colours under 0.8 are kept, and brighter ones roll off towards white. */
// @inline
export function toneMapped(channel: v128, lowest: v128, highest: v128): v128 {
  const toe = f32x4.pmin(all(0.08), lowest);
  const shift = sub(toe, scale(mul(toe, toe), 6.25));
  const shifted = sub(channel, shift);
  if (!v128.any_true(f32x4.gt(sub(highest, shift), all(0.76)))) return shifted;
  const peak = f32x4.pmax(all(0.76), sub(highest, shift));
  const rolled = sub(all(1), div(all(0.0576), sub(peak, all(0.52))));
  return mix(rolled, mul(shifted, div(rolled, peak)), div(all(1), add(scale(sub(peak, rolled), 0.15), all(1))));
}
