// The time zone, the moment and the locale that a query names.
import { cached } from './cached.js';
import { invalid, quote } from './errors.js';
import { NOW } from './utc-date.js';
import { type Clock, parseDate } from './zoned-date.js';

const DAY_MS = 864e5;
const LAST_MS = 8.64e15;
const ISO_MOMENT = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

function offsetFormatOf(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw invalid('/timeZone', `${quote(timeZone)} is not a time zone. Give a name such as Europe/Berlin.`);
  }
}

function offsetsIn(timeZone: string): Clock['offsetAt'] {
  const format = offsetFormatOf(timeZone);
  const exactly = (time: number): number => {
    const text = format.format(Math.max(-LAST_MS, Math.min(LAST_MS, time)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds) || 0;
  };
  // Intl is slow, and an offset changes on few days.
  const byDay = new Map<number, number>();
  const onDay = (day: number): number => cached(byDay, day, () => exactly(day * DAY_MS));
  return (time) => {
    const day = Math.floor(time / DAY_MS);
    return onDay(day) === onDay(day + 1) ? onDay(day) : exactly(time);
  };
}

export function clockOf({ timeZone, now }: { timeZone?: string; now?: string }): Clock {
  const clock = { now: NOW, offsetAt: timeZone ? offsetsIn(timeZone) : () => 0 };
  if (now === undefined) return clock;
  // A plus that was not escaped arrives as a space.
  const text = now.replace(/(:\d\d(?:\.\d+)?) (?=\d\d:?\d\d$)/, '$1+');
  const time = ISO_MOMENT.test(text) ? parseDate(text, clock) : Number.NaN;
  if (Number.isNaN(time))
    throw invalid('/now', `${quote(now)} is not a date. Write it as 2026-03-01 or 2026-03-01T09:30:00Z.`);
  return { ...clock, now: time };
}

/** In its canonical spelling. Intl would take the machine's own locale in place of one that it lacks. */
export function localeTagOf(locale = 'en-US'): string {
  try {
    const [tag] = Intl.DateTimeFormat.supportedLocalesOf(locale.replaceAll('_', '-'));
    if (tag) return tag;
  } catch {
    // It is not even of the right form.
  }
  throw invalid('/locale', `${quote(locale)} is not a locale. Give a tag such as de or en-GB.`);
}
