import { type Rgb, type Rgba, WHITE } from '../../../base/color.js';
import type { Context } from '../../../base/context.js';
import { quote } from '../../../base/errors.js';
import { DEFAULT_MATERIAL, type Material, type Texture } from '../../../render/3d/material.js';
import { unit } from '../common/srgb-bytes.js';
import { attenuatedColor, coatedRoughness, type ShareWithout } from './approximations.js';
import type { Entry } from './entry.js';
import { isUnlit, type MapName, mapsOf, specularGlossinessOf } from './material-maps.js';
import { fromSpecularGlossiness } from './specular-glossiness.js';
import { type Textures, texCoordOf } from './textures.js';

type Maps = Partial<Record<MapName, Texture>>;

const ALPHA_MODES = new Map<string | undefined, Material['alphaMode']>([
  ['MASK', 'mask'],
  ['BLEND', 'blend'],
]);
// Far past white, and far short of what would overflow single precision.
const STRONGEST = 1e6;

const labelOf = (material: Entry): string => material.name() ?? material.pointer;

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
    if (slot >= 0) return [name, await textures.read(reference, slot === 0 ? 0 : 1)];
    warnings.add(
      'unsupported_texture',
      `${reference.pointer} needs a third set of texture coordinates, and is left out.`,
    );
    return [name, undefined];
  });
  return Object.fromEntries(await Promise.all(loading));
}

function toMaterial(material: Entry, maps: Maps, context: Context): Material {
  const sheen = material.extension('KHR_materials_sheen');
  const transmission = material.extension('KHR_materials_transmission');
  const glow = material.extension('KHR_materials_emissive_strength')?.number('emissiveStrength') ?? 1;
  const ior = material.extension('KHR_materials_ior')?.number('ior') ?? DEFAULT_MATERIAL.ior;
  /** A factor whose map is not shown would apply in full everywhere, so half of it is the better guess. */
  const shareWithout: ShareWithout = (extension, map) => {
    if (!extension?.has(map)) return 1;
    const message = `The ${map} of material ${quote(labelOf(material))} is not read. An even value stands in for it.`;
    context.warnings.add('unsupported_texture', message);
    return 0.5;
  };
  // The factor is usually white, and without its map would flood the whole surface.
  const lostGlow = material.has('emissiveTexture') && !maps.emissive;

  const surface: Material = {
    ...DEFAULT_MATERIAL,
    ...reflectanceOf(material, maps, context),
    alphaMode: ALPHA_MODES.get(material.text('alphaMode')?.toUpperCase()) ?? 'opaque',
    alphaCutoff: material.number('alphaCutoff') ?? 0.5,
    doubleSided: material.flag('doubleSided') ?? false,
  };
  if (isUnlit(material)) return { ...surface, shading: 'unlit' };
  const lit: Material = {
    ...surface,
    roughness: coatedRoughness(material, surface, shareWithout),
    emissive: rgbOf(material, 'emissiveFactor', 0, lostGlow ? 0 : clamp(glow, 0, STRONGEST)),
    emissiveTexture: maps.emissive,
    normalTexture: maps.normal,
    normalScale: clamp(material.child('normalTexture')?.number('scale') ?? 1, -STRONGEST, STRONGEST),
    occlusionTexture: maps.occlusion,
    occlusionStrength: unit(material.child('occlusionTexture')?.number('strength') ?? 1),
    sheen: rgbOf(sheen, 'sheenColorFactor', 0, shareWithout(sheen, 'sheenColorTexture')),
    transmission:
      unit(transmission?.number('transmissionFactor') ?? 0) * shareWithout(transmission, 'transmissionTexture'),
    // Zero is the extension's way to write an infinite index.
    ior: ior === 0 ? STRONGEST : clamp(ior, 1, STRONGEST),
  };
  return { ...lit, color: attenuatedColor(material, lit) };
}

function reflectanceOf(material: Entry, maps: Maps, { budget }: Context): Partial<Material> {
  const older = specularGlossinessOf(material);
  if (older) {
    // Without its map, or without light, the specular factor would turn the surface into a white mirror.
    const isMatte = isUnlit(material) || (older.has('specularGlossinessTexture') && !maps.specular);
    const source = {
      diffuse: rgbaOf(older, 'diffuseFactor'),
      specular: rgbOf(older, 'specularFactor', 1, isMatte ? 0 : 1),
      glossiness: unit(older.number('glossinessFactor') ?? 1) * (isMatte ? 0.5 : 1),
      diffuseTexture: maps.color,
      specularTexture: maps.specular,
    };
    return fromSpecularGlossiness(source, budget);
  }
  const core = material.child('pbrMetallicRoughness');
  // The factor is usually 1, left for the map to lower. Most of what is modelled is not metal.
  const lostMetal = core?.has('metallicRoughnessTexture') && !maps.metallicRoughness;
  return {
    color: rgbaOf(core, 'baseColorFactor'),
    metallic: lostMetal ? 0 : unit(core?.number('metallicFactor') ?? 1),
    roughness: unit(core?.number('roughnessFactor') ?? 1),
    colorTexture: maps.color,
    metallicRoughnessTexture: maps.metallicRoughness,
  };
}

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

// Exporters confuse colours of three and of four components, so either is taken for both.
function rgbaOf(owner: Entry | undefined, key: string): Rgba {
  const [r = 1, g = 1, b = 1, a = 1] = owner?.numbers(key) ?? WHITE;
  return [unit(r), unit(g), unit(b), unit(a)];
}

function rgbOf(owner: Entry | undefined, key: string, fallback: number, scale: number): Rgb {
  const [r = fallback, g = fallback, b = fallback] = owner?.numbers(key) ?? [];
  return [unit(r) * scale, unit(g) * scale, unit(b) * scale];
}
