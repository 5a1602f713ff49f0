// One request from bytes to bytes. Workers, the command line and the library all come through here.
import { createContext } from '../base/context.js';
import type { MemoryGuard } from '../base/limits.js';
import { readSource, writeAnswer } from './answer.js';
import { entityTag, isKnown } from './entity-tag.js';
import type { Job } from './job.js';
import { withOutputsOfForm } from './outputs/form-part.js';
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
  given: Job,
  { limits, fontDir }: RenderSettings = {},
  memory?: MemoryGuard,
): Promise<Rendered & { validators?: Validators }> {
  const watch = new Stopwatch();
  const context = createContext(limits, fontDir, memory);
  const job = await withOutputsOfForm(given, context);
  const { stored, ...submitted } = await submit(job, context);
  const { query, folder } = submitted;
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
  const result =
    'outputs' in query && query.outputs
      ? await (await import('./outputs/answer-all.js')).answerAll(job, submitted, watch, context)
      : await readSource(job, submitted, context);
  watch.lap('parse');
  validators = validate();
  if (validators?.isUnchanged) return { ...unchanged, validators };
  const answer = 'bytes' in result ? result : await writeAnswer(result, submitted, watch, context);
  return { ...answer, timings: watch.timings, ...(validators && { validators }) };
}
