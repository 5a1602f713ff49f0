import type { Bitmap } from '../base/bitmap.js';
import { asBuffer } from '../base/encoding.js';
import type { Budget } from '../base/limits.js';
import { sharp } from './sharp.js';

export interface DecodeOptions {
  /** A larger image is reduced while it is decoded, keeping its shape. */
  maxSide?: number;
  /** Texels are data: EXIF orientation and colour profiles do not apply to them, and alpha does not weigh them. */
  asTexture?: boolean;
}

type Image = ReturnType<typeof sharp>;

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
  const { width, height, hasAlpha } = await image.metadata();
  budget.spend('imagePixels', width * height);
  image.toColourspace('srgb');
  if (!maxSide || Math.max(width, height) <= maxSide) return toBitmap(image);
  return asTexture && hasAlpha ? reduceApart(image, maxSide) : toBitmap(reduced(image, maxSide));
}

const reduced = (image: Image, side: number): Image => image.resize(side, side, { fit: 'inside', kernel: 'linear' });

async function toBitmap(image: Image): Promise<Bitmap> {
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

/** sharp premultiplies as it resizes, which blackens clear texels. An opaque material still shows their colour. */
async function reduceApart(image: Image, side: number): Promise<Bitmap> {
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
