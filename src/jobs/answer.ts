// The two halves of making one file: reading its source, and writing what that gives.
import type { Context } from '../base/context.js';
import { asBuffer } from '../base/encoding.js';
import { RequestError } from '../base/errors.js';
import { KINDS } from '../inputs/kinds.js';
import { allowNesting, type NestedReader } from '../inputs/nested.js';
import type { Reader } from '../inputs/reader.js';
import { writePicture } from '../outputs/write.js';
import type { Job } from './job.js';
import type { Rendered } from './rendered.js';
import type { Stopwatch } from './stopwatch.js';
import type { Submitted } from './submit.js';

export type Answer = Omit<Rendered, 'timings'>;
type Result = Awaited<ReturnType<Reader>>;

export async function readSource(job: Job, submitted: Submitted, context: Context): Promise<Result> {
  let readNested: NestedReader | undefined;
  allowNesting(context, async (...call) => {
    readNested ??= (await import('./nested.js')).nestedReader(job, submitted);
    return readNested(...call);
  });
  const result = await (await KINDS[submitted.kind].reader())(submitted, context);
  context.resources.stopIfLacking();
  return result;
}

export async function writeAnswer(
  result: Result,
  { query, accept, asBase64 }: Submitted,
  watch: Stopwatch,
  context: Context,
): Promise<Answer> {
  const answer =
    'json' in result
      ? { bytes: Buffer.from(JSON.stringify(result.json)), contentType: 'application/json' }
      : await writePicture(result, { query, accept, onDrawn: () => watch.lap('draw') }, context);
  if (asBase64)
    Object.assign(answer, { bytes: Buffer.from(asBuffer(answer.bytes).toString('base64')), contentType: 'text/plain' });
  watch.lap('encode');
  const warnings = context.warnings.list();
  if (warnings.length && 'strict' in query && query.strict) {
    throw new RequestError(
      422,
      'strict_warning',
      `strict is set, and there are warnings. ${warnings.map(({ code, message }) => `${code}: ${message}`).join(' ')}`,
    );
  }
  const pages = 'json' in result ? undefined : result.document?.pageCount;
  return { ...answer, ...(pages && { pages }), warnings };
}
