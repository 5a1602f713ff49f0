// Numbers, lengths, angles and transforms in attributes that are not properties.
import type { Style } from '../../css/cascade/style.js';
import { one, several } from '../../css/values/grammar.js';
import { angle, fraction, type Length, length, resolved } from '../../css/values/lengths.js';
import { CENTER } from '../../css/values/positions.js';
import { type Parse, plainScope, type Size, type UnitBasis } from '../../css/values/scope.js';
import { parseValues } from '../../css/values/tokens.js';
import { matrixOf, transformList } from '../../css/values/transforms.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';

const LARGEST = 1e15;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;

const parsed = <T>(parse: Parse<T>, text: string, basis?: UnitBasis): T | undefined =>
  parse(parseValues(text.trim()), plainScope(true, basis));

export function numberIn(text: string | undefined): number | undefined {
  const value = Number(text);
  return Math.abs(value) <= LARGEST && (value !== 0 || text?.trim()) ? value : undefined;
}

/** As far as the list is one of numbers. */
export function leadingNumbers(text = ''): number[] {
  const end = text.search(/[^\d\s,.eE+-]/);
  const numbers = ((end < 0 ? text : text.slice(0, end)).match(NUMBER) ?? []).map(Number);
  const bad = numbers.findIndex((value) => !(Math.abs(value) <= LARGEST));
  return bad < 0 ? numbers : numbers.slice(0, bad);
}

/** Empty unless all of it is numbers. */
export const numbersIn = (text = ''): number[] => (/[^\d\s,.eE+-]/.test(text) ? [] : leadingNumbers(text));

/** A number, or a percentage of 1. */
export const fractionIn = (text = ''): number | undefined => numberIn(text) ?? parsed(one(fraction), text);

export const degreesIn = (text: string): number | undefined => parsed(one(angle), text);

export const diagonalOf = ({ width, height }: Size): number => Math.hypot(width, height) / Math.SQRT2;

export const parseLength = (text: string | undefined, basis: UnitBasis): Length | undefined =>
  numberIn(text) ?? (text ? parsed(one(length), text, basis) : undefined);

/** Undefined unless each is a length. */
export const parseLengths = (text: string, basis: UnitBasis): Length[] | undefined =>
  text.trim() ? parsed(several(length), text.replaceAll(',', ' '), basis) : [];

export function lengthOf(given: string | Length | undefined, basis: UnitBasis, whole: number): number | undefined {
  const own = typeof given === 'string' ? parseLength(given, basis) : given;
  return own === undefined ? undefined : resolved(own, whole);
}

export const hasTransform = (style: Style): boolean =>
  !style.isPlain && style.transform.length + style.translate.length + style.rotate.length + style.scale.length > 0;

/** About the style's origin, in the box that percentages refer to. `attribute` stands in for the style's own, and an invalid one is none. */
export function transformOf(style: Style, box: Box, attribute?: string, isRoot = false): Affine {
  const steps =
    attribute === undefined
      ? [...style.translate, ...style.rotate, ...style.scale, ...style.transform]
      : (parsed(transformList, attribute, style) ?? []);
  return matrixOf(steps, style.transformOrigin !== 'usual' ? style.transformOrigin : isRoot ? CENTER : [0, 0], box);
}
