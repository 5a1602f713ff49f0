import type { Sharp } from 'sharp';
import { boxAt } from '../../geometry/2d/box.js';
import { sharp } from '../../images/sharp.js';
import type { RawImage } from '../../render/framebuffer.js';
import type { Motion } from '../../render/picture.js';
import { type BitmapFormat, FORMATS } from '../formats.js';
import { onWhite } from './alpha.js';
import { MILLIMETRES_AN_INCH, setPngDensity } from './density.js';
import { boxOfChanges, changesDensely } from './frame-changes.js';
import { joinWebp, type Still } from './join-webp.js';
import { defaultPngLevel } from './png-level.js';

export interface EncodeOptions {
  format: BitmapFormat;
  dotsAnInch: number;
  quality?: number;
  compression?: number;
  /** The image has no more colours than this, and they must come out exactly. */
  colors?: number;
  /** The image is its frames, one above the other. */
  animation?: Motion;
  /** How many cores may be used now besides one. */
  spareCores?: () => number;
}

/** Rounding the running time, not each delay, keeps the total right. GIF counts in hundredths of a second. */
function delaysOf({ frames, fps }: Motion, format: BitmapFormat): number[] {
  const tick = format === 'gif' ? 10 : 1;
  const timeOf = (frame: number): number => Math.round((frame * 1000) / fps / tick) * tick;
  return Array.from({ length: frames }, (_, i) => timeOf(i + 1) - timeOf(i));
}

function withFormat(
  image: Sharp,
  raw: RawImage,
  { format, dotsAnInch, quality, compression, colors, animation }: EncodeOptions,
): Sharp {
  const motion = animation && { loop: animation.loops ? 0 : 1, delay: delaysOf(animation, format) };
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

/** Runs jobs in order, as many at once as there are cores for. */
async function onSpareCores<T>(jobs: (() => Promise<T>)[], spareCores = (): number => 0): Promise<T[]> {
  const [started, running] = [[] as Promise<T>[], new Set<Promise<unknown>>()];
  for (const job of jobs) {
    while (running.size && running.size > spareCores()) await Promise.race(running);
    const result = job();
    // All must have ended before one's failure is passed on, since they read the workspace.
    const ended: Promise<unknown> = result.catch(() => {}).then(() => running.delete(ended));
    started.push(result);
    running.add(ended);
  }
  await Promise.all(running);
  return Promise.all(started);
}

/**
 * Where most of a frame changes, as on a turntable, each is coded as a still. Frames can then be coded side by side,
 * and the file is no larger. Undefined for any other animation.
 */
async function encodeFramesApart(raw: RawImage, motion: Motion, options: EncodeOptions): Promise<Buffer | undefined> {
  const { width, channels } = raw;
  const [height, bytes] = [raw.height / motion.frames, raw.data.length / motion.frames];
  const frames = Array.from({ length: motion.frames }, (_, i) => ({
    ...raw,
    height,
    data: raw.data.subarray(i * bytes, (i + 1) * bytes),
  }));
  const changes = frames.map((frame, i) => (i ? boxOfChanges(frame, frames[i - 1].data) : boxAt(0, 0, width, height)));
  if (!changesDensely(frames, changes)) return undefined;
  const delays = delaysOf(motion, 'webp');
  const jobs = frames.map((frame, i) => async (): Promise<Still> => {
    const least = changes[i];
    const box = { ...least, left: least.left & ~1, top: least.top & ~1 };
    const region = { left: box.left, top: box.top, width: box.right - box.left, height: box.bottom - box.top };
    const image = sharp(frame.data, { raw: { width, height, channels }, limitInputPixels: false }).extract(region);
    const file = await withFormat(image, frame, { ...options, animation: undefined }).toBuffer();
    return { file, box, delayMs: delays[i] };
  });
  const stills = await onSpareCores(jobs, options.spareCores);
  return joinWebp(stills, { width, height, hasAlpha: channels === 4, loops: motion.loops });
}

let lastGif: Promise<unknown> = Promise.resolve();

/** The GIF encoder dithers with the C library's one random sequence, so two at once would change each other's bytes. */
function afterOtherGifs<T>(write: () => Promise<T>): Promise<T> {
  const result = lastGif.then(write);
  lastGif = result.then(
    () => {},
    () => {},
  );
  return result;
}

export async function encode(raw: RawImage, options: EncodeOptions): Promise<Uint8Array> {
  const { format, animation } = options;
  const { width, height, channels, data } = FORMATS[format].hasAlpha ? raw : onWhite(raw);
  // The one format that sharp does not write is a header before the raw bytes.
  if (format === 'ppm') return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), data]);
  const joined =
    format === 'webp' && animation && !options.colors && (await encodeFramesApart(raw, animation, options));
  if (joined) return joined;
  const pages = animation && { pageHeight: height / animation.frames };
  const image = sharp(data, { raw: { width, height, channels, ...pages }, limitInputPixels: false });
  // Unlike a Buffer of sharp's, this can be freed at once.
  const write = (): Promise<{ data: Uint8Array }> => withFormat(image, raw, options).toUint8Array();
  const { data: file } = await (format === 'gif' ? afterOtherGifs(write) : write());
  if (format === 'png') setPngDensity(file, options.dotsAnInch);
  return file;
}
