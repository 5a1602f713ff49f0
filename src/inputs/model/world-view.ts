import type { ModelQuery } from '../../../schemas/query.js';
import { cached } from '../../base/cached.js';
import { parseColor, type Rgba, toLinear } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { directionOf } from '../../geometry/3d/direction.js';
import { finished } from '../../render/3d/finish.js';
import type { Material } from '../../render/3d/material.js';
import type { Instance } from '../../render/3d/world.js';
import { lazyFonts, steered, type WorldView } from '../../render/viewing/world-view.js';
import { isPlain, packLinear } from './common/colors.js';
import type { Model, ModelInstance } from './model.js';
import { upright } from './upright.js';

function painted(instances: ModelInstance[], text: string | undefined, { warnings }: Context): Instance[] {
  if (text === undefined) return instances;
  const color = toLinear(parseColor(text, '/color'));
  if (!instances.some(({ material, uncolored }) => uncolored || isPlain(material)))
    warnings.add('unused_option', 'color has no effect: every part of the model has a colour of its own.');
  const materials = new Map<Material, Material>();
  return instances.map(({ uncolored, ...instance }) => {
    const { material } = instance;
    if (uncolored) return withVerticesPainted(instance, uncolored, color);
    if (!isPlain(material)) return instance;
    const finish = { color, opacity: material.color[3] };
    return { ...instance, material: cached(materials, material, () => finished(material, finish)) };
  });
}

function withVerticesPainted(instance: Instance, vertices: Uint32Array, color: Rgba): Instance {
  const { mesh, material } = instance;
  const colors = new Uint8Array(mesh.colors ?? []);
  const [words, packed] = [new Uint32Array(colors.buffer), packLinear(color)];
  for (const vertex of vertices) words[vertex] = packed;
  const alphaMode = color[3] < 1 ? 'blend' : material.alphaMode;
  return { ...instance, mesh: { ...mesh, colors }, material: { ...material, alphaMode } };
}

export function modelView(model: Model, query: ModelQuery, context: Context): WorldView {
  const instances = upright({ ...model, instances: painted(model.instances, query.color, context) }, query);
  return {
    context,
    viewOptions: query,
    scale: query.scale ?? 1,
    camera: steered(query.camera, query),
    sections: query.section && [{ normal: [...directionOf(query.section)] }],
    unit: model.unit,
    fileNamed: model.sideFiles && ((name) => model.sideFiles?.find(name)),
    pose: async () => instances,
    fonts: lazyFonts(context),
  };
}
