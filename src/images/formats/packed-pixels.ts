// Pixels that are little-endian words, with a mask for each channel or an entry in a palette.
import { wordsOf } from './stored-image.js';

export interface Packing {
  bits: number;
  /** Red, green, blue and alpha. A colour with no bits is 0, and an alpha with none is opaque. */
  masks: readonly number[];
}

export const RGBA: Packing = { bits: 32, masks: [0xff, 0xff00, 0xff0000, 0xff000000] };
export const BGRA: Packing = { bits: 32, masks: [0xff0000, 0xff00, 0xff, 0xff000000] };
export const BGRX: Packing = { bits: 32, masks: [0xff0000, 0xff00, 0xff, 0] };
export const BGR: Packing = { ...BGRX, bits: 24 };
export const BGR555: Packing = { bits: 16, masks: [0x7c00, 0x3e0, 0x1f, 0] };
export const GREY: Packing = { bits: 8, masks: [0xff, 0xff, 0xff, 0] };

/** `stride` is the number of bytes from one row to the next. */
export function unpackPixels(
  data: Uint8Array,
  width: number,
  height: number,
  { bits, masks }: Packing,
  stride = (width * bits) / 8,
): Uint8Array {
  const size = bits / 8;
  const pixels = new Uint8Array(width * height * 4);
  for (const [channel, mask] of masks.entries()) {
    if (mask === 0) {
      if (channel === 3) for (let to = 3; to < pixels.length; to += 4) pixels[to] = 255;
      continue;
    }
    const shift = 31 - Math.clz32(mask & -mask);
    const isByte = mask >>> shift === 255 && shift % 8 === 0 && shift < bits;
    const scale = 255 / (mask >>> shift);
    for (let y = 0, to = channel; y < height; y++) {
      const end = y * stride + width * size;
      if (isByte) for (let at = y * stride + shift / 8; at < end; at += size, to += 4) pixels[to] = data[at];
      else {
        for (let at = y * stride; at < end; at += size, to += 4) {
          let word = 0;
          for (let k = 0; k < size; k++) word |= data[at + k] << (k * 8);
          pixels[to] = ((word & mask) >>> shift) * scale + 0.5;
        }
      }
    }
  }
  return pixels;
}

/** `palette` holds four bytes an entry. An index past its end is black. */
export function lookUpPixels(count: number, palette: Uint8Array, indexAt: (pixel: number) => number): Uint8Array {
  const pixels = new Uint8Array(count * 4);
  const [words, entries] = [wordsOf(pixels), wordsOf(palette)];
  for (let i = 0; i < count; i++) words[i] = entries[indexAt(i)] ?? 0xff000000;
  return pixels;
}
