import { BGR, BGR555, BGRA, GREY, lookUpPixels, type Packing, unpackPixels } from './packed-pixels.js';
import { fillBlankAlpha, flipRows, requireLength, type StoredImage, wordsOf } from './stored-image.js';

const HEADER_BYTES = 18;
const [MAPPED, TRUE_COLOR, MONOCHROME, RUN_LENGTH] = [1, 2, 3, 8];
const [ALPHA_BITS, RIGHT_TO_LEFT, TOP_TO_BOTTOM] = [0x0f, 0x10, 0x20];
const COLOR_DEPTHS = [15, 16, 24, 32];
const LONGEST_RUN = 128;
const GREY_AND_ALPHA: Packing = { bits: 16, masks: [0xff, 0xff, 0xff, 0xff00] };
const BGRA5551: Packing = { bits: 16, masks: [0x7c00, 0x3e0, 0x1f, 0x8000] };

/** The format has no signature, so the header's fields must agree with each other. */
export function isTga(file: Buffer): boolean {
  if (file.length < HEADER_BYTES || file[1] > 1) return false;
  const [kind, depth] = [file[2] & ~RUN_LENGTH, file[16]];
  if (kind === TRUE_COLOR) return COLOR_DEPTHS.includes(depth);
  const isMapped = kind === MAPPED && file[1] === 1 && COLOR_DEPTHS.includes(file[7]);
  return (isMapped || kind === MONOCHROME) && (depth === 8 || depth === 16);
}

export function openTga(file: Buffer): StoredImage {
  const [width, height, depth, flags] = [file.readUInt16LE(12), file.readUInt16LE(14), file[16], file[17]];
  const [count, size] = [width * height, Math.ceil(depth / 8)];
  const [firstEntry, entries] = [file.readUInt16LE(3), file[1] * file.readUInt16LE(5)];
  const paletteAt = HEADER_BYTES + file[0];
  const dataAt = paletteAt + entries * Math.ceil(file[7] / 8);
  const hasRuns = file[2] >= RUN_LENGTH;
  requireLength(file, dataAt + (hasRuns ? count / LONGEST_RUN : count) * size, 'TGA');

  const packingOf = (bits: number): Packing =>
    bits === 32 ? BGRA : bits === 24 ? BGR : bits === 16 && flags & ALPHA_BITS ? BGRA5551 : BGR555;
  const colorsOf = (data: Uint8Array): Uint8Array => {
    const kind = file[2] & ~RUN_LENGTH;
    if (kind === TRUE_COLOR) return unpackPixels(data, width, height, packingOf(depth));
    if (kind === MONOCHROME) return unpackPixels(data, width, height, size === 1 ? GREY : GREY_AND_ALPHA);
    const palette = unpackPixels(file.subarray(paletteAt), entries, 1, packingOf(file[7]));
    return lookUpPixels(
      count,
      palette,
      (i) => (size === 1 ? data[i] : data[i * 2] | (data[i * 2 + 1] << 8)) - firstEntry,
    );
  };
  return {
    width,
    height,
    pixels() {
      const pixels = colorsOf(hasRuns ? expandRuns(file, dataAt, count, size) : file.subarray(dataAt));
      // Reversing all the pixels mirrors the image both ways.
      const isMirrored = (flags & RIGHT_TO_LEFT) > 0;
      if (isMirrored) wordsOf(pixels).reverse();
      if (isMirrored === (flags & TOP_TO_BOTTOM) > 0) flipRows(pixels, width);
      return fillBlankAlpha(pixels);
    },
  };
}

function expandRuns(file: Buffer, start: number, count: number, size: number): Uint8Array {
  const data = new Uint8Array(count * size);
  for (let at = start, to = 0; to < data.length; ) {
    const packet = file[at++];
    const end = Math.min(data.length, to + ((packet % LONGEST_RUN) + 1) * size);
    const stored = packet >= LONGEST_RUN ? size : end - to;
    requireLength(file, at + (stored || 1), 'TGA');
    for (let k = 0; k < stored; k++) data[to++] = file[at++];
    for (; to < end; to++) data[to] = data[to - size];
  }
  return data;
}
