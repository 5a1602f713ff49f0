import type { Bitmap } from '../../../base/bitmap.js';
import { type Rgb, type Rgba, WHITE } from '../../../base/color.js';
import type { Budget } from '../../../base/limits.js';
import type { Material, Texture } from '../../../render/3d/material.js';
import { LINEAR_OF_BYTE, srgbByte, unit } from '../common/srgb-bytes.js';

export interface SpecularGlossiness {
  diffuse: Rgba;
  specular: Rgb;
  glossiness: number;
  diffuseTexture?: Texture;
  /** Specular colour in sRGB, and glossiness in alpha. */
  specularTexture?: Texture;
}

type Converted = Pick<Material, 'color' | 'metallic' | 'roughness' | 'colorTexture' | 'metallicRoughnessTexture'>;

/** The share of light that a non-metal reflects head on. */
const DIELECTRIC = 0.04;
// Converting costs a square root a texel, and a picture of a whole model seldom shows more than this.
const LARGEST_SIDE = 2048;
const WHITE_TEXEL: Bitmap = { width: 1, height: 1, pixels: Uint8Array.of(255, 255, 255, 255) };

/** The nearest metallic-roughness material to one of the older specular-glossiness kind. */
export function fromSpecularGlossiness(source: SpecularGlossiness, budget: Budget): Converted {
  const { diffuse, specular, glossiness, diffuseTexture, specularTexture } = source;
  if (!specularTexture) {
    const base = new Float64Array(3);
    const metallic = solve(Float64Array.from(diffuse), Float64Array.from(specular), base);
    const color: Rgba = diffuseTexture ? diffuse : [base[0], base[1], base[2], diffuse[3]];
    return { color, metallic, roughness: 1 - glossiness, colorTexture: diffuseTexture };
  }
  // Texels can be paired only if both maps lie on the surface in the same way.
  const isPaired = !diffuseTexture || placementOf(diffuseTexture) === placementOf(specularTexture);
  const baked = bake(source, (isPaired && diffuseTexture?.image) || WHITE_TEXEL, specularTexture.image, budget);
  return {
    color: isPaired ? WHITE : diffuse,
    metallic: 1,
    roughness: 1,
    colorTexture: isPaired ? { ...(diffuseTexture ?? specularTexture), image: baked.color } : diffuseTexture,
    metallicRoughnessTexture: { ...specularTexture, image: baked.metallicRoughness },
  };
}

const placementOf = ({ uvSet, transform, wrapU, wrapV }: Texture): string => [uvSet, transform, wrapU, wrapV].join();

const brightness = (c: Float64Array): number => Math.sqrt(0.299 * c[0] ** 2 + 0.587 * c[1] ** 2 + 0.114 * c[2] ** 2);

/**
 * Returns the metalness m, and writes the base colour c, that reflect the same light:
 * specular = mix(DIELECTRIC, c, m) and diffuse (1 - max specular) = c (1 - DIELECTRIC) (1 - m). That is quadratic in m.
 */
function solve(diffuse: Float64Array, specular: Float64Array, base: Float64Array): number {
  const diffuseShare = (1 - Math.max(specular[0], specular[1], specular[2])) / (1 - DIELECTRIC);
  const excess = brightness(specular) - DIELECTRIC;
  const b = brightness(diffuse) * diffuseShare + excess - DIELECTRIC;
  const metallic = excess > 0 ? unit((Math.sqrt(b * b + 4 * DIELECTRIC * excess) - b) / (2 * DIELECTRIC)) : 0;
  // Each equation gives c. Their mean, weighted by m and 1 - m, stays defined at both ends.
  for (let k = 0; k < 3; k++) {
    base[k] = unit(diffuse[k] * diffuseShare + (metallic > 0 ? specular[k] - DIELECTRIC * (1 - metallic) : 0));
  }
  return metallic;
}

function bake(
  factors: SpecularGlossiness,
  diffuseMap: Bitmap,
  specularMap: Bitmap,
  budget: Budget,
): { color: Bitmap; metallicRoughness: Bitmap } {
  const width = Math.min(LARGEST_SIDE, Math.max(diffuseMap.width, specularMap.width));
  const height = Math.min(LARGEST_SIDE, Math.max(diffuseMap.height, specularMap.height));
  budget.spend('imagePixels', 2 * width * height);
  const color = new Uint8Array(width * height * 4);
  const metallicRoughness = new Uint8Array(width * height * 4).fill(255);
  const [diffuse, specular, base] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  const texelAt = (map: Bitmap, x: number, y: number): number =>
    (Math.floor((y * map.height) / height) * map.width + Math.floor((x * map.width) / width)) * 4;

  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      const diffuseAt = texelAt(diffuseMap, x, y);
      const specularAt = texelAt(specularMap, x, y);
      for (let k = 0; k < 3; k++) {
        diffuse[k] = factors.diffuse[k] * LINEAR_OF_BYTE[diffuseMap.pixels[diffuseAt + k]];
        specular[k] = factors.specular[k] * LINEAR_OF_BYTE[specularMap.pixels[specularAt + k]];
      }
      metallicRoughness[to + 1] = 255.5 - factors.glossiness * specularMap.pixels[specularAt + 3];
      metallicRoughness[to + 2] = solve(diffuse, specular, base) * 255 + 0.5;
      for (let k = 0; k < 3; k++) color[to + k] = srgbByte(base[k]);
      color[to + 3] = factors.diffuse[3] * diffuseMap.pixels[diffuseAt + 3] + 0.5;
    }
  }
  return { color: { width, height, pixels: color }, metallicRoughness: { width, height, pixels: metallicRoughness } };
}
