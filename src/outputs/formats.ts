/** What each bitmap format can do, and which options it reads. */
export const FORMATS = {
  png: { mediaType: 'image/png', longestSide: 2 ** 20, hasAlpha: true, animates: false, reads: ['compression'] },
  jpeg: { mediaType: 'image/jpeg', longestSide: 65_500, hasAlpha: false, animates: false, reads: ['quality'] },
  webp: {
    mediaType: 'image/webp',
    longestSide: 16_383,
    hasAlpha: true,
    animates: true,
    reads: ['quality', 'compression'],
  },
  avif: {
    mediaType: 'image/avif',
    longestSide: 16_384,
    hasAlpha: true,
    animates: false,
    reads: ['quality', 'compression'],
  },
  gif: {
    mediaType: 'image/gif',
    longestSide: 65_535,
    hasAlpha: true,
    animates: true,
    reads: ['compression', 'dither'],
  },
  tiff: { mediaType: 'image/tiff', longestSide: 2 ** 20, hasAlpha: true, animates: false, reads: ['compression'] },
  ppm: { mediaType: 'image/x-portable-pixmap', longestSide: 2 ** 20, hasAlpha: false, animates: false, reads: [] },
};
export type BitmapFormat = keyof typeof FORMATS;

export type Format = BitmapFormat | 'svg';

export const SVG_TYPE = 'image/svg+xml';
