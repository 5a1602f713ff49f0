// A material as the kernels hold it. `kernels/3d/records.ts` names its fields.
import { Alpha, Feature, Shading } from '../kernels/constants.js';
import type { Workspace } from '../workspace.js';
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

const MAP_NAMES = Object.keys(MAPS) as TextureName[];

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

function mapRecord(name: TextureName, texture: number, m: Material): number[] {
  const [row, channels] = MAPS[name];
  const sources = [...channels].map((channel) => 'rgba'.indexOf(channel));
  const ranges = sources.map((_, place) => rangeOf(name, place, m));
  const floats = new Int32Array(
    Float32Array.of(...ranges.map(([gain]) => gain), ...ranges.map(([, offset]) => offset)).buffer,
  );
  return [...sources, ...floats, texture, row, 0, 0];
}

/** Gives its address. `textureAt` gives that of a texture. */
export function storeMaterial(
  m: Material,
  workspace: Workspace,
  textureAt: (texture: Texture, isColor: boolean) => number,
): number {
  const addresses = new Map<TextureName, number>();
  for (const name of MAP_NAMES) if (m[name]) addresses.set(name, textureAt(m[name], MAPS[name][2] ?? false));
  const maps = workspace.upload(
    Int32Array.from([...addresses].flatMap(([name, address]) => mapRecord(name, address, m))),
  );
  // V8's flat takes longer than all the rest of this.
  const floats = ([] as number[]).concat(
    m.color,
    [...m.emissive, 0],
    [m.metallic, m.roughness, 1, m.transmission],
    [m.normalScale, m.normalScale, 1, 0],
    [...m.specularColor, m.specular],
    [...m.sheen, m.sheenRoughness],
    [m.clearcoat, m.clearcoatRoughness, m.iridescence, 1],
    [m.clearcoatNormalScale, m.clearcoatNormalScale, 1, 0],
    [1, m.anisotropyTexture ? 1 : 0, m.anisotropy, m.thickness ?? -1],
    [...m.diffuseTransmissionColor, m.diffuseTransmission],
    [
      ...m.attenuationColor.map(
        (channel) => Math.min(1e30, -Math.log(Math.max(channel, 1e-6)) / m.attenuationDistance) || 0,
      ),
      0,
    ],
    [m.alphaCutoff, m.reflectivity, m.ior, ((m.ior - 1) / (m.ior + 1)) ** 2, m.dispersion],
    [m.iridescenceIor, ...m.iridescenceThickness, Math.cos(m.anisotropyRotation), Math.sin(m.anisotropyRotation)],
  );
  const tangents = addresses.get('normalTexture') ?? addresses.get('clearcoatNormalTexture') ?? 0;
  const words = [
    SHADINGS[m.shading],
    ALPHAS[m.alphaMode],
    Number(m.doubleSided),
    featuresOf(m),
    maps,
    addresses.size,
    tangents,
  ];
  const address = workspace.kernels.allocate((floats.length + words.length) * 4);
  workspace.f32.set(floats, address / 4);
  workspace.i32.set(words, address / 4 + floats.length);
  return address;
}
