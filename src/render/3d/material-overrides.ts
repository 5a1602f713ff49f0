import { times } from '../../geometry/3d/vec3.js';
import type { Material, TextureName } from './material.js';

/** The fields that an object has been given or has inherited, parsed. Its kind of mesh supplies the rest. */
export interface MaterialOverrides extends Partial<Material> {
  opacity?: number;
  emissiveStrength?: number;
}

const WHITE = [1, 1, 1] as const;

/** A map multiplies its factors. Where it is given and they are not, they let it show as it is. */
const NEUTRAL_FACTORS: Partial<Record<TextureName, Partial<Material>>> = {
  metallicRoughnessTexture: { metallic: 1, roughness: 1 },
  emissiveTexture: { emissive: WHITE },
  sheenColorTexture: { sheen: WHITE },
  sheenRoughnessTexture: { sheenRoughness: 1 },
  clearcoatTexture: { clearcoat: 1 },
  clearcoatRoughnessTexture: { clearcoatRoughness: 1 },
  iridescenceTexture: { iridescence: 1 },
  anisotropyTexture: { anisotropy: 1 },
  transmissionTexture: { transmission: 1 },
  diffuseTransmissionTexture: { diffuseTransmission: 1 },
};

const translucency = new WeakMap<Uint8Array, boolean>();

/** Of colours with four bytes each. */
export function hasAlpha(bytes: Uint8Array | undefined): boolean {
  if (bytes && !translucency.has(bytes))
    translucency.set(
      bytes,
      bytes.some((byte, at) => (at & 3) === 3 && byte < 255),
    );
  return Boolean(bytes && translucency.get(bytes));
}

/** `base`, with whatever the overrides set. */
export function withOverrides(
  base: Material,
  { opacity = 1, emissiveStrength = 1, ...given }: MaterialOverrides,
): Material {
  // Glass is clear unless it is said to be rough.
  const material = { ...base, ...((given.transmission || given.transmissionTexture) && { roughness: 0.1 }) };
  for (const name in given) Object.assign(material, NEUTRAL_FACTORS[name as TextureName]);
  Object.assign(material, given);
  // A texture that is given shows its own colours, unless a colour is given too.
  const [r, g, b, a] = given.colorTexture && !given.color ? [1, 1, 1, 1] : material.color;
  const isBlended = opacity < 1 || (given.color && a < 1) || hasAlpha(given.colorTexture?.image.pixels);
  return {
    ...material,
    emissive: times(material.emissive, emissiveStrength),
    color: [r, g, b, a * opacity],
    alphaMode: isBlended ? 'blend' : base.alphaMode,
  };
}
