// The commonest shading of all: many flat facets of glTF's core material, in the studio, with nothing in the way of the
// light. It gives what `shadePhysical` does. Each step is a short loop over all the facets, so that the processor can
// work on the next four while it waits for a root or a texel.
import { Alpha, Output, Shading } from '../../constants';
import { add, all, allX, allY, first, mix, mul, saturate, sub } from '../../lanes';
import type { Instance, Material } from '../records';
import { hemisphereAt, reflectionsAt } from './environment';
import { lighting } from './lighting';
import { fitMirror, reflect, regainedLight, response } from './mirror';
import { output } from './shade';
import { mapTones } from './tone';
import { across, aimAtCentres, loadTriangles, rayDirection } from './triangles';
import { flipped, type Vectors } from './vectors';

export const MOST_STUDIO_FACETS = 128;

const normals = memory.data(MOST_STUDIO_FACETS * 16, 16);
const toEyes = memory.data(MOST_STUDIO_FACETS * 16, 16);
const glosses = memory.data(MOST_STUDIO_FACETS * 16, 16);

// @inline
function at(list: usize, index: i32): Vectors {
  return changetype<Vectors>(list + (index << 4));
}

export function suitsStudioFacets(owner: Instance): bool {
  const material = owner.material;
  const isCore = material.shading === Shading.Pbr && !material.features && material.alpha === Alpha.Opaque;
  return isCore && lighting.isStudio !== 0 && lighting.isEven !== 0 && output === Output.Color;
}

function findDirections(owner: Instance, ids: usize, count: i32, sizes: usize): void {
  for (let i = 0; i < count; i += 4) {
    loadTriangles(owner, ids + (i << 2));
    v128.store(sizes + (i << 2), aimAtCentres());
    at(normals, i).copy(across);
    at(toEyes, i).copy(rayDirection);
  }
  for (let i = 0; i < count; i += 4) {
    const normal = at(normals, i);
    const toEye = at(toEyes, i);
    normal.setScaled(normal, flipped(normal.inverseLength(), f32x4.neg(normal.dot(toEye))));
    toEye.setScaled(toEye, f32x4.neg(toEye.inverseLength()));
  }
}

/** One channel. `matte` is the light that the base colour scatters. */
// @inline
function channel(material: Material, offset: usize, matte: v128, gloss: v128, regained: v128): v128 {
  const own = v128.load32_splat(changetype<usize>(material) + offset);
  const mirrored = response(mix(all(material.reflectance), own, allX(material.finish)), all(1), regained);
  return add(add(mul(matte, own), mul(gloss, mirrored)), v128.load32_splat(changetype<usize>(material) + offset, 16));
}

function findLight(material: Material, count: i32, colors: usize): void {
  const metallic = allX(material.finish);
  const whiteness = mix(all(material.reflectance), all(1), metallic);
  for (let i = 0; i < count; i += 4) {
    const normal = at(normals, i);
    const gloss = at(glosses, i);
    const color = at(colors, i);
    fitMirror(saturate(normal.dot(at(toEyes, i))), allY(material.finish));
    const regained = regainedLight();
    const entering = saturate(sub(all(1), response(whiteness, all(1), regained)));
    hemisphereAt(color, normal);
    let red = mul(color.x, entering);
    let green = mul(color.y, entering);
    let blue = mul(color.z, entering);
    for (let index = 0; index < lighting.lampCount; index++) {
      const lamp = changetype<usize>(lighting.lamp(index));
      const share = mul(f32x4.pmax(all(0), normal.dotOne(lamp, 4)), sub(all(1), metallic));
      red = add(red, mul(v128.load32_splat(lamp, 16), share));
      green = add(green, mul(v128.load32_splat(lamp, 20), share));
      blue = add(blue, mul(v128.load32_splat(lamp, 24), share));
    }
    color.set(
      channel(material, 0, red, gloss.x, regained),
      channel(material, 4, green, gloss.y, regained),
      channel(material, 8, blue, gloss.z, regained),
    );
  }
}

/** Writes a colour for each id, and the square of its size in pixels. The ids are padded to a multiple of four. */
export function shadeStudioFacets(owner: Instance, ids: usize, count: i32, colors: usize, sizes: usize): void {
  const roughness = allY(owner.material.finish);
  findDirections(owner, ids, count, sizes);
  for (let i = 0; i < count; i += 4) reflect(at(glosses, i), at(normals, i), at(toEyes, i), roughness);
  reflectionsAt(glosses, count, first(roughness));
  findLight(owner.material, count, colors);
  for (let i = 0; i < count; i += 4) {
    const color = at(colors, i);
    mapTones(color, lighting.toneMapping, lighting.exposure);
    color.w = all(1);
    color.scatter(colors + (i << 4));
  }
}
