// How the frames of a picture lie in a file of one format, and whether that format can hold them.
import type { ImageQuery } from '../../../schemas/query.js';
import { type Budget, overFixedLimit } from '../../base/limits.js';
import type { Picture } from '../../render/picture.js';
import { type BitmapFormat, FORMATS } from '../formats.js';

export interface FramesLayout {
  isAnimated: boolean;
  columns: number;
  rows: number;
  pixels: number;
  /** Why the format cannot hold it, if it cannot. */
  refusal: Error | undefined;
}

/** The AV1 encoder is so slow that more would only reach the deadline. */
const MOST_AVIF_WORK = 16e6;

function refusalOf(format: BitmapFormat, width: number, height: number, compression = 0): Error | undefined {
  const { longestSide } = FORMATS[format];
  const longest = Math.max(width, height);
  if (longest > longestSide) return overFixedLimit(`pixels on a side of a ${format} image`, longest, longestSide);
  const most = Math.round(MOST_AVIF_WORK / 2 ** Math.max(0, compression - 2));
  return format === 'avif' && width * height > most
    ? overFixedLimit('pixels in an AVIF image', width * height, most, 'Use WebP, or less compression.')
    : undefined;
}

export function layOutFrames(
  { width, height, motion }: Picture,
  format: BitmapFormat,
  query: ImageQuery,
): FramesLayout {
  const frames = motion?.frames ?? 1;
  const isAnimated = FORMATS[format].animates && frames > 1 && !query.columns;
  const columns = isAnimated ? 1 : Math.min(frames, query.columns ?? Math.ceil(Math.sqrt(frames)));
  const rows = Math.ceil(frames / columns);
  const refusal = refusalOf(format, width * columns, isAnimated ? height : height * rows, query.compression);
  return { isAnimated, columns, rows, pixels: width * height * columns * rows, refusal };
}

/** It depends on the settings and not on the load, so the same request always gets the same format. */
export function canEncode(picture: Picture, format: BitmapFormat, query: ImageQuery, budget: Budget): boolean {
  const { pixels, refusal } = layOutFrames(picture, format, query);
  return !refusal && budget.couldHold(pixels * (4 + FORMATS[format].bytesAPixel));
}
