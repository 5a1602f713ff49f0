// Block compression, as graphics cards read it: each square of 4 by 4 texels is coded on its own.
import { decodeBc7 } from './bc7.js';
import { type Packing, unpackPixels } from './packed-pixels.js';
import { requireLength, type StoredImage, wordsOf } from './stored-image.js';

export interface BlockFormat {
  bytes: 8 | 16;
  /** Writes the block's 16 texels, of four bytes each. */
  decode(data: Uint8Array, at: number, texels: Uint8Array): void;
}

const palette = new Uint8Array(16);

/** Two ends of 5, 6 and 5 bits, and two bits a texel. In BC1 alone, ends in rising order make the last entry clear. */
function decodeColors(data: Uint8Array, at: number, texels: Uint8Array, mayBeClear = false): void {
  const first = data[at] | (data[at + 1] << 8);
  const second = data[at + 2] | (data[at + 3] << 8);
  const hasClear = mayBeClear && first <= second;
  for (let channel = 0; channel < 3; channel++) {
    const shift = channel === 0 ? 11 : channel === 1 ? 5 : 0;
    const most = channel === 1 ? 63 : 31;
    const a = (((first >> shift) & most) * 255) / most;
    const b = (((second >> shift) & most) * 255) / most;
    palette[channel] = a + 0.5;
    palette[4 + channel] = b + 0.5;
    palette[8 + channel] = (hasClear ? (a + b) / 2 : (2 * a + b) / 3) + 0.5;
    palette[12 + channel] = hasClear ? 0 : (a + 2 * b) / 3 + 0.5;
  }
  for (let i = 0; i < 16; i++) {
    const entry = (data[at + 4 + (i >> 2)] >> ((i & 3) * 2)) & 3;
    for (let channel = 0; channel < 3; channel++) texels[i * 4 + channel] = palette[entry * 4 + channel];
    texels[i * 4 + 3] = hasClear && entry === 3 ? 0 : 255;
  }
}

/** Two ends of a byte, and three bits a texel. Signed values, from -127 to 127, are spread over the whole byte. */
function decodeChannel(data: Uint8Array, at: number, texels: Uint8Array, channel: number, isSigned = false): void {
  const a = isSigned ? unsigned(data[at]) : data[at];
  const b = isSigned ? unsigned(data[at + 1]) : data[at + 1];
  const steps = a > b ? 7 : 5;
  palette[0] = a + 0.5;
  palette[1] = b + 0.5;
  palette[6] = 0;
  palette[7] = 255;
  for (let step = 1; step < steps; step++) palette[step + 1] = a + ((b - a) * step) / steps + 0.5;
  for (let i = 0; i < 16; i++) {
    const from = at + 2 + (i >> 3) * 3;
    const bits = data[from] | (data[from + 1] << 8) | (data[from + 2] << 16);
    texels[i * 4 + channel] = palette[(bits >> ((i & 7) * 3)) & 7];
  }
}

const unsigned = (byte: number): number => (Math.max(-127, (byte << 24) >> 24) / 127 + 1) * 127.5;

export const BC1: BlockFormat = { bytes: 8, decode: (data, at, texels) => decodeColors(data, at, texels, true) };

export const BC2: BlockFormat = {
  bytes: 16,
  decode(data, at, texels) {
    decodeColors(data, at + 8, texels);
    for (let i = 0; i < 16; i++) texels[i * 4 + 3] = ((data[at + (i >> 1)] >> ((i & 1) * 4)) & 15) * 17;
  },
};

export const BC3: BlockFormat = {
  bytes: 16,
  decode(data, at, texels) {
    decodeColors(data, at + 8, texels);
    decodeChannel(data, at, texels, 3);
  },
};

/** One channel, shown as grey. */
export const bc4 = (isSigned: boolean): BlockFormat => ({
  bytes: 8,
  decode(data, at, texels) {
    texels.fill(255);
    for (let channel = 0; channel < 3; channel++) decodeChannel(data, at, texels, channel, isSigned);
  },
});

/** Two channels, which in practice are a normal's x and y. Its z is put back in blue. */
export const bc5 = (isSigned: boolean): BlockFormat => ({
  bytes: 16,
  decode(data, at, texels) {
    texels.fill(255);
    for (let channel = 0; channel < 2; channel++) decodeChannel(data, at + channel * 8, texels, channel, isSigned);
    for (let i = 0; i < 64; i += 4) {
      const across = (texels[i] / 127.5 - 1) ** 2 + (texels[i + 1] / 127.5 - 1) ** 2;
      texels[i + 2] = Math.sqrt(Math.max(0, 1 - across)) * 127.5 + 128;
    }
  },
});

export const BC7: BlockFormat = { bytes: 16, decode: decodeBc7 };

function decodeBlocks(data: Uint8Array, width: number, height: number, format: BlockFormat): Uint8Array {
  const [pixels, texels] = [new Uint8Array(width * height * 4), new Uint8Array(64)];
  const [pixelWords, texelWords] = [wordsOf(pixels), wordsOf(texels)];
  for (let top = 0, at = 0; top < height; top += 4) {
    for (let left = 0; left < width; left += 4, at += format.bytes) {
      format.decode(data, at, texels);
      for (let y = 0; y < 4 && top + y < height; y++) {
        for (let x = 0; x < 4 && left + x < width; x++)
          pixelWords[(top + y) * width + left + x] = texelWords[y * 4 + x];
      }
    }
  }
  return pixels;
}

export type TexelFormat = BlockFormat | Packing;

/** The texels that start at `at` in a file of a container format. */
export function storedTexels(
  file: Uint8Array,
  at: number,
  { width, height }: { width: number; height: number },
  format: TexelFormat,
  container: string,
): StoredImage {
  const isPacked = 'masks' in format;
  const length = isPacked
    ? (width * height * format.bits) / 8
    : Math.ceil(width / 4) * Math.ceil(height / 4) * format.bytes;
  requireLength(file, at + length, container);
  const data = file.subarray(at);
  return {
    width,
    height,
    pixels: () => (isPacked ? unpackPixels(data, width, height, format) : decodeBlocks(data, width, height, format)),
  };
}
