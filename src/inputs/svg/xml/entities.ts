// The entities that a DOCTYPE declares. They may hold markup, so they are expanded before the text is parsed.
import type { Context } from '../../../base/context.js';
import { malformed, quote } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import { warnOfReference } from '../left-out.js';

const DECLARATION = /<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|(?:SYSTEM|PUBLIC)\b)/g;
/** References do not count within the first two. */
const REFERENCE = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&([^\s#&;<]+);/gs;
const MOST_ADDED = 2 ** 24;

export function expandEntities(text: string, context: Context): string {
  const first = text.indexOf('<!ENTITY');
  const length = first < 0 || text.lastIndexOf('<!DOCTYPE', first) < 0 ? -1 : text.slice(first).search(/\]\s*>/);
  if (length < 0) return text;
  const declared = new Map<string, string | undefined>();
  for (const [, name, double, single] of text.slice(first, first + length).matchAll(DECLARATION))
    if (!declared.has(name)) declared.set(name, double ?? single);
  const expanded = new Map<string, string>();
  let added = 0;
  const valueFor = (name: string, open: string[]): string => {
    if (open.includes(name)) throw malformed(`The XML entity ${quote(name)} refers to itself.`);
    context.budget.check('depth', open.length);
    const value = declared.get(name);
    if (value === undefined) warnOfReference(context);
    // Its quotation marks must not end the attribute that it is used in.
    const safe = value?.includes('<') ? value : (value ?? '').replaceAll('"', '&quot;').replaceAll("'", '&apos;');
    return expand(safe, [...open, name]);
  };
  const expand = (part: string, open: string[]): string =>
    part.replace(REFERENCE, (typed, name?: string) => {
      if (!name || !declared.has(name)) return typed;
      const value = expanded.get(name) ?? valueFor(name, open);
      expanded.set(name, value);
      added += value.length + 1;
      if (added > MOST_ADDED) throw overFixedLimit('characters from XML entities', added, MOST_ADDED);
      return value;
    });
  return text.slice(0, first + length) + expand(text.slice(first + length), []);
}
