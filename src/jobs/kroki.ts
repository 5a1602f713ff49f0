// A request in Kroki's protocol, as one of ours.

import { preferredType } from '../base/accept.js';
import type { Context } from '../base/context.js';
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { invalid, quote, RequestError } from '../base/errors.js';
import { overFixedLimit } from '../base/limits.js';
import { KINDS, type KindName } from '../inputs/kinds.js';
import { KROKI_LANGUAGES, LANGUAGES, type LanguageName } from '../inputs/languages.js';
import { Sample } from '../inputs/sample.js';
import type { Submission } from '../inputs/submission.js';
import { parseJson } from '../validation/json.js';
import { readQuery } from '../validation/query.js';
import { type WithOption, withDotOption, withMermaidOption, withPlantUmlOption } from './kroki-options.js';

/** What the address and the headers say. A JSON body may say the same: its options win, and its type and format do not. */
export interface KrokiCall {
  type?: string;
  format?: string;
  options: Record<string, unknown>;
  /** It is a GET with options in its headers. */
  hasUnreadHeaders?: boolean;
  /** Those of one output, which count over all others. */
  overrides?: Record<string, unknown>;
}

interface Options {
  withOption?: WithOption;
  /** Kroki's option of this name is not the one that our own route has. */
  ownOption?: string;
}

const OPTIONS: Partial<Record<LanguageName, Options>> = {
  DOT: { withOption: withDotOption, ownOption: 'scale' },
  Mermaid: { withOption: withMermaidOption, ownOption: 'theme' },
  PlantUML: { withOption: withPlantUmlOption, ownOption: 'theme' },
};
const ACCEPTED: Record<string, string> = {
  'image/svg+xml': 'svg',
  'image/png': 'png',
  'image/jpeg': 'jpeg',
  'application/pdf': 'pdf',
};
/** Each is written into a copy of the source. */
const MOST_OPTIONS = 200;

/** Of the options whose names differ only in case, and of the values of one that is repeated, the last counts. */
function optionsOf(call: KrokiCall, inBody: unknown): [string, unknown][] {
  if (typeof inBody !== 'object' || Array.isArray(inBody)) throw invalid('/diagram_options', 'Must be an object.');
  const inCall = Object.entries(call.options).map(([name, value]): [string, unknown] => [name, [value].flat().at(-1)]);
  const all = [...inCall, ...Object.entries(inBody ?? {}), ...Object.entries(call.overrides ?? {})];
  if (all.length > MOST_OPTIONS) throw overFixedLimit('options', all.length, MOST_OPTIONS);
  const last = [...new Map(all.map((option) => [option[0].toLowerCase(), option])).values()];
  return last.filter(([name]) => call.overrides?.[name] !== null);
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
): Submission & { kind: KindName } {
  const envelope = envelopeOf(given, context);
  const type = `${call.type ?? envelope?.diagram_type ?? ''}`.toLowerCase();
  if (!type) throw invalid('/diagram_type', 'Is required, with diagram_source, unless the path names the type.');
  const language = KROKI_LANGUAGES.get(type);
  if (!language)
    throw new RequestError(
      404,
      'not_found',
      `The diagram type ${quote(type)} is not one of ${[...KROKI_LANGUAGES.keys()].join(', ')}.`,
    );
  const { kind } = LANGUAGES[language];
  const { withOption, ownOption } = OPTIONS[language] ?? {};
  const { warnings } = context;
  if (call.hasUnreadHeaders) warnings.add('unused_option', 'A GET takes its options from the query, not from headers.');
  const accepted = ACCEPTED[preferredType(accept, Object.keys(ACCEPTED)) ?? 'image/svg+xml'];
  const query: Record<string, unknown> = {
    format: `${call.format ?? envelope?.output_format ?? accepted}`.toLowerCase(),
  };
  const ours = Object.keys(KINDS[kind].query.properties).filter((name) => name !== ownOption);
  let source = envelope?.diagram_source as string | undefined;
  for (const [name, value] of optionsOf(call, envelope?.diagram_options ?? {})) {
    const own = ours.find((known) => known.toLowerCase() === name.toLowerCase());
    if (own) query[own] = value;
    else if (typeof value === 'object')
      warnings.add('unused_option', `${quote(name)} is left out: it must be text, a number or a flag.`);
    else {
      const changed = withOption?.(source ?? asBuffer(toUtf8(given)).toString(), name, `${value}`, warnings);
      if (!changed) warnings.add('unused_option', `${quote(name)} is not an option of ${type}.`);
      source = changed ?? source;
    }
  }
  const body = source === undefined ? given : Buffer.from(source);
  return { kind, language, body, query: readQuery(KINDS[kind].query, query) };
}
