import type { Warnings } from '../../../base/warnings.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import type { Material } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, plainColor, withColors } from '../common/colors.js';
import type { ModelInstance } from '../model.js';

export const isTextured = (material: Material): boolean =>
  Object.entries(material).some(([name, value]) => value && name.endsWith('Texture'));

/** Settles where colour comes from. Scanners write the same colour several ways, so one wins: multiplying would darken. */
export function assignMaterial(
  mesh: Mesh,
  given: Material,
  colors: Uint32Array | undefined,
  warnings: Warnings,
): Omit<ModelInstance, 'worldFromMesh'> {
  const material = isTextured(given) && !mesh.uvs ? withoutTextures(given) : given;
  if (material !== given && mesh.kind === 'triangles') {
    warnings.add('missing_uvs', 'A texture is left out, because its faces have no texture coordinates.');
  }
  return colors && !material.colorTexture ? withColors(mesh, material, colors) : { mesh, material };
}

function withoutTextures(material: Material): Material {
  const { colorTexture, emissiveTexture, metallicRoughnessTexture, transmissionTexture, clearcoatTexture } = material;
  const noTextures = Object.keys(material).flatMap((name) => (name.endsWith('Texture') ? [[name, undefined]] : []));
  const [red, green, blue, opacity] = material.color;
  // White under a texture only lets it show.
  const isNeutral = Math.min(red, green, blue) === 1;
  return {
    ...material,
    ...Object.fromEntries(noTextures),
    ...(transmissionTexture && { transmission: 0 }),
    ...(clearcoatTexture && { clearcoat: 0 }),
    ...(colorTexture && isNeutral && { color: plainColor(opacity) }),
    ...(colorTexture && { alphaMode: opacity < 1 ? 'blend' : 'opaque' }),
    ...(emissiveTexture && { emissive: PLAIN_MATERIAL.emissive }),
    ...(metallicRoughnessTexture && { metallic: PLAIN_MATERIAL.metallic, roughness: PLAIN_MATERIAL.roughness }),
  };
}
