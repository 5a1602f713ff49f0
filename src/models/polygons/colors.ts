import { srgbFromLinear, WHITE } from '../../base/color.js';
import { DEFAULT_MATERIAL, type Material } from '../../pipeline/material.js';

/** None of these formats promises a winding, so both sides are drawn. */
export const PLAIN_MATERIAL: Material = { ...DEFAULT_MATERIAL, doubleSided: true };

/** For a mesh whose vertices carry its colour. */
export const VERTEX_COLOR_MATERIAL: Material = { ...PLAIN_MATERIAL, color: WHITE };

const toByte = (value: number): number => (value > 0 ? Math.min(255, Math.round(value)) : 0);

/** Channels from 0 to 255 as one word, whose bytes in memory are a vertex colour. */
export function packColor(red: number, green: number, blue: number, alpha = 255): number {
  return (toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | (toByte(alpha) << 24)) >>> 0;
}

const defaultChannel = (channel: number): number => srgbFromLinear(DEFAULT_MATERIAL.color[channel]) * 255;

/** For the uncoloured parts of a mesh that has colours elsewhere. */
export const DEFAULT_COLOR = packColor(defaultChannel(0), defaultChannel(1), defaultChannel(2));

export function colorBytes(packed: Uint32Array): Uint8Array {
  return new Uint8Array(packed.buffer, packed.byteOffset, packed.byteLength);
}

/** What takes values that go up to `most` to bytes. These formats write 0 to 1, 0 to 255 or 16 bits, and do not say. */
const scaleFor = (most: number, areWhole: boolean): number => (most > 256 ? 1 / 257 : most >= 2 || areWhole ? 1 : 255);

/**
 * Packs colours of four channels each, where NaN stands for a channel that is not given.
 * Undefined if there are none, or if some are negative, as normals written in their place are.
 */
export function packColors(channels: Float32Array, areWhole = false): Uint32Array | undefined {
  let most = -1;
  let mostAlpha = 0;
  for (let i = 0; i < channels.length; i += 4) {
    if (Math.min(channels[i], channels[i + 1], channels[i + 2]) < -0.1) return undefined;
    const brightest = Math.max(channels[i], channels[i + 1], channels[i + 2]);
    if (brightest > most) most = brightest;
    if (channels[i + 3] > mostAlpha) mostAlpha = channels[i + 3];
  }
  if (most < 0) return undefined;
  const scale = scaleFor(most, areWhole);
  const alphaScale = scaleFor(mostAlpha, false);
  const packed = new Uint32Array(channels.length / 4);
  for (let i = 0; i < packed.length; i++) {
    const red = channels[i * 4];
    const green = channels[i * 4 + 1];
    const blue = channels[i * 4 + 2];
    // An alpha of zero throughout was never filled in.
    const alpha = mostAlpha > 0 && channels[i * 4 + 3] >= 0 ? channels[i * 4 + 3] * alphaScale : 255;
    const isGiven = !Number.isNaN(red + green + blue);
    packed[i] = isGiven ? packColor(red * scale, green * scale, blue * scale, alpha) : DEFAULT_COLOR;
  }
  return packed;
}

export function isUniform(colors: Uint32Array): boolean {
  for (let i = 1; i < colors.length; i++) if (colors[i] !== colors[0]) return false;
  return true;
}

/** Interpolating programs round opaque down by a step or two. */
export function hasTranslucency(colors: Uint32Array): boolean {
  for (let i = 0; i < colors.length; i++) if (colors[i] >>> 24 < 250) return true;
  return false;
}
