import type { Rgba } from '../../../base/color.js';
import { damagedModel, quote } from '../../../base/errors.js';
import { IDENTITY, type Mat4 } from '../../../geometry/3d/mat4.js';

/** Stands for an id or index that is left out. Real ones are below 2^31. */
export const UNSET = 0x7fffffff;

/** NaN for anything else. Exporters under a European locale write decimal commas, and 3MF has no other use for one. */
export function numberOf(text: string | undefined): number {
  if (!text) return Number.NaN;
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replace(',', '.')) : value;
}

/** A resource id or an index, or `fallback` if the attribute is absent or holds neither. */
export function parseIndex(text: string | undefined, fallback = UNSET): number {
  if (!text) return fallback;
  const value = Number(text);
  return value >= 0 && value < UNSET && Number.isInteger(value) ? value : fallback;
}

export function wordsOf(text = ''): string[] {
  return text.match(/\S+/g) ?? [];
}

/** `#RRGGBB` or `#RRGGBBAA`. */
export function colorOf(text = ''): Rgba | undefined {
  const digits = /^\s*#?([0-9a-f]{6}(?:[0-9a-f]{2})?)\s*$/i.exec(text)?.[1];
  if (!digits) return undefined;
  const channel = (at: number): number => Number.parseInt(digits.slice(at, at + 2) || 'ff', 16) / 255;
  return [channel(0), channel(2), channel(4), channel(6)];
}

/** 3MF's matrices act on row vectors, so their rows are our columns. */
export function transformOf(text = ''): Mat4 {
  const m = wordsOf(text).map(numberOf);
  if (m.length === 0) return IDENTITY;
  if (m.length !== 12 || !m.every(Number.isFinite)) {
    throw damagedModel(`The 3MF transform ${quote(text)} is not twelve finite numbers.`);
  }
  return [m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0, m[9], m[10], m[11], 1];
}
