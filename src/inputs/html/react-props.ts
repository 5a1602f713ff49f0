// React's names and values for styles and attributes, as CSS, HTML and SVG write them.
import { createRequire } from 'node:module';
import type * as CssTree from 'css-tree';
import { invalid, pointerTo, quote } from '../../base/errors.js';

// The whole of css-tree would bring its tables of properties.
const { tokenize, tokenTypes }: typeof CssTree = createRequire(import.meta.url)('css-tree/tokenizer');

export type Fields = Record<string, unknown>;

const words = (text: string): string[] => text.trim().split(/\s+/);

/** A number is a length in pixels for every other property. */
const UNITLESS = new Set(
  words(`animation-iteration-count aspect-ratio border-image-outset border-image-slice border-image-width box-flex
  box-flex-group box-ordinal-group column-count columns fill-opacity flex flex-grow flex-shrink flood-opacity
  font-size-adjust font-weight grid-area grid-column grid-column-end grid-column-start grid-row grid-row-end
  grid-row-start initial-letter line-clamp line-height opacity order orphans scale shape-image-threshold stop-opacity
  stroke-dasharray stroke-dashoffset stroke-miterlimit stroke-opacity stroke-width tab-size widows z-index zoom`),
);

const RENAMED = new Map([
  ['className', 'class'],
  ['htmlFor', 'for'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
  ['httpEquiv', 'http-equiv'],
]);

/** SVG's presentation attributes have hyphens. Its others, such as `viewBox`, are in camel case already. */
const HYPHENATED_IN_SVG =
  /^(?!clipPathUnits|marker(Width|Height|Units)|mask(Content)?Units|textLength)(alignment|baseline|clip|color|dominant|enable|fill|flood|font|image|letter|lighting|marker|mask|mix|paint|pointer|shape|stop|stroke|text|transform|unicode|vector|white|word|writing)[A-Z]/;

const CLOSERS = new Map<number, number>([
  [tokenTypes.Function, tokenTypes.RightParenthesis],
  [tokenTypes.LeftParenthesis, tokenTypes.RightParenthesis],
  [tokenTypes.LeftSquareBracket, tokenTypes.RightSquareBracket],
]);

const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function fieldsAt(value: unknown, pointer: string): Fields {
  if (value === undefined || value === null) return {};
  if (typeof value !== 'object' || Array.isArray(value)) throw invalid(pointer, 'Must be an object.');
  return value as Fields;
}

/** Whether a semicolon after the value would end its declaration, and nothing in it would do so sooner. */
function staysInDeclaration(value: string): boolean {
  const open: number[] = [];
  let end: number | undefined;
  tokenize(`${value};`, (type, start) => {
    const closer = CLOSERS.get(type);
    if (closer) open.push(closer);
    else if (type === open.at(-1)) open.pop();
    else if (type === tokenTypes.LeftCurlyBracket || type === tokenTypes.RightCurlyBracket) end ??= -1;
    else if (type === tokenTypes.Semicolon && !open.length) end ??= start;
  });
  return end === value.length;
}

function propertyName(key: string, pointer: string): string {
  if (!/^(--[\w\u0080-\uffff-]+|-?[A-Za-z][A-Za-z\d-]*)$/.test(key))
    throw invalid(pointer, `${quote(key)} is not the name of a CSS property.`);
  return key.startsWith('--') ? key : hyphenated(key).replace(/^(ms|webkit)-/, '-$1-');
}

function propertyValue(name: string, value: unknown, pointer: string): string {
  if (typeof value === 'number')
    return name.startsWith('--') || UNITLESS.has(name.replace(/^-[a-z]+-/, '')) ? `${value}` : `${value}px`;
  if (typeof value !== 'string') throw invalid(pointer, 'Must be a string or a number.');
  // Template literals bring line breaks, which would end a string, and pasted CSS brings its semicolon.
  const text = value
    .replace(/[\n\r\f]/g, ' ')
    .trim()
    .replace(/;$/, '');
  if (!staysInDeclaration(text))
    throw invalid(pointer, `${quote(value)} is not one CSS value. Look for a semicolon, or an open quote or bracket.`);
  return text;
}

/** Adds a style object's properties, after those that are there. */
export function addDeclarations(declarations: Map<string, string>, style: unknown, pointer: string): void {
  for (const [key, value] of Object.entries(fieldsAt(style, pointer))) {
    if (value === undefined || value === null || typeof value === 'boolean' || value === '') continue;
    const at = pointerTo(pointer, key);
    const name = propertyName(key, at);
    declarations.delete(name);
    declarations.set(name, propertyValue(name, value, at));
  }
}

function attributeName(key: string, isSvg: boolean): string {
  if (RENAMED.has(key)) return RENAMED.get(key) as string;
  if (!isSvg) return key.toLowerCase();
  if (/^(xlink|xmlns|xml)[A-Z]/.test(key)) return hyphenated(key).replace('-', ':');
  return HYPHENATED_IN_SVG.test(key) ? hyphenated(key) : key;
}

export function attributesOf(props: Fields, pointer: string, isSvg: boolean): Record<string, string> {
  const entries = Object.entries(props).flatMap(([key, value]) => {
    const at = pointerTo(pointer, key);
    if (value === undefined || value === null) return [];
    if (!/^[A-Za-z_][\w:.-]*$/.test(key)) throw invalid(at, `${quote(key)} is not the name of an attribute.`);
    if (typeof value === 'object')
      throw invalid(
        at,
        key === 'src' ? 'Must be a string. Send bytes as a data URI.' : 'Must be a string or a number.',
      );
    const isSwitch = typeof value === 'boolean' && !/^(data-|aria-|preserveAlpha$)/.test(key);
    return isSwitch && !value ? [] : [[attributeName(key, isSvg), isSwitch ? '' : String(value)]];
  });
  return Object.fromEntries(entries);
}
