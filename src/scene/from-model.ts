import type { ModelQuery } from '../../schemas/query.js';
import { parseColor, toLinear } from '../base/color.js';
import type { Context } from '../base/context.js';
import type { Model } from '../models/model.js';
import { DEFAULT_MATERIAL } from '../pipeline/material.js';
import type { Instance } from '../pipeline/world.js';
import { finished } from './materials.js';
import { lazyFonts, type Production, steered } from './production.js';
import { directionOf } from './transform.js';
import { upright } from './upright.js';

function painted(instances: Instance[], text: string | undefined, { warnings }: Context): Instance[] {
  if (text === undefined) return instances;
  const color = toLinear(parseColor(text, '/color'));
  const plain = new Set(
    instances.map(({ material }) => material).filter((material) => material.color === DEFAULT_MATERIAL.color),
  );
  if (!plain.size)
    warnings.add('unused_option', 'color has no effect: every part of the model has a colour of its own.');
  const materials = new Map([...plain].map((material) => [material, finished(material, { color })]));
  return instances.map((instance) => ({
    ...instance,
    material: materials.get(instance.material) ?? instance.material,
  }));
}

export function modelProduction(model: Model, query: ModelQuery, context: Context): Production {
  const instances = painted(upright(model, query), query.color, context);
  return {
    context,
    look: query,
    scale: query.scale ?? 1,
    camera: steered(query.camera, query),
    sections: query.section && [{ normal: [...directionOf(query.section)] }],
    unit: model.unit,
    pose: async () => instances,
    fonts: lazyFonts(context),
  };
}
