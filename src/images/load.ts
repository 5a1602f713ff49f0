// Tells an image's format by its content, and hands it to sharp: as a file, or as pixels if libvips cannot read it.
import type { Metadata, Sharp } from 'sharp';
import { asBuffer } from '../base/encoding.js';
import type { Budget } from '../base/limits.js';
import type { EncodedImage } from './encoded-image.js';
import { isBmp, openBmp } from './formats/bmp.js';
import { isDds, openDds } from './formats/dds.js';
import { isKtx2, openKtx2 } from './formats/ktx2.js';
import type { StoredImage } from './formats/stored-image.js';
import { isTga, openTga } from './formats/tga.js';
import { type StoredJpeg, storedJpegOf } from './jpeg.js';
import { sharp } from './sharp.js';

export interface LoadedImage {
  /** As it is shown. */
  width: number;
  height: number;
  hasAlpha: boolean;
  isCmyk?: boolean;
  file?: EncodedImage['file'];
  jpeg?: StoredJpeg;
  /** Reserves the memory for decoding it and keeping `kept` pixels. */
  pipeline(kept: number): Promise<Sharp>;
}

const LIBVIPS_SIGNATURES = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP|II\*|MM.\*|\0...ftyp(avi[fs]|mif1))/s;
/** TGA, which has no signature, comes last. */
const OWN_FORMATS: [(file: Buffer) => boolean, (file: Buffer, budget: Budget) => StoredImage][] = [
  [isBmp, openBmp],
  [isDds, openDds],
  [isKtx2, openKtx2],
  [isTga, openTga],
];
/** About how many rows libvips holds while it streams an image. */
const ROWS_STREAMED = 1024;
const [START_OF_SCAN, END_OF_JPEG] = [Buffer.of(0xff, 0xda), Buffer.of(0xff, 0xd9)];

export async function loadImage(bytes: Uint8Array, budget: Budget, asTexture: boolean): Promise<LoadedImage> {
  const file = asBuffer(bytes);
  if (LIBVIPS_SIGNATURES.test(file.toString('latin1', 0, 16))) return loadWithLibvips(file, budget, asTexture);
  const stored = OWN_FORMATS.find(([matches]) => matches(file))?.[1](file, budget);
  if (!stored) throw new Error('not a PNG, JPEG, WebP, GIF, AVIF, TIFF, BMP, TGA, DDS or KTX2 image');
  const { width, height } = stored;
  if (width <= 0 || height <= 0) throw new Error(`an image of ${width} by ${height} has no pixels`);
  budget.spend('imagePixels', width * height);
  return {
    width,
    height,
    hasAlpha: true,
    async pipeline(kept) {
      budget.reserve(width * height * 8 + kept * 4, `an image of ${width} by ${height}`);
      return sharp(await stored.pixels(), { raw: { width, height, channels: 4 }, limitInputPixels: false });
    },
  };
}

async function loadWithLibvips(file: Buffer, budget: Budget, asTexture: boolean): Promise<LoadedImage> {
  const lacksEnd = file[0] === 0xff && file.lastIndexOf(END_OF_JPEG) < file.lastIndexOf(START_OF_SCAN);
  const bytes = lacksEnd ? Buffer.concat([file, END_OF_JPEG]) : file;
  // sharp's own clone would copy the whole file.
  const open = (): Sharp =>
    sharp(bytes, {
      limitInputPixels: false,
      autoOrient: !asTexture,
      ignoreIcc: asTexture,
      // Once a JPEG has been given its end, libjpeg only warns if pixels are missing too.
      failOn: lacksEnd ? 'warning' : 'error',
    }).toColourspace('srgb');
  const facts = await open().metadata();
  budget.spend('imagePixels', facts.width * facts.height);
  const { format, channels, orientation = 1, hasProfile, hasAlpha, space } = facts;
  const isPlain = orientation === 1 && !hasProfile && !lacksEnd && (space === 'srgb' || space === 'b-w');
  const jpeg = format === 'jpeg' && !lacksEnd ? storedJpegOf(file, facts) : undefined;
  return {
    ...facts.autoOrient,
    hasAlpha,
    isCmyk: space === 'cmyk',
    file: isPlain && (jpeg || format === 'png') ? { format: jpeg ? 'jpeg' : 'png', bytes, channels } : undefined,
    jpeg,
    async pipeline(kept) {
      budget.reserve(heldWhileDecoding(facts) + kept * 4, `an image of ${facts.width} by ${facts.height}`);
      return open();
    },
  };
}

/** Baseline JPEG, plain PNG and TIFF are streamed. The other decoders hold the whole image, however little is wanted. */
function heldWhileDecoding({ format, width, height, channels, isProgressive }: Metadata): number {
  const isStreamed = ['jpeg', 'png', 'tiff'].includes(format) && !isProgressive;
  if (isStreamed) return width * Math.min(height, ROWS_STREAMED) * channels;
  return width * height * channels * (format === 'webp' ? 1 : 2);
}
