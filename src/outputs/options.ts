// What the query and the Accept header ask of the answer.
import type { ImageQuery } from '../../schemas/query.js';
import { invalid } from '../base/errors.js';
import type { Budget } from '../base/limits.js';
import type { Warnings } from '../base/warnings.js';
import type { Picture } from '../render/picture.js';
import { canEncode } from './bitmap/frames-layout.js';
import { FORMATS, type Format, isBitmap } from './formats.js';
import { negotiate } from './negotiate.js';

export function chooseFormat(query: ImageQuery, accept: string | undefined, picture: Picture, budget: Budget): Format {
  const { format } = query;
  if (format === 'svg' && picture.shade)
    throw invalid(
      '/format',
      'A scene or model is svg only in the wireframe or hidden-line style. Any style can be pdf.',
    );
  if (format === 'dxf' && !picture.measures)
    throw invalid(
      '/format',
      'Only a scene or a model can be dxf: as a sheet, or in the wireframe or hidden-line style.',
    );
  if (format) return format === 'jpg' ? 'jpeg' : format;
  // A browser names SVG in every request for an image, so elsewhere only `format` chooses it.
  return negotiate(accept ?? '', Boolean(picture.isLinework), {
    canServe: (offered) => !isBitmap(offered) || canEncode(picture, offered, query, budget),
    isAnimated: (picture.motion?.frames ?? 1) > 1 && !query.columns,
  });
}

export function warnOfUnusedOptions(query: ImageQuery, format: Format, hasFrames: boolean, warnings: Warnings): void {
  const reads: string[] = isBitmap(format) ? [...FORMATS[format].reads, 'colors', 'palette'] : [];
  const isReduced = isBitmap(format) && (query.colors || query.palette);
  if (isReduced) reads.push('dither');
  if (hasFrames && isBitmap(format)) reads.push('columns');
  const needs: Record<string, string> = isBitmap(format)
    ? { dither: 'without colors or palette', columns: 'on a single frame' }
    : {};
  for (const option of ['quality', 'compression', 'colors', 'palette', 'dither', 'columns'] as const) {
    if (query[option] !== undefined && !reads.includes(option))
      warnings.add('unused_option', `${option} has no effect ${needs[option] ?? `on ${format}`}.`);
  }
  if (isReduced && query.quality !== undefined && (format === 'webp' || format === 'avif'))
    warnings.add('unused_option', `quality has no effect with colors or palette, which make ${format} lossless.`);
  if (isReduced && format === 'jpeg') warnings.add('lossy_palette', 'JPEG cannot keep the reduced colours exactly.');
}
