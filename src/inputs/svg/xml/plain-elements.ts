// Empty elements in their usual spelling make up most of a large file, and are read in a third of the parser's time.
import type { Element } from '../../../css/element.js';

const PLAIN = /[ \t\r\n]*<[a-z]+(?:[ \t\r\n]+[a-z][a-z\d-]{0,40}="[^"<&\t\r\n]*"){0,40}[ \t\r\n]*\/>/y;
/** Unlike one with no prototype at all, an object that is made from this keeps a fast layout. */
const NO_KEYS = Object.freeze(Object.create(null));

/** Hands over each plain element from `start` on, which must be between tags. Gives where they end. */
export function readPlainElements(
  text: string,
  start: number,
  visit: (name: string, attributes: Element['attributes']) => void,
): number {
  let end = start;
  for (PLAIN.lastIndex = end; PLAIN.test(text); PLAIN.lastIndex = end) {
    const close = PLAIN.lastIndex - 2;
    const open = text.indexOf('<', end) + 1;
    let at = open;
    while (text.charCodeAt(at) >= 97) at++;
    const name = text.slice(open, at);
    const attributes = Object.create(NO_KEYS);
    for (;;) {
      while (text.charCodeAt(at) <= 32) at++;
      if (at === close) break;
      const equals = text.indexOf('=', at);
      const key = text.slice(at, equals);
      // The parser is left to complain of it.
      if (attributes[key] !== undefined) return end;
      at = text.indexOf('"', equals + 2) + 1;
      attributes[key] = text.slice(equals + 2, at - 1);
    }
    visit(name, attributes);
    end = close + 2;
  }
  return end;
}
