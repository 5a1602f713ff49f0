import type { Rgb, Rgba } from '../base/color.js';
import type { RawImage } from '../raster/framebuffer.js';
import { type Dither, dither, lumaOf } from './dither.js';
import { choosePalette } from './palette.js';

export const BLACK_AND_WHITE: Rgba[] = [
  [0, 0, 0, 1],
  [1, 1, 1, 1],
];

export function onWhite({ width, height, channels, data }: RawImage): RawImage {
  if (channels === 3) return { width, height, channels, data };
  const rgb = new Uint8Array(width * height * 3);
  for (let from = 0, to = 0; from < data.length; from += 4, to += 3) {
    const alpha = data[from + 3] / 255;
    for (let k = 0; k < 3; k++) rgb[to + k] = 255.5 + (data[from + k] - 255) * alpha;
  }
  return { width, height, channels: 3, data: rgb };
}

/** Whether much of the picture is partly transparent, beyond the rims of opaque shapes: shadows, glass, thin lines. */
export function needsPartialAlpha({ width, channels, data }: RawImage): boolean {
  if (channels === 3) return false;
  let [shown, partial] = [0, 0];
  const isSolid = (at: number): boolean => data[at] > 230;
  for (let at = 3; at < data.length; at += 4) {
    if (data[at] < 16) continue;
    shown++;
    if (!isSolid(at) && !isSolid(at - 4) && !isSolid(at + 4) && !isSolid(at - width * 4) && !isSolid(at + width * 4))
      partial++;
  }
  return partial > shown * 0.1;
}

/**
 * Reduces an image to a palette, or to a number of colours that are chosen for it. Where transparency is kept it takes
 * one entry, and is all or nothing.
 */
export function quantise(
  image: RawImage,
  colors: number | Rgba[],
  method: Dither,
  mayBeTransparent: boolean,
): RawImage {
  const { data: rgb, width, height } = onWhite(image);
  const given = typeof colors === 'number' ? undefined : colors;
  const keepsAlpha = mayBeTransparent && image.channels === 4 && (!given || given.some((color) => color[3] === 0));
  const byte = (value: number): number => Math.round(value * 255);
  const palette =
    given?.filter((color) => color[3] > 0).map(([r, g, b]): Rgb => [byte(r), byte(g), byte(b)]) ??
    choosePalette(rgb, Number(colors) - Number(keepsAlpha));
  if (palette.every(([r, g, b]) => r === g && g === b)) {
    for (let at = 0; at < rgb.length; at += 3)
      rgb[at] = rgb[at + 1] = rgb[at + 2] = lumaOf(rgb[at], rgb[at + 1], rgb[at + 2]) + 0.5;
  }
  dither(rgb, width, palette, method);
  if (!keepsAlpha) return { width, height, channels: 3, data: rgb };
  const { data } = image;
  for (let from = 0, to = 0; to < data.length; from += 3, to += 4) {
    const isShown = data[to + 3] >= 128;
    for (let k = 0; k < 3; k++) data[to + k] = isShown ? rgb[from + k] : 0;
    data[to + 3] = isShown ? 255 : 0;
  }
  return image;
}
