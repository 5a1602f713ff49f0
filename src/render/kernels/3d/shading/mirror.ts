// How much light a rough surface mirrors.
import { add, all, div, mul, saturate, scale, sub } from '../../lanes';
import { square } from './functions';
import { lighting } from './lighting';
import type { Vectors } from './vectors';

@unmanaged
class SplitSum {
  /** Karis's fit of what a rough mirror gives back: this times its reflectance head on, plus that times its grazing one. */
  perHeadOn: v128;
  perGrazing: v128;
}
export const splitSum = changetype<SplitSum>(memory.data(offsetof<SplitSum>(), 16));

// @inline
export function fitMirror(facing: v128, roughness: v128): void {
  const smoothness = sub(all(1), roughness);
  const rim3 = mul(square(sub(all(1), facing)), sub(all(1), facing));
  const grazing = mul(f32x4.pmin(square(smoothness), square(rim3)), smoothness);
  const edge = scale(add(grazing, sub(all(0.0425), scale(roughness, 0.0275))), 1.04);
  splitSum.perHeadOn = sub(sub(all(1.04), scale(roughness, 0.572)), edge);
  splitSum.perGrazing = add(edge, sub(scale(roughness, 0.022), all(0.04)));
}

/** The light that bounces between the facets of a rough metal, which the fit loses. */
// @inline
export function regainedLight(): v128 {
  return sub(div(all(1), add(splitSum.perHeadOn, splitSum.perGrazing)), all(1));
}

// @inline
export function response(headOn: v128, grazing: v128, regained: v128): v128 {
  return mul(
    add(mul(headOn, splitSum.perHeadOn), mul(grazing, splitSum.perGrazing)),
    add(all(1), mul(headOn, regained)),
  );
}

/** The way that a surface mirrors, which leans towards the normal where it is rough. */
// @inline
export function reflect(to: Vectors, normal: Vectors, toEye: Vectors, roughness: v128): void {
  const lean = scale(square(roughness), 0.6);
  const kept = sub(all(1), lean);
  const along = add(mul(saturate(normal.dot(toEye)), add(kept, kept)), lean);
  to.set(
    sub(mul(normal.x, along), mul(toEye.x, kept)),
    sub(mul(normal.y, along), mul(toEye.y, kept)),
    sub(mul(normal.z, along), mul(toEye.z, kept)),
  );
}

/**
 * The dim parts of the studio stand for light that has already bounced off the metal, and so take its colour twice.
 * Without that, gold that mirrors grey is olive.
 */
// @inline
export function deepenMetal(light: Vectors, color: Vectors, metallic: v128): void {
  const twice = mul(metallic, saturate(sub(all(1), scale(light.y, 0.7))));
  const perPeak = div(twice, f32x4.pmax(all(1e-3), color.highest()));
  const once = sub(all(1), twice);
  light.set(
    mul(light.x, add(once, mul(color.x, perPeak))),
    mul(light.y, add(once, mul(color.y, perPeak))),
    mul(light.z, add(once, mul(color.z, perPeak))),
  );
}

/** What is left of a reflection of the studio, where this share of its key light is shut out. */
// @inline
export function keyDimming(reflected: Vectors, keyShadow: v128): v128 {
  return sub(all(1), scale(mul(keyShadow, square(saturate(reflected.dotOne(lighting.lamps, 4)))), 0.75));
}
