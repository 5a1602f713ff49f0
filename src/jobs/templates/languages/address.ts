// URLs: those that are only links, and those that name something to be read.
import { tryBytesOfDataUri } from '../../../base/encoding.js';
import { HOLE, type Language, matching, refusal, type Slot, textOf } from '../slots.js';
import { plainText, restrictedTo } from './plain.js';

const HAS_SCHEME = /^\s*[a-z][\w+.-]+:/i;
const DATA_URI = /^\s*data:/i;

/** The round trip replaces lone surrogates, which cannot be encoded. */
const percentEncoded = (text: string): string =>
  encodeURIComponent(Buffer.from(text).toString()).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

const component = (slot: Slot): string => (slot.form === 'url' ? textOf(slot) : percentEncoded(textOf(slot)));

export const link: Language = (text, slots) =>
  slots.fill(text, (slot, offset) => {
    const before = text.slice(0, offset).trim();
    if (!before) return textOf(slot);
    if (/^mailto:[^?]*$/i.test(before)) return component(slot).replaceAll('%40', '@');
    if (/[?#]/.test(before)) return component(slot);
    // After a host that the template names, even a dot would make another host.
    if (/\/\/[^/]*[^/.\0-]$/.test(before))
      return matching(slot, /^(\/|$)/, "right after a link's host, so it must start with a slash.");
    const path = matching(slot, /^(?!(.*\/)?\.\.(\/|$))/s, "in a link's path, so it cannot climb out of it.");
    return slot.form === 'url' ? path : path.split('/').map(percentEncoded).join('/');
  });

export const partOfName = (slot: Slot): string => {
  if (/[/\\]|^\.*$/.test(textOf(slot))) throw refusal(slot, "Is part of a file's name, so it cannot name a folder.");
  return textOf(slot);
};

const mediaType = restrictedTo(/^[\w.+/-]*$/, 'in the type of a data: URI, so it must be a media type.');

const dataUri: Language = (text, slots) => {
  const [, head, payload] = /^([^,]*,?)(.*)$/s.exec(text) as RegExpExecArray;
  const start = mediaType(head, slots);
  if (!payload.includes(HOLE)) return start + payload;
  if (payload === HOLE) return start + plainText(payload, slots);
  if (/;base64,$/i.test(start))
    throw refusal(slots.next(), 'Cannot be a part of base64. Give all of it, or write the data: URI as text.');
  const file = Buffer.from(tryBytesOfDataUri(`data:,${payload.replaceAll('%00', '%20')}`) as Uint8Array).toString();
  return start + percentEncoded(slots.embedded(file, slots));
};

const NAMES_A_FILE = 'cannot name a file. Make it a part of a name, as in "images/{{name}}.png"';

/** `whole` is what a value may be when it is all of the address. */
const resource =
  (whole: RegExp, rule: string): Language =>
  (text, slots) => {
    if (text.trim() === HOLE) return matching(slots.next(), whole, rule);
    if (DATA_URI.test(text)) return dataUri(text, slots);
    if (/^\s*https?:\/\//i.test(text)) return link(text, slots);
    const [path] = text.split(/[?#]/, 1);
    return slots.fill(text, (slot, offset) => {
      if (offset > path.length) return component(slot);
      if (!/\.\w+\s*$/.test(path) || HAS_SCHEME.test(path)) throw refusal(slot, `A value ${NAMES_A_FILE}.`);
      return percentEncoded(partOfName(slot));
    });
  };

export const imageAddress = resource(
  /^(data:|https?:\/\/|#|$)/i,
  `for a whole address, and a value ${NAMES_A_FILE}, or give a data: URI.`,
);

/** Of what becomes a part of the document, such as a style sheet. */
export const partAddress = resource(/^(#|$)/, `for a whole address, and a value ${NAMES_A_FILE}.`);
