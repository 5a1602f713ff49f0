// Puts each item of a grid between its lines.
import { overFixedLimit } from '../../../base/limits.js';
import type { Box } from '../../boxes/box.js';
import type { Style } from '../../cascade/style.js';
import { clamp, resolved } from '../../values/lengths.js';
import { type GridLine, MOST_TRACKS, type Track } from '../../values/tracks.js';

/** The first line and the last, from 0. */
export type Range = [start: number, end: number];

/** One axis of the explicit grid. */
export interface Template {
  tracks: Track[];
  automatic: Track[];
  names: Map<string, number[]>;
  /** Areas may make it longer than its list of tracks. */
  count: number;
  /** The tracks of `auto-fit`, which take no room if they are empty. */
  collapsible: Range;
}

export interface Placed {
  box: Box;
  /** Its columns, and then its rows. */
  ranges: [Range, Range];
}

const MOST_CELLS_TRIED = 2e7;
/** A long list may have more rows than a template may name. */
const MOST_IMPLICIT_TRACKS = 1e6;

/** `room` is the size that `auto-fill` fills, and `mustFill` says that it is only a least size. */
export function templateOf(
  style: Style,
  axis: 0 | 1,
  room: number | undefined,
  gap: number,
  mustFill = false,
): Template {
  const { tracks: given, names: lines, repeat } = axis ? style.gridTemplateRows : style.gridTemplateColumns;
  const [tracks, lineNames] = [
    given.slice(0, repeat?.at),
    lines.slice(0, repeat && repeat.at + 1).map((names) => [...names]),
  ];
  const collapsible: Range = [tracks.length, tracks.length];
  if (repeat) {
    const sizeOf = ({ min, max }: Track): number =>
      [min, max].reduce(
        (most: number, side) => Math.max(most, typeof side === 'string' ? 0 : resolved(side, room ?? 0)),
        0,
      );
    const rest = given.reduce((sum, track) => sum + sizeOf(track) + gap, -gap);
    const each = repeat.tracks.reduce((sum, track) => sum + Math.max(1, sizeOf(track)) + gap, 0);
    const times = clamp(
      (mustFill ? Math.ceil : Math.floor)(((room ?? 0) - rest) / each + (mustFill ? 0 : 1e-6)),
      1,
      MOST_TRACKS / repeat.tracks.length,
    );
    for (let i = 0; i < times; i++) {
      lineNames[lineNames.length - 1].push(...repeat.names[0]);
      tracks.push(...repeat.tracks);
      lineNames.push(...repeat.names.slice(1).map((names) => [...names]));
    }
    if (repeat.collapses) collapsible[1] = tracks.length;
    lineNames[lineNames.length - 1].push(...repeat.namesAfter);
    tracks.push(...given.slice(repeat.at));
    lineNames.push(...lines.slice(repeat.at + 1));
  }
  const names = new Map<string, number[]>();
  const add = (name: string, line: number): unknown => names.get(name)?.push(line) ?? names.set(name, [line]);
  for (const [line, list] of lineNames.entries()) for (const name of list) add(name, line);
  const { areas, rows, columns } = style.gridTemplateAreas;
  for (const [name, sides] of areas)
    for (const [i, end] of ['start', 'end'].entries()) add(`${name}-${end}`, sides[(axis ? 0 : 2) + i]);
  for (const list of names.values()) list.sort((a, b) => a - b);
  return {
    tracks,
    names,
    collapsible,
    automatic: axis ? style.gridAutoRows : style.gridAutoColumns,
    count: Math.max(tracks.length, axis ? rows : columns),
  };
}

/** Every line outside the explicit grid has every name. */
function nthLine(lines: number[], n: number, from: number, { count }: Template): number {
  const found = n > 0 ? lines.filter((line) => line > from) : lines.filter((line) => line < from).reverse();
  const lacking = Math.abs(n) - found.length;
  return found[Math.abs(n) - 1] ?? (n > 0 ? Math.max(count, from) + lacking : Math.min(0, from) - lacking);
}

/** Undefined unless it is a definite line. */
export function lineOf(line: GridLine, side: 'start' | 'end', template: Template): number | undefined {
  if (line === 'auto' || line.isSpan) return undefined;
  const n = clamp(line.count ?? 1, -MOST_TRACKS, MOST_TRACKS);
  if (line.name === undefined) return n > 0 ? n - 1 : template.count + 1 + n;
  const ofArea = line.count === undefined ? template.names.get(`${line.name}-${side}`)?.[0] : undefined;
  return ofArea ?? nthLine(template.names.get(line.name) ?? [], n, n > 0 ? -1 : template.count + 1, template);
}

/** A number is the span of an item that is still to be placed. */
export function rangeOf(first: GridLine, last: GridLine, template: Template): Range | number {
  const [start, end] = [lineOf(first, 'start', template), lineOf(last, 'end', template)];
  const spanOf = (line: GridLine): number => (line === 'auto' ? 1 : Math.min(line.count ?? 1, MOST_TRACKS));
  const reach = (line: GridLine, from: number, sign: number): number =>
    line !== 'auto' && line.name
      ? nthLine(template.names.get(line.name) ?? [], spanOf(line) * sign, from, template)
      : from + spanOf(line) * sign;
  if (start !== undefined && end !== undefined)
    return [Math.min(start, end), Math.max(start, end) + Number(start === end)];
  if (start !== undefined) return [start, reach(last, start, 1)];
  if (end !== undefined) return [reach(first, end, -1), end];
  const spanning = first === 'auto' ? last : first;
  return spanning !== 'auto' && spanning.name ? 1 : spanOf(spanning);
}

export interface Placement {
  items: Placed[];
  /** For columns and rows: how many tracks there are, and how many of them lie before the explicit grid. */
  counts: [number, number];
  offsets: [number, number];
}

export function placeItems(
  boxes: Box[],
  templates: [Template, Template],
  { isByColumn, isDense }: Style['gridAutoFlow'],
): Placement {
  const wanted = boxes.map(({ style }) => [
    rangeOf(style.gridColumnStart, style.gridColumnEnd, templates[0]),
    rangeOf(style.gridRowStart, style.gridRowEnd, templates[1]),
  ]);
  const offsets = [0, 1].map((axis) =>
    wanted.reduce((most, { [axis]: range }) => (typeof range === 'number' ? most : Math.max(most, -range[0])), 0),
  ) as Range;
  const counts = templates.map(({ count }, axis) => count + offsets[axis]) as Range;
  for (const ranges of wanted) {
    for (const [axis, range] of ranges.entries()) {
      if (typeof range !== 'number') ranges[axis] = [range[0] + offsets[axis], range[1] + offsets[axis]];
      counts[axis] = Math.max(counts[axis], typeof range === 'number' ? range : range[1] + offsets[axis]);
    }
  }
  // Items run along the minor axis, and the major one grows.
  const [minor, major] = isByColumn ? [1, 0] : [0, 1];
  const taken: Range[][] = [];
  let tried = 0;
  /** The end of something that is in the way, or 0. */
  const obstacle = (line: number, lines: number, at: number, span: number): number => {
    for (let i = line; i < line + lines; i++) {
      tried += 1 + (taken[i]?.length ?? 0);
      if (tried > MOST_CELLS_TRIED)
        throw overFixedLimit('steps in placing the items of a grid', tried, MOST_CELLS_TRIED);
      const found = taken[i]?.findLast(([start, end]) => start < at + span && at < end);
      if (found) return found[1];
    }
    return 0;
  };
  const put = (ranges: (Range | number)[], line: number, lines: number, at: number, span: number): void => {
    [ranges[major], ranges[minor]] = [
      [line, line + lines],
      [at, at + span],
    ];
    [counts[major], counts[minor]] = [Math.max(counts[major], line + lines), Math.max(counts[minor], at + span)];
    if (Math.max(...counts) > MOST_IMPLICIT_TRACKS)
      throw overFixedLimit('tracks in a grid', Math.max(...counts), MOST_IMPLICIT_TRACKS);
    tried += lines;
    for (let i = line; i < line + lines; i++) {
      taken[i] ??= [];
      const last = taken[i].at(-1);
      if (last?.[1] === at) last[1] += span;
      else taken[i].push([at, at + span]);
    }
  };
  const spanOf = (range: Range | number): number => (typeof range === 'number' ? range : range[1] - range[0]);
  const locked = wanted.filter((ranges) => typeof ranges[major] !== 'number');
  const free = wanted.filter((ranges) => typeof ranges[major] === 'number');
  const cursors = new Map<number, number>();
  for (const ranges of locked.sort(
    (a, b) => Number(typeof a[minor] === 'number') - Number(typeof b[minor] === 'number'),
  )) {
    const [[line], lines, own] = [ranges[major] as Range, spanOf(ranges[major]), ranges[minor]];
    let at = typeof own === 'number' ? (isDense ? 0 : (cursors.get(line) ?? 0)) : own[0];
    if (typeof own === 'number') {
      for (let end = obstacle(line, lines, at, own); end; end = obstacle(line, lines, at, own)) at = end;
      cursors.set(line, at + own);
    }
    put(ranges, line, lines, at, spanOf(own));
  }
  let [line, at, firstOpen] = [0, 0, 0];
  for (const ranges of free) {
    const [lines, own, span] = [ranges[major] as number, ranges[minor], spanOf(ranges[minor])];
    while (isDense && taken[firstOpen]?.some(([start, end]) => end - start >= counts[minor])) firstOpen++;
    if (isDense) [line, at] = [firstOpen, 0];
    if (typeof own !== 'number') [line, at] = [line + Number(own[0] < at), own[0]];
    for (;;) {
      if (at + span > counts[minor]) [line, at] = [line + 1, 0];
      const end = obstacle(line, lines, at, span);
      if (!end) break;
      if (typeof own === 'number') at = end;
      else line++;
    }
    put(ranges, line, lines, at, span);
    at += span;
  }
  return { items: boxes.map((box, i) => ({ box, ranges: wanted[i] as [Range, Range] })), counts, offsets };
}
