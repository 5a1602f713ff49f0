import type { Sharp } from 'sharp';
import type { Bitmap } from '../base/bitmap.js';
import type { Budget } from '../base/limits.js';
import type { EncodedImage } from './encoded-image.js';
import { loadImage } from './load.js';
import { sharp } from './sharp.js';

/** A function is given the image's longer side. */
export type SideLimit = number | ((side: number) => number);

export interface DecodeOptions {
  /** A larger image is reduced while it is decoded, keeping its shape. Its colours are averaged in linear light. */
  maxSide?: SideLimit;
  /** EXIF orientation and colour profiles do not apply to texels, and alpha does not weigh them. */
  asTexture?: boolean;
  /** The texels are numbers, such as normals or roughness, which are averaged as they are. */
  isData?: boolean;
}

/** Throws a RequestError past a limit, and a plain Error that gives the cause for a bad image. So does its `decode`. */
export async function openImage(bytes: Uint8Array, budget: Budget): Promise<EncodedImage> {
  const { width, height, file, jpeg, pipeline } = await loadImage(bytes, budget, false);
  return {
    width,
    height,
    file,
    jpeg,
    async decode(sampling) {
      if (!sampling) return toBitmap(await pipeline(width * height));
      const image = await pipeline(sampling.width * sampling.height);
      const { left, top, right, bottom } = sampling.region;
      const region = { left, top, width: right - left, height: bottom - top };
      // With nothing to extract, a JPEG or WebP is shrunk as it is decoded.
      const part = region.width * region.height === width * height ? image : image.extract(region);
      const kernel = sampling.isSmooth ? 'linear' : 'nearest';
      return toBitmap(part.resize(sampling.width, sampling.height, { fit: 'fill', kernel }));
    },
  };
}

/** Throws as `openImage` does. */
export async function decodeImage(bytes: Uint8Array, budget: Budget, options: DecodeOptions = {}): Promise<Bitmap> {
  const { maxSide: limit = Infinity, asTexture = false, isData = false } = options;
  const { width, height, hasAlpha, isCmyk, pipeline } = await loadImage(bytes, budget, asTexture);
  const maxSide = typeof limit === 'number' ? limit : limit(Math.max(width, height));
  const share = Math.min(1, maxSide / Math.max(width, height));
  const isApart = share < 1 && asTexture && hasAlpha;
  const image = await pipeline(width * height * (isApart ? 1 : share ** 2));
  if (share === 1) return toBitmap(image);
  // sharp would apply a CMYK profile to the linear values.
  const reduce = (source: Sharp): Promise<Bitmap> =>
    toBitmap(
      (isData || isCmyk ? source : source.pipelineColourspace('scrgb')).resize(maxSide, maxSide, {
        fit: 'inside',
        kernel: 'linear',
      }),
    );
  return isApart ? reduceApart(image, reduce) : reduce(image);
}

async function toBitmap(image: Sharp): Promise<Bitmap> {
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

/** sharp premultiplies as it resizes, which blackens clear texels. An opaque material still shows their colour. */
async function reduceApart(image: Sharp, reduce: (colors: Sharp) => Promise<Bitmap>): Promise<Bitmap> {
  const { data, info } = await image.clone().removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const raw = { width: info.width, height: info.height, channels: info.channels };
  const bitmap = await reduce(sharp(data, { raw, limitInputPixels: false }));
  const alpha = await image
    .resize(bitmap.width, bitmap.height, { fit: 'fill', kernel: 'linear' })
    .extractChannel('alpha')
    .raw()
    .toBuffer();
  for (let i = 0; i < alpha.length; i++) bitmap.pixels[i * 4 + 3] = alpha[i];
  return bitmap;
}
