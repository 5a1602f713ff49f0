// CSS text as a tree of component values. css-tree cuts the tokens.
import { createRequire } from 'node:module';
import type * as CssTree from 'css-tree';
import { overFixedLimit } from '../../base/limits.js';

/** All kinds have one shape, so that the code that reads them stays monomorphic. */
export interface Value {
  type: 'ident' | 'number' | 'string' | 'url' | 'hash' | 'at' | 'function' | 'block' | 'delim' | 'bad';
  /** In lower case: an identifier, a function's name, a number's unit, a block's bracket, or a delimiter. */
  name: string;
  /** As it was typed, with its escapes resolved. */
  text: string;
  number: number;
  args: readonly Value[];
  /** White space comes before it. */
  isSpaced: boolean;
}

export type Values = readonly Value[];

type Tokenizer = Pick<typeof CssTree, 'tokenize' | 'tokenTypes'>;

const NO_ARGS: Values = [];
const DEEPEST = 64;
const NUMBER = /^[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?/i;
const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|\s)?|\r\n|[\n\r\f]|(.)|$)/gis;
/** Most attributes of SVG are one such token, and then the library is not even loaded. */
const ONE_TOKEN = /^(?:(#[\da-f]+)|([a-z][a-z-]*)|([+-]?(?:\d+\.?\d*|\.\d+))(px|%|))$/i;
/** And most of the rest are one call with plain numbers: a colour or a transform. */
const PLAIN_CALL = /^[a-z]{3,9}\((?:-?\d{0,15}\.?\d{1,15}(?:, ?| (?! )|(?=\)))){1,6}\)$/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

let tokenizer: Tokenizer | undefined;

export function token(type: Value['type'], name: string, text = name, number = 0, isSpaced = false): Value {
  return { type, name, text, number, args: NO_ARGS, isSpaced };
}

function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(ESCAPE, (_, hex?: string, character = '') => {
    const code = Number.parseInt(hex ?? '', 16);
    if (hex === undefined) return character;
    return code && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : '\ufffd';
  });
}

function named(type: Value['type'], typed: string): Value {
  const text = unescaped(typed);
  return token(type, text.toLowerCase(), text);
}

function tokenOf(kind: number, text: string, types: Tokenizer['tokenTypes']): Value {
  switch (kind) {
    case types.Ident:
      return named('ident', text);
    case types.Function:
      return named('function', text.slice(0, -1));
    case types.AtKeyword:
      return named('at', text.slice(1));
    case types.Hash:
      // A number marks one that cannot be an id.
      return { ...named('hash', text.slice(1)), number: Number(/^#-?(\d|$)/.test(text)) };
    case types.String:
      return token('string', '', unescaped(text.slice(1, text.length > 1 && text.endsWith(text[0]) ? -1 : undefined)));
    case types.Url:
      return token('url', '', unescaped(text.slice(text.indexOf('(') + 1, text.endsWith(')') ? -1 : undefined).trim()));
    case types.Number:
    case types.Percentage:
    case types.Dimension: {
      const digits = NUMBER.exec(text)?.[0] ?? '';
      return token('number', unescaped(text.slice(digits.length)).toLowerCase(), text, Number(digits));
    }
    case types.BadString:
    case types.BadUrl:
      return token('bad', '', text);
    default:
      return token(text in CLOSERS ? 'block' : /^[)\]}]$/.test(text) ? 'bad' : 'delim', text);
  }
}

function plainCall(source: string): Value {
  const open = source.indexOf('(');
  const args: Value[] = [];
  for (let start = open + 1, end = start; start < source.length - 1; start = end = end + 1) {
    if (source.charCodeAt(start) === 32) start = end = start + 1;
    while (source.charCodeAt(end) > 44) end++;
    if (end === start) break;
    const text = source.slice(start, end);
    args.push(token('number', '', text, +text, source.charCodeAt(start - 1) === 32));
    if (source.charCodeAt(end) === 44) args.push(token('delim', ','));
  }
  const call = token('function', source.slice(0, open));
  call.args = args;
  return call;
}

export function parseValues(source: string): Value[] {
  if (PLAIN_CALL.test(source) && !source.startsWith('url(')) return [plainCall(source)];
  const [whole, hash, word, digits, unit] = ONE_TOKEN.exec(source) ?? [];
  if (whole)
    return [
      hash
        ? named('hash', hash.slice(1))
        : word
          ? named('ident', word)
          : token('number', unit.toLowerCase(), whole, +digits),
    ];
  tokenizer ??= createRequire(import.meta.url)('css-tree/tokenizer') as Tokenizer;
  const types = tokenizer.tokenTypes;
  const top: Value[] = [];
  const open: { list: Value[]; closer: string }[] = [];
  let [list, closer, isSpaced] = [top, '', false];
  tokenizer.tokenize(source, (kind, start, end) => {
    if (kind === types.WhiteSpace) isSpaced = true;
    if (kind === types.WhiteSpace || kind === types.Comment) return;
    const text = source.slice(start, end);
    if (text === closer) ({ list, closer } = open.pop() as (typeof open)[number]);
    else {
      const value = tokenOf(kind, text, types);
      value.isSpaced = isSpaced;
      list.push(value);
      if (value.type === 'function' || value.type === 'block') {
        if (open.push({ list, closer }) > DEEPEST) throw overFixedLimit('nested brackets in CSS', open.length, DEEPEST);
        [list, closer] = [[], CLOSERS[value.name] ?? ')'];
        value.args = list;
      }
    }
    isSpaced = false;
  });
  return top;
}

export const isDelim = (value: Value | undefined, name: string): boolean =>
  value?.type === 'delim' && value.name === name;

/** Empty unless it is an identifier. */
export const wordOf = (value: Value | undefined): string => (value?.type === 'ident' ? value.name : '');

export const onlyWordOf = (values: Values): string => (values.length === 1 ? wordOf(values[0]) : '');

export const isCall = (value: Value | undefined, name: string): boolean =>
  value?.type === 'function' && value.name === name;

export function urlOf(value: Value | undefined): string | undefined {
  if (value?.type === 'url') return value.text;
  return isCall(value, 'url') && value?.args[0]?.type === 'string' ? value.args[0].text.trim() : undefined;
}

export function splitAt(values: Values, delimiter: string): Value[][] {
  const parts: Value[][] = [[]];
  for (const value of values) {
    if (isDelim(value, delimiter)) parts.push([]);
    else parts[parts.length - 1].push(value);
  }
  return parts;
}

export const someValue = (values: Values, test: (value: Value) => boolean): boolean =>
  values.some((value) => test(value) || someValue(value.args, test));

function written({ type, name, text, args }: Value): string {
  if (type === 'function') return `${text}(${textOf(args)})`;
  if (type === 'block') return name + textOf(args) + CLOSERS[name];
  if (type === 'string') return JSON.stringify(text);
  return type === 'url' ? `url(${text})` : type === 'hash' ? `#${text}` : type === 'at' ? `@${text}` : text;
}

export const textOf = (values: Values): string =>
  values.map((value, i) => (i && value.isSpaced ? ' ' : '') + written(value)).join('');
