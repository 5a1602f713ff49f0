// The JSON is read directly, not through a glTF library's document model. That would copy every accessor whether it
// is drawn or not, size those copies from unchecked counts, and quietly re-parent a cycle of nodes.
import { WHITE } from '../../../base/color.js';
import { emptyModel } from '../../../base/errors.js';
import { DEFAULT_MATERIAL, type Material } from '../../../render/3d/material.js';
import { type Choice, indexOfChoice } from '../choices.js';
import type { Model, Moment, ReadContext } from '../model.js';
import { Accessors } from './data/accessors.js';
import { Buffers } from './data/buffers.js';
import { dracoCompression, loadDraco } from './data/draco.js';
import { type Container, openContainer } from './file/container.js';
import type { Entry } from './file/entry.js';
import { withExtensions } from './file/extensions.js';
import { readMaterials } from './materials/materials.js';
import { Textures } from './materials/textures.js';
import { variantNamesOf } from './materials/variants.js';
import { Primitives } from './meshes/primitives.js';
import { type NodeChanges, readClip } from './scene/animation.js';
import { cameraNodeOf, readCamera } from './scene/cameras.js';
import { listContents } from './scene/contents.js';
import { Hierarchy } from './scene/hierarchy.js';
import { placeLights } from './scene/lights.js';
import { type PlacedMesh, Scene } from './scene/scene.js';

export { isGltf } from './file/signature.js';

/** A moment whose materials are still to be read. */
type Placed = Omit<Moment, 'instances'> & { meshes: PlacedMesh[] };

const VERTEX_COLORED: Material = { ...DEFAULT_MATERIAL, color: WHITE };

/** Reads glTF 2.0, as JSON or GLB. The meshes may be views of `bytes` and of the side files. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const container = openContainer(bytes);
  return withExtensions(container.root, context, () => readContainer(container, context));
}

async function readContainer(container: Container, context: ReadContext): Promise<Model> {
  const { root, format } = container;
  const { budget, warnings, choices = {} } = context;
  const variant = choices.variant && indexOfChoice(choices.variant, variantNamesOf(root), 'variants');
  const animation = choices.animation && animationOf(root, choices.animation);
  const cameraNode = choices.camera && cameraNodeOf(root, choices.camera);

  const buffers = await Buffers.open(container, context);
  const accessors = new Accessors(buffers, budget);
  const clip = animation && readClip(animation, root, accessors, warnings);
  const hasDraco = root.list('meshes').some((mesh) => mesh.list('primitives').some(dracoCompression));
  const primitives = new Primitives(buffers, accessors, context, hasDraco ? await loadDraco() : undefined);
  const place = (changes?: NodeChanges): Placed => {
    const hierarchy = new Hierarchy(root, budget, changes);
    return {
      meshes: new Scene(hierarchy, variant, accessors, primitives, context).placeMeshes(),
      camera: cameraNode && readCamera(cameraNode, hierarchy),
      lights: choices.lights ? placeLights(root, hierarchy.visibleNodes(), warnings) : undefined,
    };
  };
  // Each frame replaces the one before, so the limits are on one frame.
  const placeAt = (time: number): Placed =>
    budget.refunding(['triangles', 'elements', 'unpackedBytes'], () => place(clip?.changesAt(time)));
  const first = clip ? placeAt(0) : place();
  if (first.meshes.length === 0) throw emptyModel("The glTF file's scene has no triangles, lines or points to draw.");

  const used = new Set(first.meshes.map(({ material }) => material));
  const drawn = root.list('materials').filter((material) => used.has(material));
  const materials = await readMaterials(drawn, new Textures(buffers, context), context);
  const withMaterials = ({ meshes, ...rest }: Placed): Moment => ({
    ...rest,
    instances: meshes.map(({ mesh, material, worldFromMesh }) => ({
      mesh,
      material: (material && materials.get(material)) ?? (mesh.colors ? VERTEX_COLORED : DEFAULT_MATERIAL),
      worldFromMesh,
    })),
  });
  return {
    ...withMaterials(first),
    format,
    unit: 'meter',
    materials: root.list('materials').flatMap((entry, i) => (used.has(entry) ? (entry.name() ?? `material ${i}`) : [])),
    contents: context.listsContents ? () => listContents(root, accessors, warnings) : undefined,
    animation: clip && { duration: clip.duration, at: (time) => withMaterials(placeAt(time)) },
  };
}

function animationOf(root: Entry, choice: Choice): Entry {
  const animations = root.list('animations');
  // A time alone means the first, whatever the others are called.
  const names = animations.map((animation) => (choice.option === 'time' ? undefined : animation.name()));
  return animations[indexOfChoice(choice, names, 'animations')];
}
