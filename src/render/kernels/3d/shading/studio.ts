// The commonest shading of all: glTF's core material in the studio. It gives what
// `shadePhysical` does, for a batch of points. Each step is a short loop over them all, so that the processor can work
// on the next four while it waits for a root or a texel.
import { Alpha, Feature, Output, Primitive, Shading } from '../../constants';
import { add, all, mix, mul, saturate, sub } from '../../lanes';
import type { Instance } from '../records';
import { hemisphereAt, reflectionsAt } from './environment';
import { mappedLight } from './lamps';
import { type Lamp, lighting } from './lighting';
import { baseColor, emission, pbrFactors, spreadMaterial } from './material-sample';
import { deepenMetal, fitMirror, keyDimming, reflect, regainedLight, response } from './mirror';
import { openShare, output } from './shade';
import { normal, toEye } from './surface';
import { mapTones } from './tone';
import { across, aimAtCentres, loadTriangles, rayDirection } from './triangles';
import { flipped, type Vectors } from './vectors';

export const STUDIO_BATCH = 64;

const normals = memory.data(STUDIO_BATCH * 16, 16);
/** With, as w, what the shadow leaves of the reflection. */
const toEyes = memory.data(STUDIO_BATCH * 16, 16);
const baseColors = memory.data(STUDIO_BATCH * 16, 16);
const emissions = memory.data(STUDIO_BATCH * 16, 16);
/** Metalness, roughness, and the shares that arrive of the light from all around and of the key light. */
const surfaceFactors = memory.data(STUDIO_BATCH * 16, 16);
/** The way that each point mirrors, with its roughness; and then the light from there. */
const glosses = memory.data(STUDIO_BATCH * 16, 16);

// @inline
function at(list: usize, index: i32): Vectors {
  return changetype<Vectors>(list + (index << 4));
}

// @inline
function hasPlainShadows(key: Lamp): bool {
  return !key.shadowLayerCount || (key.shadowLayerCount === 1 && !v128.any_true(key.shadowLayer(0).transmittance));
}

export function suitsStudio(owner: Instance): bool {
  const material = owner.material;
  const isCore =
    material.shading === Shading.Pbr && material.features <= Feature.Bump && material.alpha === Alpha.Opaque;
  const isMapped = lighting.isStudio !== 0 && !lighting.hasFloor && hasPlainShadows(lighting.lamp(0));
  return isCore && isMapped && output.kind === Output.Color && owner.mesh.kind === Primitive.Triangles;
}

// @inline
function keepMaterial(index: i32): void {
  at(baseColors, index).copy(baseColor);
  at(emissions, index).copy(emission);
  at(surfaceFactors, index).copy(pbrFactors);
  at(surfaceFactors, index).w = all(1);
}

/** Puts the four points whose surface has just been found into the batch, from `index` on. */
export function keepSurface(index: i32): void {
  at(normals, index).copy(normal);
  at(toEyes, index).copy(toEye);
  keepMaterial(index);
  if (lighting.isEven) return;
  at(surfaceFactors, index).z = openShare();
  if (lighting.hasShadows)
    at(surfaceFactors, index).w = mappedLight(
      lighting.lamp(0).shadowLayer(0).map,
      f32x4.gt(normal.dotOne(lighting.lamps, 4), all(0)),
    );
}

/** Fills the batch with the middles of plain facets under even light, and writes the square of each one's size in pixels. */
export function keepFacets(owner: Instance, ids: usize, count: i32, sizes: usize): void {
  for (let i = 0; i < count; i += 4) {
    loadTriangles(owner, ids + (i << 2));
    v128.store(sizes + (i << 2), aimAtCentres());
    at(normals, i).copy(across);
    at(toEyes, i).copy(rayDirection);
  }
  spreadMaterial(owner.material);
  for (let i = 0; i < count; i += 4) {
    const facing = at(normals, i);
    const back = at(toEyes, i);
    facing.setScaled(facing, flipped(facing.inverseLength(), f32x4.neg(facing.dot(back))));
    back.setScaled(back, f32x4.neg(back.inverseLength()));
    keepMaterial(i);
  }
}

/** The light that the base colour scatters. */
// @inline
function findMatte(to: Vectors, facing: Vectors, entering: v128, metallic: v128, open: v128, key: v128): void {
  hemisphereAt(to, facing);
  let red = mul(to.x, mul(entering, open));
  let green = mul(to.y, mul(entering, open));
  let blue = mul(to.z, mul(entering, open));
  const reaching = mul(sub(all(1), metallic), mix(all(0.3), all(1), open));
  for (let index = 0; index < lighting.lampCount; index++) {
    const lamp = changetype<usize>(lighting.lamp(index));
    const share = mul(f32x4.pmax(all(0), facing.dotOne(lamp, 4)), index ? reaching : mul(reaching, key));
    red = add(red, mul(v128.load32_splat(lamp, 16), share));
    green = add(green, mul(v128.load32_splat(lamp, 20), share));
    blue = add(blue, mul(v128.load32_splat(lamp, 24), share));
  }
  to.set(red, green, blue);
}

function findLight(reflectance: v128, count: i32, colors: usize): void {
  for (let i = 0; i < count; i += 4) {
    const own = at(baseColors, i);
    const gloss = at(glosses, i);
    const color = at(colors, i);
    const metallic = at(surfaceFactors, i).x;
    const open = at(surfaceFactors, i).z;
    fitMirror(saturate(at(normals, i).dot(at(toEyes, i))), at(surfaceFactors, i).y);
    const regained = regainedLight();
    const entering = saturate(sub(all(1), response(mix(reflectance, all(1), metallic), all(1), regained)));
    findMatte(color, at(normals, i), entering, metallic, open, at(surfaceFactors, i).w);
    if (v128.any_true(metallic)) deepenMetal(gloss, own, metallic);
    const glossOpen = mul(open, at(toEyes, i).w);
    const mirroredRed = mul(gloss.x, response(mix(reflectance, own.x, metallic), all(1), regained));
    const mirroredGreen = mul(gloss.y, response(mix(reflectance, own.y, metallic), all(1), regained));
    const mirroredBlue = mul(gloss.z, response(mix(reflectance, own.z, metallic), all(1), regained));
    color.set(
      add(add(mul(color.x, own.x), mul(mirroredRed, glossOpen)), at(emissions, i).x),
      add(add(mul(color.y, own.y), mul(mirroredGreen, glossOpen)), at(emissions, i).y),
      add(add(mul(color.z, own.z), mul(mirroredBlue, glossOpen)), at(emissions, i).z),
    );
  }
}

/** Writes a colour for each point of the batch, and for up to three more. */
export function shadeInStudio(owner: Instance, count: i32, colors: usize): void {
  for (let i = 0; i < count; i += 4) {
    reflect(at(glosses, i), at(normals, i), at(toEyes, i), at(surfaceFactors, i).y);
    at(toEyes, i).w = keyDimming(at(glosses, i), sub(all(1), at(surfaceFactors, i).w));
    at(glosses, i).w = at(surfaceFactors, i).y;
  }
  reflectionsAt(glosses, count);
  findLight(all(owner.material.reflectance), count, colors);
  for (let i = 0; i < count; i += 4) {
    const color = at(colors, i);
    mapTones(color, lighting.toneMapping, lighting.exposure);
    color.w = all(1);
    color.scatter(colors + (i << 4));
  }
}
