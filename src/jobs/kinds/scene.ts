import type { SceneQuery } from '../../../schemas/query.js';
import { Scene } from '../../../schemas/scene.js';
import { sceneProduction } from '../../scene/from-scene.js';
import { productionPicture } from '../../scene/picture.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import type { Reader } from '../reader.js';

export const readScene: Reader = async (job, context) => {
  const query = job.query as SceneQuery;
  const scene = validate(Scene, parseJson(job.body, context.warnings), context.budget);
  const production = sceneProduction(scene, query, context);
  // Fonts that came with the request are checked even if no text needs them.
  if (scene.fonts) await production.fonts();
  return productionPicture(production);
};
