// Shadows, and the functions of `filter`.
import type { Rgba } from '../../base/color.js';
import { hueRotation, linearMatrix, saturation, sepia } from '../../render/2d/filters/color-matrices.js';
import { dropShadow, type Primitive, SOURCE } from '../../render/2d/filters/filter.js';
import { type Color, color } from './colors.js';
import { anyOrder, commaList, keyword, noneOr, one, several } from './grammar.js';
import { angle, fraction, pixelExtent, pixels } from './lengths.js';
import type { Parse, Read } from './scope.js';
import { urlOf } from './tokens.js';

export interface Shadow {
  dx: number;
  dy: number;
  blur: number;
  spread: number;
  color: Color;
  isInset: boolean;
}

export type FilterFunction =
  | { kind: 'url'; url: string }
  | { kind: 'blur'; sigma: number }
  | { kind: 'shadow'; shadow: Shadow }
  | { kind: 'matrix'; values: number[] };

const shadowParts = anyOrder(several(pixels, 4), one(color), keyword('inset'));

const shadow =
  (isOfBox: boolean): Parse<Shadow> =>
  (values, scope) => {
    const [lengths = [], own = 'currentcolor', inset] = shadowParts(values, scope) ?? [];
    const [dx, dy, blur = 0, spread = 0] = lengths;
    if (lengths.length < 2 || blur < 0 || (!isOfBox && (inset || lengths.length > 3))) return undefined;
    return { dx, dy, blur, spread, color: own, isInset: Boolean(inset) };
  };

export const boxShadows = noneOr(commaList(shadow(true)));
export const textShadows = noneOr(commaList(shadow(false)));

const MATRICES = new Map<string, (amount: number) => number[]>([
  ['brightness', (amount) => linearMatrix(amount, 0)],
  ['contrast', (amount) => linearMatrix(amount, (1 - amount) / 2)],
  ['grayscale', (amount) => saturation(1 - Math.min(1, amount))],
  ['invert', (amount) => linearMatrix(1 - 2 * Math.min(1, amount), Math.min(1, amount))],
  ['opacity', (amount) => linearMatrix(1, 0, Math.min(1, amount))],
  ['saturate', saturation],
  ['sepia', (amount) => sepia(Math.min(1, amount))],
]);

export const FILTER_FUNCTIONS = ['blur', 'drop-shadow', 'hue-rotate', ...MATRICES.keys()];

export const filterFunction: Read<FilterFunction> = (value, scope) => {
  const url = urlOf(value);
  if (url !== undefined) return { kind: 'url', url };
  if (value?.type !== 'function') return undefined;
  const { name, args } = value;
  if (name === 'drop-shadow') {
    const own = shadow(false)(args, scope);
    return own && { kind: 'shadow', shadow: own };
  }
  const [read, usual] = name === 'blur' ? [pixelExtent, 0] : name === 'hue-rotate' ? [angle, 0] : [fraction, 1];
  const amount = args.length ? one(read)(args, read === angle ? { ...scope, takesBareNumbers: false } : scope) : usual;
  if (amount === undefined) return undefined;
  if (name === 'blur') return { kind: 'blur', sigma: amount };
  const values = name === 'hue-rotate' ? hueRotation(amount) : amount < 0 ? undefined : MATRICES.get(name)?.(amount);
  return values && { kind: 'matrix', values };
};

export const filters = noneOr(several(filterFunction));

/** Each acts on the result of the one before. A reference to an SVG filter gives none. */
export function primitivesOf(functions: readonly FilterFunction[], currentColor: Rgba): Primitive[] {
  const primitives: Primitive[] = [];
  for (const each of functions) {
    const common = { inputs: [primitives.length + SOURCE], isLinear: false };
    if (each.kind === 'blur') primitives.push({ kind: 'blur', x: each.sigma, y: each.sigma, ...common });
    else if (each.kind === 'matrix') primitives.push({ kind: 'colorMatrix', values: each.values, ...common });
    else if (each.kind === 'shadow') {
      const { dx, dy, blur, color: own } = each.shadow;
      const cast = { dx, dy, x: blur, y: blur, color: own === 'currentcolor' ? currentColor : own };
      primitives.push(...dropShadow(common.inputs[0], primitives.length, cast, false));
    }
  }
  return primitives;
}
