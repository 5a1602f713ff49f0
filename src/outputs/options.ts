// What the query and the Accept header ask of the answer.
import type { ImageQuery } from '../../schemas/query.js';
import { invalid } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import type { Picture } from '../render/picture.js';
import { DOCUMENT_TYPES, FORMATS, type Format, isBitmap } from './formats.js';

export function chooseFormat({ format }: ImageQuery, accept: string | undefined, picture: Picture): Format {
  if (format === 'svg' && picture.shade)
    throw invalid(
      '/format',
      'A scene or model is svg only in the wireframe or hidden-line style. Any style can be pdf.',
    );
  if (format) return format === 'jpg' ? 'jpeg' : format;
  const offers = Object.entries(FORMATS).map(([name, { mediaType }]): [string, Format] => [mediaType, name as Format]);
  const byType = new Map<string, Format>([...offers, ['image/*', 'png'], ['*/*', 'png']]);
  // A browser names SVG in every request for an image, so elsewhere only `format` chooses it.
  if (picture.isLinework) byType.set(DOCUMENT_TYPES.svg, 'svg');
  const wishes = (accept ?? '')
    .toLowerCase()
    .split(',')
    .map((entry) => {
      const type = entry.split(';')[0].trim();
      // At equal weight, a named type beats a wildcard.
      return {
        format: byType.get(type),
        weight: Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1) * (type.endsWith('*') ? 0.9999 : 1),
      };
    });
  return (
    wishes.filter((wish) => wish.format && wish.weight > 0).sort((a, b) => b.weight - a.weight)[0]?.format ?? 'png'
  );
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
