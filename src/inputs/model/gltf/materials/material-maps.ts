import type { TextureName } from '../../../../render/3d/material.js';
import type { Entry } from '../file/entry.js';
import { texCoordOf } from './textures.js';

/** The textures that a material shows, and the coordinates that they need. */
export interface MaterialMaps {
  references: Map<TextureName, Entry>;
  /** The numbers of the `TEXCOORD_n` attributes that become a mesh's `uvs` and `secondUvs`. */
  uvSets: readonly number[];
}

export const NO_MAPS: MaterialMaps = { references: new Map(), uvSets: [0, 1] };

/** These hold sRGB colours. All the others hold numbers. */
export const COLOR_MAPS: ReadonlySet<TextureName> = new Set([
  'colorTexture',
  'emissiveTexture',
  'specularColorTexture',
  'sheenColorTexture',
  'diffuseTransmissionColorTexture',
]);

/**
 * Each extension's maps, and the factor without which they do not show. A colour comes before the number that may
 * share its image, since an image is decoded by its first use.
 */
const EXTENSION_MAPS: [extension: string, maps: TextureName[], factor?: string][] = [
  ['transmission', ['transmissionTexture'], 'transmissionFactor'],
  ['volume', ['thicknessTexture'], 'thicknessFactor'],
  ['specular', ['specularColorTexture', 'specularTexture']],
  ['sheen', ['sheenColorTexture', 'sheenRoughnessTexture']],
  ['clearcoat', ['clearcoatTexture', 'clearcoatRoughnessTexture', 'clearcoatNormalTexture'], 'clearcoatFactor'],
  ['iridescence', ['iridescenceTexture', 'iridescenceThicknessTexture'], 'iridescenceFactor'],
  ['anisotropy', ['anisotropyTexture'], 'anisotropyStrength'],
  [
    'diffuse_transmission',
    ['diffuseTransmissionColorTexture', 'diffuseTransmissionTexture'],
    'diffuseTransmissionFactor',
  ],
];

export const extensionOf = (material: Entry, name: string): Entry | undefined =>
  material.extension(`KHR_materials_${name}`);

export const isUnlit = (material: Entry): boolean => extensionOf(material, 'unlit') !== undefined;

/** The older description of a surface, which outranks the core one when a file has both. */
export const specularGlossinessOf = (material: Entry): Entry | undefined =>
  extensionOf(material, 'pbrSpecularGlossiness');

type Candidate = [TextureName, Entry | undefined];

export function mapsOf(material: Entry): MaterialMaps {
  const older = specularGlossinessOf(material);
  const core = older ? undefined : material.child('pbrMetallicRoughness');
  const glows = material.numbers('emissiveFactor')?.some((value) => value > 0);
  // The most telling come first, because a mesh has room for only two sets of coordinates.
  const candidates: Candidate[] = [
    ['colorTexture', older?.child('diffuseTexture') ?? core?.child('baseColorTexture')],
    ['emissiveTexture', glows ? material.child('emissiveTexture') : undefined],
    ['normalTexture', material.child('normalTexture')],
    ['metallicRoughnessTexture', core?.child('metallicRoughnessTexture')],
    ['specularColorTexture', older?.child('specularGlossinessTexture')],
    ['occlusionTexture', material.child('occlusionTexture')],
    ...EXTENSION_MAPS.flatMap(([name, maps, factor]) => {
      const extension = older && name === 'specular' ? undefined : extensionOf(material, name);
      return factor && !extension?.number(factor) ? [] : maps.map((map): Candidate => [map, extension?.child(map)]);
    }),
  ];
  const references = new Map<TextureName, Entry>();
  for (const [name, reference] of isUnlit(material) ? candidates.slice(0, 1) : candidates) {
    if (reference) references.set(name, reference);
  }
  const needed = [...references.values()].map(texCoordOf);
  const uvSets = [...new Set([...needed, 0, 1])].slice(0, 2).sort((a, b) => a - b);
  return { references, uvSets };
}
