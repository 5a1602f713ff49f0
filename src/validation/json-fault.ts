// What JSON.parse throws differs between Node's releases and often names no place, so faulty text is read again here.
import { quote } from '../base/errors.js';

interface Fault {
  at: number;
  cause: string;
}

type Wanted = 'value' | 'name' | 'colon' | 'comma';

const SPACES = /[ \t\r\n]*/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[^\s\p{Cf}{}[\]:,"/]*/uy;
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

/** What other languages and word processors put in JSON, told by how it starts. */
const FOREIGN_SIGNS: [RegExp, string][] = [
  [/^(\/[/*]|#(?![\da-f]{3}))/i, 'JSON has no comments'],
  [/^['`‘’“”„]/, 'strings and names go in straight double quotes'],
  [/^[\xa0\u202f]/, 'there is a no-break space. Write a plain space'],
  [/^[\s\p{Cf}\p{Cc}]/u, 'there is an invisible character. Remove it'],
];
const FOREIGN_VALUES: [RegExp, string][] = [
  [/^[+-]?(nan|inf(inity)?)$/i, 'is not a number that JSON can hold. Write a finite number'],
  [/^(undefined|none|nil|null)$/i, 'is not a JSON value. Write null, or leave the field out'],
  [/^(true|false)$/i, 'must be in lower case'],
  [/^[-+.\d−]/, 'is not a JSON number. Write it like 12, -0.5 or 1e3'],
  [/^/, 'is not a JSON value. A string goes in double quotes'],
];

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

const wordAt = (text: string, at: number): string => text.slice(at, endOf(WORD, text, at));

function endOfString(text: string, opening: number): number | Fault {
  for (let at = opening + 1; ; ) {
    at = endOf(PLAIN_CHARACTERS, text, at);
    if (text[at] === '"') return at + 1;
    if (at === text.length) return { at: opening, cause: 'a string is never closed. The text looks truncated' };
    if (text[at] === '\n' || text[at] === '\r')
      return { at, cause: 'the line ends inside a string. Close it, or write a line break as \\n' };
    if (text[at] !== '\\') return { at, cause: `a control character in a string must be written ${quote(text[at])}` };
    const end = endOf(ESCAPE, text, at);
    if (end === at) return { at, cause: 'a backslash starts no known escape. Write a backslash itself as \\\\' };
    at = end;
  }
}

/** `closer` is the bracket that would end the innermost list or object. */
function causeAt(text: string, at: number, wanted: Wanted, closer: string | undefined): string {
  const expected = {
    value: 'a value',
    name: 'a name in double quotes',
    colon: '":"',
    comma: closer ? `"," or "${closer}"` : 'the end of the text',
  }[wanted];
  if (at === text.length) return `expected ${expected}, but the text ends. It looks truncated`;
  const sign = FOREIGN_SIGNS.find(([start]) => start.test(text.slice(at, at + 4)));
  if (sign) return sign[1];
  const word = wordAt(text, at);
  const value = word && wanted === 'value' && FOREIGN_VALUES.find(([spelling]) => spelling.test(word));
  if (value) return `${quote(word)} ${value[1]}`;
  return `expected ${expected}, but found ${text[at] === '"' ? 'a string' : quote(word || text[at])}`;
}

function firstFault(text: string): Fault | undefined {
  const closers: string[] = [];
  let wanted: Wanted = 'value';
  for (let at = endOf(SPACES, text, 0), previous = -1; ; ) {
    const [sign, closer] = [text[at], closers.at(-1)];
    let end: number | Fault = at + 1;
    if (!closer && wanted === 'comma' && at === text.length) return undefined;
    if (closer && sign === closer && text[previous] === ',')
      return { at: previous, cause: `a comma comes before the closing "${closer}". Remove it` };
    if (closer && sign === closer && (wanted === 'comma' || '[{'.includes(text[previous]))) {
      closers.pop();
      wanted = 'comma';
    } else if (closer && wanted === 'comma' && sign === ',') wanted = closer === '}' ? 'name' : 'value';
    else if (wanted === 'colon' && sign === ':') wanted = 'value';
    else if (sign === '"' && (wanted === 'value' || wanted === 'name')) {
      end = endOfString(text, at);
      wanted = wanted === 'name' ? 'colon' : 'comma';
    } else if (wanted === 'value' && (sign === '{' || sign === '[')) {
      closers.push(sign === '{' ? '}' : ']');
      wanted = sign === '{' ? 'name' : 'value';
    } else if (wanted === 'value' && LITERAL.test(wordAt(text, at))) {
      end = endOf(WORD, text, at);
      wanted = 'comma';
    } else return { at, cause: causeAt(text, at, wanted, closer) };
    if (typeof end !== 'number') return end;
    previous = at;
    at = endOf(SPACES, text, end);
  }
}

/** The end of a sentence about text that JSON.parse refused: ` on line 3, column 7: JSON has no comments.` */
export function describeJsonFault(text: string): string {
  const fault = firstFault(text);
  if (!fault) return '.';
  let [line, lineStart] = [1, 0];
  for (let i = 0; i < fault.at; i++) {
    if (text[i] !== '\n' && (text[i] !== '\r' || text[i + 1] === '\n')) continue;
    line++;
    lineStart = i + 1;
  }
  return ` on line ${line}, column ${fault.at - lineStart + 1}: ${fault.cause}.`;
}
