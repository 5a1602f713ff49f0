// When one animation is active, and where in its course it comes to rest.
import type { Element } from '../../../css/element.js';
import { secondsIn } from './time-values.js';

export interface Interval {
  begin: number;
  end: number;
}

/** `progress` runs from 0 to 1 within an iteration. Those that begin later act on top. */
export interface Rest {
  begin: number;
  iteration: number;
  progress: number;
}

/** Sums of times miss a whole iteration by about this share of it. */
const SLACK = 1e-9;

function positive(text: string | undefined): number | undefined {
  const value = secondsIn(text);
  return value !== undefined && value > 0 ? value : undefined;
}

export const simpleDurationOf = ({ attributes }: Element): number => positive(attributes.dur) ?? Infinity;

function repeatingDurationOf(animation: Element): number {
  const simple = simpleDurationOf(animation);
  const [count, time] = [animation.attributes.repeatCount, animation.attributes.repeatDur].map(positive);
  return (count ?? time) === undefined ? simple : Math.min(simple * (count ?? Infinity), time ?? Infinity);
}

/** The times are in order. With `mayEndLater`, it can begin after the last of its ends. */
export function intervalsOf(animation: Element, begins: number[], ends: number[], mayEndLater: boolean): Interval[] {
  const { restart, min, max } = animation.attributes;
  const bounds = [positive(min) ?? 0, positive(max) ?? Infinity];
  const [least, most] = bounds[0] <= bounds[1] ? bounds : [0, Infinity];
  const repeating = repeatingDurationOf(animation);
  const intervals: Interval[] = [];
  let nextEnd = 0;
  for (const begin of begins) {
    const last = intervals.at(-1);
    if (last && (restart === 'never' || begin === last.begin)) continue;
    if (last && restart === 'whenNotActive' && begin < last.end) continue;
    while (ends[nextEnd] <= begin) nextEnd++;
    if (nextEnd === ends.length && !mayEndLater) break;
    const end = begin + Math.max(least, Math.min(most, repeating, (ends[nextEnd] ?? Infinity) - begin));
    if (last) last.end = Math.min(last.end, begin);
    if (end > 0) intervals.push({ begin, end });
  }
  return intervals;
}

/** Undefined if it leaves nothing behind. */
export function restOf(animation: Element, intervals: Interval[]): Rest | 'endless' | undefined {
  const last = intervals.at(-1);
  if (!last) return undefined;
  const { begin, end } = last;
  const simple = simpleDurationOf(animation);
  const played = Math.min(end - begin, repeatingDurationOf(animation));
  if (end < Infinity && animation.attributes.fill !== 'freeze') return undefined;
  if (animation.name === 'set' || simple === Infinity) return { begin, iteration: 0, progress: 0 };
  if (played === Infinity) return 'endless';
  const iteration = Math.max(0, Math.ceil(played / simple - SLACK) - 1);
  const progress = played / simple - iteration;
  return { begin, iteration, progress: progress > 1 - SLACK ? 1 : progress };
}
