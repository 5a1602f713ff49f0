import { asBuffer, toUtf8 } from '../../base/encoding.js';
import { malformed, quote, unsupportedFormat } from '../../base/errors.js';

const HEAD_BYTES = 2 ** 16;
const COMMENTS = /^(?:\s+|\/\*[\s\S]*?(?:\*\/|$)|(?:\/\/|#).*)*/;
const KEYWORD = /^(strict|graph|digraph)\b/i;
const MERMAID_GRAPH = /^graph\s+(TB|TD|BT|LR|RL)(?=[\s;]|$)/;
const WANTED = 'Send a graph as JSON, or DOT text that starts with "graph" or "digraph".';
const OTHER_LANGUAGES: [RegExp, string][] = [
  [/^(flowchart|\w+Diagram)\b/, 'Mermaid'],
  [/^@start/, 'PlantUML'],
  [/^</, 'XML'],
  [/^```/, 'Markdown'],
];

const startOf = (body: Uint8Array): string => asBuffer(toUtf8(body.subarray(0, HEAD_BYTES))).toString();

function otherLanguage(head: string): string | undefined {
  // "graph LR" starts DOT too, but there a brace comes next.
  const opening = MERMAID_GRAPH.exec(head)?.[0];
  if (opening && !head.slice(opening.length).replace(COMMENTS, '').startsWith('{')) return 'Mermaid';
  return OTHER_LANGUAGES.find(([start]) => start.test(head.slice(0, 1000)))?.[1];
}

/** For a body that could be anything. The header of a binary model may start with any word. */
export function startsAsDot(body: Uint8Array): boolean {
  const head = startOf(body).replace(COMMENTS, '');
  return KEYWORD.test(head) && !head.split('{', 1)[0].includes('\0');
}

/** Tells the two forms apart by their content, and refuses anything else. */
export function formOf(body: Uint8Array): 'json' | 'dot' {
  const text = startOf(body);
  if (body.length < HEAD_BYTES && !text.trim()) throw malformed(`The body is empty. ${WANTED}`);
  const head = text.replace(COMMENTS, '');
  if (/^[{[]/.test(head)) return 'json';
  const other = otherLanguage(head);
  if (other) throw unsupportedFormat(`The body looks like ${other}, which is not read. ${WANTED}`);
  if (head.includes('\0') && !KEYWORD.test(head)) throw unsupportedFormat(`The body is not text. ${WANTED}`);
  // A misspelt keyword before a brace is a syntax error, which the parser can place.
  if (!head || KEYWORD.test(head) || /^[\w\s"]{1,200}\{/.test(head)) return 'dot';
  throw unsupportedFormat(`The body starts with ${quote(head.slice(0, 20))}. ${WANTED}`);
}
