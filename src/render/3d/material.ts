import type { Bitmap } from '../../base/bitmap.js';
import type { Rgb, Rgba } from '../../base/color.js';
import { type Affine, IDENTITY } from '../../geometry/2d/affine.js';

export type Wrap = 'repeat' | 'clamp' | 'mirror';

export interface Texture {
  /** Share the object between textures, and it is stored and mipmapped once. */
  image: Bitmap;
  wrapU: Wrap;
  wrapV: Wrap;
  /** Enlarged texels stay square. */
  nearest: boolean;
  /** 0 reads the mesh's `uvs`, 1 its `secondUvs`. */
  uvSet: 0 | 1;
  transform: Affine;
}

/** glTF's metallic-roughness material, with its meanings. Colours are linear. */
export interface Material {
  shading: 'unlit' | 'flat' | 'gouraud' | 'phong' | 'pbr';
  color: Rgba;
  metallic: number;
  roughness: number;
  emissive: Rgb;
  /** The velvet-like glow at grazing angles. */
  sheen: Rgb;
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff: number;
  /** Back faces are drawn, and lit as if they faced the eye, whichever way their normals point. */
  doubleSided: boolean;
  colorTexture?: Texture;
  /** Roughness in green, metalness in blue. */
  metallicRoughnessTexture?: Texture;
  normalTexture?: Texture;
  normalScale: number;
  occlusionTexture?: Texture;
  occlusionStrength: number;
  emissiveTexture?: Texture;
  /** The share of light that the ray tracer mirrors. */
  reflectivity: number;
  /** The share of light that passes through: refracted by the ray tracer, blended by the other methods. */
  transmission: number;
  ior: number;
  /** The width of lines and the diameter of points, in pixels. Without it, a size is chosen to suit. */
  pixelSize?: number;
}

/** A satin blue-grey that reads on white and on dark pages: the look of whatever names no material. */
export const DEFAULT_MATERIAL: Material = {
  shading: 'pbr',
  color: [0.36, 0.41, 0.48, 1],
  metallic: 0,
  roughness: 0.45,
  emissive: [0, 0, 0],
  sheen: [0, 0, 0],
  alphaMode: 'opaque',
  alphaCutoff: 0.5,
  doubleSided: false,
  normalScale: 1,
  occlusionStrength: 1,
  reflectivity: 0,
  transmission: 0,
  ior: 1.5,
};

export function plainTexture(image: Bitmap): Texture {
  return { image, wrapU: 'repeat', wrapV: 'repeat', nearest: false, uvSet: 0, transform: IDENTITY };
}
