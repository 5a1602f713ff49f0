// From a picture to the bytes of an image file: lease a framebuffer, draw each frame, and encode.

import { LONGEST_SIDE } from '../../schemas/fields.js';
import type { ImageQuery } from '../../schemas/query.js';
import type { Rgba } from '../base/color.js';
import type { Context } from '../base/context.js';
import { overFixedLimit } from '../base/limits.js';
import { boxAt } from '../geometry/box.js';
import { needsPartialAlpha, onWhite } from '../image/alpha.js';
import type { Dither } from '../image/dither.js';
import { checkEncodable, type EncodeOptions, encode, FORMATS, type Format } from '../image/encode.js';
import { allowsTransparency, quantise } from '../image/quantise.js';
import { Framebuffer, type RawImage } from '../raster/framebuffer.js';
import type { Picture } from '../raster/picture.js';
import { type Workspace, withWorkspace } from '../raster/workspace.js';
import type { Job, Rendered, Stopwatch } from './job.js';
import { chooseFormat, colorsWanted, SVG_TYPE, warnOfUnusedOptions } from './output.js';

/** Draws the frames into a grid, row by row. A single frame is drawn in place. */
async function drawFrames(
  picture: Picture,
  columns: number,
  workspace: Workspace,
  { warnings }: Context,
): Promise<Framebuffer> {
  const { width, height, background } = picture;
  const frames = picture.motion?.frames ?? 1;
  const sheet = new Framebuffer(
    workspace,
    boxAt(0, 0, width * columns, height * Math.ceil(frames / columns)),
    background,
  );
  const cell = frames > 1 ? new Framebuffer(workspace, boxAt(0, 0, width, height), background) : sheet;
  await picture.prepare?.(workspace);
  let isBlank = true;
  for (let frame = 0; frame < frames; frame++) {
    const mark = workspace.kernels.mark();
    if (frame) cell.clear();
    await picture.draw(cell, frame);
    isBlank &&= cell.isBlank();
    if (cell !== sheet) sheet.paste(cell, (frame % columns) * width, Math.floor(frame / columns) * height);
    workspace.kernels.release(mark);
  }
  if (isBlank) warnings.add('blank_image', 'Nothing shows: the image is all background.');
  return sheet;
}

const isOneColor = ({ data, channels }: RawImage): boolean =>
  Buffer.compare(data.subarray(channels), data.subarray(0, -channels)) === 0;

/** Gives up the transparency and the colours that the output cannot hold. It may overwrite `drawn`. */
function fitToOutput(
  drawn: RawImage,
  format: Format,
  colors: number | Rgba[] | undefined,
  dither: Dither,
  { warnings }: Context,
): RawImage {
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

export async function develop(
  picture: Picture,
  job: Job,
  context: Context,
  watch: Stopwatch,
): Promise<Pick<Rendered, 'bytes' | 'contentType'>> {
  const query = job.query as ImageQuery;
  const { width, height, motion } = picture;
  const frames = motion?.frames ?? 1;
  const format = chooseFormat(query, job.accept, Boolean(picture.toSvg));
  warnOfUnusedOptions(query, format, frames > 1, context.warnings);
  const isAnimated = format !== 'svg' && FORMATS[format].animates && frames > 1 && !query.columns;
  const columns = isAnimated ? 1 : Math.min(frames, query.columns ?? Math.ceil(Math.sqrt(frames)));
  const rows = Math.ceil(frames / columns);
  context.budget.checkFrames(width, height, columns * rows);
  if (Math.max(width, height) > LONGEST_SIDE)
    throw overFixedLimit('pixels on a side', Math.max(width, height), LONGEST_SIDE);
  if (format === 'svg') {
    const svg = await withWorkspace(async (workspace) => {
      await picture.prepare?.(workspace);
      return picture.toSvg?.();
    });
    watch.lap('draw');
    return { bytes: Buffer.from(svg ?? ''), contentType: SVG_TYPE };
  }

  const colors = colorsWanted(query, format);
  const { quality, compression, dither = 'floyd-steinberg' } = query;
  const options: EncodeOptions = {
    format,
    quality,
    compression,
    colors: Array.isArray(colors) ? colors.length : colors,
    animation: isAnimated ? motion : undefined,
    deadline: job.deadline,
  };
  checkEncodable(options, width * columns, isAnimated ? height : height * rows);
  const bytes = await withWorkspace(async (workspace) => {
    const drawn = (await drawFrames(picture, columns, workspace, context)).finish();
    watch.lap('draw');
    return encode(fitToOutput(drawn, format, colors, dither, context), options);
  });
  watch.lap('encode');
  return { bytes, contentType: FORMATS[format].mediaType };
}
