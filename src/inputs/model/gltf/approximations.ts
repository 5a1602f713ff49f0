// Extensions that the material has no field for, folded into the fields that it has.
import type { Rgba } from '../../../base/color.js';
import type { Material } from '../../../render/3d/material.js';
import { unit } from '../common/srgb-bytes.js';
import type { Entry } from './entry.js';

/** One highlight stands for both the coat's and the base's. */
const COAT_SHARE = 0.7;

const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

/** The share of a factor that stands in for an extension's map, or 1 if it has none. */
export type ShareWithout = (extension: Entry | undefined, map: string) => number;

/** The roughness that gives the highlight which the specular and clearcoat extensions ask of a non-metal. */
export function coatedRoughness(source: Entry, { roughness, metallic }: Material, shareWithout: ShareWithout): number {
  const specular = source.extension('KHR_materials_specular');
  const coat = source.extension('KHR_materials_clearcoat');
  if (!specular && !coat) return roughness;
  const tint = (specular?.numbers('specularColorFactor') ?? []).reduce((most, value) => Math.max(most, value), -1);
  const strength =
    unit(specular?.number('specularFactor') ?? 1) *
    (tint < 0 ? 1 : tint) *
    shareWithout(specular, 'specularTexture') *
    shareWithout(specular, 'specularColorTexture');
  // A highlight's peak goes with the reflectance, and inversely with the fourth power of the roughness.
  const base = strength > 0 ? unit(roughness / strength ** 0.25) : 1;
  const coatRoughness = Math.min(base, unit(coat?.number('clearcoatRoughnessFactor') ?? 0));
  const coated = mix(base, coatRoughness, unit(coat?.number('clearcoatFactor') ?? 0) * COAT_SHARE);
  return mix(coated, roughness, metallic);
}

/** The colour of a clear material, once light has crossed its stated thickness. */
export function attenuatedColor(source: Entry, { color, transmission }: Material): Rgba {
  const volume = source.extension('KHR_materials_volume');
  const depth = (volume?.number('thicknessFactor') ?? 0) / (volume?.number('attenuationDistance') ?? Infinity);
  if (!(depth > 0 && transmission > 0)) return color;
  const tint = volume?.numbers('attenuationColor') ?? [];
  // Most of a body is thinner than its thickest part, so the tint stops at the colour that the file names.
  const channel = (k: number): number => color[k] * mix(1, unit(tint[k] ?? 1) ** Math.min(1, depth), transmission);
  return [channel(0), channel(1), channel(2), color[3]];
}
