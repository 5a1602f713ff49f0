// Numbers with units, and the functions of CSS's arithmetic.
import { degrees, radians } from '../../geometry/angle.js';
import { isWhole } from './grammar.js';
import type { Scope } from './scope.js';
import { isDelim, splitAt, type Value, type Values, wordOf } from './tokens.js';

export type Dimension = 'number' | 'length' | 'angle' | 'time';

/** In pixels, degrees or seconds. It is a function, since what a percentage is of is known only in layout. */
export interface Quantity {
  dimension: Dimension;
  hasPercentage: boolean;
  at(whole: number): number;
}

/** What a percentage counts as, and names that stand for numbers. */
export interface Terms {
  percentage?: Dimension;
  names?: Record<string, number>;
}

const UNITS = new Map<string, [Dimension, number]>([
  ['', ['number', 1]],
  ...Object.entries({ px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 4 / 3, pc: 16 }).map(
    ([name, size]): [string, [Dimension, number]] => [name, ['length', size]],
  ),
  ['deg', ['angle', 1]],
  ['grad', ['angle', 0.9]],
  ['rad', ['angle', degrees(1)]],
  ['turn', ['angle', 360]],
  ['s', ['time', 1]],
  ['ms', ['time', 0.001]],
]);
const CONSTANTS: Record<string, number> = {
  pi: Math.PI,
  e: Math.E,
  infinity: Infinity,
  '-infinity': -Infinity,
  nan: Number.NaN,
};

type Operation = [least: number, most: number, apply: (...args: number[]) => number, result?: Dimension];

const inverse = (apply: (...args: number[]) => number, count = 1): Operation => [
  count,
  count,
  (...args) => degrees(apply(...args)),
  'angle',
];
const rounding = (round: (value: number) => number): Operation => [
  1,
  2,
  (value, step = 1) => round(value / step) * step,
];
const OPERATIONS = new Map<string, Operation>(
  Object.entries({
    calc: [1, 1, (value) => value],
    min: [1, 100, Math.min],
    max: [1, 100, Math.max],
    clamp: [3, 3, (low, value, high) => Math.max(low, Math.min(value, high))],
    round: rounding(Math.round),
    'round nearest': rounding(Math.round),
    'round up': rounding(Math.ceil),
    'round down': rounding(Math.floor),
    'round to-zero': rounding(Math.trunc),
    mod: [2, 2, (a, b) => a - b * Math.floor(a / b)],
    rem: [2, 2, (a, b) => a % b],
    abs: [1, 1, Math.abs],
    sign: [1, 1, Math.sign, 'number'],
    hypot: [1, 100, Math.hypot],
    pow: [2, 2, Math.pow],
    sqrt: [1, 1, Math.sqrt],
    exp: [1, 1, Math.exp],
    log: [1, 2, (value, base = Math.E) => Math.log(value) / Math.log(base)],
    sin: [1, 1, Math.sin, 'number'],
    cos: [1, 1, Math.cos, 'number'],
    tan: [1, 1, Math.tan, 'number'],
    asin: inverse(Math.asin),
    acos: inverse(Math.acos),
    atan: inverse(Math.atan),
    atan2: inverse(Math.atan2, 2),
  } satisfies Record<string, Operation>),
);

const constant = (dimension: Dimension, value: number): Quantity => ({
  dimension,
  hasPercentage: false,
  at: () => value,
});

function combined(parts: Quantity[], dimension: Dimension, apply: (values: number[]) => number): Quantity {
  const at = (whole: number): number => apply(parts.map((part) => part.at(whole)));
  return parts.some(({ hasPercentage }) => hasPercentage)
    ? { dimension, hasPercentage: true, at }
    : constant(dimension, at(0));
}

function productOf(values: Values, scope: Scope, terms: Terms): Quantity | undefined {
  const factors = values.filter((_, i) => i % 2 === 0).map((value) => operandOf(value, scope, terms));
  const divides = values
    .filter((_, i) => i % 2)
    .map((value) => (isDelim(value, '/') ? true : isDelim(value, '*') ? false : undefined));
  if (values.length % 2 === 0 || !isWhole(factors) || !isWhole(divides)) return undefined;
  let { dimension } = factors[0];
  for (const [i, isDivisor] of divides.entries()) {
    const other = factors[i + 1].dimension;
    if (other === 'number') continue;
    if (dimension !== (isDivisor ? other : 'number')) return undefined;
    dimension = isDivisor ? 'number' : other;
  }
  return combined(factors, dimension, (all) => all.reduce((a, b, i) => (divides[i - 1] ? a / b : a * b)));
}

function sumOf(values: Values, scope: Scope, terms: Terms): Quantity | undefined {
  const isSign = (value: Value, i: number): boolean =>
    (isDelim(value, '+') || isDelim(value, '-')) && value.isSpaced && values[i + 1]?.isSpaced;
  const signs = values.flatMap((value, i) => (isSign(value, i) ? [i] : []));
  const parts = [-1, ...signs].map((at, i) => productOf(values.slice(at + 1, signs[i]), scope, terms));
  if (!isWhole(parts) || parts.some(({ dimension }) => dimension !== parts[0].dimension)) return undefined;
  return combined(parts, parts[0].dimension, (all) =>
    all.reduce((a, b, i) => (values[signs[i - 1]].name === '-' ? a - b : a + b)),
  );
}

function operandOf(value: Value, scope: Scope, terms: Terms): Quantity | undefined {
  if (value.type === 'block' && value.name === '(') return sumOf(value.args, scope, terms);
  return Object.hasOwn(CONSTANTS, wordOf(value))
    ? constant('number', CONSTANTS[value.name])
    : quantityOf(value, scope, terms);
}

function callOf({ name, args }: Value, scope: Scope, terms: Terms): Quantity | undefined {
  const given = splitAt(args, ',');
  const withStrategy = OPERATIONS.get(`${name} ${wordOf(args[0])}`);
  const operation = withStrategy ?? OPERATIONS.get(name.replace('-webkit-', ''));
  if (!operation) return undefined;
  const [least, most, apply, result] = operation;
  const parts = given.slice(withStrategy ? 1 : 0).map((part) => sumOf(part, scope, terms));
  if (parts.length < least || parts.length > most || !isWhole(parts)) return undefined;
  const [{ dimension }] = parts;
  if (parts.some((part) => part.dimension !== dimension)) return undefined;
  const takesRadians = dimension === 'angle' && /^(sin|cos|tan)$/.test(name);
  return combined(parts, result ?? dimension, (all) => apply(...(takesRadians ? all.map(radians) : all)));
}

export function quantityOf(value: Value | undefined, scope: Scope, terms: Terms = {}): Quantity | undefined {
  if (value?.type === 'function') return callOf(value, scope, terms);
  if (terms.names && Object.hasOwn(terms.names, wordOf(value))) return constant('number', terms.names[wordOf(value)]);
  if (value?.type !== 'number') return undefined;
  const { name, number } = value;
  if (name === '%')
    return (
      terms.percentage && { dimension: terms.percentage, hasPercentage: true, at: (whole) => (whole * number) / 100 }
    );
  const [dimension, size] = UNITS.get(name) ?? ['length', scope.unit(name)];
  return size === undefined ? undefined : constant(dimension, number * size);
}
