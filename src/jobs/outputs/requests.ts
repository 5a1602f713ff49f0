// From an entry of `outputs` to the request that would give that one file.
import type { Output } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { invalid, pointerTo, quote, RequestError } from '../../base/errors.js';
import type { Warning } from '../../base/warnings.js';
import { KIND_NAMES, KINDS, type KindName } from '../../inputs/kinds.js';
import { readQuery } from '../../validation/query.js';
import { kindOfFile } from '../file-kinds.js';
import type { Job } from '../job.js';
import { type Submitted, submit } from '../submit.js';
import { formatsOfNames } from './names.js';

export interface OutputRequest {
  name: string;
  submitted: Submitted;
  /** Those that arose before it was read. */
  warnings: Warning[];
  /** Says in a refusal which output it is about. */
  blame(error: unknown): never;
}

type Options = Record<string, unknown>;

const VALUE = 'data.';
/** All outputs have one source. */
const NOT_OVERRIDDEN = ['outputs', 'source', 'url'];

const NO_JSON = 'Only models, drawings and classic methods give JSON. Name a picture.';

const withoutNulls = (options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null && value !== undefined));

function blamed(error: unknown, { name, ...options }: Output, index: number): unknown {
  if (!(error instanceof RequestError)) return error;
  const errors = error.errors?.map(({ pointer, message }) => ({
    pointer: Object.hasOwn(options, pointer.split('/')[1]) ? `/outputs/${index}${pointer}` : pointer,
    message,
  }));
  return new RequestError(error.status, error.code, `Output ${quote(name)}: ${error.message}`, errors);
}

/** The kind and query that give facts in JSON. Of the common options, those about pictures do not apply. */
function factsRequest(kind: KindName, common: Options, own: Options, index: number): [KindName, Options] {
  const inspector = kind === 'algorithm' ? kind : KIND_NAMES.find((name) => KINDS[name].inspects?.kind === kind);
  if (!inspector) throw invalid(`/outputs/${index}/name`, NO_JSON);
  return [inspector, withoutNulls({ strict: common.strict, ...own })];
}

/** Kroki's and QuickChart's options, and a template's values, may change the source, which is then made again. */
async function submissionOf(
  job: Job,
  common: Submitted,
  { name, format: given, ...own }: Output,
  [format, index]: [string, number],
  context: Context,
): Promise<Submitted> {
  const fixed = NOT_OVERRIDDEN.find((key) => key in own);
  if (fixed) throw invalid(pointerTo('', fixed), 'Is the same for all outputs.');
  if (given && `${given}`.replace('jpg', 'jpeg') !== format.replace('jpg', 'jpeg'))
    throw invalid('/format', `The name gives the format, which is ${format}.`);
  const submitAgain = (changes: Partial<Job>): Promise<Submitted> => {
    context.warnings.restart([]);
    return submit({ ...job, ...changes }, context, common.folder);
  };
  if (job.kroki || job.quickChart) {
    if (format === 'json') throw invalid(`/outputs/${index}/name`, NO_JSON);
    return submitAgain({ overrides: { ...own, format, outputs: null } });
  }

  const entries = Object.entries(own);
  const isValue = ([key]: [string, unknown]): boolean => Boolean(job.file) && key.startsWith(VALUE);
  const values = Object.fromEntries(entries.filter(isValue).map(([key, value]) => [key.slice(VALUE.length), value]));
  const options = Object.fromEntries(entries.filter((entry) => !isValue(entry)));
  const merged = withoutNulls({ ...common.query, ...options, format, outputs: null });
  // The options decide whether such a file is a document or its first diagram.
  const isMarkdown = /\.md$/i.test(job.file ?? '') && (common.kind === 'diagram' || common.kind === 'markdown');
  const drawn = isMarkdown
    ? kindOfFile(job.file, common.body, merged)
    : ((KINDS[common.kind].inspects?.kind ?? common.kind) as KindName);
  const [kind, asked] = format === 'json' ? factsRequest(drawn, merged, options, index) : [drawn, merged];
  const query = readQuery(KINDS[kind].query, asked);
  if (!isMarkdown && !entries.some(isValue)) return { ...common, kind, query };
  return { ...(await submitAgain({ kind: job.kind && kind, query, overrides: values })), kind, query };
}

/** All are checked before any is drawn. */
export async function requestsOf(job: Job, common: Submitted, context: Context): Promise<OutputRequest[]> {
  const { outputs } = common.query as { outputs: Output[] };
  const formats = formatsOfNames(outputs.map(({ name }) => name));
  const commonWarnings = context.warnings.list();
  const requests: OutputRequest[] = [];
  for (const [index, output] of outputs.entries()) {
    const blame = (error: unknown): never => {
      throw blamed(error, output, index);
    };
    context.warnings.restart(commonWarnings);
    const refund = context.budget.loan();
    const own = await submissionOf(job, common, output, [formats[index], index], context).catch(blame);
    refund();
    const warnings = context.warnings.list();
    requests.push({ name: output.name, submitted: own, warnings, blame });
  }
  return requests;
}
