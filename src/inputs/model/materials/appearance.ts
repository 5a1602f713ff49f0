// The material model that the readers share. glTF needs none, since the renderer's materials are its own.
import type { Bitmap } from '../../../base/bitmap.js';
import type { Rgb } from '../../../base/color.js';
import type { Affine } from '../../../geometry/2d/affine.js';
import type { Material, Wrap } from '../../../render/3d/material.js';

export interface ImageMap {
  name: string;
  /** The image's file, if the model embeds it. */
  bytes?: Uint8Array;
  /** The image itself, if the reader made it, as from layers or tiles. */
  image?: Bitmap;
  /** The side file that names it, if the model does not. */
  namedBy?: string;
  /** Acts on coordinates whose v runs upwards. */
  transform?: Affine;
  wrapU?: Wrap;
  wrapV?: Wrap;
  /** For a map of one quantity. By default it is red, or for opacity alpha if the image has any. */
  channel?: number;
  /** How red, green and blue are stored. By default colours are sRGB, and everything else is linear. */
  colorSpace?: 'srgb' | 'linear';
  /** Multiplies the linear channels: all alike, or each by its own. */
  scale?: number | ArrayLike<number>;
  /** Is added after `scale`. In a normal map the two give the direction, and without a bias they are 2 and -1. */
  bias?: number | ArrayLike<number>;
  /** It holds transparency for opacity, or gloss for roughness. This comes before `scale`. */
  isInverted?: boolean;
}

export type ColorRole = 'color' | 'emissive' | 'specularColor' | 'sheen' | 'diffuseTransmissionColor';

export type QuantityRole =
  | 'opacity'
  | 'roughness'
  | 'metallic'
  | 'occlusion'
  | 'specular'
  | 'sheenRoughness'
  | 'clearcoat'
  | 'clearcoatRoughness'
  | 'iridescence'
  | 'transmission'
  | 'diffuseTransmission';

/** A bump map is drawn only if it turns out to hold normals, as many do. */
export type MapRole = ColorRole | QuantityRole | 'normal' | 'clearcoatNormal' | 'bump';

/** The values that no map can replace. */
type Constants = Pick<
  Material,
  | 'normalScale'
  | 'clearcoatNormalScale'
  | 'ior'
  | 'iridescenceIor'
  | 'iridescenceThickness'
  | 'anisotropy'
  | 'anisotropyRotation'
  | 'thickness'
  | 'attenuationColor'
  | 'attenuationDistance'
  | 'dispersion'
>;

/**
 * A surface as a file describes it, unchecked. Values mean what they do in `Material`, and colours are linear.
 * A map takes the place of its value, which serves if the image is missing.
 */
export interface Appearance
  extends Partial<Record<ColorRole, Rgb>>,
    Partial<Record<Exclude<QuantityRole, 'occlusion'>, number>>,
    Partial<Constants> {
  /** Opacities below it are cut out, and the rest are solid. */
  alphaCutoff?: number;
  isUnlit?: boolean;
  /** `specularColor` is the reflectance head on, in place of `metallic` and `ior`. Otherwise it is a tint. */
  isSpecularWorkflow?: boolean;
  maps: Partial<Record<MapRole, ImageMap>>;
}
