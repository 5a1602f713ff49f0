// A request as code to paste. The key itself is left out, since code gets pasted where others read it.
import { createClient } from '../../../client.js';
import { kindOf, type Query, type Request, routeOf, serviceUrl, urlOf } from './request.js';
import { isJson } from './text-kinds.js';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function asCurl(request: Request, hasKey: boolean): string {
  const { text, files, query } = request;
  const uploads = files?.map(({ name }) =>
    files.length > 1 ? `-F ${quoted(`files=@"${name}"`)}` : `--data-binary ${quoted(`@${name}`)}`,
  );
  return [
    `curl ${quoted(urlOf(routeOf(request), query))}`,
    ...(hasKey ? ['-H "Authorization: Bearer $RASTERD_KEY"'] : []),
    `-o picture.${query.format}`,
    ...(uploads ?? [`--data-raw ${quoted(text)}`]),
  ].join(' \\\n  ');
}

/** Numbers and flags as themselves, which the client's types ask for. */
function typed(query: Query): string {
  const fields = Object.entries(query).map(
    ([name, value]) =>
      `${name}: ${/^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value) ? value : JSON.stringify(value)}`,
  );
  return `{ ${fields.join(', ')} }`;
}

function inputOf({ text, files }: Request): string {
  const read = (name: string): string => `await readFile(${JSON.stringify(name)})`;
  if (!files) return `const input = ${isJson(text) ? text.trim() : `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``};`;
  if (files.length === 1) return `const input = ${read(files[0].name)};`;
  const parts = files.map(({ name }) => `input.append("files", new Blob([${read(name)}]), ${JSON.stringify(name)});`);
  return ['const input = new FormData();', ...parts].join('\n');
}

function asClientCode(request: Request, hasKey: boolean): string {
  const kind = kindOf(request);
  const method = request.method ? `${JSON.stringify(request.method)}, ` : '';
  return `import { ${request.files ? 'readFile, ' : ''}writeFile } from "node:fs/promises";
import { createClient } from "rasterd/client";

const rasterd = createClient({ url: "${serviceUrl()}"${hasKey ? ', key: process.env.RASTERD_KEY' : ''} });
${inputOf(request)}
const { bytes } = await rasterd.render${kind[0].toUpperCase()}${kind.slice(1)}(${method}input, ${typed(request.query)});
await writeFile("picture.${request.query.format}", bytes);
`;
}

async function asImageTag(request: Request, hasKey: boolean): Promise<string> {
  const client = createClient({ url: serviceUrl() });
  const { files, text, query } = request;
  // Every kind takes its source as text, and the query as it is written.
  const url = await (files
    ? client.fileUrl(files[0].name, query)
    : client.sourceUrl(kindOf(request) as 'diagram', text, query));
  return [
    ...(files ? ['<!-- Put the model in the folder that RASTERD_FILE_DIR names. -->'] : []),
    ...(hasKey ? ['<!-- An image cannot send a key: sign this URL with "rasterd sign". -->'] : []),
    `<img src="${url.replaceAll('&', '&amp;')}" alt="">`,
  ].join('\n');
}

export const SNIPPETS = { curl: asCurl, client: asClientCode, img: asImageTag };
