// The languages in which every hole is filled alike.
import { HOLE, type Language, matching, textOf } from '../slots.js';

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const plainText: Language = (text, slots) => slots.fill(text, textOf);

export const restrictedTo =
  (pattern: RegExp, rule: string): Language =>
  (text, slots) =>
    slots.fill(text, (slot) => matching(slot, pattern, rule));

export const regexpEscaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/-]/g, hexEscaped);

function hexEscaped(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16)}`;
}

export const regexp: Language = (text, slots) => slots.fill(text, (slot) => regexpEscaped(textOf(slot)));

/** For a string of JSON or JavaScript, in either kind of quotes. */
export const stringEscaped = (text: string): string =>
  text.replace(/[^\w \u00a1-\u2027\u202a-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const coordinates = restrictedTo(
  /^[\d\s,.+eE-]*$/,
  'within path data or a transform, so it must be numbers. Make it the whole of its string to give more.',
);

export const geometry: Language = (text, slots) => (text.trim() === HOLE ? plainText : coordinates)(text, slots);
