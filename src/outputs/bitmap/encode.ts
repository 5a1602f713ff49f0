import type { Sharp } from 'sharp';
import { overFixedLimit } from '../../base/limits.js';
import { sharp } from '../../images/sharp.js';
import type { RawImage } from '../../render/framebuffer.js';
import { type BitmapFormat, FORMATS } from '../formats.js';
import { onWhite } from './alpha.js';
import { defaultPngLevel } from './png-level.js';

export interface EncodeOptions {
  format: BitmapFormat;
  quality?: number;
  compression?: number;
  /** The image has no more colours than this, and they must come out exactly. */
  colors?: number;
  /** The image is its frames, one above the other. */
  animation?: { frames: number; fps: number; loops: boolean };
}

/** The AV1 encoder is so slow that more would only reach the deadline. */
const MOST_AVIF_WORK = 16e6;

export function checkEncodable({ format, compression = 0 }: EncodeOptions, width: number, height: number): void {
  const { longestSide } = FORMATS[format];
  const longest = Math.max(width, height);
  if (longest > longestSide) throw overFixedLimit(`pixels on a side of a ${format} image`, longest, longestSide);
  const most = Math.round(MOST_AVIF_WORK / 2 ** Math.max(0, compression - 2));
  if (format === 'avif' && width * height > most)
    throw overFixedLimit('pixels in an AVIF image', width * height, most, 'Use WebP, or less compression.');
}

function withFormat(
  image: Sharp,
  raw: RawImage,
  { format, quality, compression, colors, animation }: EncodeOptions,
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
      return image.tiff({ compression: compression === 0 ? 'none' : (compression ?? 3) < 4 ? 'lzw' : 'deflate' });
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
  return (await withFormat(image, raw, options).toUint8Array()).data;
}
