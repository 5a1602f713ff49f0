// Generated content, counters and quotation marks.
import { commaList, isWhole, noneOr, several } from './grammar.js';
import { type Image, image } from './images.js';
import { integer } from './lengths.js';
import type { Parse, Read } from './scope.js';
import { isCall, onlyWordOf, splitAt, urlOf, type Value, type Values, wordOf } from './tokens.js';

export type ContentPart =
  | { kind: 'text'; text: string }
  | { kind: 'image'; image: Image }
  | { kind: 'attribute'; name: string }
  | { kind: 'quote'; opens: boolean; isShown: boolean }
  /** With a separator, it is all the counters of that name. */
  | { kind: 'counter'; name: string; style: string; separator: string | undefined }
  /** A counter at the element that a link leads to. The link is in an attribute, or is given. */
  | { kind: 'target'; attribute: string | undefined; url: string; name: string; style: string }
  | { kind: 'targetText'; attribute: string | undefined; url: string }
  /** A running string in a page's margin. */
  | { kind: 'string'; name: string; which: string }
  /** In `string-set`, the element's own text. */
  | { kind: 'own' };

export const string: Read<string> = (value) => (value?.type === 'string' ? value.text : undefined);

/** A name of the author's choosing. */
export const customName: Read<string> = (value) =>
  /^(|none|inherit|initial|unset|revert|default)$/.test(wordOf(value)) ? undefined : value?.text;

function linkOf([value]: Values): { attribute: string | undefined; url: string } | undefined {
  if (isCall(value, 'attr')) return { attribute: wordOf(value.args[0]), url: '' };
  const url = value?.type === 'string' ? value.text : urlOf(value);
  return url === undefined ? undefined : { attribute: undefined, url };
}

function calledPart({ name: call, args }: Value): ContentPart | undefined {
  const parts = splitAt(args, ',');
  const [name, second, third] = parts.map(([value]) => value?.text);
  const isNamed = parts.every(({ length }) => length === 1) && wordOf(args[0]);
  const styleOf = (given = 'decimal'): string => given.toLowerCase();
  const link = linkOf(parts[0]);
  if (call === 'attr' && isNamed && parts.length === 1) return { kind: 'attribute', name };
  if (call === 'counter' && isNamed && parts.length < 3 && parts[1]?.[0].type !== 'string')
    return { kind: 'counter', name, style: styleOf(second), separator: undefined };
  if (call === 'counters' && isNamed && parts[1]?.[0].type === 'string')
    return { kind: 'counter', name, style: styleOf(third), separator: second };
  if (call === 'target-counter' && link && second)
    return { kind: 'target', ...link, name: second, style: styleOf(third) };
  if (call === 'target-text' && link && (second ?? 'content') === 'content') return { kind: 'targetText', ...link };
  if (call === 'string' && isNamed) return { kind: 'string', name, which: second ?? 'first' };
  return call === 'content' && (name ?? 'text') === 'text' ? { kind: 'own' } : undefined;
}

const contentPart: Read<ContentPart> = (value, scope) => {
  if (value?.type === 'string') return { kind: 'text', text: value.text };
  const [, no, side] = /^(no-)?(open|close)-quote$/.exec(wordOf(value)) ?? [];
  if (side) return { kind: 'quote', opens: side === 'open', isShown: !no };
  const picture = image(value, scope);
  if (picture) return { kind: 'image', image: picture };
  return value?.type === 'function' ? calledPart(value) : undefined;
};

export const content: Parse<'normal' | 'none' | ContentPart[]> = (values, scope) => {
  const only = onlyWordOf(values);
  // What follows a slash is for those who cannot see it.
  return only === 'normal' || only === 'none' ? only : several(contentPart)(splitAt(values, '/')[0], scope);
};

export const stringSets = noneOr(
  commaList(([first, ...rest], scope): [string, ContentPart[]] | undefined => {
    const [name, parts] = [customName(first, scope), several(contentPart)(rest, scope)];
    return name && parts ? [name, parts] : undefined;
  }),
);

/** Names, each with a number or else the usual one. */
export const counterChanges = (usual: number): Parse<[string, number][]> =>
  noneOr((values, scope) => {
    const changes: ([string, number] | undefined)[] = [];
    for (let i = 0; i < values.length; i++) {
      const [name, amount] = [customName(values[i], scope), integer(values[i + 1], scope)];
      changes.push(name ? [name, amount ?? usual] : undefined);
      if (amount !== undefined) i++;
    }
    return changes.length && isWhole(changes) ? changes : undefined;
  });

export const quotes: Parse<'auto' | string[]> = (values, scope) =>
  onlyWordOf(values) === 'auto'
    ? 'auto'
    : values.length % 2 && onlyWordOf(values) !== 'none'
      ? undefined
      : noneOr(several(string))(values, scope);
