import { WHITE } from '../../base/color.js';
import type { Warnings } from '../../base/warnings.js';
import type { Mesh } from '../../geometry/mesh.js';
import type { Material } from '../../pipeline/material.js';
import { colorBytes, DEFAULT_COLOR, hasTranslucency, isUniform, PLAIN_MATERIAL } from './colors.js';

export function isTextured(material: Material): boolean {
  const { colorTexture, normalTexture, emissiveTexture, metallicRoughnessTexture } = material;
  return Boolean(colorTexture ?? normalTexture ?? emissiveTexture ?? metallicRoughnessTexture);
}

/** Settles where colour comes from. Scanners write the same colour several ways, so one wins: multiplying would darken. */
export function dress(
  mesh: Mesh,
  given: Material,
  colors: Uint32Array | undefined,
  warnings: Warnings,
): { mesh: Mesh; material: Material } {
  const material = isTextured(given) && !mesh.uvs ? withoutTextures(given) : given;
  if (material !== given && mesh.kind === 'triangles') {
    warnings.add('missing_uvs', 'A texture is left out, because its faces have no texture coordinates.');
  }
  if (!colors || material.colorTexture || (colors[0] === DEFAULT_COLOR && isUniform(colors))) return { mesh, material };
  return {
    mesh: { ...mesh, colors: colorBytes(colors) },
    material: {
      ...material,
      color: [WHITE[0], WHITE[1], WHITE[2], material.color[3]],
      alphaMode: hasTranslucency(colors) ? 'blend' : material.alphaMode,
    },
  };
}

function withoutTextures(material: Material): Material {
  const { colorTexture, normalTexture, emissiveTexture, metallicRoughnessTexture, ...plain } = material;
  return {
    ...plain,
    ...(colorTexture && { color: PLAIN_MATERIAL.color, alphaMode: 'opaque' }),
    ...(emissiveTexture && { emissive: PLAIN_MATERIAL.emissive }),
    ...(metallicRoughnessTexture && { metallic: PLAIN_MATERIAL.metallic, roughness: PLAIN_MATERIAL.roughness }),
  };
}
