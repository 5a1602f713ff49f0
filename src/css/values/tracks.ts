// A grid's tracks, areas and lines.
import { anyOrder, isWhole, keyword, one, or, several, word } from './grammar.js';
import { extent, integer, integerFrom, type Length } from './lengths.js';
import type { Parse, Read, Scope } from './scope.js';
import { isCall, onlyWordOf, splitAt, type Values, wordOf } from './tokens.js';

export type Breadth = Length | 'auto' | 'min-content' | 'max-content';

export interface Track {
  min: Breadth;
  max: Breadth;
  /** Its `fr`, or -1. */
  flex: number;
  /** The argument of `fit-content()`. */
  fit: Length | undefined;
}

/** `names` has those of the line before each track, and of the last line. */
export interface TrackList {
  tracks: Track[];
  names: string[][];
  /** Repeated as often as there is room, before the track at `at`. */
  repeat?: { at: number; collapses: boolean; tracks: Track[]; names: string[][]; namesAfter: string[] };
}

/** Its lines, from 0: the first row, the end of the rows, and the same of the columns. */
export interface GridAreas {
  rows: number;
  columns: number;
  areas: Map<string, [number, number, number, number]>;
}

export type GridLine = 'auto' | { isSpan: boolean; count: number | undefined; name: string | undefined };

export const MOST_TRACKS = 10_000;
export const AUTO_TRACK: Track = { min: 'auto', max: 'auto', flex: -1, fit: undefined };
export const NO_TRACKS: TrackList = { tracks: [], names: [[]] };
export const NO_AREAS: GridAreas = { rows: 0, columns: 0, areas: new Map() };

const breadth: Read<Breadth> = or(word('auto', 'min-content', 'max-content'), extent);

export const track: Read<Track> = (value, scope) => {
  if (value?.type === 'number' && value.name === 'fr')
    return value.number < 0 ? undefined : { ...AUTO_TRACK, flex: Math.min(value.number, 1e9) };
  if (value && isCall(value, 'fit-content')) {
    const fit = one(extent)(value.args, scope);
    return fit === undefined ? undefined : { ...AUTO_TRACK, max: 'max-content', fit };
  }
  if (value && isCall(value, 'minmax')) {
    const [low, high = [], extra] = splitAt(value.args, ',');
    const [min, upper] = [one(breadth)(low, scope), one(track)(high, scope)];
    return min === undefined || !upper || extra ? undefined : { ...upper, min };
  }
  const size = breadth(value, scope);
  return size === undefined ? undefined : { min: size, max: size, flex: -1, fit: undefined };
};

const hasFixedSize = ({ min, max }: Track): boolean => typeof min !== 'string' || typeof max !== 'string';

function tracksIn(values: Values, scope: Scope, mayRepeat: boolean): TrackList | undefined {
  const list: TrackList = { tracks: [], names: [[]] };
  let names = list.names[0];
  const append = (own: Track, after: string[]): void => {
    list.tracks.push(own);
    names = [...after];
    list.names.push(names);
  };
  for (const value of values) {
    if (value.type === 'block' && value.name === '[') for (const { text } of value.args) names.push(text);
    else if (mayRepeat && isCall(value, 'repeat')) {
      const [times, body = [], extra] = splitAt(value.args, ',');
      const [inner, how] = [tracksIn(body, scope, false), onlyWordOf(times)];
      const count = one(integerFrom(1))(times, scope);
      if (!inner || extra) return undefined;
      if (count === undefined) {
        if (list.repeat || !/^auto-(fill|fit)$/.test(how) || !inner.tracks.every(hasFixedSize)) return undefined;
        names = [];
        list.repeat = { ...inner, at: list.tracks.length, collapses: how === 'auto-fit', namesAfter: names };
      }
      if (list.tracks.length + (count ?? 0) * inner.tracks.length > MOST_TRACKS) return undefined;
      for (let i = 0; i < (count ?? 0); i++) {
        names.push(...inner.names[0]);
        for (const [k, own] of inner.tracks.entries()) append(own, inner.names[k + 1]);
      }
    } else {
      const own = track(value, scope);
      if (!own) return undefined;
      append(own, []);
    }
  }
  return list.tracks.length || list.repeat ? list : undefined;
}

export const trackList: Parse<TrackList> = (values, scope) =>
  onlyWordOf(values) === 'none' ? NO_TRACKS : tracksIn(values, scope, true);

/** Undefined unless the rows are of one length and each name makes a rectangle. */
export function areasOf(rows: string[]): GridAreas | undefined {
  const cells = rows.map((row) => row.match(/\.+|[^\s.]+/g) ?? []);
  const columns = cells[0]?.length ?? 0;
  if (!columns || cells.some(({ length }) => length !== columns)) return undefined;
  const [areas, counts] = [new Map<string, [number, number, number, number]>(), new Map<string, number>()];
  for (const [y, row] of cells.entries()) {
    for (const [x, name] of row.entries()) {
      if (name[0] === '.') continue;
      const [top, , left, right] = areas.get(name) ?? [y, 0, x, 0];
      areas.set(name, [top, y + 1, Math.min(left, x), Math.max(right, x + 1)]);
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const isSound = [...areas].every(
    ([name, [top, bottom, left, right]]) => (bottom - top) * (right - left) === counts.get(name),
  );
  return isSound ? { rows: rows.length, columns, areas } : undefined;
}

export const gridAreas: Parse<GridAreas> = (values, scope) => {
  const rows = several((value) => (value?.type === 'string' ? value.text : undefined))(values, scope);
  return onlyWordOf(values) === 'none' ? NO_AREAS : rows && isWhole(rows) ? areasOf(rows) : undefined;
};

const lineParts = anyOrder(
  keyword('span'),
  one(integer),
  one((value) => (/^(|auto|span)$/.test(wordOf(value)) ? undefined : value?.text)),
);

export const gridLine: Parse<GridLine> = (values, scope) => {
  if (onlyWordOf(values) === 'auto') return 'auto';
  const [span, count, name] = lineParts(values, scope) ?? [];
  return count === 0 || (count ?? name) === undefined || (span && (count ?? 1) < 0)
    ? undefined
    : { isSpan: Boolean(span), count, name };
};
