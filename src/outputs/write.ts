// Chooses the format of an answer, and hands the picture to that format's writer.
import type { Context } from '../base/context.js';
import type { Picture } from '../render/picture.js';
import { writeBitmap } from './bitmap/write-bitmap.js';
import { DOCUMENT_TYPES, FORMATS, isBitmap } from './formats.js';
import { chooseFormat, warnOfUnusedOptions } from './options.js';
import type { WriteOptions, Writer } from './writer.js';

const DOCUMENT_WRITERS = {
  svg: async () => (await import('./svg/write-svg.js')).writeSvg,
  pdf: async () => (await import('./pdf/write-pdf.js')).writePdf,
  dxf: async () => (await import('./dxf/write-dxf.js')).writeDxf,
};

export async function writePicture(
  picture: Picture,
  { accept, ...options }: Omit<WriteOptions, 'format'> & { accept?: string },
  context: Context,
): Promise<{ bytes: Uint8Array; contentType: string }> {
  const format = chooseFormat(options.query, accept, picture, context.budget);
  warnOfUnusedOptions(options.query, format, (picture.motion?.frames ?? 1) > 1, context.warnings);
  if (isBitmap(format))
    return {
      bytes: await writeBitmap(picture, { ...options, format }, context),
      contentType: FORMATS[format].mediaType,
    };
  const write = (await DOCUMENT_WRITERS[format]()) as Writer<typeof format>;
  const bytes = await write(picture, { ...options, format }, context);
  return { bytes, contentType: DOCUMENT_TYPES[format] };
}
