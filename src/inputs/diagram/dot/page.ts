// The attributes that a Graphviz renderer applies after layout. Its draw operations leave them to us.
import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { type Attributes, isTrue, type Page, POINTS_PER_INCH, textOf } from '../plan.js';

const DEFAULT_DPI = 96;
const DEFAULT_PAD = 4;
const LARGEST = 1e6;

export function pageOf(attributes: Attributes, warnings: Warnings): Page {
  const text = (name: string): string => textOf(attributes[name]).trim();
  const ignore = (name: string, wanted: string): void =>
    warnings.add('ignored_attribute', `${name}=${quote(text(name))} is ignored: it must be ${wanted}.`);
  /** One number stands for both x and y. */
  const pair = (name: string, unit: number, count = 2): [number, number] | undefined => {
    if (!text(name)) return undefined;
    const [x, y = x] = text(name).replace(/,$/, '').split(',', count).map(Number.parseFloat);
    if (Math.min(x, y) >= 0 && Math.max(x, y) <= LARGEST) return [x * unit, y * unit];
    ignore(name, `made of numbers from 0 to ${LARGEST}`);
    return undefined;
  };
  // Graphviz reads a size with no usable height as its first number alone.
  const hasHeight = Number.parseFloat(text('size').split(',')[1]) > 0;
  const [width = 0, height = 0] = pair('size', POINTS_PER_INCH, hasHeight ? 2 : 1) ?? [];
  const grows = text('size').endsWith('!') && (hasHeight || !text('size').includes(','));
  if (!['', '0', '90'].includes(text('rotate'))) ignore('rotate', '0 or 90');
  return {
    pixelsPerPoint: ((pair('dpi', 1) ?? pair('resolution', 1))?.[0] || DEFAULT_DPI) / POINTS_PER_INCH,
    pad: pair('pad', POINTS_PER_INCH) ?? [DEFAULT_PAD, DEFAULT_PAD],
    margin: pair('margin', POINTS_PER_INCH) ?? [0, 0],
    size: width ? { width, height, grows } : undefined,
    // Graphviz's draw operations give white for these.
    background: /^(transparent|none|invis)$/i.test(text('bgcolor')) ? 'none' : undefined,
    isLandscape: text('rotate')
      ? text('rotate') === '90'
      : /^l/i.test(text('orientation')) || isTrue(text('landscape')),
  };
}
