import { IDENTITY, type Mat4 } from '../../../geometry/3d/mat4.js';
import type { Material } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import type { Surface } from '../scene-graph/surface.js';
import { UPRIGHT } from '../upright.js';
import { Joints, morphed, skinned } from './controllers.js';
import { childOf, childrenOf, Document, descendantsOf, type Element, SUBJECT } from './document.js';
import { meshSurface, primitivesOf } from './geometry.js';
import { ColladaMaterials } from './materials.js';
import { instanced, placeNodes } from './nodes.js';

export async function readCollada(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const document = await Document.read(bytes, context);
  const scene = new SceneBuilder(SUBJECT, context);
  const library = new ColladaMaterials(document, context);
  const nodes = placeNodes(document, scene);
  const joints = new Joints(nodes);

  /** For each primitive of the mesh, the material and the set of texture coordinates that the instance binds to it. */
  async function bindingsOf(instance: Element, mesh: Element): Promise<{ material: Material; uvSet?: string }[]> {
    const given = new Map(descendantsOf(instance, 'instance_material').map((each) => [each.attributes.symbol, each]));
    const bindings = [];
    for (const primitive of primitivesOf(mesh)) {
      const symbol = primitive.attributes.material;
      const binding = given.get(symbol) ?? (given.size === 1 ? [...given.values()][0] : undefined);
      const source = document.find('material', binding?.attributes.target ?? symbol);
      if (binding && !source) scene.leaveOut('materials that it does not define');
      if (source) scene.materialNames.add(source.attributes.name ?? source.attributes.id ?? '');
      const { material, texcoord } = source
        ? await library.of(source)
        : { material: PLAIN_MATERIAL, texcoord: undefined };
      const input = childrenOf(binding, 'bind_vertex_input').find(({ attributes }) => attributes.semantic === texcoord);
      bindings.push({ material, uvSet: input?.attributes.input_set });
    }
    return bindings;
  }

  async function place(instance: Element, source: Element, world: Mat4): Promise<void> {
    // A skin may be of a morph, and either of a geometry.
    const sourceOf = (controller: Element | undefined, outer: Element | undefined): Element | undefined =>
      controller
        ? (document.find('geometry', controller.attributes.source) ??
          document.find('controller', controller.attributes.source))
        : outer;
    const skin = childOf(source, 'skin');
    const morph = childOf(sourceOf(skin, source), 'morph');
    const mesh = childOf(sourceOf(morph, sourceOf(skin, source)), 'mesh');
    if (!mesh) return scene.leaveOut('splines or other shapes that are not meshes');
    const bindings = await bindingsOf(instance, mesh);
    const materials = bindings.map(({ material }) => material);
    const surface = (): Surface => {
      const base = meshSurface(
        mesh,
        bindings.map(({ uvSet }) => uvSet),
        document,
      );
      return morph ? morphed(base, morph, document) : base;
    };
    if (skin)
      scene.place(
        [instance, world],
        () => skinned(surface(), skin, instance, world, joints, document),
        materials,
        IDENTITY,
      );
    else scene.place([source], surface, materials, world);
  }

  for (const { node, world } of nodes) {
    for (const instance of node.children) {
      const kind = /^instance_(geometry|controller)$/.exec(instance.name)?.[1];
      const source = kind && instanced(instance, kind, document, scene);
      if (source) await place(instance, source, world);
    }
  }
  // A library with no scene is shown as it lies.
  for (const geometry of nodes.length > 0 ? [] : descendantsOf(document.root, 'geometry'))
    await place(geometry, geometry, IDENTITY);

  const asset = childOf(document.root, 'asset');
  const up = childOf(asset, 'up_axis')?.text.trim().toUpperCase();
  const meters = Number(childOf(asset, 'unit')?.attributes.meter?.replace(',', '.') ?? 1);
  return scene.finish('collada', meters, UPRIGHT[up === 'Z_UP' ? 'z' : up === 'X_UP' ? 'x' : 'y']);
}
