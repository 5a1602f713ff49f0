// From a picture to the bytes of an image file: lease a framebuffer, draw each frame, and encode.

import { LONGEST_SIDE } from '../../schemas/fields.js';
import type { ImageQuery } from '../../schemas/query.js';
import type { Context } from '../base/context.js';
import { overFixedLimit } from '../base/limits.js';
import { boxAt } from '../geometry/box.js';
import { checkEncodable, type EncodeOptions, encode, FORMATS } from '../image/encode.js';
import { needsPartialAlpha, onWhite, quantise } from '../image/quantise.js';
import { Framebuffer } from '../raster/framebuffer.js';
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
    let image = (await drawFrames(picture, columns, workspace, context)).finish();
    watch.lap('draw');
    if (format === 'gif' && !colors && needsPartialAlpha(image)) {
      context.warnings.add(
        'lossy_transparency',
        'GIF has no partial transparency, so this is drawn on white. Give a background, or use WebP.',
      );
      image = onWhite(image);
    }
    return encode(colors ? quantise(image, colors, dither, FORMATS[format].hasAlpha) : image, options);
  });
  watch.lap('encode');
  return { bytes, contentType: FORMATS[format].mediaType };
}
