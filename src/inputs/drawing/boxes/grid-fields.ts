// A grid's templates and its children's places.
import { invalid, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { GRID_SHORTHANDS } from '../../../css/cascade/grid-shorthands.js';
import { mapped, several } from '../../../css/values/grammar.js';
import { type GridLine, type Track, type TrackList, track, trackList } from '../../../css/values/tracks.js';
import { cssValue } from '../css-values.js';
import type { State } from '../state.js';

const TRACKS =
  'a list of tracks. Give lengths, percentages, "1fr", "auto", minmax() or repeat(); auto-fill needs tracks of a fixed size';

export const tracksOf = (given: string | number, pointer: string, state: State): Track[] =>
  cssValue(several(track), `${given}`, pointer, TRACKS, state);

export function templateOf(given: number | string | (number | string)[], pointer: string, state: State): TrackList {
  const text = typeof given === 'number' ? `repeat(${given}, minmax(0, 1fr))` : [given].flat().join(' ');
  return cssValue(trackList, text || 'none', pointer, TRACKS, state);
}

/** Lines have no names here, so a word is a mistake. */
const lines = mapped(GRID_SHORTHANDS['grid-row'][1], (list) =>
  (list as GridLine[]).some((line) => line !== 'auto' && line.name) ? undefined : (list as GridLine[]),
);

export const linesOf = (given: number | string, pointer: string, state: State): GridLine[] =>
  cssValue(lines, `${given}`, pointer, 'a place in a grid. Lines count from 1, as in 2, "span 2" or "1 / 3"', state);

/** The lines around the cells that have a name: the top, the bottom, the left and the right. */
export function areaOf(name: string, rows: string[] = [], pointer: string): GridLine[] {
  const grid = rows.map((row) => row.trim().split(/\s+/));
  const [top, bottom] = [grid.findIndex((row) => row.includes(name)), grid.findLastIndex((row) => row.includes(name))];
  if (top < 0)
    throw invalid(
      pointer,
      `The box's gridTemplateAreas has no ${quote(name)}.${didYouMean(name, new Set(grid.flat()))}`,
    );
  return [top + 1, bottom + 2, grid[top].indexOf(name) + 1, grid[top].lastIndexOf(name) + 2].map((count) => ({
    isSpan: false,
    count,
    name: undefined,
  }));
}
