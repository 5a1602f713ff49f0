// A material as the kernels hold it. `kernels/3d/records.ts` names its fields.
import { Alpha, Feature, Shading } from '../kernels/constants.js';
import { type KernelRecord, storeRecords } from '../kernels/host/records.js';
import type { Workspace } from '../kernels/host/workspace.js';
import type { Material, Texture, TextureName } from './material.js';

const SHADINGS = {
  unlit: Shading.Unlit,
  flat: Shading.Flat,
  gouraud: Shading.Gouraud,
  phong: Shading.Phong,
  pbr: Shading.Pbr,
};
const ALPHAS = { opaque: Alpha.Opaque, mask: Alpha.Mask, blend: Alpha.Blend };

/** For each map: the row that it multiplies, and the channel that goes to each of the row's four places. */
const MAPS: Record<TextureName, [row: number, channels: string, isColor?: boolean]> = {
  colorTexture: [0, 'rgba', true],
  emissiveTexture: [1, 'rgb.', true],
  metallicRoughnessTexture: [2, 'bg..'],
  occlusionTexture: [2, '..r.'],
  transmissionTexture: [2, '...r'],
  normalTexture: [3, 'rgb.'],
  specularColorTexture: [4, 'rgb.', true],
  specularTexture: [4, '...a'],
  sheenColorTexture: [5, 'rgb.', true],
  sheenRoughnessTexture: [5, '...a'],
  clearcoatTexture: [6, 'r...'],
  clearcoatRoughnessTexture: [6, '.g..'],
  iridescenceTexture: [6, '..r.'],
  iridescenceThicknessTexture: [6, '...g'],
  clearcoatNormalTexture: [7, 'rgb.'],
  anisotropyTexture: [8, 'rgb.'],
  thicknessTexture: [8, '...g'],
  diffuseTransmissionColorTexture: [9, 'rgb.', true],
  diffuseTransmissionTexture: [9, '...a'],
};

export const MAP_NAMES = Object.keys(MAPS) as TextureName[];

/** Whether its texels are sRGB colours, and not numbers. */
export const isColorMap = (name: TextureName): boolean => MAPS[name][2] ?? false;

function featuresOf(m: Material): number {
  const bits: [Feature, unknown][] = [
    [Feature.Bump, m.normalTexture],
    [
      Feature.Specular,
      m.specular !== 1 || m.specularColor.some((c) => c !== 1) || m.specularTexture || m.specularColorTexture,
    ],
    [Feature.Sheen, m.sheen.some(Boolean)],
    [Feature.Coat, m.clearcoat],
    [Feature.CoatBump, m.clearcoat && m.clearcoatNormalTexture],
    [Feature.Iridescence, m.iridescence],
    [Feature.Anisotropy, m.anisotropy],
    [Feature.Transmission, m.transmission],
    [Feature.Translucency, m.diffuseTransmission],
  ];
  return bits.reduce((sum, [bit, isSet]) => sum + (isSet ? bit : 0), 0);
}

/** What a channel is multiplied by, and what is then added. Directions are stored from 0 to 1. */
function rangeOf(name: TextureName, place: number, m: Material): [number, number] {
  if (name === 'occlusionTexture') return [m.occlusionStrength, 1 - m.occlusionStrength];
  return /normalTexture/i.test(name) || (name === 'anisotropyTexture' && place < 2) ? [2, -1] : [1, 0];
}

function mapRecord(name: TextureName, texture: number, m: Material): KernelRecord<'MaterialMap'> {
  const [row, letters] = MAPS[name];
  const ranges = [...letters].map((_, place) => rangeOf(name, place, m));
  const channels = Int32Array.from(letters, (letter) => 'rgba'.indexOf(letter));
  return { channels, gain: ranges.map(([gain]) => gain), offset: ranges.map(([, offset]) => offset), texture, row };
}

/** Gives its address. `textureAt` gives that of a texture. */
export function storeMaterial(
  m: Material,
  workspace: Workspace,
  textureAt: (texture: Texture, isColor: boolean) => number,
): number {
  const addresses = new Map<TextureName, number>();
  for (const name of MAP_NAMES) if (m[name]) addresses.set(name, textureAt(m[name], isColorMap(name)));
  const maps = [...addresses].map(([name, address]) => mapRecord(name, address, m));
  const record: KernelRecord<'Material'> = {
    color: m.color,
    emissive: m.emissive,
    pbrFactors: [m.metallic, m.roughness, 1, m.transmission],
    bump: [m.normalScale, m.normalScale, 1],
    specular: [...m.specularColor, m.specular],
    sheen: [...m.sheen, m.sheenRoughness],
    coatings: [m.clearcoat, m.clearcoatRoughness, m.iridescence, 1],
    coatBump: [m.clearcoatNormalScale, m.clearcoatNormalScale, 1],
    anisotropy: [1, m.anisotropyTexture ? 1 : 0, m.anisotropy, m.thickness ?? -1],
    translucency: [...m.diffuseTransmissionColor, m.diffuseTransmission],
    absorption: m.attenuationColor.map(
      (channel) => Math.min(1e30, -Math.log(Math.max(channel, 1e-6)) / m.attenuationDistance) || 0,
    ),
    alphaCutoff: m.alphaCutoff,
    reflectivity: m.reflectivity,
    ior: m.ior,
    reflectance: ((m.ior - 1) / (m.ior + 1)) ** 2,
    dispersion: m.dispersion,
    filmIor: m.iridescenceIor,
    thinnestFilm: m.iridescenceThickness[0],
    thickestFilm: m.iridescenceThickness[1],
    anisotropyCosine: Math.cos(m.anisotropyRotation),
    anisotropySine: Math.sin(m.anisotropyRotation),
    shading: SHADINGS[m.shading],
    alpha: ALPHAS[m.alphaMode],
    isDoubleSided: m.doubleSided,
    isGroundShadow: m.isGroundShadow ?? false,
    features: featuresOf(m),
    maps: storeRecords(workspace, 'MaterialMap', maps),
    mapCount: maps.length,
    tangentTexture: addresses.get('normalTexture') ?? addresses.get('clearcoatNormalTexture') ?? 0,
  };
  return storeRecords(workspace, 'Material', [record]);
}
