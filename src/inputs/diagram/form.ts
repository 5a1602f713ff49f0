import { malformed, quote, unsupportedFormat } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { type LanguageName, listOfLanguages, recognisedLanguage } from '../languages.js';
import { Sample } from '../sample.js';
import { afterComments, DOT_KEYWORD, HEAD_BYTES, holdsMermaid, startOf } from './detect.js';
import { HEADERS } from './mermaid/source.js';
import { refuseD2 } from './other-tools.js';

const WANTED = `Send ${listOfLanguages('diagram', 'a graph as JSON')}. DOT starts with "graph" or "digraph", and PlantUML with "@startuml".`;
const OTHER_LANGUAGES: [RegExp, string][] = [
  [/^</, 'XML'],
  [/^```/, 'Markdown with no Mermaid block'],
];

/** Tells the forms of a body that was sent as a diagram apart by their content, and refuses anything else. */
export function formOf(body: Uint8Array): LanguageName | 'JSON' {
  const text = startOf(body);
  if (body.length < HEAD_BYTES && !text.trim()) throw malformed(`The body is empty. ${WANTED}`);
  const language = recognisedLanguage('diagram', new Sample(body));
  if (language) return language;
  if (holdsMermaid(text)) return 'Mermaid';
  const head = afterComments(text);
  if (/^[{[]/.test(head)) return 'JSON';
  const other = OTHER_LANGUAGES.find(([start]) => start.test(head))?.[1];
  if (other) throw unsupportedFormat(`The body looks like ${other}, which is not read. ${WANTED}`);
  if (head.includes('\0') && !DOT_KEYWORD.test(head)) throw unsupportedFormat(`The body is not text. ${WANTED}`);
  if (!DOT_KEYWORD.test(head)) refuseD2(head);
  // A misspelt keyword before a brace is a syntax error, which the parser can place.
  if (!head || DOT_KEYWORD.test(head) || /^[\w\s"]{1,200}\{/.test(head)) return 'DOT';
  const hint = didYouMean(head.split(/\W/, 1)[0], HEADERS);
  throw unsupportedFormat(`The body starts with ${quote(head.slice(0, 20))}.${hint} ${WANTED}`);
}
