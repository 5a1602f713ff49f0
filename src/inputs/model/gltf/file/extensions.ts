import { quote, RequestError, unsupportedFormat } from '../../../../base/errors.js';
import type { ReadContext } from '../../model.js';
import type { Entry } from './entry.js';

const MATERIALS = `anisotropy clearcoat diffuse_transmission dispersion emissive_strength ior iridescence
  pbrSpecularGlossiness sheen specular transmission unlit variants volume`;

const READ = new Set([
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  ...MATERIALS.split(/\s+/).map((name) => `KHR_materials_${name}`),
  'KHR_mesh_primitive_restart',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_basisu',
  'KHR_texture_transform',
]);

/** The request says what lights the picture, so these are missed only by a file that insists on them. */
const LIGHTS = new Set(['EXT_lights_ies', 'EXT_lights_image_based', 'KHR_lights_punctual']);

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
const WITH_FALLBACK = new Set(['MSFT_lod', 'MSFT_texture_dds']);

/** Shapes that are not meshes, and packed data. */
const OTHER_GEOMETRY = /gaussian_splatting|primitive_voxels|(mesh|geometry)\w*_compression/i;

const isLacking = (name: string): boolean => !READ.has(name) && !LIGHTS.has(name) && !BESIDE_THE_PICTURE.has(name);

function unreadable(names: string[]): RequestError {
  const listed = names.slice(0, 8).map(quote).join(', ');
  return unsupportedFormat(`The glTF file cannot be read without an extension that is not supported: ${listed}.`);
}

/** Whether an extension says how vertices are stored, as told by where the file uses it. */
function holdsGeometry(root: Entry, name: string): boolean {
  const withoutPositions = root
    .list('meshes')
    .flatMap((mesh) => mesh.list('primitives'))
    .filter((primitive) => !primitive.child('attributes')?.link('POSITION', 'accessors')?.has('bufferView'));
  const stores = [...['buffers', 'bufferViews', 'accessors'].flatMap((list) => root.list(list)), ...withoutPositions];
  return OTHER_GEOMETRY.test(name) || stores.some((entry) => entry.child('extensions')?.has(name));
}

/** Runs `read`, unless the file's geometry needs an extension that is not read. Others that would show are warned of. */
export async function withExtensions<T>(
  root: Entry,
  { warnings, choices }: ReadContext,
  read: () => Promise<T>,
): Promise<T> {
  const required = root.texts('extensionsRequired');
  const lacking = required.filter(isLacking);
  const essential = lacking.filter((name) => holdsGeometry(root, name));
  if (essential.length > 0) throw unreadable(essential);
  for (const name of required.filter((name) => LIGHTS.has(name))) {
    if (name === 'KHR_lights_punctual' && choices?.lights) continue;
    const remedy = name === 'KHR_lights_punctual' ? ' lights=file uses its own.' : '';
    warnings.add(
      'unsupported_extension',
      `The glTF file requires ${quote(name)}, but is lit by the studio lights.${remedy}`,
    );
  }
  const optional = root.texts('extensionsUsed').filter((name) => isLacking(name) && !WITH_FALLBACK.has(name));
  for (const name of [...lacking, ...optional]) {
    warnings.add('unsupported_extension', `The glTF extension ${quote(name)} is not supported, and is ignored.`);
  }
  try {
    return await read();
  } catch (error) {
    // An extension may allow what the core forbids, or hold all that there is to draw.
    const isExplained = lacking.length > 0 && error instanceof RequestError && error.code.endsWith('_model');
    throw isExplained ? unsupportedFormat(`${unreadable(lacking).message} ${error.message}`) : error;
  }
}
