import { times } from '../../geometry/3d/vec3.js';
import type { Material } from './material.js';

/** The fields that an object has been given or has inherited, parsed. Its kind of mesh supplies the rest. */
export interface Finish extends Partial<Material> {
  opacity?: number;
  emissiveStrength?: number;
}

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

/** `base`, with whatever the finish sets. */
export function finished(base: Material, { opacity = 1, emissiveStrength = 1, ...given }: Finish): Material {
  // Glass is clear unless it is said to be rough.
  const material = { ...base, ...(given.transmission && { roughness: 0.1 }), ...given };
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
