import type { Bitmap } from '../../../../base/bitmap.js';
import type { Budget } from '../../../../base/limits.js';
import type { Material, Texture } from '../../../../render/3d/material.js';
import { STRONGEST } from '../../materials/limits.js';
import type { Entry } from '../file/entry.js';
import { rgbaOf, rgbOf, shareOf } from './factors.js';

/**
 * The older specular-glossiness material is exactly a non-metal of infinite index, whose reflectance head on is then
 * its specular colour. `map` holds that colour, and glossiness in alpha.
 */
export function fromSpecularGlossiness(source: Entry, map: Texture | undefined, budget: Budget): Partial<Material> {
  const diffuse = { color: rgbaOf(source, 'diffuseFactor'), metallic: 0 };
  const glossiness = shareOf(source, 'glossinessFactor', 1);
  // Without its map, the specular factor would turn the surface into a white mirror.
  if (source.has('specularGlossinessTexture') && !map) return { ...diffuse, roughness: 1 - glossiness / 2 };
  return {
    ...diffuse,
    ior: STRONGEST,
    specular: 1,
    specularColor: rgbOf(source, 'specularFactor', 1),
    roughness: map ? 1 : 1 - glossiness,
    metallicRoughnessTexture: map && { ...map, image: roughnessMapOf(map.image, glossiness, budget) },
  };
}

function roughnessMapOf({ width, height, pixels: stored }: Bitmap, glossiness: number, budget: Budget): Bitmap {
  budget.spend('imagePixels', width * height);
  budget.reserve(stored.length, 'a roughness map');
  const pixels = new Uint8Array(stored.length).fill(255);
  for (let at = 0; at < pixels.length; at += 4) pixels[at + 1] = 255.5 - glossiness * stored[at + 3];
  return { width, height, pixels };
}
