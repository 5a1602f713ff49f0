// Mermaid. Each type of diagram has a grammar of its own, but all of them read #35; as a character.
import { HOLE, type Language, textOf } from '../slots.js';
import { plainText, stringEscaped } from './plain.js';

const FRONT_MATTER = /^\s*---[ \t]*\n.*?\n\s*---/s;
const DIRECTIVE_OR_LINE = /%%\{.*?\}%%|[^\n]+/gs;
/** Numbers, dates, times, lengths of time and colours, which a grammar may have to read. */
const QUANTITY =
  /^(-?\d+(\.\d+)?([a-z]{1,2}|%)?|\d{4}-\d\d(-\d\d)?([T ]\d\d:\d\d(:\d\d)?)?|#([\da-f]{3}|[\da-f]{6}))$/i;
/** A name such as web-1 may be an id. A dash before an x would be an arrow. */
const SIGN = /(?<=[\p{L}\p{N}])([._]|-(?!x))(?=[\p{L}\p{N}])|[^\p{L}\p{M}\p{N} ]/gu;
const KEYWORD =
  /^\s*(end|subgraph|direction|style|class(Def)?|linkStyle|click|links?|callback|title|acc(Title|Descr)|section|note|loop|alt|else|opt|par|and|rect|critical|break|box|participant|actor|create|destroy|(de)?activate|autonumber|state|namespace|dateFormat|axisFormat|excludes|includes|todayMarker)\b/i;

const entity = (character: string): string => `#${character.codePointAt(0)};`;

function escaped(text: string, startsStatement: boolean): string {
  if (QUANTITY.test(text)) return text;
  // Space at the start of a line would nest a node of a mind map.
  const words = (startsStatement ? text.trim() : text)
    .replace(/\p{Cc}|[\u2028\u2029]/gu, ' ')
    .replace(SIGN, (sign, joiner?: string) => joiner ?? entity(sign));
  // A flowchart takes "direction LR" for a statement wherever it is.
  return (startsStatement && KEYWORD.test(words) ? words.replace(/\w/, entity) : words).replace(
    /(?<=direction) /gi,
    entity,
  );
}

const frontMatter: Language = (text, slots) =>
  text.replace(
    /^(\s*[\w-]+:\s+)?(.*\0.*)$/gm,
    (_, key = '', scalar: string) =>
      key + JSON.stringify(plainText(scalar.trim().replace(/^(["'])(.*)\1$/, '$2'), slots)),
  );

export const mermaid: Language = (text, slots) => {
  const head = FRONT_MATTER.exec(text)?.[0] ?? '';
  return (
    frontMatter(head, slots) +
    text.slice(head.length).replace(DIRECTIVE_OR_LINE, (line) => {
      if (!line.includes(HOLE)) return line;
      if (/^\s*%%/.test(line)) return slots.fill(line, (slot) => stringEscaped(textOf(slot)));
      return slots.fill(line, (slot, offset) =>
        escaped(textOf(slot), /(^|;)[\s\0]*$/.test(line.slice(Math.max(0, offset - 200), offset))),
      );
    })
  );
};
