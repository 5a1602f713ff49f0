// Tells each language by its start, in a body that could be anything. The header of a binary model may start with any word.
import { asBuffer, toUtf8 } from '../../base/encoding.js';
import type { Sample } from '../sample.js';
import { fencedSources, startsAsMermaid } from './mermaid/source.js';
import { START } from './plantuml/blocks.js';

export const HEAD_BYTES = 2 ** 16;
const COMMENTS = /^(?:\s+|\/\*[\s\S]*?(?:\*\/|$)|(?:\/\/|#).*)*/;
const JSON_OR_XML = /^\s*[{<](?!!--)/;
export const DOT_KEYWORD = /^(strict|graph|digraph)\b/i;
const DOT_HEADER = [/^(strict\s+)?(di)?graph\b/i, /^("[^"]*"|[^\s;{}/#-]+)?/];

export const startOf = (body: Uint8Array): string => asBuffer(toUtf8(body.subarray(0, HEAD_BYTES))).toString();
export const afterComments = (text: string): string => text.replace(COMMENTS, '');

/** "graph LR" starts Mermaid too, but in DOT a brace comes next. */
function hasDotHeader(head: string): boolean {
  const rest = DOT_HEADER.reduce((text, part) => afterComments(text.replace(part, '')), head);
  return DOT_KEYWORD.test(head) && rest.startsWith('{');
}

export function holdsMermaid(text: string): boolean {
  if (text.includes('\0') || hasDotHeader(afterComments(text))) return false;
  return startsAsMermaid(text) || fencedSources(text).length > 0;
}

export function isMermaid({ body }: Sample): boolean {
  const text = startOf(body);
  return !JSON_OR_XML.test(text) && holdsMermaid(text);
}

export function isPlantUml({ body }: Sample): boolean {
  const text = startOf(body);
  return !JSON_OR_XML.test(text) && !text.includes('\0') && START.test(text);
}

export function isDot({ body }: Sample): boolean {
  const head = afterComments(startOf(body));
  return DOT_KEYWORD.test(head) && !head.split('{', 1)[0].includes('\0');
}
