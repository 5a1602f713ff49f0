import type { Affine } from '../../geometry/2d/affine.js';
import type { Path } from '../../geometry/2d/path.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import { decimal, pathText, precise } from '../vector/numbers.js';

/** Of a path of lines and cubics. */
export const pathOperators = (path: Path, matrix: Affine, places = 2): string =>
  pathText(path, matrix, places, (verb, numbers) => `${numbers}${numbers && ' '}${'ml?c?h'[verb]}\n`);

export function penOperators(
  { width, cap, join, miterLimit, dashes, dashOffset }: StrokeStyle,
  stretch: number,
): string {
  const ends = `${['butt', 'round', 'square'].indexOf(cap)} J ${['miter', 'round', 'bevel'].indexOf(join)} j`;
  const pen = `${precise(width * stretch)} w ${ends} ${decimal(Math.max(1, miterLimit))} M\n`;
  if (!dashes) return pen;
  // Readers disagree about an odd number of lengths, and about an offset below zero.
  const lengths = dashes.length % 2 ? [...dashes, ...dashes] : dashes;
  const period = lengths.reduce((sum, length) => sum + length, 0);
  const offset = ((dashOffset % period) + period) % period;
  return `${pen}[${lengths.map((length) => precise(length * stretch)).join(' ')}] ${precise(offset * stretch)} d\n`;
}
