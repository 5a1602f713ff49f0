import type { Context } from '../../../../base/context.js';
import { times } from '../../../../geometry/3d/vec3.js';
import { DEFAULT_MATERIAL, type Material, type TextureName } from '../../../../render/3d/material.js';
import type { Entry } from '../file/entry.js';
import { factorOf, normalScaleOf, rgbaOf, rgbOf, shareOf } from './factors.js';
import { extensionFactorsOf } from './material-extensions.js';
import { COLOR_MAPS, extensionOf, isUnlit, mapsOf, specularGlossinessOf } from './material-maps.js';
import { fromSpecularGlossiness } from './specular-glossiness.js';
import { type Textures, texCoordOf } from './textures.js';

type Maps = Pick<Material, TextureName>;

const ALPHA_MODES = new Map<string | undefined, Material['alphaMode']>([
  ['MASK', 'mask'],
  ['BLEND', 'blend'],
]);

/** Reads materials, decoding all their images at once. */
export async function readMaterials(
  entries: Entry[],
  textures: Textures,
  context: Context,
): Promise<Map<Entry, Material>> {
  // Settled, not raced: the first fault in the file is reported, whichever image is decoded first.
  const loaded = await Promise.allSettled(entries.map((entry) => loadMaps(entry, textures, context)));
  const materials = new Map<Entry, Material>();
  for (const [i, maps] of loaded.entries()) {
    if (maps.status === 'rejected') throw maps.reason;
    materials.set(entries[i], toMaterial(entries[i], maps.value, context));
  }
  return materials;
}

async function loadMaps(material: Entry, textures: Textures, { warnings }: Context): Promise<Maps> {
  const { references, uvSets } = mapsOf(material);
  const loading = [...references].map(async ([name, reference]) => {
    const slot = uvSets.indexOf(texCoordOf(reference));
    if (slot >= 0) return [name, await textures.read(reference, slot === 0 ? 0 : 1, !COLOR_MAPS.has(name))];
    warnings.add(
      'unsupported_texture',
      `${reference.pointer} needs a third set of texture coordinates, and is left out.`,
    );
    return [name, undefined];
  });
  return Object.fromEntries(await Promise.all(loading));
}

function toMaterial(material: Entry, maps: Maps, { budget }: Context): Material {
  const older = specularGlossinessOf(material);
  const glow = factorOf(extensionOf(material, 'emissive_strength'), 'emissiveStrength', 1);
  // The factor is usually white, and without its map would flood the whole surface.
  const lostGlow = material.has('emissiveTexture') && !maps.emissiveTexture;
  const lighting: Partial<Material> = isUnlit(material)
    ? { shading: 'unlit', thickness: 0 }
    : {
        emissive: times(rgbOf(material, 'emissiveFactor', 0), lostGlow ? 0 : glow),
        normalScale: normalScaleOf(material.child('normalTexture')),
        occlusionStrength: shareOf(material.child('occlusionTexture'), 'strength', 1),
        ...extensionFactorsOf(material),
      };
  return {
    ...DEFAULT_MATERIAL,
    ...maps,
    ...lighting,
    ...(older ? fromSpecularGlossiness(older, maps.specularColorTexture, budget) : metallicRoughnessOf(material, maps)),
    alphaMode: ALPHA_MODES.get(material.text('alphaMode')?.toUpperCase()) ?? 'opaque',
    alphaCutoff: material.number('alphaCutoff') ?? 0.5,
    doubleSided: material.flag('doubleSided') ?? false,
  };
}

function metallicRoughnessOf(material: Entry, maps: Maps): Partial<Material> {
  const core = material.child('pbrMetallicRoughness');
  // The factor is usually 1, left for the map to lower. Most of what is modelled is not metal.
  const lostMetal = core?.has('metallicRoughnessTexture') && !maps.metallicRoughnessTexture;
  return {
    color: rgbaOf(core, 'baseColorFactor'),
    metallic: lostMetal ? 0 : shareOf(core, 'metallicFactor', 1),
    roughness: shareOf(core, 'roughnessFactor', 1),
  };
}
