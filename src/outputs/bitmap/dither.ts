// Each method replaces RGB bytes, in place, with colours of a palette.
import type { Rgb } from '../../base/color.js';
import { nearestIn } from './palette.js';

export type Dither = 'none' | 'threshold' | 'random' | 'ordered' | 'halftone' | 'floyd-steinberg';

export const lumaOf = (r: number, g: number, b: number): number => 0.299 * r + 0.587 * g + 0.114 * b;

/** Bayer's matrix, by its recurrence from [[0, 2], [3, 1]]. */
export function bayer(x: number, y: number, size: number): number {
  if (size === 1) return 0;
  const half = size / 2;
  return 4 * bayer(x % half, y % half, half) + [0, 2, 3, 1][(y < half ? 0 : 2) + (x < half ? 0 : 1)];
}

const CELLS = Array.from({ length: 64 }, (_, i) => i);
const ORDERED = CELLS.map((i) => (bayer(i & 7, i >> 3, 8) + 0.5) / 64);

/** Round dots on a screen at 45 degrees, which grow from their centres. */
const spot = (i: number): number =>
  Math.round(1e6 * Math.sin(((i & 7) + 0.5) * (Math.PI / 4)) * Math.sin(((i >> 3) + 0.5) * (Math.PI / 4)));
const BY_SPOT = CELLS.toSorted((a, b) => spot(a) - spot(b) || ORDERED[a] - ORDERED[b]);
const HALFTONE = CELLS.map((i) => (BY_SPOT.indexOf(i) + 0.5) / 64);

/** Noise that depends only on the place, so that the bytes repeat. */
function noise(x: number, y: number): number {
  let hash = Math.imul(x, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca77);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 12), 0x297a2d39);
  return (((hash ^ (hash >>> 15)) >>> 0) + 0.5) / 2 ** 32;
}

const SCREENS: Record<string, (x: number, y: number) => number> = {
  random: noise,
  ordered: (x, y) => ORDERED[(y & 7) * 8 + (x & 7)],
  halftone: (x, y) => HALFTONE[(y & 7) * 8 + (x & 7)],
};

interface Mixture {
  dark: Rgb;
  light: Rgb;
  /** Of the light one. */
  share: number;
}

/** The nearest colour, and the partner with which it mixes closest to the pixel. */
function mixtureOf(palette: readonly Rgb[], r: number, g: number, b: number): Mixture {
  const near = palette[nearestIn(palette, r, g, b)];
  const [dr, dg, db] = [r - near[0], g - near[1], b - near[2]];
  let [partner, share, best] = [near, 0, 0];
  for (const other of palette) {
    const [er, eg, eb] = [other[0] - near[0], other[1] - near[1], other[2] - near[2]];
    const length = er * er + eg * eg + eb * eb;
    const along = dr * er + dg * eg + db * eb;
    // Of two partners that mix equally well, the nearer makes less noise.
    const gain = along > 0 ? ((along * along) / length) * (1 - length * 1e-7) : 0;
    if (gain > best) [partner, share, best] = [other, along / length, gain];
  }
  return lumaOf(...partner) >= lumaOf(...near)
    ? { dark: near, light: partner, share }
    : { dark: partner, light: near, share: 1 - share };
}

function pointwise(rgb: Uint8Array, width: number, palette: readonly Rgb[], method: Dither): void {
  const screen = SCREENS[method] ?? (() => 0.5);
  const lumas = palette.map((color) => lumaOf(...color)).map((luma): Rgb => [luma, luma, luma]);
  const choose = (r: number, g: number, b: number): Mixture => {
    if (method in SCREENS) return mixtureOf(palette, r, g, b);
    const luma = lumaOf(r, g, b);
    const color = palette[method === 'threshold' ? nearestIn(lumas, luma, luma, luma) : nearestIn(palette, r, g, b)];
    return { dark: color, light: color, share: 0 };
  };
  const known = new Map<number, Mixture>();
  for (let at = 0, i = 0; at < rgb.length; at += 3, i++) {
    const key = (rgb[at] << 16) | (rgb[at + 1] << 8) | rgb[at + 2];
    let mixture = known.get(key);
    if (!mixture) {
      mixture = choose(rgb[at], rgb[at + 1], rgb[at + 2]);
      if (known.size < 1 << 16) known.set(key, mixture);
    }
    const color = mixture.share > screen(i % width, Math.floor(i / width)) ? mixture.light : mixture.dark;
    for (let k = 0; k < 3; k++) rgb[at + k] = color[k];
  }
}

/** Rows run each way in turn. A pixel that is already in the palette takes no error, so flat areas and text stay clean. */
function floydSteinberg(rgb: Uint8Array, width: number, palette: readonly Rgb[]): void {
  const exact = new Set(palette.map(([r, g, b]) => (r << 16) | (g << 8) | b));
  let [errors, below] = [new Float32Array(width * 3 + 6), new Float32Array(width * 3 + 6)];
  const wanted = new Float32Array(3);
  for (let row = 0, y = 0; row < rgb.length; row += width * 3, y++) {
    const step = y % 2 ? -3 : 3;
    for (let n = 0, x = y % 2 ? width * 3 - 3 : 0; n < width; n++, x += step) {
      const at = row + x;
      if (exact.has((rgb[at] << 16) | (rgb[at + 1] << 8) | rgb[at + 2])) continue;
      // Error that the palette cannot pay off would otherwise pile up, and smear.
      for (let k = 0; k < 3; k++) wanted[k] = Math.min(383, Math.max(-128, rgb[at + k] + errors[x + 3 + k]));
      const color = palette[nearestIn(palette, wanted[0], wanted[1], wanted[2])];
      for (let k = 0; k < 3; k++) {
        const sixteenth = (wanted[k] - color[k]) / 16;
        rgb[at + k] = color[k];
        errors[x + 3 + step + k] += sixteenth * 7;
        below[x + 3 - step + k] += sixteenth * 3;
        below[x + 3 + k] += sixteenth * 5;
        below[x + 3 + step + k] += sixteenth;
      }
    }
    [errors, below] = [below, errors.fill(0)];
  }
}

export function dither(rgb: Uint8Array, width: number, palette: readonly Rgb[], method: Dither): void {
  if (method === 'floyd-steinberg') floydSteinberg(rgb, width, palette);
  else pointwise(rgb, width, palette, method);
}
