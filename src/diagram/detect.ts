import { asBuffer, toUtf8 } from '../base/encoding.js';
import { malformed, quote, unsupportedFormat } from '../base/errors.js';

const HEAD_BYTES = 2 ** 16;
const COMMENTS = /^(?:\s+|\/\*[\s\S]*?(?:\*\/|$)|(?:\/\/|#).*)*/;
const WANTED = 'Send a graph as JSON, or DOT text that starts with "graph" or "digraph".';
const OTHER_LANGUAGES: [RegExp, string][] = [
  [/^(graph\s+(TB|TD|BT|LR|RL)\b[^{]*?-[-.]+>|graph\s+(TB|TD|BT|LR|RL)\b[^{]*$|flowchart\b|\w+Diagram\b)/, 'Mermaid'],
  [/^@start/, 'PlantUML'],
  [/^</, 'XML'],
  [/^```/, 'Markdown'],
];

/** Tells the two forms apart by their content, and refuses anything else. */
export function formOf(body: Uint8Array): 'json' | 'dot' {
  const text = asBuffer(toUtf8(body.subarray(0, HEAD_BYTES))).toString();
  if (body.length < HEAD_BYTES && !text.trim()) throw malformed(`The body is empty. ${WANTED}`);
  const head = text.replace(COMMENTS, '');
  if (/^[{[]/.test(head)) return 'json';
  const other = OTHER_LANGUAGES.find(([start]) => start.test(head.slice(0, 1000)));
  if (other) throw unsupportedFormat(`The body looks like ${other[1]}, which is not read. ${WANTED}`);
  if (head.includes('\0') && !/^(strict|graph|digraph)\b/i.test(head))
    throw unsupportedFormat(`The body is not text. ${WANTED}`);
  // A misspelt keyword before a brace is a syntax error, which the parser can place.
  if (!head || /^(strict\b|graph\b|digraph\b|[\w\s"]{1,200}\{)/i.test(head)) return 'dot';
  throw unsupportedFormat(`The body starts with ${quote(head.slice(0, 20))}. ${WANTED}`);
}
