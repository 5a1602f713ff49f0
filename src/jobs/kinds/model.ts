import type { ModelQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { inspectModel } from '../../models/inspect.js';
import type { Model } from '../../models/model.js';
import { readModel } from '../../models/read-model.js';
import { modelProduction } from '../../scene/from-model.js';
import { productionPicture } from '../../scene/picture.js';
import { sizeOfPicture } from '../../scene/production.js';
import type { Job } from '../job.js';
import type { Reader } from '../reader.js';
import { filesBeside } from '../side-files.js';

const SMALLEST_TEXTURE_LIMIT = 1024;
const LARGEST_TEXTURE_LIMIT = 4096;

function modelOf(
  { body, contentType, folder, ownsBody }: Job,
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

export const readModelJob: Reader = async (job, context) => {
  const query = job.query as ModelQuery;
  const [width, height] = sizeOfPicture(query).map((side) => side * (query.scale ?? 1));
  context.budget.checkFrames(Math.round(width), Math.round(height), query.turntable ?? 1);
  // Texels much finer than the picture's pixels would only be averaged away.
  const wanted = 2 ** Math.ceil(Math.log2(Math.max(width, height) * 2 * (query.zoom ?? (query.camera ? 4 : 1))));
  const maxTextureSide = Math.min(LARGEST_TEXTURE_LIMIT, Math.max(SMALLEST_TEXTURE_LIMIT, wanted));
  const model = await modelOf(job, maxTextureSide, context);
  return productionPicture(modelProduction(model, query, context));
};

export const inspectJob: Reader = async (job, context) => {
  const facts = inspectModel(await modelOf(job, 16, context));
  return { json: { ...facts, warnings: context.warnings.list() } };
};
