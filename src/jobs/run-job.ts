// One request from bytes to bytes. Workers, the command line and the library all come through here.
import { withoutQueries } from '../base/addresses.js';
import { type Context, createContext } from '../base/context.js';
import { RequestError } from '../base/errors.js';
import type { MemoryGuard } from '../base/limits.js';
import type { Fetches } from '../base/resources.js';
import type { WorkSharing } from '../base/work-sharing.js';
import { readSource, writeAnswer } from './answer.js';
import { entityTag, isKnown, provisionalTag } from './entity-tag.js';
import { digestOf, splitFetched } from './fetched.js';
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
  /** It was made from fetched files too, so the stamps do not vouch for it. */
  hasFetched: boolean;
  /** It has a fallback in it, or lacks something that could not be fetched. */
  isProvisional: boolean;
}

export interface JobResult extends Rendered {
  validators?: Validators;
  /** The job is not done: it is to be run again with these URLs fetched. */
  lacking?: string[];
}

function censored(error: unknown): unknown {
  if (!(error instanceof RequestError)) return error;
  const errors = error.errors?.map(({ pointer, message }) => ({ pointer, message: withoutQueries(message) }));
  return new RequestError(error.status, error.code, withoutQueries(error.message), errors);
}

export async function runJob(
  job: Job,
  { limits, fontDir }: RenderSettings = {},
  memory?: MemoryGuard,
  share?: (context: Context) => WorkSharing,
): Promise<JobResult> {
  const { body, fetches } = splitFetched(job.body, job.fetching);
  const context = createContext(limits, fontDir, memory, fetches);
  context.sharing = share?.(context);
  try {
    const result = await render({ ...job, body }, fetches, context);
    if (!fetches.lacking.size) return result;
  } catch (error) {
    // Whatever went wrong may be for want of those files.
    if (!fetches.lacking.size) throw job.fetching ? censored(error) : error;
  }
  context.budget.check('fetches', fetches.outcomes.size + fetches.lacking.size);
  const { timings } = new Stopwatch();
  return { bytes: new Uint8Array(0), contentType: '', warnings: [], timings, lacking: [...fetches.lacking] };
}

async function render(given: Job, fetches: Fetches, context: Context): Promise<JobResult> {
  const watch = new Stopwatch();
  const job = await withOutputsOfForm(given, context);
  const { stored, ...submitted } = await submit(job, context);
  const { query, folder } = submitted;
  context.resources = context.resources.at(submitted.address);
  const { revalidation } = job;
  const fileTag = revalidation && stored && entityTag(stored);
  const fetchedTag = revalidation && digestOf(fetches);
  const validate = (): Validators | undefined => {
    if (!revalidation) return undefined;
    const plain = entityTag(revalidation.identity, fileTag, folder?.sideDigest(Boolean(stored)), fetchedTag);
    const isProvisional = fetches.isProvisional || revalidation.known.includes(provisionalTag(plain));
    const etag = isProvisional ? provisionalTag(plain) : plain;
    const stamps = [...(folder?.stamps ?? [])];
    return { etag, isUnchanged: isKnown(revalidation, etag), stamps, hasFetched: Boolean(fetchedTag), isProvisional };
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
  // A drawing opens its images as it is painted.
  if (validators && fetches.isProvisional && !validators.isProvisional)
    validators = { ...validators, etag: provisionalTag(validators.etag), isProvisional: true };
  return { ...answer, timings: watch.timings, ...(validators && { validators }) };
}
