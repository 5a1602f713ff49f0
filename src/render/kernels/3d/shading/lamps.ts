// The light of each lamp at four points, and the sums that the shading models make their colours from.
import { Feature, Shading } from '../../constants';
import { add, all, allW, div, first, mix, mul, saturate, scale, sub } from '../../lanes';
import type { Material } from '../records';
import { isOutOfPenumbra, lightThrough } from '../shadows/penumbra';
import { isEvenlyShadowed, type ShadowMap } from '../shadows/shadow-map';
import { passingLight } from '../tracing/shadow-rays';
import { exp2, fifthPower, log2, square } from './functions';
import { type Lamp, lighting } from './lighting';
import { anisotropy, coatings, pbrFactors } from './material-sample';
import { anisotropyDirection, coatNormal, faceNormal, normal, toEye } from './surface';
import { position } from './triangles';
import type { Vectors } from './vectors';

/** Where the lamps are seen from: the point itself, or its face's middle or a vertex. Shadows are the point's own. */
export const lightingPoint = changetype<Vectors>(memory.data(64, 16));
export const diffuseLight = changetype<Vectors>(memory.data(64, 16));
export const specularLight = changetype<Vectors>(memory.data(64, 16));
/** The specular light that is reflected whatever the surface's own reflectance, at grazing angles. */
export const grazingLight = changetype<Vectors>(memory.data(64, 16));
export const coatLight = changetype<Vectors>(memory.data(64, 16));
/** For the ground's shadow: what `diffuseLight` would be with nothing in the way. */
export const unshadowedLight = changetype<Vectors>(memory.data(64, 16));
/** What falls on the other side. */
export const backLight = changetype<Vectors>(memory.data(64, 16));

@unmanaged
class KeyLight {
  /** The share of the studio's key light that is shut out. */
  shadow: v128;
}
export const keyLight = changetype<KeyLight>(memory.data(offsetof<KeyLight>(), 16));

const toLight = changetype<Vectors>(memory.data(64, 16));
const light = changetype<Vectors>(memory.data(64, 16));
const halfway = changetype<Vectors>(memory.data(64, 16));
const anisotropyBitangent = changetype<Vectors>(memory.data(64, 16));
const reaching = changetype<Vectors>(memory.data(64, 16));
const filter = changetype<Vectors>(memory.data(64, 16));
const four = memory.data(64, 16);

/** Sets `toLight`, and `light` to the colour that arrives if nothing is in the way. */
// @inline
function arrive(lamp: Lamp): void {
  toLight.spread(changetype<usize>(lamp));
  light.spread(changetype<usize>(lamp) + 16);
  if (first(allW(lamp.place)) > 0) arriveFromPoint(lamp);
}

function arriveFromPoint(lamp: Lamp): void {
  toLight.addScaled(lightingPoint, all(-1));
  const inverse = toLight.inverseLength();
  toLight.setScaled(toLight, inverse);
  const cone = saturate(
    add(scale(toLight.dotOne(changetype<usize>(lamp) + 32, 4), lamp.coneScale), all(lamp.coneOffset)),
  );
  let strength = mul(square(cone), sub(all(3), add(cone, cone)));
  if (lamp.decay)
    strength = mul(
      strength,
      f32x4.pmin(all(1e6), exp2(scale(log2(scale(inverse, 1 / lighting.worldUnit)), lamp.decay))),
    );
  light.setScaled(light, strength);
}

/** The share of a lamp's light that passes the casters of one map, in those lanes that face it, which `isLit` masks. */
// @inline
export function mappedLight(map: ShadowMap, isLit: v128): v128 {
  if (!v128.any_true(isLit)) return all(1);
  return v128.bitselect(lightThrough(map, position, faceNormal, i32x4.bitmask(isLit)), all(1), isLit);
}

function mapReaching(lamp: Lamp, isLit: v128): void {
  reaching.fill(all(1));
  for (let index = 0; index < lamp.shadowLayerCount; index++) {
    const layer = lamp.shadowLayer(index);
    const past = mappedLight(layer.map, v128.and(isLit, f32x4.gt(reaching.highest(), all(0))));
    filter.spread(changetype<usize>(layer));
    filter.set(mix(filter.x, all(1), past), mix(filter.y, all(1), past), mix(filter.z, all(1), past));
    reaching.multiply(filter);
  }
}

function traceReaching(lamp: Lamp, lit: i32): void {
  for (let lane = 0; lane < 4; lane++) {
    const share = lit & (1 << lane) ? passingLight(position.lane(lane), faceNormal.lane(lane), lamp.place) : all(1);
    v128.store(four + (lane << 4), share);
  }
  reaching.gatherAt(four);
}

/** Whether no edge of any lamp's shadow crosses a small triangle, nor a penumbra if it is shaded once. The lamps must be parallel. */
export function isEvenlyLit(a: v128, b: v128, c: v128, side: v128, isShadedOnce: bool): bool {
  for (let index = 0; index < lighting.lampCount; index++) {
    const lamp = lighting.lamp(index);
    for (let layer = 0; layer < lamp.shadowLayerCount; layer++) {
      const map = lamp.shadowLayer(layer).map;
      if (!isEvenlyShadowed(map, a, b, c, side) || (isShadedOnce && !isOutOfPenumbra(map, a, b, c, side))) return false;
    }
  }
  return true;
}

/** The GGX lobe about a normal, times the cosine of the light. `peak` is its distribution at the halfway vector. */
// @inline
function lobe(around: Vectors, alpha: v128, peak: v128): v128 {
  const cosine = saturate(around.dot(toLight));
  const facing = f32x4.pmax(all(1e-3), around.dot(toEye));
  const masking = mix(scale(mul(cosine, facing), 2), add(cosine, facing), alpha);
  return div(scale(mul(cosine, peak), 0.5), masking);
}

// @inline
function alphaOf(roughness: v128): v128 {
  return f32x4.pmax(square(roughness), all(0.01));
}

// @inline
function roundPeak(around: Vectors, alpha: v128): v128 {
  const spread = add(mul(square(saturate(around.dot(halfway))), sub(square(alpha), all(1))), all(1));
  return square(div(alpha, spread));
}

function stretchedPeak(alpha: v128): v128 {
  const wide = mix(alpha, all(1), square(anisotropy.z));
  anisotropyBitangent.setCross(normal, anisotropyDirection);
  const sideways = add(
    square(div(halfway.dot(anisotropyDirection), wide)),
    square(div(halfway.dot(anisotropyBitangent), alpha)),
  );
  return div(all(1), mul(mul(alpha, wide), square(add(sideways, square(halfway.dot(normal))))));
}

function addHighlights(material: Material, cosine: v128): void {
  halfway.copy(toLight);
  halfway.addScaled(toEye, all(1));
  halfway.normalize();
  const alpha = alphaOf(pbrFactors.y);
  if (material.shading !== Shading.Pbr) {
    // Blinn-Phong's cosine ^ exponent, as (1 - exponent (1 - cosine) / 16) ^ 16.
    const exponent = sub(div(all(2), square(alpha)), all(1));
    const base = saturate(sub(all(1), scale(mul(exponent, sub(all(1), saturate(normal.dot(halfway)))), 1.0 / 16)));
    specularLight.addScaled(light, mul(cosine, square(square(square(square(base))))));
    return;
  }
  const slant = fifthPower(sub(all(1), saturate(halfway.dot(toEye))));
  const strength = lobe(
    normal,
    alpha,
    material.has(Feature.Anisotropy) ? stretchedPeak(alpha) : roundPeak(normal, alpha),
  );
  specularLight.addScaled(light, mul(strength, sub(all(1), slant)));
  grazingLight.addScaled(light, mul(strength, slant));
  if (!material.has(Feature.Coat)) return;
  const coatAlpha = alphaOf(coatings.y);
  coatLight.addScaled(
    light,
    mul(lobe(coatNormal, coatAlpha, roundPeak(coatNormal, coatAlpha)), mix(all(0.04), all(1), slant)),
  );
}

/** Without `hasHighlights`, only the diffuse sums are set. */
export function gatherLamps(material: Material, hasHighlights: bool): void {
  diffuseLight.fill(all(0));
  backLight.fill(all(0));
  unshadowedLight.fill(all(0));
  keyLight.shadow = all(0);
  if (hasHighlights) {
    specularLight.fill(all(0));
    grazingLight.fill(all(0));
    coatLight.fill(all(0));
  }
  for (let index = 0; index < lighting.lampCount; index++) {
    const lamp = lighting.lamp(index);
    arrive(lamp);
    const incidence = normal.dot(toLight);
    const cosine = f32x4.pmax(all(0), incidence);
    if (material.has(Feature.Translucency)) backLight.addScaled(light, sub(cosine, incidence));
    if (material.isGroundShadow) unshadowedLight.addScaled(light, cosine);
    if (lamp.shadowLayerCount | lamp.tracesShadows) {
      // The studio's lamps only light what is matte, and clear glass has nothing that is.
      const matte = lighting.isStudio ? sub(all(1), pbrFactors.w) : all(1);
      const isLit = f32x4.gt(mul(mul(cosine, matte), light.highest()), all(0));
      if (lamp.tracesShadows) traceReaching(lamp, i32x4.bitmask(isLit));
      else mapReaching(lamp, isLit);
      light.multiply(reaching);
      if (!index) keyLight.shadow = sub(all(1), reaching.y);
    }
    diffuseLight.addScaled(light, cosine);
    if (hasHighlights) addHighlights(material, cosine);
  }
}
