import { BGR, BGR555, BGRA, BGRX, lookUpPixels, type Packing, unpackPixels } from './packed-pixels.js';
import { fillBlankAlpha, flipRows, requireLength, type StoredImage } from './stored-image.js';

const INFO_AT = 14;
/** The sizes of the header's versions. OS/2's first has sides of 16 bits, and three bytes a palette entry. */
const [CORE_HEADER, ALPHA_HEADER] = [12, 56];
const HEADER_SIZES = [CORE_HEADER, 40, 52, ALPHA_HEADER, 64, 108, 124];
const MASKS_AT = 54;
const [PLAIN, RUNS_OF_8, RUNS_OF_4, MASKED, MASKED_WITH_ALPHA] = [0, 1, 2, 3, 6];
const [END_OF_ROW, END_OF_IMAGE, MOVE] = [0, 1, 2];
const DEPTHS = new Map([
  [PLAIN, [1, 2, 4, 8, 16, 24, 32]],
  [RUNS_OF_8, [8]],
  [RUNS_OF_4, [4]],
  [MASKED, [16, 32]],
  [MASKED_WITH_ALPHA, [16, 32]],
]);

export const isBmp = (file: Buffer): boolean =>
  file.length >= INFO_AT + 4 &&
  file.toString('latin1', 0, 2) === 'BM' &&
  HEADER_SIZES.includes(file.readUInt32LE(INFO_AT));

export function openBmp(file: Buffer): StoredImage {
  const [dataAt, headerSize] = [file.readUInt32LE(10), file.readUInt32LE(INFO_AT)];
  requireLength(file, INFO_AT + headerSize, 'BMP');
  const isCore = headerSize === CORE_HEADER;
  const [width, signedHeight, depth, method] = isCore
    ? [file.readUInt16LE(18), file.readUInt16LE(20), file.readUInt16LE(24), PLAIN]
    : [file.readInt32LE(18), file.readInt32LE(22), file.readUInt16LE(28), file.readUInt32LE(30)];
  if (!DEPTHS.get(method)?.includes(depth)) {
    throw new Error(`BMP images of ${depth} bits a pixel with compression ${method} are not read`);
  }
  const height = Math.abs(signedHeight);
  const stride = Math.ceil((width * depth) / 32) * 4;
  const hasRuns = method === RUNS_OF_8 || method === RUNS_OF_4;
  requireLength(file, dataAt + (hasRuns ? 0 : stride * (height - 1) + (width * depth) / 8), 'BMP');
  const data = file.subarray(dataAt);

  const packing = (): Packing => {
    if (method === PLAIN) return depth === 32 ? BGRA : depth === 24 ? BGR : BGR555;
    const count = method === MASKED_WITH_ALPHA || headerSize >= ALPHA_HEADER ? 4 : 3;
    requireLength(file, MASKS_AT + count * 4, 'BMP');
    return { bits: depth, masks: [0, 1, 2, 3].map((k) => (k < count ? file.readUInt32LE(MASKS_AT + k * 4) : 0)) };
  };
  const colors = (): Uint8Array => {
    if (depth > 8) return fillBlankAlpha(unpackPixels(data, width, height, packing(), stride));
    const palette = unpackPixels(file.subarray(INFO_AT + headerSize, dataAt), 2 ** depth, 1, isCore ? BGR : BGRX);
    const indices = hasRuns ? expandRuns(file, dataAt, width, height, depth) : undefined;
    return lookUpPixels(width * height, palette, (i) =>
      indices ? indices[i] : indexAt(data, Math.floor(i / width) * stride, i % width, depth),
    );
  };
  return {
    width,
    height,
    pixels() {
      const pixels = colors();
      if (signedHeight > 0) flipRows(pixels, width);
      return pixels;
    },
  };
}

/** Indices smaller than a byte fill it from the highest bit. */
function indexAt(data: Uint8Array, start: number, place: number, depth: number): number {
  const bit = place * depth;
  return (data[start + (bit >>> 3)] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

function expandRuns(file: Buffer, start: number, width: number, height: number, depth: number): Uint8Array {
  const indices = new Uint8Array(width * height);
  let [x, y] = [0, 0];
  const put = (index: number): void => {
    if (x < width) indices[y * width + x++] = index;
  };
  for (let at = start; y < height && !(y === height - 1 && x >= width); ) {
    requireLength(file, at + 2, 'BMP');
    const [run, code] = [file[at], file[at + 1]];
    at += 2;
    if (run > 0) for (let k = 0; k < run; k++) put(indexAt(file, at - 1, k % (8 / depth), depth));
    else if (code === END_OF_IMAGE) break;
    else if (code === END_OF_ROW) [x, y] = [0, y + 1];
    else {
      const length = code === MOVE ? 2 : Math.ceil((code * depth) / 16) * 2;
      requireLength(file, at + length, 'BMP');
      if (code === MOVE) [x, y] = [x + file[at], y + file[at + 1]];
      else for (let k = 0; k < code; k++) put(indexAt(file, at, k, depth));
      at += length;
    }
  }
  return indices;
}
