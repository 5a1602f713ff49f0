import { asBuffer, toUtf8 } from '../../base/encoding.js';
import { malformed, quote, unsupportedFormat } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { fencedSources, HEADERS, startsAsMermaid } from './mermaid/source.js';

const HEAD_BYTES = 2 ** 16;
const COMMENTS = /^(?:\s+|\/\*[\s\S]*?(?:\*\/|$)|(?:\/\/|#).*)*/;
const KEYWORD = /^(strict|graph|digraph)\b/i;
const DOT_HEADER = [/^(strict\s+)?(di)?graph\b/i, /^("[^"]*"|[^\s;{}/#-]+)?/];
const WANTED = 'Send Mermaid, a graph as JSON, or DOT text that starts with "graph" or "digraph".';
const OTHER_LANGUAGES: [RegExp, string][] = [
  [/^@start/, 'PlantUML'],
  [/^</, 'XML'],
  [/^```/, 'Markdown with no Mermaid block'],
];

const startOf = (body: Uint8Array): string => asBuffer(toUtf8(body.subarray(0, HEAD_BYTES))).toString();

/** "graph LR" starts Mermaid too, but in DOT a brace comes next. */
function hasDotHeader(head: string): boolean {
  const rest = DOT_HEADER.reduce((text, part) => text.replace(part, '').replace(COMMENTS, ''), head);
  return KEYWORD.test(head) && rest.startsWith('{');
}

function isMermaid(text: string, head: string): boolean {
  if (text.includes('\0') || hasDotHeader(head)) return false;
  return startsAsMermaid(text) || fencedSources(text).length > 0;
}

/** For a body that could be anything. The header of a binary model may start with any word. */
export function isDiagramText(body: Uint8Array): boolean {
  const text = startOf(body);
  const head = text.replace(COMMENTS, '');
  if (KEYWORD.test(head)) return !head.split('{', 1)[0].includes('\0');
  return !/^\s*[{<](?!!--)/.test(text) && isMermaid(text, head);
}

/** Tells the forms apart by their content, and refuses anything else. */
export function formOf(body: Uint8Array): 'json' | 'dot' | 'mermaid' {
  const text = startOf(body);
  if (body.length < HEAD_BYTES && !text.trim()) throw malformed(`The body is empty. ${WANTED}`);
  const head = text.replace(COMMENTS, '');
  if (isMermaid(text, head)) return 'mermaid';
  if (/^[{[]/.test(head)) return 'json';
  const other = OTHER_LANGUAGES.find(([start]) => start.test(head))?.[1];
  if (other) throw unsupportedFormat(`The body looks like ${other}, which is not read. ${WANTED}`);
  if (head.includes('\0') && !KEYWORD.test(head)) throw unsupportedFormat(`The body is not text. ${WANTED}`);
  // A misspelt keyword before a brace is a syntax error, which the parser can place.
  if (!head || KEYWORD.test(head) || /^[\w\s"]{1,200}\{/.test(head)) return 'dot';
  const hint = didYouMean(head.split(/\W/, 1)[0], HEADERS);
  throw unsupportedFormat(`The body starts with ${quote(head.slice(0, 20))}.${hint} ${WANTED}`);
}
