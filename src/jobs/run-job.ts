// One request from bytes to bytes. Workers, the command line and the library all come through here.

import { gunzipSync } from 'node:zlib';
import { type Context, createContext } from '../base/context.js';
import { causeOf, malformed, quote, RequestError, unsupportedFormat } from '../base/errors.js';
import { type MemoryGuard, overLimit } from '../base/limits.js';
import { KINDS } from '../inputs/kinds.js';
import { svgBytesOf } from '../inputs/svg/detect.js';
import { writePicture } from '../outputs/write.js';
import type { Job } from './job.js';
import type { Rendered, RenderSettings } from './rendered.js';
import { Stopwatch } from './stopwatch.js';

/** A gzipped file is unpacked with or without the header, since bodies are told by their content. */
export function unpack(
  { body, contentEncoding = 'identity' }: Pick<Job, 'body' | 'contentEncoding'>,
  { budget }: Context,
): Uint8Array {
  budget.check('bodyBytes', body.length);
  const encoding = contentEncoding.trim().toLowerCase();
  if (!['identity', 'gzip', 'x-gzip', ''].includes(encoding))
    throw unsupportedFormat(`The Content-Encoding ${quote(encoding)} is not read. Use gzip.`);
  if (!encoding.endsWith('gzip') && !(body[0] === 0x1f && body[1] === 0x8b && body[2] === 8)) return body;
  // The file states its size, which may be a lie; the limit holds either way.
  const stated = body.length < 18 ? 0 : new DataView(body.buffer, body.byteOffset).getUint32(body.length - 4, true);
  if (stated <= budget.limits.bodyBytes) budget.reserve(stated * 2, 'the unpacked body');
  try {
    return gunzipSync(body, { maxOutputLength: budget.limits.bodyBytes, chunkSize: 2 ** 18 });
  } catch (error) {
    if (!(error instanceof RangeError)) throw malformed(`The body is not valid gzip: ${causeOf(error)}.`);
    throw overLimit(budget.limits, 'bodyBytes', Math.max(stated, budget.limits.bodyBytes + 1));
  }
}

export async function runJob(
  job: Job,
  { limits, fontDir }: RenderSettings = {},
  memory?: MemoryGuard,
): Promise<Rendered> {
  const watch = new Stopwatch();
  const context = createContext(limits, fontDir, memory);
  context.openSvg = async (bytes, fonts) => {
    const svg = svgBytesOf(bytes, context.budget);
    return svg && (await import('../inputs/svg/vector-image.js')).openVectorImage(svg, fonts);
  };
  const read = await KINDS[job.kind].reader();
  const result = await read({ ...job, body: unpack(job, context) }, context);
  watch.lap('parse');
  const { query, accept } = job;
  const answer =
    'json' in result
      ? { bytes: Buffer.from(JSON.stringify(result.json)), contentType: 'application/json' }
      : await writePicture(result, { query, accept, onDrawn: () => watch.lap('draw') }, context);
  watch.lap('encode');
  const warnings = context.warnings.list();
  if (warnings.length && 'strict' in job.query && job.query.strict) {
    throw new RequestError(
      422,
      'strict_warning',
      `strict is set, and there are warnings. ${warnings.map(({ code, message }) => `${code}: ${message}`).join(' ')}`,
    );
  }
  return { ...answer, warnings, timings: watch.timings };
}
