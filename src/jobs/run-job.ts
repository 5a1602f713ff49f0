// One request from bytes to bytes. Workers, the command line and the library all come through here.
import { createContext } from '../base/context.js';
import { asBuffer } from '../base/encoding.js';
import { RequestError } from '../base/errors.js';
import type { MemoryGuard } from '../base/limits.js';
import { KINDS } from '../inputs/kinds.js';
import { allowNesting, type NestedReader } from '../inputs/nested.js';
import { writePicture } from '../outputs/write.js';
import { entityTag, isKnown } from './entity-tag.js';
import type { Job } from './job.js';
import type { Rendered, RenderSettings } from './rendered.js';
import { Stopwatch } from './stopwatch.js';
import { submit } from './submit.js';

/** What a request by URL learns besides. */
export interface Validators {
  etag: string;
  /** The caller has it already, so there are no bytes. */
  isUnchanged: boolean;
  /** Of the files and folders that it was made from. */
  stamps: [string, string][];
}

export async function runJob(
  job: Job,
  { limits, fontDir }: RenderSettings = {},
  memory?: MemoryGuard,
): Promise<Rendered & { validators?: Validators }> {
  const watch = new Stopwatch();
  const context = createContext(limits, fontDir, memory);
  const { stored, ...submitted } = await submit(job, context);
  const { kind, query, accept, folder } = submitted;
  let readNested: NestedReader | undefined;
  allowNesting(context, async (...call) => {
    readNested ??= (await import('./nested.js')).nestedReader(job, submitted);
    return readNested(...call);
  });
  const { revalidation } = job;
  const fileTag = revalidation && stored && entityTag(stored);
  const validate = (): Validators | undefined => {
    if (!revalidation) return undefined;
    const etag = entityTag(revalidation.identity, fileTag, folder?.sideDigest(Boolean(stored)));
    return { etag, isUnchanged: isKnown(revalidation, etag), stamps: [...(folder?.stamps ?? [])] };
  };
  const unchanged = { bytes: new Uint8Array(0), contentType: '', warnings: [], timings: watch.timings };
  // A model's side files are known only once it has been read. If it has any, this first tag is not its own.
  let validators = validate();
  if (validators?.isUnchanged) return { ...unchanged, validators };
  const result = await (await KINDS[kind].reader())(submitted, context);
  watch.lap('parse');
  validators = validate();
  if (validators?.isUnchanged) return { ...unchanged, validators };
  const answer =
    'json' in result
      ? { bytes: Buffer.from(JSON.stringify(result.json)), contentType: 'application/json' }
      : await writePicture(result, { query, accept, onDrawn: () => watch.lap('draw') }, context);
  if (submitted.asBase64)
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
  return { ...answer, ...(pages && { pages }), warnings, timings: watch.timings, ...(validators && { validators }) };
}
