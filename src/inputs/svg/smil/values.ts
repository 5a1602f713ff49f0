// The values of animated attributes, and sums of them.
import { tryParseColor } from '../../../base/color.js';

export interface Value {
  /** As it was typed, if it was. */
  text?: string;
  /** Empty if it can only be replaced. A colour has four. */
  numbers: number[];
  /** What stands around the numbers: units, and the commands of a path. Undefined for a colour. */
  gaps?: string[];
}

const NUMBER = /([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)/i;
const COLORS = /^(fill|stroke|(stop-|flood-|lighting-)?color)$/;
const NAMES = /^(class|href|in2?|result|font-family)$/;

export function valueIn(typed: string, attribute: string): Value {
  const text = typed.trim();
  if (COLORS.test(attribute)) return { text, numbers: [...(tryParseColor(text) ?? [])] };
  const parts = text.split(NUMBER);
  const gaps = parts.filter((_, i) => i % 2 === 0).map((gap) => gap.replace(/[\s,]|px/g, ''));
  const isNumeric = attribute === 'd' || (!NAMES.test(attribute) && !gaps[0] && gaps.every((gap) => gap.length < 5));
  return { text, numbers: isNumeric ? parts.filter((_, i) => i % 2).map(Number) : [], gaps };
}

export function textOf({ text, numbers, gaps }: Value): string {
  if (text !== undefined) return text;
  if (gaps)
    return (
      numbers
        .map((number, i) => `${gaps[i]} ${number}`)
        .join('')
        .trim() + gaps[numbers.length]
    );
  const [r, g, b, a] = numbers.map((channel) => Math.min(1, Math.max(0, channel)));
  return `rgba(${[r, g, b].map((channel) => Math.round(channel * 255))},${a.toFixed(4)})`;
}

export const zeroLike = ({ numbers, gaps }: Value): Value => ({ numbers: numbers.map(() => 0), gaps });

/** `a` times `p` and `b` times `q`. Undefined unless they have the same form, though a zero may have any unit. */
export function weightedSum(a: Value, p: number, b: Value, q: number): Value | undefined {
  if (!a.numbers.length || a.numbers.length !== b.numbers.length) return undefined;
  const isZero = ({ numbers }: Value): boolean => numbers.every((number) => !number);
  const isAlike = isZero(a) || isZero(b) || (a.gaps ?? []).every((gap, i) => gap === b.gaps?.[i]);
  if (!isAlike) return undefined;
  return { numbers: a.numbers.map((number, i) => number * p + b.numbers[i] * q), gaps: isZero(a) ? b.gaps : a.gaps };
}

export const distanceBetween = (a: Value, b: Value): number =>
  Math.sqrt(a.numbers.reduce((sum, number, i) => sum + (number - b.numbers[i]) ** 2, 0));
