import type { Bitmap } from '../../../base/bitmap.js';
import type { Budget } from '../../../base/limits.js';

export const [RED, GREEN, BLUE, ALPHA] = [0, 1, 2, 3];
/** Stands for a channel, as a source. */
export const LUMINANCE = 4;

const PIXELS_SAMPLED = 4096;

/** One channel of an image. `curve` changes its values, which run from 0 to 1. */
interface ChannelSource {
  image: Bitmap;
  channel: number;
  curve: (stored: number) => number;
}

const tableOf = (curve: (stored: number) => number): Uint8ClampedArray =>
  Uint8ClampedArray.from({ length: 256 }, (_, byte) => curve(byte / 255) * 255);

/** A white image that is counted against the limits. */
export function blankImage(width: number, height: number, budget: Budget): Bitmap {
  budget.spend('imagePixels', width * height);
  budget.reserve(width * height * 4, 'a texture');
  return { width, height, pixels: new Uint8Array(width * height * 4).fill(255) };
}

/** A copy of `base` (white, without one) whose channel `to` is the source's, at the finer of their sizes. */
export function withChannel(
  base: Bitmap | undefined,
  to: number,
  { image: source, channel: from, curve }: ChannelSource,
  budget: Budget,
): Bitmap {
  const { width, height } = base && base.pixels.length >= source.pixels.length ? base : source;
  const { pixels } = blankImage(width, height, budget);
  const table = tableOf(curve);
  const nearest = (image: Bitmap, x: number, y: number): number =>
    (Math.floor((y * image.height) / height) * image.width + Math.floor((x * image.width) / width)) * 4;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (base) for (let k = 0, texel = nearest(base, x, y); k < 4; k++) pixels[at + k] = base.pixels[texel + k];
      pixels[at + to] = table[channelAt(source.pixels, nearest(source, x, y), from)];
    }
  }
  return { width, height, pixels };
}

/** A copy whose red, green and blue have each been through the curve. */
export function withCurves(
  { width, height, pixels: stored }: Bitmap,
  curve: (stored: number, channel: number) => number,
  budget: Budget,
): Bitmap {
  const { pixels } = blankImage(width, height, budget);
  const tables = [RED, GREEN, BLUE].map((channel) => tableOf((value) => curve(value, channel)));
  for (let at = 0; at < pixels.length; at++) pixels[at] = at % 4 === ALPHA ? stored[at] : tables[at % 4][stored[at]];
  return { width, height, pixels };
}

const channelAt = (pixels: Uint8Array, at: number, channel: number): number =>
  channel === LUMINANCE
    ? Math.round(0.2126 * pixels[at] + 0.7152 * pixels[at + 1] + 0.0722 * pixels[at + 2])
    : pixels[at + channel];

/** The share of a spread of pixels that passes `test`. */
function shareOf({ pixels }: Bitmap, test: (pixel: Uint8Array) => boolean): number {
  const total = pixels.length / 4;
  const samples = Math.min(total, PIXELS_SAMPLED);
  let passed = 0;
  for (let i = 0; i < samples; i++) {
    // An even stride would stay in one column of an image whose side is a power of two.
    const pixel = samples === total ? i : Math.floor(((i * Math.SQRT2) % 1) * total);
    if (test(pixels.subarray(pixel * 4, pixel * 4 + 4))) passed++;
  }
  return passed / samples;
}

/** An alpha that is zero throughout was never filled in, and one a step or two short of opaque was only rounded. */
export function hasAlpha({ pixels }: Bitmap): boolean {
  let [least, most] = [255, 0];
  for (let at = ALPHA; at < pixels.length; at += 4) {
    least = Math.min(least, pixels[at]);
    most = Math.max(most, pixels[at]);
  }
  return least < 250 && most > 0;
}

/** Leaves and fences are clear or solid nearly everywhere, and draw better cut out than blended. */
export const isCutOut = (image: Bitmap): boolean =>
  shareOf(image, (pixel) => pixel[ALPHA] > 25 && pixel[ALPHA] < 230) < 0.1;

/** Exporters put normal maps, which are mostly blue, under the statement meant for grey height maps. */
export const isNormalMap = (image: Bitmap): boolean =>
  shareOf(image, (pixel) => pixel[BLUE] > 180 && pixel[BLUE] * 2 > pixel[RED] + pixel[GREEN] + 60) > 0.3;
