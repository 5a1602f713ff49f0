// A call as code to paste, with what it needs in order to work. The key is left out, since others read pasted code.
import type { Query } from '../link.js';
import type { Service } from '../service.js';
import type { Call } from './call.js';
import { targetOf } from './send.js';
import { isJson } from './text-kinds.js';

export interface Snippet {
  code: string;
  /** Sentences that go with it. */
  notes: string[];
}

/** Systems limit the length of an argument, but not that of standard input. */
const LONGEST_ARGUMENT = 8000;
const SET_KEY = 'Set RASTERD_KEY to an API key of the service';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export const exampleUrl = ({ example }: Call, { url }: Service): string => `${url}/assets/examples/${example}`;

/** With no type, the route reads JSON with a `text` as a barcode's options. The client takes only the text. */
export function withBarcodeText(call: Call): Call {
  try {
    const { text, ...options } =
      call.kind === 'barcode' && !call.query.type ? JSON.parse(call.text) : { text: undefined };
    if (typeof text !== 'string') return call;
    const written = Object.entries(options).map(([name, value]) => [name, `${value}`]);
    return { ...call, text, query: { ...Object.fromEntries(written), ...call.query } };
  } catch {
    return call;
  }
}

function notesOf({ files, example }: Call, { needsKey }: Service): string[] {
  const tops = [...new Set(files?.map(({ name }) => name.split('/')[0]))];
  const named = tops.length > 3 ? `${tops.slice(0, 3).join(', ')} and the other files` : tops.join(', ');
  return [
    ...(needsKey ? [`${SET_KEY}.`] : []),
    ...(files && !example ? [`Run it in the folder that holds ${named}.`] : []),
  ];
}

/** The arguments that give curl its body, and the lines that follow the command. */
function curlBody({ text, files, example }: Call): [string[], string?] {
  if (example) return [['--data-binary @-']];
  if (files?.length === 1) return [[`--data-binary ${quoted(`@./${files[0].name}`)}`]];
  const inForm = (name: string): string => `"${name.replace(/["\\]/g, '\\$&')}"`;
  if (files) return [files.map(({ name }) => `-F ${quoted(`files=@${inForm(name)};filename=${inForm(name)}`)}`)];
  if (text.length <= LONGEST_ARGUMENT) return [[`--data-raw ${quoted(text)}`]];
  let end = 'SOURCE';
  while (text.includes(end)) end += '_';
  return [[`--data-binary @- <<'${end}'`], `\n${text.replace(/\n$/, '')}\n${end}\n`];
}

export function asCurl(call: Call, service: Service): Snippet {
  const [body, after = ''] = curlBody(call);
  const lines = [
    ...(call.example ? [`curl -sSf ${quoted(exampleUrl(call, service))} |`] : []),
    `curl -sS --fail-with-body ${quoted(service.url + targetOf(call))}`,
    ...(service.needsKey ? [`-H "Authorization: Bearer \${RASTERD_KEY:?${SET_KEY}}"`] : []),
    '-o answer.tmp',
    ...body,
    // A refusal is shown, and is not saved as the picture.
    `&& mv answer.tmp picture.${call.query.format} || { cat answer.tmp >&2; rm -f answer.tmp; false; }`,
  ];
  return { code: lines.join(' \\\n  ') + after, notes: notesOf(call, service) };
}

/** Numbers, flags and JSON as themselves, which the client's types ask for. */
function typed(query: Query): string {
  const literalOf = (value: string): string => {
    try {
      // A link may bring any text, so only what has been parsed and written again is code.
      const written = JSON.stringify(JSON.parse(value));
      if (/^[{[]/.test(written) || (written === value && /^[\dtf-]/.test(written))) return written;
    } catch {
      // It is plain text.
    }
    return JSON.stringify(value);
  };
  return `{ ${Object.entries(query)
    .map(([name, value]) => `${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${literalOf(value)}`)
    .join(', ')} }`;
}

function sourceLiteral({ text, kind }: Call): string {
  try {
    if (kind !== 'barcode' && isJson(text) && JSON.parse(text)) return text.trim();
  } catch {
    // The service reads more than JSON, and explains any other fault.
  }
  return `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``;
}

function inputOf(call: Call, service: Service): string {
  const { files, example } = call;
  const read = (name: string): string => `await readFile(${JSON.stringify(name)})`;
  if (example) return `const input = await (await fetch("${exampleUrl(call, service)}")).arrayBuffer();`;
  if (!files) return `const input = ${sourceLiteral(call)};`;
  if (files.length === 1) return `const input = ${read(files[0].name)};`;
  const parts = files.map(({ name }) => `input.append("files", new Blob([${read(name)}]), ${JSON.stringify(name)});`);
  return ['const input = new FormData();', ...parts].join('\n');
}

export function asClientCode(given: Call, service: Service): Snippet {
  const call = withBarcodeText(given);
  const { method, files, example, query, operation } = call;
  const start = method ? `renderAlgorithm(${JSON.stringify(method)}, ` : `${operation.operationId}(`;
  const notes = [
    `Run \`npm pack\` in a clone of rasterd, and then \`npm install PATH/rasterd-${service.version}.tgz\` in your project.`,
    'Save this as draw.mjs, and run `node draw.mjs`.',
    ...notesOf(call, service),
  ];
  const code = `${notes.map((note) => `// ${note.replace(/\s/g, ' ')}`).join('\n')}
import { ${files && !example ? 'readFile, ' : ''}writeFile } from "node:fs/promises";
import { createClient } from "rasterd/client";

const rasterd = createClient({ url: "${service.url}"${service.needsKey ? ', key: process.env.RASTERD_KEY' : ''} });
${inputOf(call, service)}
const { bytes, warnings } = await rasterd.${start}input, ${typed(query)});
for (const { message } of warnings) console.warn(message);
await writeFile("picture.${query.format}", bytes);
`;
  return { code, notes };
}
