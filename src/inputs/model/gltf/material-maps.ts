import type { Entry } from './entry.js';
import { texCoordOf } from './textures.js';

export type MapName = 'color' | 'metallicRoughness' | 'specular' | 'normal' | 'emissive' | 'occlusion';

/** The textures that a material shows, and the coordinates that they need. */
export interface MaterialMaps {
  references: Map<MapName, Entry>;
  /** The numbers of the `TEXCOORD_n` attributes that become a mesh's `uvs` and `secondUvs`. */
  uvSets: readonly number[];
}

export const NO_MAPS: MaterialMaps = { references: new Map(), uvSets: [0, 1] };

export const isUnlit = (material: Entry): boolean => material.extension('KHR_materials_unlit') !== undefined;

/** The older description of a surface, which outranks the core one when a file has both. */
export function specularGlossinessOf(material: Entry): Entry | undefined {
  return material.extension('KHR_materials_pbrSpecularGlossiness');
}

export function mapsOf(material: Entry): MaterialMaps {
  const older = specularGlossinessOf(material);
  const core = older ? undefined : material.child('pbrMetallicRoughness');
  const glows = material.numbers('emissiveFactor')?.some((value) => value > 0);
  // The most telling come first, because a mesh has room for only two sets of coordinates.
  const candidates: [MapName, Entry | undefined][] = [
    ['color', older?.child('diffuseTexture') ?? core?.child('baseColorTexture')],
    ['emissive', glows ? material.child('emissiveTexture') : undefined],
    ['normal', material.child('normalTexture')],
    ['metallicRoughness', core?.child('metallicRoughnessTexture')],
    ['specular', older?.child('specularGlossinessTexture')],
    ['occlusion', material.child('occlusionTexture')],
  ];
  const references = new Map<MapName, Entry>();
  for (const [name, reference] of isUnlit(material) ? candidates.slice(0, 1) : candidates) {
    if (reference) references.set(name, reference);
  }
  const needed = [...references.values()].map(texCoordOf);
  const uvSets = [...new Set([...needed, 0, 1])].slice(0, 2).sort((a, b) => a - b);
  return { references, uvSets };
}
