// Graphviz's DOT. A value is one name or string, and is never a field of a record, a tag of a label or a file.
import { HOLE, type Language, refusal, textOf } from '../slots.js';
import { imageAddress, link } from './address.js';
import { markup } from './markup.js';

const TOKEN =
  /\/\*.*?(?:\*\/|$)|(?:\/\/|(?<=^|\n)#)[^\n]*|"(?:[^"\\]|\\.)*"?|(?:-(?![->]))?[\w.\0\x80-\uffff]+|\s+|./sy;
const FILES = /^(image|imagepath|shapefile|fontpath|stylesheet)$/;

/** Entities are read before the escapes of a label are, so a backslash is doubled too. */
const escaped = (text: string): string =>
  text
    .replaceAll('\\', '\\\\')
    .replace(/["\\{}|<>&]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\r\n?|\n/g, '\\n')
    .replaceAll(HOLE, '');

const label: Language = (text, slots) => slots.fill(text, (slot) => escaped(textOf(slot)));

/** An HTML label runs to the bracket that matches its first. */
function htmlAt(text: string, start: number): string {
  let end = start + 1;
  for (let depth = 1; depth && end < text.length; end++) depth += { '<': 1, '>': -1 }[text[end]] ?? 0;
  return text.slice(start, end);
}

export const dot: Language = (text, slots) => {
  let filled = '';
  /** The attribute whose value is being read, and the last token that was no space. */
  let [attribute, previous] = ['', ''];
  for (let at = 0; at < text.length; ) {
    TOKEN.lastIndex = at;
    const token = text[at] === '<' ? htmlAt(text, at) : (TOKEN.exec(text) as string[])[0];
    at += token.length;
    if (/^(\s|\/[/*]|#)/.test(token)) {
      filled += slots.fill(token, () => ' ');
      continue;
    }
    if (token === '=' && previous.includes(HOLE))
      throw refusal(slots.last(), 'A value cannot be the name of an attribute.');
    if (token === '=') attribute = previous.replaceAll('"', '');
    else if (token !== '+' && previous !== '=' && previous !== '+') attribute = '';
    previous = token;
    if (!token.includes(HOLE)) filled += token;
    else if (token[0] === '<') filled += `<${markup(token.slice(1, -1), slots)}>`;
    else {
      const address = FILES.test(attribute) ? imageAddress : /(href|URL)$/.test(attribute) && link;
      const inner = token.replace(/^"|"$/g, '');
      filled += `"${address ? address(inner, slots).replace(/["\\]/g, encodeURIComponent) : label(inner, slots)}"`;
    }
  }
  return filled;
};
