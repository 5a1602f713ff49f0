// From a job, however it came, to what a reader takes.
import type { Context } from '../base/context.js';
import { asBuffer, toUtf8, withoutEndMarks } from '../base/encoding.js';
import { invalid, quote, RequestError } from '../base/errors.js';
import { refuseEditorFile } from '../inputs/diagram/other-tools.js';
import { Folder } from '../inputs/folder.js';
import { KINDS, type KindName } from '../inputs/kinds.js';
import { Sample } from '../inputs/sample.js';
import type { Submission } from '../inputs/submission.js';
import { parseJson } from '../validation/json.js';
import { readQuery } from '../validation/query.js';
import { kindByName, kindOfFile } from './file-kinds.js';
import type { Job } from './job.js';
import { fromKroki } from './kroki.js';
import type { JsonKind } from './templates/json.js';
import { flattened, unwrapped, type Values } from './templates/values.js';
import { unpack } from './unpack.js';

export type Submitted = Submission & {
  kind: KindName;
  /** The answer is wanted as text. */
  asBase64?: boolean;
  /** Where it was fetched from. */
  address?: string;
};

const TEMPLATES: Partial<Record<KindName, JsonKind>> = {
  drawing: 'drawing',
  inspectDrawing: 'drawing',
  scene: 'scene',
  diagram: 'diagram',
  chart: 'chart',
};
const PAGE_TYPE = /^(text\/(html|markdown)|application\/xhtml\+xml)\b.*/i;
const MAY_NEED_FILLING =
  /\{[{%]|"\$(defaults|each|if)"|"(src|fallback|image|texture|\w+Texture|environment|url)"\s*:\s*"(?!data:)/;

/** `given` is the caller's values, in layers. */
async function fillingOf(
  { kind, body, folder, isSent }: Submitted,
  name: string,
  given: Values[] | undefined,
  context: Context,
): Promise<{ text?: string; unused: string[] }> {
  if (kindByName(name))
    return (await import('./templates/document.js')).fillDocument({ name, kind, body, folder }, given ?? [], context);
  const dialect = TEMPLATES[kind];
  const isTemplate =
    ((folder && (!isSent || kind === 'drawing')) || given) &&
    dialect &&
    new Sample(body).isJson &&
    MAY_NEED_FILLING.test(asBuffer(toUtf8(body)).toString('latin1'));
  if (!isTemplate) return { unused: (given ?? []).flatMap((layer) => flattened(layer, '/data').map(([key]) => key)) };
  const { fillTemplate } = await import('./templates/json.js');
  const { request, unused } = fillTemplate(parseJson(body, context) as Values, dialect, given, folder, context);
  return { text: JSON.stringify(request), unused };
}

async function filled<T extends Submitted>(
  submitted: T,
  job: Job,
  given: Values[] | undefined,
  context: Context,
): Promise<T> {
  // Not under strict, which would refuse a stored URL that has worked.
  if (
    submitted.kind === 'diagram' &&
    /\.md$/i.test(job.file ?? '') &&
    !('strict' in submitted.query) &&
    /^#+ /m.test(new Sample(submitted.body).head)
  )
    context.warnings.add(
      'unsupported_feature',
      "Only the file's first diagram is drawn. Name it .markdown, or give paper or page, to draw the document.",
    );
  const { text, unused } = await fillingOf(submitted, job.file ?? '', given, context);
  for (const name of unused) context.warnings.add('unused_option', `The file has no placeholder ${quote(name)}.`);
  if (text === undefined) return submitted;
  context.budget.check('bodyBytes', text.length);
  return { ...submitted, body: Buffer.from(text) };
}

function contentOf(packed: Parameters<typeof unpack>[0], context: Context): Uint8Array {
  const content = withoutEndMarks(unpack(packed, context));
  refuseEditorFile(asBuffer(toUtf8(content.subarray(0, 2048))).toString());
  return content;
}

/** It is drawn as if it had been posted, but what it names lies beside it, and not in the folder. */
function fromAddress(job: Job, kind: KindName, url: string, context: Context): Submitted {
  const { resources } = context;
  if (!resources.mayFetch) throw invalid('/url', 'Nothing is fetched. RASTERD_FETCH_PREFIXES lists what may be.');
  if (job.body.length) throw invalid('/url', 'Stands in place of the body, so give only one of them.');
  if (!resources.addressOf(url)) throw invalid('/url', 'Must start with https:// or http://.');
  const { bytes, address, contentType = '' } = resources.need(url, '/url', true);
  const pageType = kind === 'html' || kind === 'markdown' ? PAGE_TYPE.exec(contentType)?.[0] : undefined;
  return { ...job, kind, body: contentOf({ body: bytes }, context), contentType: pageType, ownsBody: false, address };
}

/** Gives the bytes of the file that it was read from too, if there is one. */
export async function submit(
  job: Job,
  context: Context,
  folder = job.place && new Folder(job.place, context.budget),
): Promise<Submitted & { stored?: Uint8Array }> {
  if (job.kind && job.url !== undefined) return fromAddress(job, job.kind, job.url, context);
  // A barcode holds its bytes as they are.
  const body = job.kind === 'barcode' ? unpack(job, context) : contentOf(job, context);
  const { overrides } = job;
  if (job.kroki) return { ...job, ...fromKroki({ ...job.kroki, overrides }, body, job.accept, context) };
  if (job.quickChart)
    return (await import('./quickchart.js')).fromQuickChart({ ...job.quickChart, overrides }, body, context);
  if (job.kind)
    return filled(
      { ...job, kind: job.kind, body, folder, isSent: !job.file },
      job,
      (job.values || overrides) && [job.values ?? {}, overrides ?? {}],
      context,
    );
  const file = folder?.read(job.file ?? '');
  if (!file) throw new RequestError(404, 'not_found', `There is no file ${quote(job.file ?? '')}.`);
  const content = contentOf({ body: file }, context);
  const kind = kindOfFile(job.file, content, job.query);
  const submitted = {
    kind,
    body: content,
    query: readQuery(KINDS[kind].query, job.query),
    accept: job.accept,
    folder,
    stored: file,
  };
  const posted = body.length ? unwrapped(parseJson(body, context)) : [];
  return filled(submitted, job, [job.values ?? {}, ...posted, overrides ?? {}], context);
}
