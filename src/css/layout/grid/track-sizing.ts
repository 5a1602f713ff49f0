// The track sizing algorithm, for one axis.
import { cached } from '../../../base/cached.js';
import type { Breadth, Track } from '../../values/tracks.js';
import { usedLength } from '../edges.js';
import type { Range } from './placement.js';

/** With their margins. Each is asked for only if a track depends on it. */
export interface Contributions {
  range: Range;
  /** `isAutomatic` says whether its content may set its least size, and `most` is the room that its tracks allow. */
  minimum(isAutomatic: boolean, most: number): number;
  minContent(): number;
  maxContent(): number;
}

export interface Room {
  /** `min` and `max` ask for the grid's own narrowest and widest size. */
  size: number | 'min' | 'max';
  /** The limits of a size that depends on the content. */
  least: number;
  most: number;
  gap: number;
  stretches: boolean;
}

interface Sized {
  min: Breadth;
  max: Breadth;
  flex: number;
  fit: number;
  base: number;
  limit: number;
  isGrowable: boolean;
  planned: number;
}

const sum = (tracks: Sized[], of: (track: Sized) => number): number =>
  tracks.reduce((total, track) => total + of(track), 0);
const baseOf = ({ base }: Sized): number => base;
const limitOf = ({ base, limit }: Sized): number => (limit === Infinity ? base : limit);
const hasIntrinsicMax = ({ max, flex }: Sized): boolean => typeof max === 'string' && flex < 0;
const hasMaxContentMax = (track: Sized): boolean => hasIntrinsicMax(track) && track.max !== 'min-content';

/** Equal shares, but none past its own room. Gives what is left. */
function shareOut(
  tracks: Sized[],
  space: number,
  roomOf: (track: Sized) => number,
  give: (track: Sized, amount: number) => void,
): number {
  let left = space;
  for (const [i, track] of tracks.toSorted((a, b) => roomOf(a) - roomOf(b) || 0).entries()) {
    const amount = Math.max(0, Math.min(roomOf(track), left / (tracks.length - i)));
    give(track, amount);
    left -= amount;
  }
  return left;
}

interface Spanning {
  item: Contributions;
  tracks: Sized[];
  gaps: number;
}

function grow(
  group: Spanning[],
  field: 'base' | 'limit',
  isAffected: (track: Sized) => boolean,
  needOf: (each: Spanning) => number,
  goesBeyond: (track: Sized) => boolean,
): void {
  const sizeOf = field === 'base' ? baseOf : limitOf;
  const touched = new Set<Sized>();
  for (const each of group) {
    const isFlexible = each.tracks.some(({ flex }) => flex >= 0);
    const affected = each.tracks.filter((track) => isAffected(track) && (!isFlexible || track.flex >= 0));
    if (!affected.length) continue;
    const increases = new Map(affected.map((track) => [track, 0]));
    const give = (track: Sized, amount: number): unknown => increases.set(track, (increases.get(track) ?? 0) + amount);
    const [space, factors] = [
      Math.max(0, needOf(each) - each.gaps - sum(each.tracks, sizeOf)),
      sum(affected, ({ flex }) => flex),
    ];
    if (isFlexible && factors > 0) for (const track of affected) give(track, (space * track.flex) / factors);
    else {
      const capOf = (track: Sized): number =>
        field === 'base'
          ? Math.min(track.limit, Math.max(track.fit, track.base))
          : track.isGrowable || track.limit === Infinity
            ? track.fit
            : track.limit;
      const left = shareOut(affected, space, (track) => capOf(track) - sizeOf(track), give);
      const beyond = affected.filter(goesBeyond);
      const roomBeyond = (track: Sized): number =>
        field === 'base' ? Infinity : track.fit - sizeOf(track) - (increases.get(track) ?? 0);
      if (left > 1e-9) shareOut(beyond.length || field === 'limit' ? beyond : affected, left, roomBeyond, give);
    }
    for (const [track, increase] of increases) {
      track.planned = touched.has(track) ? Math.max(track.planned, increase) : increase;
      touched.add(track);
    }
  }
  for (const track of touched) {
    if (field === 'limit') track.isGrowable = track.limit === Infinity;
    track[field] = sizeOf(track) + track.planned;
    track.limit = Math.max(track.limit, track.base);
  }
}

function sizeToContent(all: Spanning[]): void {
  const groups = new Map<number, Spanning[]>();
  for (const each of all)
    cached(groups, each.tracks.some(({ flex }) => flex >= 0) ? Infinity : each.tracks.length, () => []).push(each);
  const minimum = ({ item, tracks, gaps }: Spanning): number => {
    const isAutomatic =
      tracks.some(({ min }) => min === 'auto') && (tracks.length === 1 || tracks.every(({ flex }) => flex < 0));
    return item.minimum(isAutomatic, gaps + sum(tracks, ({ max }) => (typeof max === 'number' ? max : Infinity)));
  };
  const minContent = ({ item }: Spanning): number => item.minContent();
  const maxContent = ({ item }: Spanning): number => item.maxContent();
  for (const [, group] of [...groups].sort(([a], [b]) => a - b)) {
    grow(group, 'base', ({ min }) => typeof min === 'string', minimum, hasIntrinsicMax);
    grow(group, 'base', ({ min }) => min === 'min-content' || min === 'max-content', minContent, hasIntrinsicMax);
    grow(group, 'base', ({ min }) => min === 'max-content', maxContent, hasMaxContentMax);
    grow(group, 'limit', hasIntrinsicMax, minContent, hasIntrinsicMax);
    grow(group, 'limit', hasMaxContentMax, maxContent, hasMaxContentMax);
    for (const { tracks } of group) for (const track of tracks) track.isGrowable = false;
  }
}

/** The size of an `fr` at which these tracks fill the space. */
function fractionFor(tracks: Sized[], space: number): number {
  const flexible = tracks.filter(({ flex }) => flex > 0).sort((a, b) => b.base / b.flex - a.base / a.flex);
  let [left, factors] = [space - sum(tracks, baseOf) + sum(flexible, baseOf), sum(flexible, ({ flex }) => flex)];
  for (const { base, flex } of flexible) {
    if ((left / Math.max(1, factors)) * flex >= base) break;
    [left, factors] = [left - base, factors - flex];
  }
  return left / Math.max(1, factors);
}

/** An undefined track is collapsed: it has no size, and no gap. */
export function sizeTracks(given: (Track | undefined)[], items: Contributions[], room: Room): number[] {
  const whole = typeof room.size === 'number' ? room.size : undefined;
  const used = (breadth: Breadth): Breadth =>
    typeof breadth === 'string'
      ? breadth
      : typeof breadth === 'object' && whole === undefined
        ? 'auto'
        : usedLength(breadth, whole ?? 0);
  const tracks = given.map((track): Sized => {
    const [min, max, fit] = [used(track?.min ?? 0), used(track?.max ?? 0), used(track?.fit ?? 'auto')];
    const base = typeof min === 'number' ? min : 0;
    return {
      min,
      max,
      base,
      flex: track?.flex ?? -1,
      fit: typeof fit === 'number' ? fit : Infinity,
      limit: typeof max === 'number' ? Math.max(base, max) : Infinity,
      isGrowable: false,
      planned: 0,
    };
  });
  const spanning = items.map((item) => ({
    item,
    tracks: tracks.slice(...item.range),
    gaps: room.gap * (item.range[1] - item.range[0] - 1),
  }));
  sizeToContent(spanning);
  for (const track of tracks) track.limit = limitOf(track);
  const gaps = room.gap * Math.max(0, given.filter(Boolean).length - 1);
  const freeIn = (size: number): number => size - gaps - sum(tracks, baseOf);
  const addTo = (track: Sized, amount: number): void => {
    track.base += amount;
  };
  if (room.size === 'max') for (const track of tracks) track.base = track.limit;
  else if (whole !== undefined) shareOut(tracks, freeIn(whole), ({ base, limit }) => limit - base, addTo);
  const flexible = tracks.filter(({ flex }) => flex >= 0);
  if (flexible.length && room.size !== 'min') {
    let fraction =
      whole === undefined
        ? flexible.reduce((most, { base, flex }) => Math.max(most, base / Math.max(1, flex)), 0)
        : fractionFor(tracks, whole - gaps);
    if (whole === undefined) {
      for (const each of spanning)
        if (each.tracks.some(({ flex }) => flex >= 0))
          fraction = Math.max(fraction, fractionFor(each.tracks, each.item.maxContent() - each.gaps));
      const total = gaps + sum(tracks, ({ base, flex }) => Math.max(base, flex * fraction));
      if (total < room.least || total > room.most)
        fraction = fractionFor(tracks, (total < room.least ? room.least : room.most) - gaps);
    }
    for (const track of flexible) track.base = Math.max(track.base, track.flex * fraction);
  }
  if (room.stretches)
    shareOut(
      tracks.filter(({ max, flex }) => max === 'auto' && flex < 0),
      freeIn(whole ?? room.least),
      () => Infinity,
      addTo,
    );
  return tracks.map(baseOf);
}
