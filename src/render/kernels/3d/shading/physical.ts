// glTF's physical material: a base that is metal, matte or glass, under a sheen and a clear coat.
import { Feature } from '../../constants';
import { add, all, div, mix, mul, saturate, scale, sub } from '../../lanes';
import type { Material } from '../records';
import { addFloor, hemisphereAt, irradianceAt, reflectionAt } from './environment';
import { exp, square } from './functions';
import { applyFilm } from './iridescence';
import { backLight, coatLight, diffuseLight, gatherLamps, grazingLight, keyLight, specularLight } from './lamps';
import { lighting } from './lighting';
import {
  anisotropy,
  baseColor,
  coatings,
  emission,
  pbrFactors,
  sheen,
  specular,
  translucency,
} from './material-sample';
import { deepenMetal, fitMirror, keyDimming, reflect, regainedLight, response, splitSum } from './mirror';
import { anisotropyDirection, coatNormal, normal, toEye } from './surface';
import type { Vectors } from './vectors';

/** The light that leaves the surface itself, before tone mapping. */
export const color = changetype<Vectors>(memory.data(64, 16));
/** The share of even light that it mirrors, and the share of the light from behind that it lets through. */
export const mirroring = changetype<Vectors>(memory.data(64, 16));
export const passing = changetype<Vectors>(memory.data(64, 16));

const reflectance = changetype<Vectors>(memory.data(64, 16));
const reflected = changetype<Vectors>(memory.data(64, 16));
const ambient = changetype<Vectors>(memory.data(64, 16));
const glossy = changetype<Vectors>(memory.data(64, 16));
const scratch = changetype<Vectors>(memory.data(64, 16));

/** A brushed surface mirrors as if its normal leant towards the eye along the direction of its anisotropy. */
function findBrushedReflected(roughness: v128): void {
  glossy.setCross(normal, anisotropyDirection);
  scratch.copy(toEye);
  scratch.addScaled(glossy, f32x4.neg(glossy.dot(toEye)));
  scratch.normalize();
  scratch.mixIn(normal, square(square(sub(all(1), mul(anisotropy.z, sub(all(1), roughness))))));
  scratch.normalize();
  reflect(reflected, scratch, toEye, roughness);
}

/** Under a request's own lights only metal, glass and coats mirror the studio. `share` says how far. */
// @inline
function findGlossy(roughness: v128, share: v128): void {
  if (lighting.isStudio) {
    reflectionAt(glossy, reflected, roughness);
    if (lighting.hasFloor) addFloor(glossy, reflected, all(1));
    return;
  }
  hemisphereAt(glossy, reflected);
  if (!lighting.irradiance && !v128.any_true(share)) return;
  reflectionAt(scratch, reflected, roughness);
  if (lighting.hasFloor) addFloor(scratch, reflected, all(1));
  glossy.addScaled(scratch, lighting.irradiance ? all(1) : share);
}

/** What the shadow of the studio's key light leaves of the reflection in hand, times `open`. */
// @inline
function openToReflection(open: v128): v128 {
  return lighting.isStudio && lighting.hasShadows ? mul(open, keyDimming(reflected, keyLight.shadow)) : open;
}

/** By a fit of the Charlie distribution's albedo. */
function addSheen(facing: v128): void {
  const r = f32x4.pmax(all(0.07), sheen.w);
  const inverse = div(all(1), add(r, all(0.1)));
  const slope = sub(add(all(-1.9362), mul(r, add(all(1.0678), scale(r, 0.4573)))), scale(inverse, 0.8469));
  const level = sub(add(all(-0.6014), mul(r, sub(all(0.5538), scale(r, 0.467)))), scale(inverse, 0.1255));
  const albedo = saturate(exp(add(mul(slope, facing), level)));
  color.setScaled(color, sub(all(1), mul(sheen.highest(), albedo)));
  scratch.setScaled(sheen, albedo);
  color.addProduct(scratch, ambient);
  color.addProduct(scratch, diffuseLight);
}

function addCoat(open: v128): void {
  const facing = saturate(coatNormal.dot(toEye));
  fitMirror(facing, coatings.y);
  const share = mul(coatings.x, add(scale(splitSum.perHeadOn, 0.04), splitSum.perGrazing));
  reflect(reflected, coatNormal, toEye, coatings.y);
  findGlossy(coatings.y, all(1));
  glossy.setScaled(glossy, openToReflection(all(1)));
  color.mixIn(glossy, mul(share, open));
  passing.setScaled(passing, sub(all(1), share));
  if (!lighting.isStudio) color.addScaled(coatLight, coatings.x);
}

/** `open` is the share of the surroundings that each point sees, and `unmirrored` that of its reflection which is not traced. */
export function shadePhysical(material: Material, open: v128, unmirrored: v128): void {
  const metallic = pbrFactors.x;
  const roughness = pbrFactors.y;
  const facing = saturate(normal.dot(toEye));
  let grazing = all(1);
  reflectance.fill(all(material.reflectance));
  if (material.has(Feature.Specular)) {
    reflectance.multiply(specular);
    reflectance.set(saturate(reflectance.x), saturate(reflectance.y), saturate(reflectance.z));
    reflectance.setScaled(reflectance, specular.w);
    grazing = mix(specular.w, all(1), metallic);
  }
  const whiteness = mix(reflectance.highest(), all(1), metallic);
  reflectance.mixIn(baseColor, metallic);
  if (material.has(Feature.Iridescence)) applyFilm(reflectance, material, facing);
  fitMirror(facing, roughness);
  const regained = regainedLight();
  mirroring.set(
    response(reflectance.x, grazing, regained),
    response(reflectance.y, grazing, regained),
    response(reflectance.z, grazing, regained),
  );
  // What is not mirrored goes in, so that a white surface gives back all the light around it.
  const entering = saturate(sub(all(1), response(whiteness, grazing, regained)));

  gatherLamps(material, !lighting.isStudio);
  if (lighting.isStudio) diffuseLight.setScaled(diffuseLight, add(scale(open, 0.7), all(0.3)));
  irradianceAt(ambient, normal);
  ambient.setScaled(ambient, open);
  color.setScaled(ambient, entering);
  color.addScaled(diffuseLight, sub(all(1), metallic));
  color.multiply(baseColor);
  if (material.has(Feature.Translucency)) {
    scratch.setScaled(normal, all(-1));
    irradianceAt(glossy, scratch);
    glossy.setScaled(glossy, entering);
    glossy.addScaled(backLight, sub(all(1), metallic));
    glossy.multiply(translucency);
    color.mixIn(glossy, translucency.w);
  }
  if (material.has(Feature.Transmission)) {
    color.setScaled(color, sub(all(1), pbrFactors.w));
    passing.setScaled(baseColor, mul(pbrFactors.w, entering));
  }

  if (material.has(Feature.Anisotropy)) findBrushedReflected(roughness);
  else reflect(reflected, normal, toEye, roughness);
  findGlossy(roughness, f32x4.pmax(metallic, pbrFactors.w));
  if (!lighting.irradiance && v128.any_true(metallic)) deepenMetal(glossy, baseColor, metallic);
  glossy.setScaled(glossy, mul(openToReflection(open), unmirrored));
  color.addProduct(mirroring, glossy);
  if (!lighting.isStudio) {
    color.addProduct(reflectance, specularLight);
    color.addScaled(grazingLight, grazing);
  }
  if (material.has(Feature.Sheen)) addSheen(facing);
  color.addScaled(emission, all(1));
  if (material.has(Feature.Coat)) addCoat(open);
}
