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
