// What a value may depend on besides its own text.
import { BLACK, type Rgba } from '../../base/color.js';
import type { Value, Values } from './tokens.js';

/** All but the flag are functions, so that the cascade can see whether a result may be kept for other elements. */
export interface Scope {
  /** Numbers stand for pixels and degrees, as in SVG and in typed requests. */
  takesBareNumbers: boolean;
  /** The pixels in a relative unit such as `em`, or undefined if there is no such unit. */
  unit(name: string): number | undefined;
  currentColor(): Rgba;
  isDark(): boolean;
  parentFont(): { fontSize: number; fontWeight: number; fontStretch: number; mediumSizes: number };
}

/** Each gives undefined for what is invalid. */
export type Parse<T> = (values: Values, scope: Scope) => T | undefined;
export type Read<T> = (value: Value | undefined, scope: Scope) => T | undefined;

export interface Size {
  width: number;
  height: number;
}

/** What a browser gives an image that has no size. */
export const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** What relative units are measured against. */
export interface UnitBasis {
  fontSize: number;
  root: Size & { fontSize: number };
}

/** Where no font is at hand, `ex` and `ch` are half an em, as CSS allows. */
export function pixelsInUnit(name: string, { fontSize, root }: UnitBasis): number | undefined {
  if (name === 'em' || name === 'ic') return fontSize;
  if (name === 'rem') return root.fontSize;
  if (name === 'ex' || name === 'ch') return fontSize / 2;
  const axis = /^(?:[sld]?v|cq)(w|h|i|b|min|max)$/.exec(name)?.[1];
  if (axis === 'min' || axis === 'max') return Math[axis](root.width, root.height) / 100;
  return axis ? (axis === 'w' || axis === 'i' ? root.width : root.height) / 100 : undefined;
}

/** For a value that belongs to no element. Without a basis there are no relative units. */
export function plainScope(takesBareNumbers: boolean, basis?: UnitBasis, color: Rgba = BLACK): Scope {
  return {
    takesBareNumbers,
    unit: (name) => basis && pixelsInUnit(name, basis),
    currentColor: () => color,
    isDark: () => false,
    parentFont: () => ({ fontSize: basis?.fontSize ?? 16, fontWeight: 400, fontStretch: 5, mediumSizes: 1 }),
  };
}
