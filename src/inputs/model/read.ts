import type { ModelQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { STUDIO_NAMES, type StudioName } from '../../render/3d/environment/studios.js';
import { DXF_PIXELS } from '../../render/viewing/linework.js';
import { sizeOfPicture } from '../../render/viewing/world-view.js';
import { gradientLayersOf } from '../background.js';
import { readOnce } from '../last-reading.js';
import type { Reader } from '../reader.js';
import type { Submission } from '../submission.js';
import { pictureOfWorld } from '../world-picture.js';
import type { Choices } from './choices.js';
import { inspectModel } from './inspect.js';
import type { Detail, Model } from './model.js';
import { checkOffered, choicesOf } from './options.js';
import { DEFAULT_DETAIL, readModel } from './read-model.js';
import { filesBeside } from './upload/folder-files.js';
import { modelView } from './world-view.js';

const SMALLEST_TEXTURE_LIMIT = 1024;
const LARGEST_TEXTURE_LIMIT = 4096;
/** Triangles, times the passes that their samples take. */
const MOST_RESAMPLED = 8e6;
/** A sheet is printed, so its curved faces are meshed as for a picture of this size. */
const SHEET_PIXELS = 1536;

/** All of a request that the reading of its file may depend on. */
interface Needs extends Detail {
  maxTextureSide: number;
  choices: Choices;
  namedFile?: string;
  isForFacts?: boolean;
}

function modelOf(submission: Submission, needs: Needs, context: Context): Promise<Model> {
  const { body, contentType, folder, ownsBody, last } = submission;
  return readOnce(submission, needs, context, (ask) =>
    readModel(body, context, {
      ...ask(({ choices, namedFile }) => ({ choices, namedFile })),
      // Most files are the same at any size, and so never ask.
      detail: {
        get pixels() {
          return ask(({ pixels }) => pixels);
        },
        get showsInside() {
          return ask(({ showsInside }) => showsInside);
        },
      },
      maxTextureSide: (side) =>
        ask(
          ({ maxTextureSide }) => Math.min(side, maxTextureSide),
          ({ isForFacts }) => Boolean(isForFacts),
        ),
      listsContents: needs.isForFacts || Boolean(last),
      contentType,
      sideFiles: filesBeside(folder),
      mayOverwrite: ownsBody && !last,
    }),
  );
}

/** The layers of a print are about as fine as pixels, and make moiré at the usual four samples. */
function samplesFor(
  { format, instances }: Model,
  { style = 'shaded', visibility, turntable = 1 }: ModelQuery,
): ModelQuery['samples'] {
  if (format !== 'gcode' || style !== 'shaded' || visibility) return undefined;
  const triangles = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0) * turntable;
  return ([16, 9] as const).find((samples) => triangles * Math.sqrt(samples) <= MOST_RESAMPLED);
}

export const readModelFile: Reader = async (submission, context) => {
  const query = submission.query as ModelQuery;
  const [width, height] = sizeOfPicture(query).map((side) => side * (query.scale ?? 1));
  context.budget.checkFrames(Math.round(width), Math.round(height), query.turntable ?? 1);
  const choices = choicesOf(query);
  const hasCamera = (query.camera ?? choices.camera) !== undefined;
  const seen = Math.max(width, height) * (query.zoom ?? (hasCamera ? 4 : 1));
  const pixels = query.sheet ? SHEET_PIXELS : query.format === 'dxf' ? DXF_PIXELS : seen;
  // Texels much finer than the picture's pixels would only be averaged away.
  const wanted = 2 ** Math.ceil(Math.log2(seen * 2));
  const maxTextureSide = Math.min(LARGEST_TEXTURE_LIMIT, Math.max(SMALLEST_TEXTURE_LIMIT, wanted));
  const showsInside = Boolean(
    query.sheet || query.section || hasCamera || query.hiddenEdges === 'dashed' || query.style === 'wireframe',
  );
  const namedFile = STUDIO_NAMES.includes(query.environment as StudioName) ? undefined : query.environment;
  const model = await modelOf(submission, { maxTextureSide, pixels, showsInside, namedFile, choices }, context);
  checkOffered(choices, model);
  const view = modelView(model, { ...query, samples: query.samples ?? samplesFor(model, query) }, context);
  view.backgroundLayers = await gradientLayersOf(query.background, ...sizeOfPicture(query), view.scale);
  return pictureOfWorld(view);
};

export const inspectModelFile: Reader = async (submission, context) => {
  const needs = { ...DEFAULT_DETAIL, maxTextureSide: 16, choices: choicesOf({}), isForFacts: true };
  const model = await modelOf(submission, needs, context);
  const facts = inspectModel(model, context.budget);
  const holes = (await import('./hole-facts.js')).holesOf(model, context.budget);
  return { json: { ...facts, holes, warnings: context.warnings.list() } };
};
