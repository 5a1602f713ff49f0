// A call as an <img> tag, with what must be done before this service will answer it.
import { createClient } from '../../../client.js';
import type { Service } from '../service.js';
import type { Call } from './call.js';
import { isArchive, mainFileOf } from './file-kinds.js';
import { exampleUrl, type Snippet, withBarcodeText } from './snippets.js';
import { isJson } from './text-kinds.js';

/** Many proxies refuse more than the first, and the service more than the second. */
const [LONG_URL, LONGEST_URL] = [8000, 60_000];
/** The service tells Markdown and fragments of HTML by these, and all else by its content. */
const EXTENSIONS: Record<string, string> = { html: 'html', markdown: 'markdown', svg: 'svg', dxf: 'dxf' };

/** A classic method has no GET, and the service's folder takes only a model as an archive. */
export const canBeImage = ({ method, query, kind, files }: Call): boolean =>
  !method && !['pdf', 'dxf'].includes(query.format) && !(kind !== 'model' && files && isArchive(mainFileOf(files)));

/** The URL, and what must be in place for it. */
async function addressOf(call: Call, service: Service): Promise<[string, string[]]> {
  const { kind, text, files, query, example } = call;
  const client = createClient({ url: service.url });
  const folder = service.offersFiles
    ? "the service's folder, RASTERD_FILE_DIR"
    : 'a folder, and start the service with RASTERD_FILE_DIR set to that';
  if (files) {
    const { name } = mainFileOf(files);
    const what = example ? exampleUrl(call, service) : files.length > 1 ? `${name} and its side files` : name;
    // A file that ends in .md may be taken for its first diagram.
    const stored = kind === 'markdown' ? name.replace(/\.md$/i, '.markdown') : name;
    const renaming = stored === name ? [] : [`Name it ${stored}.`];
    return [await client.fileUrl(stored, query), [`Put ${what} in ${folder}.`, ...renaming]];
  }
  if (kind === 'barcode') return [await client.barcodeUrl(text, query), []];
  // Every kind takes its source as text, and the query as it is written.
  const url = await client.sourceUrl(kind as 'diagram', text, query);
  if (kind !== 'model' && url.length <= LONGEST_URL)
    return [url, url.length > LONG_URL ? [`The URL has ${url.length} characters, and a proxy may refuse that.`] : []];
  const name = `source.${EXTENSIONS[kind] ?? (isJson(text) ? 'json' : 'txt')}`;
  return [await client.fileUrl(name, query), [`This source cannot go in a URL. Save it as ${name} in ${folder}.`]];
}

function accessNotes({ needsKey, signsUrls, url }: Service): string[] {
  if (!needsKey && !signsUrls) return [];
  const part = new URL(url).pathname === '/' ? 'this URL' : 'the part of this URL from /v1';
  return [
    signsUrls
      ? 'The service answers only signed URLs.'
      : 'An image cannot send an API key, so first start the service with a RASTERD_URL_SECRET as well.',
    `With the service's RASTERD_URL_SECRET set, run \`npx rasterd sign 'URL'\` on ${part} in a clone of rasterd, and put the result in its place.`,
  ];
}

export async function asImageTag(call: Call, service: Service): Promise<Snippet> {
  const [url, needs] = await addressOf(withBarcodeText(call), service);
  const notes = [...needs, ...accessNotes(service)];
  const comments = notes.map((note) => `<!-- ${note.replaceAll('>', '&gt;')} -->`);
  const source = url.replaceAll('&', '&amp;').replaceAll("'", '%27');
  return { code: [...comments, `<img src="${source}" alt="">`].join('\n'), notes };
}
