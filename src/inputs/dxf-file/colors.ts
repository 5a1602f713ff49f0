import type { Rgb } from '../../base/color.js';
import type { DxfRecord } from './record.js';

/** Colour 7 is black on a light background and white on a dark one. */
export type DxfColor = Rgb | 'foreground';

export const [BY_BLOCK, BY_LAYER] = [0, 256];
const FIRST_TEN = [0, 0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0, 0x808080, 0xc0c0c0];
const GREYS = [0x333333, 0x5b5b5b, 0x848484, 0xadadad, 0xd6d6d6, 0xffffff];
const BRIGHTNESSES = [1, 0.65, 0.5, 0.3, 0.15];

export const trueColor = (value: number): Rgb => [
  ((value >> 16) & 255) / 255,
  ((value >> 8) & 255) / 255,
  (value & 255) / 255,
];

/** From 10 to 249 there are 24 hues, each in five brightnesses, pure and pale. */
const PALETTE = Array.from({ length: 256 }, (_, index): DxfColor => {
  if (index === 0 || index === 7) return 'foreground';
  if (index < 10 || index >= 250) return trueColor(FIRST_TEN[index] ?? GREYS[index - 250]);
  const [hue, brightness] = [(Math.floor(index / 10) - 1) / 4, BRIGHTNESSES[(index % 10) >> 1]];
  const channel = (phase: number): number => {
    const sector = (phase + hue) % 6;
    return brightness * (1 - (index % 2 ? 0.5 : 1) * Math.max(0, Math.min(sector, 4 - sector, 1)));
  };
  return [channel(5), channel(3), channel(1)];
});

export const indexedColor = (index: number): DxfColor => PALETTE[Math.abs(index)] ?? 'foreground';

/** The colour of a layer, or one that a record gives under other codes. */
export const colorOf = (record: DxfRecord, indexCode = 62, trueCode = 420): DxfColor =>
  record.has(trueCode) ? trueColor(record.number(trueCode)) : indexedColor(record.number(indexCode, 7));

/** Newer objects pack a colour's kind and its value into one number. Undefined if it is inherited. */
export function packedColor(value: number): DxfColor | undefined {
  const kind = value >>> 24;
  if (kind === 0xc2) return trueColor(value);
  return kind === 0xc3 && value & 255 ? indexedColor(value & 255) : undefined;
}
