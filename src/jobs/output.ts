// What the query and the Accept header ask of the answer.
import type { ImageQuery } from '../../schemas/query.js';
import { parseColor, type Rgba } from '../base/color.js';
import { invalid } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import { FORMATS, type Format } from '../image/encode.js';
import { BLACK_AND_WHITE } from '../image/quantise.js';

export const SVG_TYPE = 'image/svg+xml';

export function chooseFormat(
  { format }: ImageQuery,
  accept: string | undefined,
  hasVectorForm: boolean,
): Format | 'svg' {
  if (format === 'svg' && !hasVectorForm)
    throw invalid('/format', 'svg is for still scenes and models in the wireframe or hidden-line style.');
  if (format) return format === 'jpg' ? 'jpeg' : format;
  const offers = Object.entries(FORMATS).map(([name, { mediaType }]): [string, Format | 'svg'] => [
    mediaType,
    name as Format,
  ]);
  const byType = new Map<string, Format | 'svg'>([...offers, ['image/*', 'png'], ['*/*', 'png']]);
  if (hasVectorForm) byType.set(SVG_TYPE, 'svg');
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

/** The palette, or the number of colours to choose, or undefined for full colour. */
export function colorsWanted({ colors, palette, dither }: ImageQuery, format: Format): number | Rgba[] | undefined {
  if (colors && palette) throw invalid('/palette', 'Cannot be given with colors.');
  if (!palette) return colors === 2 ? BLACK_AND_WHITE : (colors ?? (dither && format === 'gif' ? 256 : undefined));
  const parsed = palette.map((color, i) => parseColor(color, `/palette/${i}`));
  const translucent = parsed.findIndex((color) => color[3] > 0 && color[3] < 1);
  if (translucent >= 0) throw invalid(`/palette/${translucent}`, 'Must be opaque, or wholly transparent.');
  if (parsed.every((color) => color[3] === 0)) throw invalid('/palette', 'Needs at least one opaque colour.');
  return parsed;
}

export function warnOfUnusedOptions(
  query: ImageQuery,
  format: Format | 'svg',
  hasFrames: boolean,
  warnings: Warnings,
): void {
  const reads: string[] = format === 'svg' ? [] : [...FORMATS[format].reads, 'colors', 'palette'];
  const isReduced = format !== 'svg' && (query.colors || query.palette);
  if (isReduced) reads.push('dither');
  if (hasFrames) reads.push('columns');
  const needs: Record<string, string> = { dither: 'without colors or palette', columns: 'on a single frame' };
  for (const option of ['quality', 'compression', 'colors', 'palette', 'dither', 'columns'] as const) {
    if (query[option] !== undefined && !reads.includes(option))
      warnings.add('unused_option', `${option} has no effect ${needs[option] ?? `on ${format}`}.`);
  }
  if (isReduced && query.quality !== undefined && (format === 'webp' || format === 'avif'))
    warnings.add('unused_option', `quality has no effect with colors or palette, which make ${format} lossless.`);
  if (isReduced && format === 'jpeg') warnings.add('lossy_palette', 'JPEG cannot keep the reduced colours exactly.');
}
