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

/** The maps that a material may have. Each multiplies its factor, by the channels that glTF names for it. */
export type TextureName = `${
  | 'color'
  | 'metallicRoughness'
  | 'normal'
  | 'occlusion'
  | 'emissive'
  | 'specular'
  | 'specularColor'
  | 'sheenColor'
  | 'sheenRoughness'
  | 'clearcoat'
  | 'clearcoatRoughness'
  | 'clearcoatNormal'
  | 'iridescence'
  | 'iridescenceThickness'
  | 'anisotropy'
  | 'transmission'
  | 'thickness'
  | 'diffuseTransmission'
  | 'diffuseTransmissionColor'}Texture`;

/** glTF's metallic-roughness material and its extensions, with their meanings. Colours are linear. */
export interface Material extends Partial<Record<TextureName, Texture>> {
  shading: 'unlit' | 'flat' | 'gouraud' | 'phong' | 'pbr';
  color: Rgba;
  metallic: number;
  roughness: number;
  /** With its strength multiplied in. */
  emissive: Rgb;
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff: number;
  /** Back faces are drawn, and lit as if they faced the eye, whichever way their normals point. */
  doubleSided: boolean;
  normalScale: number;
  occlusionStrength: number;
  ior: number;
  specular: number;
  specularColor: Rgb;
  /** The colour of the velvet-like glow at grazing angles. */
  sheen: Rgb;
  sheenRoughness: number;
  clearcoat: number;
  clearcoatRoughness: number;
  clearcoatNormalScale: number;
  iridescence: number;
  iridescenceIor: number;
  /** In nanometres: where its map is 0, and where it is 1 or there is none. */
  iridescenceThickness: readonly [number, number];
  anisotropy: number;
  /** In radians, from the tangent towards the bitangent. */
  anisotropyRotation: number;
  transmission: number;
  /** In the mesh's units; 0 for a thin wall. Without it the mesh is solid, and as thick as its box is on its shortest side. */
  thickness?: number;
  attenuationColor: Rgb;
  /** In the world's units. */
  attenuationDistance: number;
  dispersion: number;
  diffuseTransmission: number;
  diffuseTransmissionColor: Rgb;
  /** The share of light that the ray tracer mirrors. */
  reflectivity: number;
  /** The width of lines and the diameter of points, in pixels. Without it, a size is chosen to suit. */
  pixelSize?: number;
  /** It only darkens what is under it: by its texture's alpha, or with none by the shadows that fall on it. */
  isGroundShadow?: boolean;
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
  specular: 1,
  specularColor: [1, 1, 1],
  sheenRoughness: 0.5,
  clearcoat: 0,
  clearcoatRoughness: 0,
  clearcoatNormalScale: 1,
  iridescence: 0,
  iridescenceIor: 1.3,
  iridescenceThickness: [100, 400],
  anisotropy: 0,
  anisotropyRotation: 0,
  attenuationColor: [1, 1, 1],
  attenuationDistance: Infinity,
  dispersion: 0,
  diffuseTransmission: 0,
  diffuseTransmissionColor: [1, 1, 1],
};

export function plainTexture(image: Bitmap): Texture {
  return { image, wrapU: 'repeat', wrapV: 'repeat', nearest: false, uvSet: 0, transform: IDENTITY };
}
