/** What each bitmap format can do, which options it reads, and about how much memory its encoder takes. */
export const FORMATS = {
  png: {
    mediaType: 'image/png',
    bytesAPixel: 1,
    longestSide: 2 ** 20,
    hasAlpha: true,
    animates: false,
    reads: ['compression'],
  },
  jpeg: {
    mediaType: 'image/jpeg',
    bytesAPixel: 10,
    longestSide: 65_500,
    hasAlpha: false,
    animates: false,
    reads: ['quality'],
  },
  webp: {
    mediaType: 'image/webp',
    bytesAPixel: 12,
    longestSide: 16_383,
    hasAlpha: true,
    animates: true,
    reads: ['quality', 'compression'],
  },
  avif: {
    mediaType: 'image/avif',
    bytesAPixel: 36,
    longestSide: 16_384,
    hasAlpha: true,
    animates: false,
    reads: ['quality', 'compression'],
  },
  gif: {
    mediaType: 'image/gif',
    bytesAPixel: 8,
    longestSide: 65_535,
    hasAlpha: true,
    animates: true,
    reads: ['compression', 'dither'],
  },
  tiff: {
    mediaType: 'image/tiff',
    bytesAPixel: 2,
    longestSide: 2 ** 20,
    hasAlpha: true,
    animates: false,
    reads: ['compression'],
  },
  ppm: {
    mediaType: 'image/x-portable-pixmap',
    bytesAPixel: 5,
    longestSide: 2 ** 20,
    hasAlpha: false,
    animates: false,
    reads: [],
  },
};
export type BitmapFormat = keyof typeof FORMATS;

export const DOCUMENT_TYPES = { svg: 'image/svg+xml', pdf: 'application/pdf', dxf: 'image/vnd.dxf' };

export type Format = BitmapFormat | keyof typeof DOCUMENT_TYPES;

export const isBitmap = (format: Format): format is BitmapFormat => format in FORMATS;
