// CSS's filter functions.
import type { Rgba } from '../../base/color.js';
import { hueRotation, linearMatrix, saturation, sepia } from '../../render/2d/filters/color-matrices.js';
import { dropShadow, type Primitive, SOURCE } from '../../render/2d/filters/filter.js';
import { callOf, degreesIn, inUnits, splitTopLevel } from './syntax.js';

/** What lengths and colours mean where the filter is used. */
export interface FilterValues {
  length(text: string): number | undefined;
  color(text: string): Rgba | undefined;
  currentColor: Rgba;
}

const MATRICES = new Map<string, (amount: number) => number[]>([
  ['brightness', (amount) => linearMatrix(amount, 0)],
  ['contrast', (amount) => linearMatrix(amount, (1 - amount) / 2)],
  ['grayscale', (amount) => saturation(1 - Math.min(1, amount))],
  ['invert', (amount) => linearMatrix(1 - 2 * Math.min(1, amount), Math.min(1, amount))],
  ['opacity', (amount) => linearMatrix(1, 0, Math.min(1, amount))],
  ['saturate', saturation],
  ['sepia', (amount) => sepia(Math.min(1, amount))],
]);

export const FILTER_FUNCTIONS = ['blur', 'drop-shadow', 'hue-rotate', ...MATRICES.keys()];

function shadowIn(text: string, index: number, values: FilterValues): Primitive[] | undefined {
  const words = splitTopLevel(text, ' ');
  const [first, last] = [words[0], words.at(-1)].map((word) =>
    word && values.length(word) === undefined ? values.color(word) : undefined,
  );
  const lengths = words
    .slice(first ? 1 : 0, last && !first ? -1 : undefined)
    .map((word) => values.length(word) ?? Number.NaN);
  const [dx, dy, blur = 0, ...extra] = lengths;
  if (Number.isNaN(dx + dy) || !(blur >= 0) || extra.length) return undefined;
  return dropShadow(
    index + SOURCE,
    index,
    { dx, dy, x: blur, y: blur, color: first ?? last ?? values.currentColor },
    false,
  );
}

/** The primitives of one function, to follow `index` others and act on the last of them. Undefined if it is invalid. */
export function filterFunction(text: string, index: number, values: FilterValues): Primitive[] | undefined {
  const call = callOf(text);
  if (call?.args.length !== 1) return undefined;
  const [{ name }, [argument]] = [call, call.args];
  const common = { inputs: [index + SOURCE], isLinear: false };
  if (name === 'drop-shadow') return shadowIn(argument, index, values);
  if (name === 'blur') {
    const sigma = values.length(argument || '0') ?? -1;
    return sigma < 0 ? undefined : [{ kind: 'blur', x: sigma, y: sigma, ...common }];
  }
  const angle = name === 'hue-rotate' ? degreesIn(argument || '0') : undefined;
  const amount = inUnits(argument || '1', { '': 1, '%': 0.01 }) ?? -1;
  const matrix = angle !== undefined ? hueRotation(angle) : amount < 0 ? undefined : MATRICES.get(name)?.(amount);
  return matrix && [{ kind: 'colorMatrix', values: matrix, ...common }];
}

/** The functions of a list, which need no space between them. */
export const callsIn = (list: string): string[] =>
  list === 'none' ? [] : splitTopLevel(list.replaceAll(')', ') '), ' ');
