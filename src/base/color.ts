import { createRequire } from 'node:module';
import type * as Culori from 'culori';
import { invalid, quote } from './errors.js';
import { didYouMean } from './suggest.js';

/** Red, green, blue and straight alpha, each from 0 to 1. sRGB unless a name says linear. */
export type Rgba = readonly [number, number, number, number];
export type Rgb = readonly [number, number, number];

export const TRANSPARENT: Rgba = [0, 0, 0, 0];
export const BLACK: Rgba = [0, 0, 0, 1];
export const WHITE: Rgba = [1, 1, 1, 1];

// The one-file build loads several times faster than the module tree.
export const culori: typeof Culori = createRequire(import.meta.url)('culori/require');

const PLAIN_RGBA = /^rgba?\(\d{1,3}, ?\d{1,3}, ?\d{1,3}(?:, ?(?:\d?\.\d{1,12}|\d))?\)$/;
const HEX = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const HSV = /^hs[vb]a?\(\s*(-?[\d.]+)(?:deg)?[\s,]+([\d.]+)%?[\s,]+([\d.]+)%?\s*(?:[,/]\s*([\d.]+%?)\s*)?\)$/;
const unit = (value = 0): number => Math.min(1, Math.max(0, value || 0));

function plainRgba(text: string): Rgba {
  const color: [number, number, number, number] = [0, 0, 0, 1];
  for (let at = text.indexOf('(') + 1, channel = 0, value = 0, divisor = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48) {
      value = value * 10 + code - 48;
      divisor *= 10;
    } else if (code === 46) divisor = 1;
    else if (code !== 32) {
      color[channel] = Math.min(1, value / (channel < 3 ? 255 : divisor || 1));
      channel++;
      value = 0;
    }
  }
  return color;
}

function hexColor(text: string): Rgba {
  const digits = text.length > 5 ? 2 : 1;
  const channel = (index: number): number =>
    Number.parseInt(text.slice(1 + index * digits, 1 + (index + 1) * digits) || 'f'.repeat(digits), 16) /
    (16 ** digits - 1);
  return [channel(0), channel(1), channel(2), channel(3)];
}

function namedColor(name: string): Rgba {
  const value = culori.colorsNamed[name as keyof typeof culori.colorsNamed];
  return [(value >> 16) / 255, ((value >> 8) & 255) / 255, (value & 255) / 255, 1];
}

/** Any CSS colour or `hsv()`, or undefined. */
export function tryParseColor(text: string): Rgba | undefined {
  // Charts send thousands of distinct colours in these forms, and the general parser would show in their profile.
  if (PLAIN_RGBA.test(text)) return plainRgba(text);
  if (HEX.test(text)) return hexColor(text);
  if (Object.hasOwn(culori.colorsNamed, text)) return namedColor(text);
  if (text.length > 200) return undefined;
  try {
    const written = text.trim().toLowerCase();
    const color = culori.rgb(
      written.replace(HSV, (_, h, s, v, alpha = 1) => `color(--hsv ${h} ${s / 100} ${v / 100} / ${alpha})`),
    );
    return color && [unit(color.r), unit(color.g), unit(color.b), unit(color.alpha ?? 1)];
  } catch {
    // culori throws on some half-formed functions, and returns undefined on others.
    return undefined;
  }
}

/** Any CSS colour, or a 400 that points at the field. */
export function parseColor(text: string, pointer: string): Rgba {
  const color = tryParseColor(text);
  if (color) return color;
  if (!text) throw invalid(pointer, 'Is empty. In a URL, write the # of a colour as %23.');
  throw invalid(pointer, `${quote(text)} is not a CSS colour.${didYouMean(text, Object.keys(culori.colorsNamed))}`);
}

export function linearFromSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function srgbFromLinear(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

export function toLinear([r, g, b, a]: Rgba): Rgba {
  return [linearFromSrgb(r), linearFromSrgb(g), linearFromSrgb(b), a];
}

/** One framebuffer pixel: premultiplied bytes, red lowest. */
export function packPremultiplied(color: Rgba, opacity = 1): number {
  const alpha = color[3] * opacity * 255;
  const byte = (value: number): number => Math.round(value * alpha);
  return byte(color[0]) | (byte(color[1]) << 8) | (byte(color[2]) << 16) | (byte(1) << 24);
}

/** The colour `t` of the way between two, mixed premultiplied so that fading to transparent does not grey. */
export function mixColors(from: Rgba, to: Rgba, t: number): Rgba {
  const alpha = from[3] + (to[3] - from[3]) * t;
  const share = alpha > 0 ? (to[3] * t) / alpha : t;
  const channel = (k: number): number => from[k] + (to[k] - from[k]) * share;
  return [channel(0), channel(1), channel(2), alpha];
}

export function cssColor([r, g, b, a]: Rgba): string {
  const hex = (value: number): string =>
    Math.round(unit(value) * 255)
      .toString(16)
      .padStart(2, '0');
  return `#${hex(r)}${hex(g)}${hex(b)}${a < 1 ? hex(a) : ''}`;
}
