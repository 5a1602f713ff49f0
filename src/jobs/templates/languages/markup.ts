// HTML and XML. A value is text, or a part of one attribute's value in that attribute's own language.
import { HOLE, type Language, matching, refusal, type Slots, textOf } from '../slots.js';
import { imageAddress, link, partAddress } from './address.js';
import { css, presentation } from './css.js';
import { geometry, restrictedTo } from './plain.js';

const COMMENT = /<!--(?:-?>|.*?(?:--!?>|$))/sy;
const CDATA = /<!\[CDATA\[.*?(?:\]\]>|$)/sy;
const DECLARATION = /<[!?](?:[^>[]|\[[^\]]*\]?)*>?/y;
const TAG = /<\/?[a-z_\0](?:=[ \t\r\n\f]*(?:"[^"]*"?|'[^']*'?|[^ \t\r\n\f>]*)|[^>=]+)*>?/iy;
const TEXT = /.[^<]*/sy;
const ATTRIBUTE = /([^ \t\r\n\f/>=]+)(?:[ \t\r\n\f]*=[ \t\r\n\f]*("[^"]*"?|'[^']*'?|(?:(?!\/>$)[^ \t\r\n\f>])*))?/g;

const ADDRESSES = /^(href|src|srcset|poster|data|background|base)$/;
const IMAGES = /^(img|image|feimage|source|video|input|body|table|td|th)$/;
const PAINTS = /^(fill|stroke|filter|mask|clip-path|marker(-\w+)?|cursor|to|from|values)$/;
const GEOMETRY = /^(d|points|(gradient|pattern)?transform)$/;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** XML cannot hold these at all, even escaped. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export const markupEscaped = (text: string): string =>
  text.replace(UNWRITABLE, '\ufffd').replace(/[&<>"'{]/g, (character) => `&#${character.charCodeAt(0)};`);

const unescaped = (text: string): string =>
  text.replace(/&(?:#(\d{1,5}|x[\da-f]{1,4})|(amp|lt|gt|quot|apos));/gi, (_, code?: string, name = '') =>
    code ? String.fromCharCode(Number(`0${code}`) || 0xfffd) : ENTITIES[name.toLowerCase()],
  );

const characters: Language = (text, slots) => slots.fill(text, (slot) => markupEscaped(textOf(slot)));
const dropped: Language = (text, slots) => slots.fill(text, () => ' ');
const section: Language = (text, slots) => slots.fill(text, (slot) => `]]>${markupEscaped(textOf(slot))}<![CDATA[`);
const nowhere: Language = (_, slots) => {
  throw refusal(
    slots.next(),
    "A value cannot stand in the name of a tag or an attribute, or be a document. Use a condition, or an attribute's value.",
  );
};
const oneImage: Language = (text, slots) =>
  text.trim() === HOLE
    ? matching(slots.next(), /^(data:\S*[^\s,])?$/i, 'for a srcset, so it must be one data: URI.')
    : text.replace(/\S+/g, (part) => part.replace(/.*[^,]/, (address) => imageAddress(address, slots)));
const encoding = restrictedTo(/^[\w.-]*$/, 'in a declaration, so it must be one word.');

/** Tailwind reads what is in brackets as CSS. */
const classNames: Language = (text, slots) =>
  text.replace(/\[[^\]]*\]?|\0/g, (part) =>
    part === HOLE ? textOf(slots.next()).replace(/[[\]()]/g, '-') : presentation(part, slots),
  );

function languageOf(element: string, attribute: string): Language | undefined {
  if (attribute === 'srcdoc') return nowhere;
  if (attribute === 'style') return css;
  if (attribute === 'class' || attribute === 'tw') return classNames;
  if (attribute === 'srcset') return oneImage;
  if (attribute === 'href' && /^(a|area)$/.test(element)) return link;
  if (ADDRESSES.test(attribute)) return IMAGES.test(element) ? imageAddress : partAddress;
  if (PAINTS.test(attribute)) return presentation;
  if (attribute.startsWith('on')) return dropped;
  return GEOMETRY.test(attribute) ? geometry : undefined;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();

function tag(token: string, element: string, slots: Slots): string {
  return token.replace(ATTRIBUTE, (whole, name: string, value = '') => {
    if (name.includes(HOLE)) return nowhere(name, slots);
    if (!value.includes(HOLE)) return whole;
    const inner = /^["']/.test(value) ? value.slice(1, value.endsWith(value[0]) ? -1 : undefined) : value;
    const language = languageOf(element, localName(name));
    const filled = language
      ? markupEscaped(language(unescaped(inner), slots))
      : characters(inner.replaceAll('"', '&#34;'), slots);
    return `${name}="${filled}"`;
  });
}

/** The elements whose content is no markup. Scripts are never run. */
const CONTENTS = new Map([
  ['style', css],
  ['script', dropped],
  ['textarea', characters],
  ['title', characters],
]);

export const markup: Language = (text, slots) => {
  const parts: string[] = [];
  let at = 0;
  const take = (form: RegExp): string | undefined => {
    form.lastIndex = at;
    const token = form.exec(text)?.[0];
    at += token?.length ?? 0;
    return token;
  };
  const read = (form: RegExp, language: Language): boolean => {
    const token = take(form);
    if (token) parts.push(token.includes(HOLE) ? language(token, slots) : token);
    return Boolean(token);
  };
  while (at < text.length) {
    const token = take(TAG);
    if (!token) {
      if (!(read(COMMENT, dropped) || read(CDATA, section) || read(DECLARATION, encoding))) read(TEXT, characters);
      continue;
    }
    const name = /^<([\w:-]*)/.exec(token)?.[1] ?? '';
    parts.push(token.includes(HOLE) ? tag(token, localName(name), slots) : token);
    const content = CONTENTS.get(localName(name));
    if (content && !token.endsWith('/>')) read(new RegExp(`.*?(?=</${name}|$)`, 'isy'), content);
  }
  return parts.join('');
};
