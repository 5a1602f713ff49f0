import type { Bitmap } from '../base/bitmap.js';
import { asBuffer } from '../base/encoding.js';
import type { Budget } from '../base/limits.js';
import { sharp } from './sharp.js';

export interface DecodeOptions {
  /** A larger image is reduced while it is decoded, keeping its shape. */
  maxSide?: number;
  /** Texels are data: EXIF orientation and colour profiles do not apply to them. */
  asTexture?: boolean;
}

// SVG is left out on purpose: no SVG library draws for us, and SVG can name other files.
const RASTER_SIGNATURES = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP|II\*|MM.\*|....ftyp(avi[fs]|mif1))/s;

/** Throws a RequestError past the pixel limit, and a plain Error that gives the cause for a bad image. */
export async function decodeImage(bytes: Uint8Array, budget: Budget, options: DecodeOptions = {}): Promise<Bitmap> {
  const { maxSide, asTexture = false } = options;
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
  const { width, height } = await image.metadata();
  budget.spend('imagePixels', width * height);
  if (maxSide && Math.max(width, height) > maxSide) image.resize(maxSide, maxSide, { fit: 'inside', kernel: 'linear' });
  const { data, info } = await image.toColourspace('srgb').ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}
