// Radiance pictures (.hdr): three bytes of colour a pixel, which share a fourth as their exponent.
import { asBuffer } from '../base/encoding.js';
import type { Budget } from '../base/limits.js';
import { requireLength } from './formats/stored-image.js';

export interface RadianceImage {
  width: number;
  height: number;
  /** Linear RGB, three floats a pixel, rows from the top. */
  pixels: Float32Array;
}

const LONGEST_HEADER = 65536;
const RESOLUTION = /\r?\n\r?\n([-+])([XY]) +(\d+) +([-+])[XY] +(\d+) *\r?\n/;
/** What a unit of a colour byte is worth, by exponent. */
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent ? 2 ** (exponent - 136) : 0));
const RGB_FROM_XYZ = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.204, 1.057];

export const isRadiance = (bytes: Uint8Array): boolean =>
  /^#\?(RADIANCE|RGBE)/.test(asBuffer(bytes).toString('latin1', 0, 10));

/** A wider picture is averaged down to `maxWidth`. Throws a RequestError past a limit, or a plain Error with the cause. */
export function readRadiance(bytes: Uint8Array, budget: Budget, maxWidth: number): RadianceImage {
  if (!isRadiance(bytes)) throw new Error('not a Radiance image');
  const head = asBuffer(bytes).toString('latin1', 0, LONGEST_HEADER);
  const resolution = RESOLUTION.exec(head);
  if (!resolution) throw new Error('the Radiance image does not give its size');
  const [line, ySign, firstAxis, , xSign] = resolution;
  const [rows, columns] = [Number(resolution[3]), Number(resolution[5])];
  if (firstAxis === 'X') throw new Error('Radiance images that are stored by columns are not read');
  if (rows === 0 || columns === 0) throw new Error('the Radiance image has no pixels');
  budget.spend('imagePixels', rows * columns);
  const width = Math.min(columns, maxWidth);
  const height = Math.max(1, Math.round((rows * width) / columns));
  budget.reserve(width * (height + 2) * 12 + columns * 4, `an image of ${columns} by ${rows}`);

  const pixels = new Float32Array(width * height * 3);
  const [scanline, row] = [new Uint8Array(columns * 4), new Float32Array(width * 3)];
  for (let y = 0, at = resolution.index + line.length; y < rows; y++) {
    at = readScanline(bytes, at, scanline);
    reduceScanline(scanline, row, xSign === '-');
    const top = ySign === '-' ? y : rows - 1 - y;
    const first = Math.floor((top * height) / rows);
    const share = overlap(top, first, rows, height);
    addRow(row, share, pixels, first);
    if (share < height / rows) addRow(row, height / rows - share, pixels, first + 1);
  }
  if (/^FORMAT=32-bit_rle_xyze/m.test(head.slice(0, resolution.index))) convertXyz(pixels);
  return { width, height, pixels };
}

/** How much of the reduced pixel `cell` is covered by the pixel `place`, when `from` pixels become `to`. */
const overlap = (place: number, cell: number, from: number, to: number): number =>
  Math.min(to, (cell + 1) * from - place * to) / from;

function addRow(row: Float32Array, weight: number, pixels: Float32Array, y: number): void {
  for (let i = 0, to = y * row.length; i < row.length; i++) pixels[to++] += row[i] * weight;
}

function reduceScanline(scanline: Uint8Array, row: Float32Array, isMirrored: boolean): void {
  const [columns, width] = [scanline.length / 4, row.length / 3];
  row.fill(0);
  for (let x = 0; x < columns; x++) {
    const at = (isMirrored ? columns - 1 - x : x) * 4;
    const first = Math.floor((x * width) / columns);
    const share = overlap(x, first, columns, width);
    const rest = width / columns - share;
    for (let channel = 0; channel < 3; channel++) {
      const value = scanline[at + channel] * SCALES[scanline[at + 3]];
      row[first * 3 + channel] += value * share;
      if (rest > 0) row[first * 3 + 3 + channel] += value * rest;
    }
  }
}

/** Returns where the next scanline starts. Most are four runs of bytes, one for each channel, after a mark. */
function readScanline(bytes: Uint8Array, start: number, scanline: Uint8Array): number {
  requireLength(bytes, start + 4, 'Radiance');
  const isMarked = bytes[start] === 2 && bytes[start + 1] === 2 && bytes[start + 2] < 128;
  if (!isMarked) return readFlatScanline(bytes, start, scanline);
  const damaged = (): Error => new Error('the Radiance image has a row of the wrong length');
  if (((bytes[start + 2] << 8) | bytes[start + 3]) * 4 !== scanline.length) throw damaged();
  let at = start + 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let to = channel; to < scanline.length; ) {
      requireLength(bytes, at + 2, 'Radiance');
      const isRun = bytes[at] > 128;
      const count = bytes[at++] - (isRun ? 128 : 0);
      if (count === 0 || to + (count - 1) * 4 >= scanline.length) throw damaged();
      for (let k = 0; k < count; k++, to += 4) scanline[to] = bytes[isRun ? at : at + k];
      at += isRun ? 1 : count;
    }
  }
  requireLength(bytes, at, 'Radiance');
  return at;
}

/** Whole pixels, among which 1, 1, 1, n repeats the last. Each such count in a row is worth 256 times the one before. */
function readFlatScanline(bytes: Uint8Array, start: number, scanline: Uint8Array): number {
  let at = start;
  for (let to = 0, unit = 1; to < scanline.length; at += 4) {
    requireLength(bytes, at + 4, 'Radiance');
    if (to > 0 && bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1) {
      for (const end = Math.min(scanline.length, to + bytes[at + 3] * unit * 4); to < end; to++)
        scanline[to] = scanline[to - 4];
      unit *= 256;
    } else {
      for (let k = 0; k < 4; k++) scanline[to++] = bytes[at + k];
      unit = 1;
    }
  }
  return at;
}

function convertXyz(pixels: Float32Array): void {
  const m = RGB_FROM_XYZ;
  for (let at = 0; at < pixels.length; at += 3) {
    const [x, y, z] = pixels.subarray(at, at + 3);
    for (let k = 0; k < 3; k++) pixels[at + k] = Math.max(0, m[k * 3] * x + m[k * 3 + 1] * y + m[k * 3 + 2] * z);
  }
}
