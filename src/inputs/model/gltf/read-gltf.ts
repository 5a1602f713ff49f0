// The JSON is read directly, not through a glTF library's document model. That would copy every accessor whether it
// is drawn or not, size those copies from unchecked counts, and quietly re-parent a cycle of nodes.
import { WHITE } from '../../../base/color.js';
import { emptyModel } from '../../../base/errors.js';
import { DEFAULT_MATERIAL, type Material } from '../../../render/3d/material.js';
import type { Model, ReadContext } from '../model.js';
import { Accessors } from './accessors.js';
import { Buffers } from './buffers.js';
import { type Container, openContainer } from './container.js';
import { dracoCompression, loadDraco } from './draco.js';
import { withExtensions } from './extensions.js';
import { readMaterials } from './materials.js';
import { Primitives } from './primitives.js';
import { Scene } from './scene.js';
import { Textures } from './textures.js';

export { isGltf } from './signature.js';

const VERTEX_COLORED: Material = { ...DEFAULT_MATERIAL, color: WHITE };

/** Reads glTF 2.0, as JSON or GLB. The meshes may be views of `bytes` and of the side files. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const container = openContainer(bytes);
  return withExtensions(container.root, context.warnings, () => readContainer(container, context));
}

async function readContainer(container: Container, context: ReadContext): Promise<Model> {
  const { root, format } = container;
  const buffers = await Buffers.open(container, context);
  const accessors = new Accessors(buffers, context.budget);
  const hasDraco = root.list('meshes').some((mesh) => mesh.list('primitives').some(dracoCompression));
  const primitives = new Primitives(buffers, accessors, context, hasDraco ? await loadDraco() : undefined);
  const placed = new Scene(root, accessors, primitives, context).placeMeshes();
  if (placed.length === 0) throw emptyModel("The glTF file's scene has no triangles, lines or points to draw.");

  const used = new Set(placed.map(({ material }) => material));
  const drawn = root.list('materials').filter((material) => used.has(material));
  const materials = await readMaterials(drawn, new Textures(buffers, context), context);
  const instances = placed.map(({ mesh, material, worldFromMesh }) => ({
    mesh,
    material: (material && materials.get(material)) ?? (mesh.colors ? VERTEX_COLORED : DEFAULT_MATERIAL),
    worldFromMesh,
  }));
  const names = root
    .list('materials')
    .flatMap((entry, i) => (used.has(entry) ? (entry.name() ?? `material ${i}`) : []));
  return { format, instances, unit: 'meter', materials: names };
}
