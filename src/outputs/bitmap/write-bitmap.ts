// From a picture to the bytes of an image file: lease a framebuffer, draw each frame, and encode.

import type { ImageQuery } from '../../../schemas/query.js';
import { parseColor, type Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { invalid } from '../../base/errors.js';
import type { FinishedImage, RawImage } from '../../render/framebuffer.js';
import { drawFrames } from '../../render/frames.js';
import { withWorkspace } from '../../render/kernels/host/workspace.js';
import { type BitmapFormat, FORMATS } from '../formats.js';
import { checkSize, type Writer } from '../writer.js';
import { needsPartialAlpha, onWhite } from './alpha.js';
import { CSS_PIXELS_AN_INCH } from './density.js';
import type { Dither } from './dither.js';
import { type EncodeOptions, encode } from './encode.js';
import { layOutFrames } from './frames-layout.js';
import { allowsTransparency, BLACK_AND_WHITE, quantise } from './quantise.js';

/** The palette, or the number of colours to choose, or undefined for full colour. */
function colorsWanted({ colors, palette, dither }: ImageQuery, format: BitmapFormat): number | Rgba[] | undefined {
  if (colors && palette) throw invalid('/palette', 'Cannot be given with colors.');
  if (!palette) return colors === 2 ? BLACK_AND_WHITE : (colors ?? (dither && format === 'gif' ? 256 : undefined));
  const parsed = palette.map((color, i) => parseColor(color, `/palette/${i}`));
  const translucent = parsed.findIndex((color) => color[3] > 0 && color[3] < 1);
  if (translucent >= 0) throw invalid(`/palette/${translucent}`, 'Must be opaque, or wholly transparent.');
  if (parsed.every((color) => color[3] === 0)) throw invalid('/palette', 'Needs at least one opaque colour.');
  return parsed;
}

/** What choosing a palette and writing it take. */
const BYTES_A_REDUCED_PIXEL = 10;

const isOneColor = ({ data, channels }: RawImage): boolean =>
  Buffer.compare(data.subarray(channels), data.subarray(0, -channels)) === 0;

/** Gives up the transparency and the colours that the output cannot hold. It may overwrite `drawn`. */
function fitToOutput(
  drawn: FinishedImage,
  format: BitmapFormat,
  colors: number | Rgba[] | undefined,
  dither: Dither,
  { warnings }: Context,
): RawImage {
  if (drawn.hadAlpha && drawn.channels === 3 && !drawn.isBlank && drawn.data[0] === 255 && isOneColor(drawn))
    warnings.add('blank_image', 'Nothing shows: on white, what is drawn is the same as the background.');
  const hasAlpha = FORMATS[format].hasAlpha && (!colors || allowsTransparency(colors));
  if (!colors && (drawn.channels === 3 || (hasAlpha && format !== 'gif'))) return drawn;
  const losesAlpha = hasAlpha && needsPartialAlpha(drawn);
  if (losesAlpha) {
    const [subject, remedy] = format === 'gif' ? ['GIF', 'use WebP'] : ['A palette', 'keep all the colours'];
    warnings.add(
      'lossy_transparency',
      `${subject} has no partial transparency, so this is drawn on white. Give a background, or ${remedy}.`,
    );
  }
  const hadDetail = !isOneColor(drawn);
  const image = hasAlpha && !losesAlpha ? drawn : onWhite(drawn);
  if (colors) quantise(image, colors, dither);
  if (hadDetail && isOneColor(image)) {
    const cause = colors ? 'in so few colours' : 'on white';
    warnings.add('blank_image', `Nothing shows: ${cause}, what is drawn is the same as the background.`);
  }
  return image;
}

export const writeBitmap: Writer<BitmapFormat> = async (picture, { format, query, onDrawn }, context) => {
  const { isAnimated, columns, rows, pixels, refusal } = layOutFrames(picture, format, query);
  checkSize(picture, columns * rows, context.budget);
  const colors = colorsWanted(query, format);
  const { quality, compression, dither = 'floyd-steinberg' } = query;
  const options: EncodeOptions = {
    format,
    dotsAnInch: CSS_PIXELS_AN_INCH * (query.scale ?? 1),
    quality,
    compression,
    colors: Array.isArray(colors) ? colors.length : colors,
    animation: isAnimated ? picture.motion : undefined,
    spareCores: () => context.sharing?.spareCores() ?? 0,
  };
  if (refusal) throw refusal;
  const encoderBytes = pixels * (colors ? BYTES_A_REDUCED_PIXEL : 0) + pixels * FORMATS[format].bytesAPixel;
  // Asked for now as well, so that a picture that could never be encoded is not drawn.
  const what = `${pixels} pixels as ${format}`;
  context.budget.reserve(pixels * 4 + encoderBytes, what);
  return withWorkspace(context.budget, async (workspace) => {
    const drawn = await drawFrames(picture, columns, !FORMATS[format].hasAlpha && !colors, workspace, context);
    onDrawn();
    context.budget.reserve(encoderBytes, what);
    return encode(fitToOutput(drawn, format, colors, dither, context), options);
  });
};
