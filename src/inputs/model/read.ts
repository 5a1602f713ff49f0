import type { ModelQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { worldPicture } from '../../render/viewing/picture.js';
import { sizeOfPicture } from '../../render/viewing/world-view.js';
import type { Reader } from '../reader.js';
import type { Submission } from '../submission.js';
import { inspectModel } from './inspect.js';
import type { Model } from './model.js';
import { readModel } from './read-model.js';
import { filesBeside } from './upload/folder-files.js';
import { modelView } from './world-view.js';

const SMALLEST_TEXTURE_LIMIT = 1024;
const LARGEST_TEXTURE_LIMIT = 4096;

function modelOf(
  { body, contentType, folder, ownsBody }: Submission,
  maxTextureSide: number,
  context: Context,
): Promise<Model> {
  return readModel(body, context, {
    contentType,
    maxTextureSide,
    sideFiles: filesBeside(folder),
    mayOverwrite: ownsBody,
  });
}

export const readModelFile: Reader = async (submission, context) => {
  const query = submission.query as ModelQuery;
  const [width, height] = sizeOfPicture(query).map((side) => side * (query.scale ?? 1));
  context.budget.checkFrames(Math.round(width), Math.round(height), query.turntable ?? 1);
  // Texels much finer than the picture's pixels would only be averaged away.
  const wanted = 2 ** Math.ceil(Math.log2(Math.max(width, height) * 2 * (query.zoom ?? (query.camera ? 4 : 1))));
  const maxTextureSide = Math.min(LARGEST_TEXTURE_LIMIT, Math.max(SMALLEST_TEXTURE_LIMIT, wanted));
  const model = await modelOf(submission, maxTextureSide, context);
  return worldPicture(modelView(model, query, context));
};

export const inspectModelFile: Reader = async (submission, context) => {
  const facts = inspectModel(await modelOf(submission, 16, context));
  return { json: { ...facts, warnings: context.warnings.list() } };
};
