// PlantUML. Wherever it draws text it reads <U+0023> as a character, after all markup and directives have been read.
import { type Language, textOf } from '../slots.js';

/** A sign between two letters or digits starts nothing, and may be part of a name, a number or a date. */
const SIGN = /(?<=[\p{L}\p{N}])([._-])(?=[\p{L}\p{N}])|[^\p{L}\p{M}\p{N} ]/gu;
const COLOR = /^#([\da-f]{3}|[\da-f]{6})$/i;

const coded = (character: string): string =>
  `<U+${(character.codePointAt(0) as number).toString(16).padStart(4, '0')}>`;

function escaped(text: string, startsLine: boolean): string {
  if (COLOR.test(text) && !startsLine) return text;
  const words = text.replace(/\p{Cc}|[\u2028\u2029]/gu, ' ').replace(SIGN, (sign, joiner) => joiner ?? coded(sign));
  // One word may be a name. Several would be a statement, and "end" would close one.
  return startsLine && /\s|^end/i.test(words) ? words.trim().replace(/^[\p{L}\p{N}]/u, coded) : words;
}

export const plantUml: Language = (text, slots) =>
  slots.fill(text, (slot, offset) =>
    escaped(textOf(slot), /(^|\n)[ \t\0]*$/.test(text.slice(Math.max(0, offset - 200), offset))),
  );
