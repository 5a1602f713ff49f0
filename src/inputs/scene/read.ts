import type { SceneQuery } from '../../../schemas/query.js';
import { Scene } from '../../../schemas/scene.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import { askAhead } from '../ask-ahead.js';
import type { Reader } from '../reader.js';
import { pictureOfWorld } from '../world-picture.js';
import { sceneView } from './world-view.js';

export const readScene: Reader = async (submission, context) => {
  const query = submission.query as SceneQuery;
  const scene = validate(Scene, parseJson(submission.body, context), context.budget);
  askAhead([scene, query], context);
  const worldView = await sceneView(scene, query, context);
  // Fonts that came with the request are checked even if no text needs them.
  if (scene.fonts) await worldView.fonts();
  return pictureOfWorld(worldView);
};
