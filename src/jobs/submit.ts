// From a job, however it came, to what a reader takes.
import type { Context } from '../base/context.js';
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { quote, RequestError } from '../base/errors.js';
import { Folder } from '../inputs/folder.js';
import { KINDS, type KindName, kindOf } from '../inputs/kinds.js';
import { Sample } from '../inputs/sample.js';
import type { Submission } from '../inputs/submission.js';
import { parseJson } from '../validation/json.js';
import { readQuery } from '../validation/query.js';
import type { Job } from './job.js';
import { fromKroki } from './kroki.js';
import type { JsonKind } from './templates/json.js';
import { flattened, type Values } from './templates/values.js';
import { unpack } from './unpack.js';

export type Submitted = Submission & { kind: KindName };

const TEMPLATES: Partial<Record<KindName, JsonKind>> = {
  drawing: 'drawing',
  inspectDrawing: 'drawing',
  scene: 'scene',
  diagram: 'diagram',
  chart: 'chart',
};
const MAY_NEED_FILLING = /\{\{|"\$defaults"|"(src|image|texture|environment|url)"\s*:\s*"(?!data:)/;

/** A posted body is the values, or holds them as `data`. */
function postedValues(body: Uint8Array, context: Context): Values {
  if (!body.length) return {};
  const entries = flattened(parseJson(body, context), '');
  const isWrapped = entries.every(([name]) => name.startsWith('data.'));
  return Object.fromEntries(entries.map(([name, value]) => [isWrapped ? name.slice(5) : name, value]));
}

async function filled(
  { kind, body, folder }: Submitted,
  values: Values | undefined,
  context: Context,
): Promise<Uint8Array> {
  const dialect = TEMPLATES[kind];
  const given = values && new Map(flattened(values, '/data'));
  const isTemplate =
    (folder || values) &&
    dialect &&
    new Sample(body).isJson &&
    MAY_NEED_FILLING.test(asBuffer(toUtf8(body)).toString('latin1'));
  const result = isTemplate
    ? (await import('./templates/json.js')).fillTemplate(
        parseJson(body, context) as Values,
        dialect,
        given,
        folder,
        context,
      )
    : undefined;
  for (const name of result?.unused ?? given?.keys() ?? [])
    context.warnings.add('unused_option', `The file has no placeholder ${quote(name)}.`);
  return result ? Buffer.from(JSON.stringify(result.request)) : body;
}

/** Gives the bytes of the file that it was read from too, if there is one. */
export async function submit(job: Job, context: Context): Promise<Submitted & { stored?: Uint8Array }> {
  const body = unpack(job, context);
  const folder = job.place && new Folder(job.place, context.budget);
  if (job.kroki) return { ...job, ...fromKroki(job.kroki, body, job.accept, context) };
  if (job.kind) {
    const submitted = { ...job, kind: job.kind, body, folder };
    return { ...submitted, body: await filled(submitted, job.values, context) };
  }
  const file = folder?.read(job.file ?? '');
  if (!file) throw new RequestError(404, 'not_found', `There is no file ${quote(job.file ?? '')}.`);
  const content = unpack({ body: file }, context);
  const kind = kindOf(content);
  const submitted = {
    kind,
    body: content,
    query: readQuery(KINDS[kind].query, job.query),
    accept: job.accept,
    folder,
    stored: file,
  };
  return { ...submitted, body: await filled(submitted, { ...job.values, ...postedValues(body, context) }, context) };
}
