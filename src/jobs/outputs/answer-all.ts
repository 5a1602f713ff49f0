// Makes each file of a request with `outputs`, and packs them.
import type { ImageQuery, ModelQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { overLimit } from '../../base/limits.js';
import { WARNINGS_FILE, ZIP_TYPE } from '../../base/output-files.js';
import type { LastReading } from '../../inputs/last-reading.js';
import { layOutFrames } from '../../outputs/bitmap/frames-layout.js';
import { isBitmap } from '../../outputs/formats.js';
import { chooseFormat } from '../../outputs/options.js';
import { writeZip } from '../../outputs/zip/write-zip.js';
import type { Picture } from '../../render/picture.js';
import { sizeOfPicture } from '../../render/viewing/world-view.js';
import { type Answer, readSource, writeAnswer } from '../answer.js';
import type { Job } from '../job.js';
import type { Stopwatch } from '../stopwatch.js';
import type { Submitted } from '../submit.js';
import { type OutputRequest, requestsOf } from './requests.js';

/** Outputs of one size are neighbours, and so share a reading. Facts can do with that of almost any picture. */
function rankOf({ submitted }: OutputRequest): number {
  const query = submitted.query as ModelQuery;
  return query.format ? Math.max(...sizeOfPicture(query)) * (query.scale ?? 1) : Number.MAX_VALUE;
}

function pixelsOf(picture: Picture, query: ImageQuery, { budget }: Context): number {
  const format = chooseFormat(query, undefined, picture, budget);
  return isBitmap(format)
    ? layOutFrames(picture, format, query).pixels
    : picture.width * picture.height * (picture.motion?.frames ?? 1);
}

/**
 * The limits on pixels, time and memory are on all the outputs together. Those on the source count it once, however
 * many outputs show it.
 */
export async function answerAll(job: Job, common: Submitted, watch: Stopwatch, context: Context): Promise<Answer> {
  const { budget, warnings } = context;
  const requests = await requestsOf(job, common, context);
  const last: LastReading = {};
  let pixels = 0;
  const answerOne = async (request: OutputRequest): Promise<Answer> => {
    const submitted = { ...request.submitted, accept: undefined, last };
    const [own, refund] = [{ ...context }, budget.loan()];
    warnings.restart(request.warnings);
    const result = await readSource(job, submitted, own);
    watch.lap('parse');
    if (!('json' in result)) pixels += pixelsOf(result, submitted.query, own);
    if (!(pixels <= budget.limits.pixels)) throw overLimit(budget.limits, 'pixels', pixels, ' in the outputs together');
    const answer = await writeAnswer(result, submitted, watch, own);
    refund();
    return answer;
  };
  const answers = new Map<OutputRequest, Answer>();
  for (const request of requests.toSorted((a, b) => rankOf(a) - rankOf(b)))
    answers.set(request, await answerOne(request).catch(request.blame));
  last.reading = undefined;

  const files = requests.map((request) => ({ name: request.name, ...(answers.get(request) as Answer) }));
  const warned = files.filter((file) => file.warnings.length);
  const report = JSON.stringify(Object.fromEntries(warned.map((file) => [file.name, file.warnings])));
  const bytes = writeZip(
    warned.length ? [...files, { name: WARNINGS_FILE, bytes: Buffer.from(report) }] : files,
    budget,
  );
  watch.lap('encode');
  const [pages, ...otherCounts] = new Set(files.flatMap((file) => file.pages ?? []));
  return {
    bytes,
    contentType: ZIP_TYPE,
    ...(pages && !otherCounts.length && { pages }),
    warnings: warned.flatMap((file) => file.warnings.map((warning) => ({ ...warning, output: file.name }))),
  };
}
