// Small parsers, and the ways in which CSS's grammars join them.
import type { Parse, Read } from './scope.js';
import { onlyWordOf, splitAt, wordOf } from './tokens.js';

export type Sides<T = number> = readonly [top: T, right: T, bottom: T, left: T];

export const isWhole = <T>(list: (T | undefined)[]): list is T[] => !list.includes(undefined);

export const one =
  <T>(read: Read<T>): Parse<T> =>
  (values, scope) =>
    values.length === 1 ? read(values[0], scope) : undefined;

export const word =
  <const T extends string>(...words: T[]): Read<T> =>
  (value) =>
    words.find((each) => each === wordOf(value));

export const keyword = <const T extends string>(...words: T[]): Parse<T> => one(word(...words));

/** Keywords, each with what it stands for. A key may be several words. */
export function meaning<const T>(table: Record<string, T>): Parse<T> {
  const known = new Map(Object.entries(table));
  return (values) => known.get(values.map((value) => wordOf(value) || '?').join(' '));
}

/** Whether it is one of the words that turn something on, or one of those that turn it off. */
export function flag(on: string, off: string): Parse<boolean> {
  const [yes, no] = [on.split(' '), off.split(' ')];
  return (values) => (yes.includes(onlyWordOf(values)) ? true : no.includes(onlyWordOf(values)) ? false : undefined);
}

export const either =
  <A, B>(first: Parse<A>, second: Parse<B>): Parse<A | B> =>
  (values, scope) =>
    first(values, scope) ?? second(values, scope);

export const or =
  <A, B>(first: Read<A>, second: Read<B>): Read<A | B> =>
  (value, scope) =>
    first(value, scope) ?? second(value, scope);

/** With spaces between. */
export const several =
  <T>(read: Read<T>, most = Infinity): Parse<T[]> =>
  (values, scope) => {
    const list = values.length && values.length <= most ? values.map((value) => read(value, scope)) : [undefined];
    return isWhole(list) ? list : undefined;
  };

export const commaList =
  <T>(parse: Parse<T>): Parse<T[]> =>
  (values, scope) => {
    const list = splitAt(values, ',').map((part) => parse(part, scope));
    return isWhole(list) ? list : undefined;
  };

export const noneOr =
  <T>(parse: Parse<T[]>): Parse<T[]> =>
  (values, scope) =>
    onlyWordOf(values) === 'none' ? [] : parse(values, scope);

export const mapped =
  <A, B>(parse: Parse<A>, change: (value: A) => B | undefined): Parse<B> =>
  (values, scope) => {
    const value = parse(values, scope);
    return value === undefined ? undefined : change(value);
  };

export const fourSides = <T>(read: Read<T>): Parse<Sides<T>> =>
  mapped(several(read, 4), ([top, right = top, bottom = top, left = right]) => [top, right, bottom, left]);

export const pair = <T>(read: Read<T>): Parse<readonly [T, T]> => mapped(several(read, 2), ([a, b = a]) => [a, b]);

const LONGEST_PART = 7;

/** CSS's `||`: each part at most once, in any order. A part that is not given is undefined in the result. */
export function anyOrder<T extends unknown[]>(...parts: { [K in keyof T]: Parse<T[K]> }): Parse<Partial<T>> {
  return (values, scope) => {
    const found: unknown[] = parts.map(() => undefined);
    const take = (at: number): number => {
      for (const [i, parse] of parts.entries()) {
        for (let end = Math.min(values.length, at + LONGEST_PART); end > at && found[i] === undefined; end--) {
          found[i] = parse(values.slice(at, end), scope);
          if (found[i] !== undefined) return end;
        }
      }
      return Infinity;
    };
    let at = 0;
    while (at < values.length) at = take(at);
    return at && at === values.length ? (found as Partial<T>) : undefined;
  };
}
