import { BLACK, tryParseColor } from '../../base/color.js';
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { Filter } from '../../render/2d/display-list.js';
import type { Primitive } from '../../render/2d/filters/filter.js';
import { callsIn, FILTER_FUNCTIONS, type FilterValues, filterFunction } from '../css/filter.js';
import { inUnits } from '../css/syntax.js';
import type { State } from './state.js';

const VALUES: FilterValues = {
  length: (text) => inUnits(text, { '': 1, px: 1 }),
  color: tryParseColor,
  currentColor: BLACK,
};

export function filterOf(list: string, pointer: string, { deviceFromUser }: State): Filter | undefined {
  const primitives: Primitive[] = [];
  for (const call of callsIn(list)) {
    const [name, own] = [call.split('(')[0], filterFunction(call, primitives.length, VALUES)];
    if (!own && FILTER_FUNCTIONS.includes(name))
      throw invalid(pointer, `${quote(call)} has arguments that ${name} does not take.`);
    if (!own)
      throw invalid(pointer, `${quote(name)} is not a CSS filter function.${didYouMean(name, FILTER_FUNCTIONS)}`);
    primitives.push(...own);
  }
  return primitives.length ? { primitives, deviceFromUser } : undefined;
}
