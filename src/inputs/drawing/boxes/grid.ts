// A grid's templates and its children's places, from CSS's notation to the layout library's.
import type { GridPlacement, GridTemplateComponent, Line, TrackSizingFunction } from 'taffy-layout';
import { invalid, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { callOf, inUnits, splitTopLevel } from '../../css/syntax.js';

const MOST_TRACKS = 1000;
const KEYWORDS = ['auto', 'min-content', 'max-content'];

function breadthOf(text: string, pointer: string): TrackSizingFunction['max'] {
  if (KEYWORDS.includes(text)) return text as 'auto';
  const value = inUnits(text, { '': 1, px: 1, '%': 1, fr: 1 });
  if (value === undefined || value < 0 || value > 1e6)
    throw invalid(
      pointer,
      `${quote(text)} is not the size of a track. Give a length, a percentage, "1fr", "auto", minmax() or repeat().`,
    );
  return text.endsWith('fr') ? `${value}fr` : text.endsWith('%') ? `${value}%` : value;
}

function trackOf(text: string, pointer: string): TrackSizingFunction {
  const call = callOf(text);
  const [min, max = min] = (call?.name === 'minmax' && call.args.length === 2 ? call.args : [text]).map((part) =>
    breadthOf(part, pointer),
  );
  return { min: `${min}`.endsWith('fr') ? 'auto' : (min as TrackSizingFunction['min']), max };
}

export const tracksOf = (text: string | number, pointer: string): TrackSizingFunction[] =>
  splitTopLevel(`${text}`, ' ').map((part) => trackOf(part, pointer));

export function templateOf(given: number | string | (number | string)[], pointer: string): GridTemplateComponent[] {
  const text = typeof given === 'number' ? `repeat(${given}, minmax(0, 1fr))` : [given].flat().join(' ');
  let total = 0;
  const template = splitTopLevel(text, ' ').map((part): GridTemplateComponent => {
    const call = callOf(part);
    if (call?.name !== 'repeat' || call.args.length !== 2) return trackOf(part, pointer);
    const [times, tracks] = [call.args[0], tracksOf(call.args[1], pointer)];
    const isAutomatic = times === 'auto-fill' || times === 'auto-fit';
    if (!tracks.length || !(isAutomatic || /^[1-9]\d*$/.test(times)))
      throw invalid(pointer, `${quote(part)} is not a repetition of tracks.`);
    if (
      isAutomatic &&
      !tracks.every(({ min, max }) =>
        [min, max].some((size) => !`${size}`.endsWith('fr') && Number.parseFloat(`${size}`) >= 1),
      )
    )
      throw invalid(pointer, `${times} needs tracks of at least a pixel, such as minmax(100px, 1fr).`);
    total += isAutomatic ? 0 : Number(times) * tracks.length;
    return { count: isAutomatic ? times : Number(times), tracks, lineNames: [[], ...tracks.map(() => [])] };
  });
  if (total > MOST_TRACKS) throw invalid(pointer, `Must have at most ${MOST_TRACKS} tracks, not ${total}.`);
  return template;
}

export function linesOf(given: number | string, pointer: string): Line<GridPlacement> {
  const [start, end = 'auto', extra] = `${given}`.split('/').map((part): GridPlacement => {
    const [, span, line] = /^\s*(?:auto|span +([1-9]\d{0,2})|(-?[1-9]\d{0,2}))\s*$/.exec(part) ?? fail();
    return span ? { span: Number(span) } : line ? Number(line) : 'auto';
  });
  function fail(): never {
    throw invalid(
      pointer,
      `${quote(`${given}`)} is not a place in a grid. Lines count from 1, as in 2, "span 2" or "1 / 3".`,
    );
  }
  return extra ? fail() : { start, end };
}

/** The lines around the cells that have a name. */
export function areaOf(
  name: string,
  rows: string[] = [],
  pointer: string,
): Record<'gridRow' | 'gridColumn', Line<GridPlacement>> {
  const grid = rows.map((row) => row.trim().split(/\s+/));
  const [top, bottom] = [grid.findIndex((row) => row.includes(name)), grid.findLastIndex((row) => row.includes(name))];
  if (top < 0)
    throw invalid(
      pointer,
      `The box's gridTemplateAreas has no ${quote(name)}.${didYouMean(name, new Set(grid.flat()))}`,
    );
  return {
    gridRow: { start: top + 1, end: bottom + 2 },
    gridColumn: { start: grid[top].indexOf(name) + 1, end: grid[top].lastIndexOf(name) + 2 },
  };
}
