// Numbers and paths as text. Neither format may hold an infinity, and PDF has no exponents.
import type { Affine } from '../../geometry/2d/affine.js';
import { type Path, VALUES_OF, Verb } from '../../geometry/2d/path.js';

const LARGEST = 2e9;
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

const bounded = (value: number): number => Math.max(-LARGEST, Math.min(LARGEST, value)) || 0;

/** With up to six places. */
export const decimal = (value: number, places = 3): string =>
  `${Math.round(bounded(value) * POWERS[places]) / POWERS[places] + 0}`;

/** To seven figures, however small it is. */
export function precise(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return `${value + 0}`;
  const rounded = Number(bounded(value).toPrecision(7));
  return Math.abs(rounded) >= 1e-6 ? `${rounded}` : Math.abs(rounded) < 1e-12 ? '0' : rounded.toFixed(14);
}

export const matrixText = (matrix: Affine): string => matrix.map(precise).join(' ');

/** `step` writes a verb with its numbers. The path has no arcs. */
export function pathText(
  { verbs, values }: Path,
  [a, b, c, d, e, f]: Affine,
  places: number,
  step: (verb: Verb, numbers: string) => string,
): string {
  const steps: string[] = [];
  let at = 0;
  for (const verb of verbs) {
    let numbers = '';
    for (const end = at + VALUES_OF[verb]; at < end; at += 2) {
      const [x, y] = [a * values[at] + c * values[at + 1] + e, b * values[at] + d * values[at + 1] + f];
      numbers += `${numbers && ' '}${decimal(x, places)} ${decimal(y, places)}`;
    }
    // A path that goes nowhere is an error to some readers.
    if (verb !== Verb.Move || at < values.length || verbs[verbs.length - 1] === Verb.Close)
      steps.push(step(verb, numbers));
  }
  return steps.join('');
}

/**
 * Splits a path's transform into one that is worked into its numbers, and what is left, if anything is. A pen can only be
 * scaled evenly, so a stroke that is stretched or skewed keeps a transform.
 */
export function splitTransform(matrix: Affine, isStroked: boolean): { baked: Affine; stretch: number; rest?: Affine } {
  const [a, b, c, d, e, f] = matrix;
  const [across, down] = [Math.hypot(a, b), Math.hypot(c, d)];
  const stretch = Math.max(across, down);
  if (!isStroked || Math.abs(across - down) / stretch + Math.abs(a * c + b * d) / stretch ** 2 < 1e-6)
    return { baked: matrix, stretch };
  const rest: Affine = [a / stretch, b / stretch, c / stretch, d / stretch, e, f];
  return { baked: [stretch, 0, 0, stretch, 0, 0], stretch, rest };
}
