import type { Sharp } from 'sharp';
import { sharp } from '../../images/sharp.js';
import type { RawImage } from '../../render/framebuffer.js';
import { type BitmapFormat, FORMATS } from '../formats.js';
import { onWhite } from './alpha.js';
import { MILLIMETRES_AN_INCH, setPngDensity } from './density.js';
import { defaultPngLevel } from './png-level.js';

export interface EncodeOptions {
  format: BitmapFormat;
  dotsAnInch: number;
  quality?: number;
  compression?: number;
  /** The image has no more colours than this, and they must come out exactly. */
  colors?: number;
  /** The image is its frames, one above the other. */
  animation?: { frames: number; fps: number; loops: boolean };
}

function withFormat(
  image: Sharp,
  raw: RawImage,
  { format, dotsAnInch, quality, compression, colors, animation }: EncodeOptions,
): Sharp {
  // Rounding the running time, not each delay, keeps the total right. GIF counts in hundredths of a second.
  const tick = format === 'gif' ? 10 : 1;
  const timeOf = (frame: number): number => Math.round((frame * 1000) / (animation?.fps ?? 1) / tick) * tick;
  const motion = animation && {
    loop: animation.loops ? 0 : 1,
    delay: Array.from({ length: animation.frames }, (_, i) => timeOf(i + 1) - timeOf(i)),
  };
  switch (format) {
    case 'jpeg':
      return image.jpeg({ quality: quality ?? 90, chromaSubsampling: (quality ?? 90) >= 90 ? '4:4:4' : '4:2:0' });
    case 'webp':
      return image.webp({
        quality: quality ?? 90,
        lossless: quality === 100 || Boolean(colors),
        effort: Math.round(((compression ?? 3) * 6) / 9),
        ...motion,
      });
    case 'avif':
      return image.avif({ quality: quality ?? 60, effort: compression ?? 1, lossless: Boolean(colors) });
    case 'gif':
      return image.gif({
        effort: (compression ?? 3) + 1,
        dither: colors ? 0 : 1,
        interPaletteMaxError: 0,
        keepDuplicateFrames: true,
        ...motion,
      });
    case 'tiff':
      return image.tiff({
        compression: compression === 0 ? 'none' : (compression ?? 3) < 4 ? 'lzw' : 'deflate',
        xres: dotsAnInch / MILLIMETRES_AN_INCH,
        yres: dotsAnInch / MILLIMETRES_AN_INCH,
      });
    default:
      return image.png({
        compressionLevel: compression ?? (colors ? 3 : defaultPngLevel(raw)),
        adaptiveFiltering: false,
        ...(colors && { palette: true, colours: colors, dither: 0 }),
      });
  }
}

export async function encode(raw: RawImage, options: EncodeOptions): Promise<Uint8Array> {
  const { format, animation } = options;
  const { width, height, channels, data } = FORMATS[format].hasAlpha ? raw : onWhite(raw);
  // The one format that sharp does not write is a header before the raw bytes.
  if (format === 'ppm') return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), data]);
  const pages = animation && { pageHeight: height / animation.frames };
  const image = sharp(data, { raw: { width, height, channels, ...pages }, limitInputPixels: false });
  // Unlike a Buffer of sharp's, this can be freed at once.
  const { data: file } = await withFormat(image, raw, options).toUint8Array();
  if (format === 'png') setPngDensity(file, options.dotsAnInch);
  return file;
}
