import { damagedModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Entry } from './entry.js';

const READ = new Set([
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_materials_emissive_strength',
  'KHR_materials_ior',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_sheen',
  'KHR_materials_specular',
  'KHR_materials_transmission',
  'KHR_materials_unlit',
  // A primitive's own material is its default variant.
  'KHR_materials_variants',
  'KHR_mesh_primitive_restart',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_transform',
]);

/** The request lights the picture, so these are missed only by a file that insists on them. */
const LIGHTS = new Set(['EXT_lights_ies', 'EXT_lights_image_based', 'KHR_lights_punctual']);

/** Only hinted at, so a file that requires one is refused. */
const APPROXIMATED = new Set(['KHR_materials_clearcoat', 'KHR_materials_volume']);

/** Metadata and behaviour: a still picture is the same without them. */
const BESIDE_THE_PICTURE = new Set([
  'EXT_instance_features',
  'EXT_mesh_features',
  'EXT_mesh_manifold',
  'EXT_structural_metadata',
  'KHR_animation_pointer',
  'KHR_interactivity',
  'KHR_node_hoverability',
  'KHR_node_selectability',
  'KHR_xmp',
  'KHR_xmp_json_ld',
]);

/** Other encodings of what the core file also holds, unless it requires them. */
const WITH_FALLBACK = new Set(['KHR_texture_basisu', 'MSFT_lod', 'MSFT_texture_dds']);

const isLacking = (name: string): boolean => !READ.has(name) && !LIGHTS.has(name) && !BESIDE_THE_PICTURE.has(name);

/** Refuses a file that requires an extension which is not read, and warns of optional ones that would show. */
export function checkExtensions(root: Entry, warnings: Warnings): void {
  const required = root.texts('extensionsRequired').filter(isLacking);
  if (required.length > 0) {
    const names = required.slice(0, 8).map(quote).join(', ');
    throw damagedModel(`The glTF file requires an extension that is not supported: ${names}.`);
  }
  for (const name of root.texts('extensionsRequired').filter((name) => LIGHTS.has(name))) {
    warnings.add('unsupported_extension', `The glTF file requires ${quote(name)}, but is lit by the studio lights.`);
  }
  for (const name of root.texts('extensionsUsed')) {
    if (isLacking(name) && !WITH_FALLBACK.has(name)) {
      const fate = APPROXIMATED.has(name) ? 'is only approximated' : 'is not supported, and is ignored';
      warnings.add('unsupported_extension', `The glTF extension ${quote(name)} ${fate}.`);
    }
  }
}
