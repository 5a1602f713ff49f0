// Mermaid's errors and warnings as ours.
import type { MermaidError, Warning } from 'mermaid';
import { causeOf, malformed, RequestError, unsupportedFormat } from '../../../base/errors.js';
import { LIMITS, type LimitName, type Limits } from '../../../base/limits.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Warnings } from '../../../base/warnings.js';
import { HEADERS, type Source } from './source.js';

/** Mermaid's limits that are ours by another name. */
const OUR_LIMITS: Record<string, LimitName> = { maxNodes: 'graphNodes', maxEdges: 'graphEdges', maxDepth: 'depth' };

export const limitsFor = (limits: Limits): Record<string, number> =>
  Object.fromEntries(Object.entries(OUR_LIMITS).map(([theirs, ours]) => [theirs, limits[ours]]));

/** Sentences for those who build Mermaid into a page, and references to its design notes. */
const FOR_INTEGRATORS = /@mermaid-js|migration guide|\bplugin\b|register[A-Z]|page or app|^Replacement/;
const DESIGN_NOTE = / \((?:D\d+|R-[A-Z]+-\d+)(?:, [\w-]+)*\)/g;
/** Settings of a web page, which every version has passed over in a diagram's own text. */
const FOR_PAGES = /"(securityLevel|startOnLoad)"/;
const REWORDED = new Map([
  ['CALLBACK_IGNORED', 'A click that calls a function is left out. Only links are kept.'],
  ['HTML_NOT_RENDERED', 'A label has what may be an HTML tag, which is shown as written.'],
  ['ELK_NOT_INSTALLED', 'That algorithm of ELK is not available, so the layered layout is used.'],
]);

function forCallers(message: string): string {
  const [first, ...others] = message.replace(DESIGN_NOTE, '').split(/(?<=\.) (?=[A-Z])/);
  return [first, ...others.filter((sentence) => !FOR_INTEGRATORS.test(sentence))].join(' ').slice(0, 400);
}

export function passOnWarnings(found: readonly Warning[], { text, linesBefore }: Source, warnings: Warnings): void {
  for (const { code, message, range } of found.slice(0, 100)) {
    // It only repeats ICON_NOT_RENDERED under an older name.
    if (code === 'ICON_UNAVAILABLE') continue;
    if (code === 'CONFIG_SECURE_KEY' && FOR_PAGES.test(message)) continue;
    const place = range ? `Line ${linesBefore + text.slice(0, range.start).split('\n').length}: ` : '';
    warnings.add('mermaid', place + (REWORDED.get(code) ?? forCallers(message)));
  }
}

/** `error` is whatever Mermaid threw, which may wrap a refusal of our own from the measurer. */
export function refusalOf(error: unknown, { text, linesBefore }: Source): RequestError {
  const { code, cause, line, limit = '', shortMessage = causeOf(error) } = error as Partial<MermaidError>;
  for (const own of [error, cause]) if (own instanceof RequestError) return own;
  const message = forCallers(shortMessage);
  const place = `line ${linesBefore + (line ?? 1)}`;
  if (code === 'SYNTAX' || code === 'SEMANTIC') return malformed(`The Mermaid has an error on ${place}: ${message}`);
  if (code === 'UNSUPPORTED_DIAGRAM') {
    const word = /\w*/.exec(text.split('\n')[(line ?? 1) - 1]?.trim() ?? '')?.[0] ?? '';
    return unsupportedFormat(`No type of Mermaid diagram is named on ${place}.${didYouMean(word, HEADERS)}`);
  }
  if (code !== 'LIMIT') return new RequestError(422, 'layout_failed', `Mermaid could not draw the diagram: ${message}`);
  const advice = limit in OUR_LIMITS ? ` ${LIMITS[OUR_LIMITS[limit]].setting} raises it.` : '';
  return new RequestError(422, 'limit_exceeded', message + advice);
}
