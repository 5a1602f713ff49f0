// The shorthands of a grid.
import { isWhole, several } from '../values/grammar.js';
import type { Parse } from '../values/scope.js';
import { onlyWordOf, splitAt, token, type Value, wordOf } from '../values/tokens.js';
import { areasOf, type GridLine, gridLine, track, trackList } from '../values/tracks.js';
import type { Key } from './style.js';

/** A line that is left out is the one before it again, if that is only a name. */
const lines =
  (count: number): Parse<GridLine[]> =>
  (values, scope) => {
    const given = splitAt(values, '/').map((part) => gridLine(part, scope));
    if (!isWhole(given) || given.length > count) return undefined;
    for (let i = given.length; i < count; i++) {
      const from = given[i === 3 ? 1 : 0];
      given.push(from !== 'auto' && !from.isSpan && from.count === undefined ? from : 'auto');
    }
    return given;
  };

const template: Parse<unknown[]> = (values, scope) => {
  if (onlyWordOf(values) === 'none') return [];
  const [rows, columns, extra] = splitAt(values, '/');
  const names = rows.filter(({ type }) => type === 'string').map(({ text }) => text);
  const isSize = (value: Value | undefined): boolean => track(value, scope) !== undefined;
  // A row of names with no size after it is `auto`.
  const sizes = rows.flatMap((value, i) =>
    value.type !== 'string' ? [value] : isSize(rows[i + 1]) ? [] : [token('ident', 'auto')],
  );
  const parts = [
    trackList(sizes, scope),
    columns ? trackList(columns, scope) : names.length ? null : undefined,
    names.length ? areasOf(names) : null,
  ];
  return isWhole(parts) && !extra ? parts : undefined;
};

const grid: Parse<unknown[]> = (values, scope) => {
  const sides = splitAt(values, '/');
  const flowing = sides.findIndex((side) => side.some((value) => wordOf(value) === 'auto-flow'));
  if (flowing < 0) return template(values, scope);
  const sizes = sides[flowing].filter((value) => !/^(auto-flow|dense)$/.test(wordOf(value)));
  const [fixed, automatic] = [
    sides.length === 2 ? trackList(sides[1 - flowing], scope) : undefined,
    sizes.length ? several(track)(sizes, scope) : null,
  ];
  if (!fixed || automatic === undefined) return undefined;
  const flow = { isByColumn: flowing === 1, isDense: sides[flowing].some((value) => wordOf(value) === 'dense') };
  return flowing ? [fixed, null, null, null, automatic, flow] : [null, fixed, null, automatic, null, flow];
};

const TEMPLATE: Key[] = ['gridTemplateRows', 'gridTemplateColumns', 'gridTemplateAreas'];

export const GRID_SHORTHANDS: Record<string, [Key[], Parse<unknown[]>]> = {
  'grid-row': [['gridRowStart', 'gridRowEnd'], lines(2)],
  'grid-column': [['gridColumnStart', 'gridColumnEnd'], lines(2)],
  'grid-area': [['gridRowStart', 'gridColumnStart', 'gridRowEnd', 'gridColumnEnd'], lines(4)],
  'grid-template': [TEMPLATE, template],
  grid: [[...TEMPLATE, 'gridAutoRows', 'gridAutoColumns', 'gridAutoFlow'], grid],
};
