// Chooses the format of an answer, and hands the picture to that format's writer.
import type { Context } from '../base/context.js';
import type { Picture } from '../render/picture.js';
import { writeBitmap } from './bitmap/write-bitmap.js';
import { FORMATS, SVG_TYPE } from './formats.js';
import { chooseFormat, warnOfUnusedOptions } from './options.js';
import type { WriteOptions } from './writer.js';

export async function writePicture(
  picture: Picture,
  { accept, ...options }: Omit<WriteOptions, 'format'> & { accept?: string },
  context: Context,
): Promise<{ bytes: Uint8Array; contentType: string }> {
  const format = chooseFormat(options.query, accept, Boolean(picture.linework));
  warnOfUnusedOptions(options.query, format, (picture.motion?.frames ?? 1) > 1, context.warnings);
  if (format === 'svg') {
    const { writeSvg } = await import('./svg/write-svg.js');
    return { bytes: await writeSvg(picture, { ...options, format }, context), contentType: SVG_TYPE };
  }
  return { bytes: await writeBitmap(picture, { ...options, format }, context), contentType: FORMATS[format].mediaType };
}
