// Every name that a declaration may have: the rows of the table, shorthands, logical properties and old names.
import { mapped } from '../values/grammar.js';
import { type Parse, plainScope } from '../values/scope.js';
import { isCall, isDelim, onlyWordOf, someValue, type Values } from '../values/tokens.js';
import { isInert } from './left-out.js';
import { bordersOf, forBoth, SHORTHANDS, type Shorthand } from './shorthands.js';
import type { Declaration } from './statements.js';
import { type Key, SLOTS, type Slot } from './style.js';

export interface Definition {
  slots: Slot[];
  parse: Parse<readonly unknown[]>;
  /** Those of a lower phase are computed first, since others depend on them. */
  phase: 0 | 1 | 2;
  /** A part of it that is read again in a later phase. */
  later?: Definition;
}

const OLD_NAMES = new Map(
  Object.entries({
    'word-wrap': 'overflow-wrap',
    'grid-gap': 'gap',
    'grid-row-gap': 'row-gap',
    'grid-column-gap': 'column-gap',
    'font-width': 'font-stretch',
    'page-break-before': 'break-before',
    'page-break-after': 'break-after',
    'page-break-inside': 'break-inside',
    'column-break-inside': 'break-inside',
    'inline-size': 'width',
    'block-size': 'height',
    'min-inline-size': 'min-width',
    'min-block-size': 'min-height',
    'max-inline-size': 'max-width',
    'max-block-size': 'max-height',
    'overflow-inline': 'overflow-x',
    'overflow-block': 'overflow-y',
    'xml:lang': 'lang',
    ...Object.fromEntries(
      ['margin', 'padding', 'border'].flatMap((box) =>
        Object.entries({ start: 'inline-start', end: 'inline-end', before: 'block-start', after: 'block-end' }).map(
          ([old, side]) => [`${box}-${old}`, `${box}-${side}`],
        ),
      ),
    ),
  }),
);
const FIRST = /^(direction|color-scheme|font(-size|-family|-weight|-style)?|all)$/;
const SECOND = /^(color|line-height)$/;
export const CSS_WIDE = /^(inherit|initial|unset|revert|revert-layer)$/;

export const nameOfKey = (key: string): string => key.replace(/[A-Z]/g, '-$&').toLowerCase();
const keyOf = (name: string): Key => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as Key;

function definitionsFor(isRightToLeft: boolean): Map<string, Definition> {
  const all = new Map<string, Shorthand>(
    Object.values(SLOTS).map(({ key, parse }) => [nameOfKey(key), [[key], mapped(parse, (value) => [value])]]),
  );
  for (const [name, shorthand] of Object.entries(SHORTHANDS)) all.set(name, shorthand);
  const inline = isRightToLeft ? ['right', 'left'] : ['left', 'right'];
  for (const [axis, sides] of Object.entries({ inline, block: ['top', 'bottom'] })) {
    for (const pattern of [
      'margin-*',
      'padding-*',
      'inset-*',
      'border-*',
      'border-*-width',
      'border-*-style',
      'border-*-color',
    ]) {
      const names = sides.map((side) => pattern.replace('*', side).replace('inset-', ''));
      for (const [i, end] of ['start', 'end'].entries())
        all.set(pattern.replace('*', `${axis}-${end}`), all.get(names[i]) as Shorthand);
      all.set(
        pattern.replace('*', axis),
        pattern === 'border-*' ? bordersOf(...sides.map((side) => keyOf(`-${side}`))) : forBoth(...names.map(keyOf)),
      );
    }
  }
  for (const [i, down] of ['start', 'end'].entries())
    for (const [k, across] of ['start', 'end'].entries())
      all.set(
        `border-${down}-${across}-radius`,
        all.get(`border-${i ? 'bottom' : 'top'}-${inline[k]}-radius`) as Shorthand,
      );
  all.set('all', [
    (Object.keys(SLOTS) as Key[]).filter((key) => !/^(direction|unicodeBidi|lang)$/.test(key)),
    () => undefined,
  ]);
  all.delete('medium-sizes');
  const definitions = new Map<string, Definition>(
    [...all].map(([name, [keys, parse]]) => [
      name,
      { slots: keys.map((key) => SLOTS[key]), parse, phase: FIRST.test(name) ? 0 : SECOND.test(name) ? 1 : 2 },
    ]),
  );
  // The line's height is measured against the font size that wins in the end.
  const [font, height] = ['font', 'line-height'].map((name) => definitions.get(name) as Definition);
  const at = font.slots.indexOf(SLOTS.lineHeight);
  font.later = { ...height, parse: (values, scope) => font.parse(values, scope)?.slice(at, at + 1) };
  return definitions;
}

const DEFINITIONS = [definitionsFor(false), definitionsFor(true)];

export function definitionOf(name: string, isRightToLeft = false): Definition | undefined {
  const definitions = DEFINITIONS[Number(isRightToLeft)];
  const known = definitions.get(name);
  if (known) return known;
  const plain = name.replace(/^-webkit-/, '');
  return definitions.get(OLD_NAMES.get(plain) ?? plain);
}

/** Whether it can be a custom property's value, or hold `var()`. */
export function isWellFormed(values: Values): boolean {
  const isLoose = (list: Values): boolean => list.some((value) => isDelim(value, '!') || isDelim(value, ';'));
  const isBadVariable = ({ args }: Values[number]): boolean =>
    args[0]?.type !== 'ident' ||
    !/^--./s.test(args[0].text) ||
    (args.length > 1 && !isDelim(args[1], ',')) ||
    isLoose(args);
  return (
    !isLoose(values) &&
    !someValue(values, (value) => value.type === 'bad' || (isCall(value, 'var') && isBadVariable(value)))
  );
}

const ANY_SCOPE = plainScope(false, { fontSize: 16, root: { fontSize: 16, width: 100, height: 100 } });

export function isSupported({ name, values, hasVariables }: Declaration): boolean {
  if (name.startsWith('--')) return name.length > 2 && isWellFormed(values);
  const definition = definitionOf(name);
  if (!definition) return name[0] !== '-' && isInert(name);
  return hasVariables
    ? isWellFormed(values)
    : CSS_WIDE.test(onlyWordOf(values)) || definition.parse(values, ANY_SCOPE) !== undefined;
}
