// DirectDraw surfaces. Of several levels, faces or layers, the first is read.
import { quote } from '../../base/errors.js';
import { BC1, BC2, BC3, BC7, bc4, bc5, storedTexels, type TexelFormat } from './blocks.js';
import { BGRA, BGRX, GREY, RGBA } from './packed-pixels.js';
import { requireLength, type StoredImage } from './stored-image.js';

const [HEADER_BYTES, DX10_HEADER_BYTES] = [128, 148];
const [HAS_ALPHA, ALPHA_ONLY, HAS_CODE, COLOR, LUMINANCE] = [1, 2, 4, 0x40, 0x20000];
const PREMULTIPLIED_MODE = 2;

/** Each format, with the codes of four letters and the DXGI numbers that name it. */
const FORMATS: [TexelFormat, ...(string | number)[]][] = [
  [BC1, 'DXT1', 70, 71, 72],
  [BC2, 'DXT2', 'DXT3', 73, 74, 75],
  [BC3, 'DXT4', 'DXT5', 76, 77, 78],
  [bc4(false), 'ATI1', 'BC4U', 79, 80],
  [bc4(true), 'BC4S', 81],
  [bc5(false), 'ATI2', 'BC5U', 82, 83],
  [bc5(true), 'BC5S', 84],
  [BC7, 97, 98, 99],
  [RGBA, 27, 28, 29],
  [BGRA, 87, 90, 91],
  [BGRX, 88, 92, 93],
  [GREY, 60, 61, 65],
  [{ bits: 32, masks: [0x3ff, 0xffc00, 0x3ff00000, 0xc0000000] }, 23, 24],
  [{ bits: 16, masks: [0xff, 0xff00, 0, 0] }, 48, 49],
  [{ bits: 16, masks: [0xffff, 0xffff, 0xffff, 0] }, 56],
  [{ bits: 16, masks: [0xf800, 0x7e0, 0x1f, 0] }, 85],
  [{ bits: 16, masks: [0x7c00, 0x3e0, 0x1f, 0x8000] }, 86],
  [{ bits: 16, masks: [0xf00, 0xf0, 0xf, 0xf000] }, 115],
];

export const isDds = (file: Buffer): boolean => file.toString('latin1', 0, 4) === 'DDS ';

export function openDds(file: Buffer): StoredImage {
  requireLength(file, HEADER_BYTES, 'DDS');
  const code = file.readUInt32LE(80) & HAS_CODE ? file.toString('latin1', 84, 88) : undefined;
  const dataAt = code === 'DX10' ? DX10_HEADER_BYTES : HEADER_BYTES;
  requireLength(file, dataAt, 'DDS');
  const name = code === 'DX10' ? file.readUInt32LE(HEADER_BYTES) : code;
  const format = name === undefined ? maskedFormat(file) : FORMATS.find((row) => row.includes(name))?.[0];
  if (!format) {
    const what =
      typeof name === 'number' ? `DXGI format ${name}` : name ? `format ${codeIn(file)}` : 'this pixel format';
    throw new Error(`DDS images in ${what} are not read, only whole-number pixels, BC1 to BC5 and BC7`);
  }
  const size = { width: file.readUInt32LE(16), height: file.readUInt32LE(12) };
  const image = storedTexels(file, dataAt, size, format, 'DDS');
  const isPremultiplied = code === 'DX10' ? (file[144] & 7) === PREMULTIPLIED_MODE : code === 'DXT2' || code === 'DXT4';
  return isPremultiplied ? { ...image, pixels: async () => straighten(await image.pixels()) } : image;
}

/** Direct3D 9 puts a small number in place of the letters. */
const codeIn = (file: Buffer): string => (file[85] ? quote(file.toString('latin1', 84, 88)) : `${file[84]}`);

function maskedFormat(file: Buffer): TexelFormat | undefined {
  const [flags, , bits, red, green, blue, alpha] = [0, 1, 2, 3, 4, 5, 6].map((k) => file.readUInt32LE(80 + k * 4));
  if (![8, 16, 24, 32].includes(bits)) return undefined;
  const opacity = flags & HAS_ALPHA ? alpha : 0;
  if (flags & COLOR) return { bits, masks: [red, green, blue, opacity] };
  // Some programs write masks that lie outside a grey pixel.
  if (flags & LUMINANCE && Math.max(red, opacity) >= 2 ** bits)
    return { bits, masks: [0xff, 0xff, 0xff, bits > 8 ? 0xff00 : 0] };
  if (flags & LUMINANCE) return { bits, masks: [red, red, red, opacity] };
  return flags & ALPHA_ONLY ? { bits, masks: [alpha, alpha, alpha, 0] } : undefined;
}

function straighten(pixels: Uint8Array): Uint8Array {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    for (let k = at; alpha > 0 && k < at + 3; k++) pixels[k] = Math.min(255, (pixels[k] * 255) / alpha + 0.5);
  }
  return pixels;
}
