// `outputs` as a part of a form.
import { InspectQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { asBuffer, toUtf8 } from '../../base/encoding.js';
import { invalid } from '../../base/errors.js';
import type { KindName } from '../../inputs/kinds.js';
import { isOutputsPart, listAllParts, multipartBoundary } from '../../inputs/model/upload/multipart.js';
import { readQuery } from '../../validation/query.js';
import type { Job } from '../job.js';
import { unpack } from '../unpack.js';

/** Their readers go by the names of a form's files. Any other takes a form's one file as its body. */
const READ_FORMS: (KindName | undefined)[] = ['model', 'inspectModel', 'html', 'markdown'];
const LONGEST_PART = 2 ** 20;

/** The job as if the part had been in its query. Its body is unpacked, so that it is not unpacked for each output. */
export async function withOutputsOfForm(given: Job, context: Context): Promise<Job> {
  const job = { ...given, body: unpack(given, context), contentEncoding: undefined };
  const boundary = multipartBoundary(job.body, job.contentType);
  if (!boundary || !asBuffer(job.body).includes('outputs')) return job;
  const refund = context.budget.loan(['elements']);
  const parts = await listAllParts(job.body, boundary, context.budget);
  refund();
  const [lists, files] = [parts.filter(isOutputsPart), parts.filter((part) => !isOutputsPart(part))];
  if (!lists.length) return job;
  if (lists.length > 1 || 'outputs' in { ...job.query, ...job.kroki?.options })
    throw invalid('/outputs', 'Is given more than once.');
  if (lists[0].size > LONGEST_PART) throw invalid('/outputs', `Must have at most ${LONGEST_PART} bytes.`);
  const list = readQuery(InspectQuery, { outputs: asBuffer(toUtf8(lists[0].bytes())).toString() });
  const staysForm = files.length > (READ_FORMS.includes(job.kind) ? 0 : 1);
  return {
    ...job,
    query: { ...job.query, ...list },
    ...((job.kroki || job.quickChart) && { overrides: list }),
    ...(!staysForm && { body: files[0]?.bytes() ?? new Uint8Array(0), contentType: undefined }),
  };
}
