import type { Metadata, Sharp } from 'sharp';
import type { Bitmap } from '../base/bitmap.js';
import { asBuffer } from '../base/encoding.js';
import type { Budget } from '../base/limits.js';
import type { EncodedImage } from './encoded-image.js';
import { sharp } from './sharp.js';

export interface DecodeOptions {
  /** A larger image is reduced while it is decoded, keeping its shape. */
  maxSide?: number;
  /** Texels are data: EXIF orientation and colour profiles do not apply to them, and alpha does not weigh them. */
  asTexture?: boolean;
}

const RASTER_SIGNATURES = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP|II\*|MM.\*|\0...ftyp(avi[fs]|mif1))/s;
/** About how many rows libvips holds while it streams an image. */
const ROWS_STREAMED = 1024;

async function open(bytes: Uint8Array, budget: Budget, asTexture: boolean): Promise<{ image: Sharp; facts: Metadata }> {
  const input = asBuffer(bytes);
  if (!RASTER_SIGNATURES.test(input.toString('latin1', 0, 16))) {
    throw new Error('not a PNG, JPEG, WebP, GIF, AVIF or TIFF image');
  }
  const image = sharp(input, {
    limitInputPixels: false,
    autoOrient: !asTexture,
    ignoreIcc: asTexture,
    failOn: 'error',
  });
  const facts = await image.metadata();
  budget.spend('imagePixels', facts.width * facts.height);
  return { image: image.toColourspace('srgb'), facts };
}

/** Baseline JPEG, plain PNG and TIFF are streamed. The other decoders hold the whole image, however little is wanted. */
function reserveFor({ format, width, height, channels, isProgressive }: Metadata, kept: number, budget: Budget): void {
  const isStreamed = ['jpeg', 'png', 'tiff'].includes(format) && !isProgressive;
  const held = isStreamed ? width * Math.min(height, ROWS_STREAMED) * channels : width * height * channels;
  budget.reserve(held * (isStreamed || format === 'webp' ? 1 : 2) + kept * 4, `an image of ${width} by ${height}`);
}

/** Throws a RequestError past a limit, and a plain Error that gives the cause for a bad image. So does its `decode`. */
export async function openImage(bytes: Uint8Array, budget: Budget): Promise<EncodedImage> {
  const { image, facts } = await open(bytes, budget, false);
  const { format, channels, orientation = 1, hasProfile, space } = facts;
  const isPlain = orientation === 1 && !hasProfile && (space === 'srgb' || space === 'b-w');
  return {
    ...facts.autoOrient,
    file: isPlain && (format === 'jpeg' || format === 'png') ? { format, bytes, channels } : undefined,
    decode(sampling) {
      const { width, height } = sampling ?? facts;
      reserveFor(facts, width * height, budget);
      if (!sampling) return toBitmap(image.clone());
      const { left, top, right, bottom } = sampling.region;
      const region = { left, top, width: right - left, height: bottom - top };
      // With nothing to extract, a JPEG or WebP is shrunk as it is decoded.
      const isWhole = region.width * region.height === facts.width * facts.height;
      const part = isWhole ? image.clone() : image.clone().extract(region);
      return toBitmap(part.resize(width, height, { fit: 'fill', kernel: sampling.isSmooth ? 'linear' : 'nearest' }));
    },
  };
}

/** Throws as `openImage` does. */
export async function decodeImage(bytes: Uint8Array, budget: Budget, options: DecodeOptions = {}): Promise<Bitmap> {
  const { maxSide = Infinity, asTexture = false } = options;
  const { image, facts } = await open(bytes, budget, asTexture);
  const { width, height, hasAlpha } = facts;
  const share = Math.min(1, maxSide / Math.max(width, height));
  const isApart = share < 1 && asTexture && hasAlpha;
  reserveFor(facts, width * height * (isApart ? 1 : share ** 2), budget);
  if (share === 1) return toBitmap(image);
  return isApart ? reduceApart(image, maxSide) : toBitmap(reduced(image, maxSide));
}

const reduced = (image: Sharp, side: number): Sharp => image.resize(side, side, { fit: 'inside', kernel: 'linear' });

async function toBitmap(image: Sharp): Promise<Bitmap> {
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

/** sharp premultiplies as it resizes, which blackens clear texels. An opaque material still shows their colour. */
async function reduceApart(image: Sharp, side: number): Promise<Bitmap> {
  const { data, info } = await image.clone().removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const raw = { width: info.width, height: info.height, channels: info.channels };
  const bitmap = await toBitmap(reduced(sharp(data, { raw, limitInputPixels: false }), side));
  const alpha = await image
    .resize(bitmap.width, bitmap.height, { fit: 'fill', kernel: 'linear' })
    .extractChannel('alpha')
    .raw()
    .toBuffer();
  for (let i = 0; i < alpha.length; i++) bitmap.pixels[i * 4 + 3] = alpha[i];
  return bitmap;
}
