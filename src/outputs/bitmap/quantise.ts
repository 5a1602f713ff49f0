import type { Rgb, Rgba } from '../../base/color.js';
import type { RawImage } from '../../render/framebuffer.js';
import { type Dither, dither, lumaOf } from './dither.js';
import { choosePalette } from './palette.js';

export const BLACK_AND_WHITE: Rgba[] = [
  [0, 0, 0, 1],
  [1, 1, 1, 1],
];

/** The least alpha that is rounded up to opaque. */
const HALF = 128;

/** Whether there is an entry for transparency. */
export const allowsTransparency = (colors: number | Rgba[]): boolean =>
  typeof colors === 'number' || colors.some((color) => color[3] === 0);

function paletteOf(colors: number | Rgba[], rgb: Uint8Array, reserved: number): Rgb[] {
  if (typeof colors === 'number') return choosePalette(rgb, colors - reserved);
  const byte = (value: number): number => Math.round(value * 255);
  return colors.filter((color) => color[3] > 0).map(([r, g, b]): Rgb => [byte(r), byte(g), byte(b)]);
}

function reduce(rgb: Uint8Array, width: number, palette: Rgb[], method: Dither): void {
  if (palette.every(([r, g, b]) => r === g && g === b)) {
    for (let at = 0; at < rgb.length; at += 3)
      rgb[at] = rgb[at + 1] = rgb[at + 2] = lumaOf(rgb[at], rgb[at + 1], rgb[at + 2]) + 0.5;
  }
  dither(rgb, width, palette, method);
}

/** Only the pixels that will show have a say in the palette. */
function reduceWithAlpha({ width, height, data }: RawImage, colors: number | Rgba[], method: Dither): void {
  const rgb = new Uint8Array(width * height * 3);
  let shown = 0;
  for (let at = 0; at < data.length; at += 4)
    if (data[at + 3] >= HALF) for (let k = 0; k < 3; k++) rgb[shown++] = data[at + k];
  if (!shown) {
    data.fill(0);
    return;
  }
  const palette = paletteOf(colors, rgb.subarray(0, shown), shown < rgb.length ? 1 : 0);
  // The others stand in as a colour of the palette, which spreads no error to its neighbours.
  for (let from = 0, to = 0; from < data.length; from += 4, to += 3)
    for (let k = 0; k < 3; k++) rgb[to + k] = data[from + 3] >= HALF ? data[from + k] : palette[0][k];
  reduce(rgb, width, palette, method);
  for (let from = 0, to = 0; to < data.length; from += 3, to += 4) {
    const isShown = data[to + 3] >= HALF;
    for (let k = 0; k < 3; k++) data[to + k] = isShown ? rgb[from + k] : 0;
    data[to + 3] = isShown ? 255 : 0;
  }
}

/**
 * Reduces an image to a palette, or to a number of colours that are chosen for it, by overwriting its pixels.
 * Transparency takes one entry, and is all or nothing; an image whose palette has none must be opaque already.
 */
export function quantise(image: RawImage, colors: number | Rgba[], method: Dither): void {
  if (image.channels === 4) reduceWithAlpha(image, colors, method);
  else reduce(image.data, image.width, paletteOf(colors, image.data, 0), method);
}
