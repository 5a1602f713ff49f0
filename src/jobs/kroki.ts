// A request in Kroki's protocol, as one of ours.
import type { Context } from '../base/context.js';
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { invalid, quote, RequestError } from '../base/errors.js';
import { KINDS, type KindName } from '../inputs/kinds.js';
import { Sample } from '../inputs/sample.js';
import { parseJson } from '../validation/json.js';
import { readQuery } from '../validation/query.js';

/** What the address and the headers say. A JSON body may say the same: its options win, and its type and format do not. */
export interface KrokiCall {
  type?: string;
  format?: string;
  options: Record<string, unknown>;
}

const TYPES: Record<string, KindName> = {
  graphviz: 'diagram',
  dot: 'diagram',
  mermaid: 'diagram',
  vega: 'chart',
  vegalite: 'chart',
};
const ACCEPTED = { 'image/svg+xml': 'svg', 'image/png': 'png', 'image/jpeg': 'jpeg', 'application/pdf': 'pdf' };
/** All before the first brace that is in no comment or string. */
const DOT_HEAD = /"(?:[^"\\]|\\.)*"|\/\*.*?(?:\*\/|$)|(?:\/\/|#)[^\n]*|\{/gs;

const dotString = (text: string): string => `"${text.replace(/\\*("|$)/g, (_, mark: string) => mark && '\\"')}"`;

/** Each returns the source with the option in it, or undefined if it has no such option. */
function withDotOption(source: string, name: string, value: string): string | undefined {
  const [, owner, attribute] =
    /^(graph|node|edge)-attribute-(\w+)$/.exec(name === 'layout' ? 'graph-attribute-layout' : name) ?? [];
  if (!owner) return undefined;
  for (const { 0: token, index } of source.matchAll(DOT_HEAD))
    if (token === '{')
      return `${source.slice(0, index + 1)}${owner}[${attribute}=${dotString(value)}];${source.slice(index + 1)}`;
  return source;
}

/** `er_title-top-margin` is `er.titleTopMargin`. */
function withMermaidOption(source: string, name: string, value: string): string | undefined {
  if (!/^[\w-]+$/.test(name) || /[%'\n]/.test(value)) return undefined;
  const keys = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()).split('_');
  const leaf = /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value) ? JSON.parse(value) : value;
  return `${source}\n%%{init: ${JSON.stringify(keys.reduceRight((inner, key) => ({ [key]: inner }), leaf))}}%%\n`;
}

function envelopeOf(body: Uint8Array, context: Context): Record<string, unknown> | undefined {
  const isEnvelope = new Sample(body).isJson && asBuffer(toUtf8(body)).includes('"diagram_source"');
  const fields = isEnvelope ? (parseJson(body, context) as Record<string, unknown>) : {};
  if (!('diagram_source' in fields)) return undefined;
  if (typeof fields.diagram_source !== 'string') throw invalid('/diagram_source', 'Must be a string.');
  return fields;
}

export function fromKroki(
  call: KrokiCall,
  given: Uint8Array,
  accept: string | undefined,
  context: Context,
): { kind: KindName; body: Uint8Array; query: object } {
  const envelope = envelopeOf(given, context);
  const type = `${call.type ?? envelope?.diagram_type ?? ''}`.toLowerCase();
  if (!type) throw invalid('/diagram_type', 'Is required, with diagram_source, unless the path names the type.');
  if (!Object.hasOwn(TYPES, type))
    throw new RequestError(
      404,
      'not_found',
      `The diagram type ${quote(type)} is not one of ${Object.keys(TYPES).join(', ')}.`,
    );
  const kind = TYPES[type];
  const accepted = Object.entries(ACCEPTED).find(([mediaType]) => accept?.includes(mediaType))?.[1];
  const query: Record<string, unknown> = { format: call.format ?? envelope?.output_format ?? accepted ?? 'svg' };
  let source = envelope?.diagram_source as string | undefined;
  const withOption = type === 'mermaid' ? withMermaidOption : kind === 'diagram' ? withDotOption : undefined;
  for (const [name, value] of Object.entries({ ...call.options, ...(envelope?.diagram_options as object) })) {
    if (Object.hasOwn(KINDS[kind].query.properties, name) && !(type === 'mermaid' && name === 'theme')) {
      query[name] = value;
      continue;
    }
    const changed = withOption?.(source ?? asBuffer(toUtf8(given)).toString(), name, `${value}`);
    if (!changed) context.warnings.add('unused_option', `${quote(name)} is not an option of ${type}.`);
    source = changed ?? source;
  }
  return { kind, body: source === undefined ? given : Buffer.from(source), query: readQuery(KINDS[kind].query, query) };
}
