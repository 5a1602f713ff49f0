// How a locale writes numbers and dates, as plain data that each chart library's own locale is made from.
import { localeTagOf } from '../../base/clock.js';

export interface Locale {
  tag: string;
  decimal: string;
  thousands: string;
  /** The digits in each group, from the right. The last size repeats. */
  grouping: number[];
  /** What stands before and after an amount of dollars. */
  currency: [string, string];
  /** In the directives of strftime. */
  date: string;
  time: string;
  periods: [string, string];
  /** From Sunday. */
  days: string[];
  shortDays: string[];
  months: string[];
  shortMonths: string[];
}

const DIRECTIVES: Record<string, string> = { year: '%Y', month: '%m', day: '%d', minute: '%M', second: '%S' };

export function localeOf(name: string): Locale {
  const tag = localeTagOf(name);
  const plain = { numberingSystem: 'latn', calendar: 'gregory', timeZone: 'UTC' };
  const dates = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(tag, { ...plain, ...options });
  const partsOf = (options: Intl.NumberFormatOptions): Intl.NumberFormatPart[] =>
    new Intl.NumberFormat(tag, { ...plain, ...options }).formatToParts(1234567890.5);
  const number = partsOf({});
  const sign = (type: string): string => number.find((part) => part.type === type)?.value ?? '';
  const groups = number.filter(({ type }) => type === 'integer').map(({ value }) => value.length);
  const months = (month: 'long' | 'short'): string[] =>
    Array.from({ length: 12 }, (_, i) => Date.UTC(2001, i, 15)).map(dates({ month }).format);
  const days = (weekday: 'long' | 'short'): string[] =>
    Array.from({ length: 7 }, (_, i) => Date.UTC(2001, 0, 7 + i)).map(dates({ weekday }).format);
  const pattern = (format: Intl.DateTimeFormat): string => {
    const hour = format.resolvedOptions().hour12 ? '%-I' : '%H';
    const directives: Record<string, string> = { ...DIRECTIVES, hour, dayPeriod: '%p' };
    return format
      .formatToParts(0)
      .map(({ type, value }) => directives[type] ?? value)
      .join('');
  };
  const period = (hour: number): string =>
    dates({ hour: 'numeric', hour12: true })
      .formatToParts(hour * 36e5)
      .find(({ type }) => type === 'dayPeriod')?.value ?? '';
  const isSignLast = partsOf({ style: 'currency', currency: 'USD' }).at(-1)?.type === 'currency';
  return {
    tag,
    decimal: sign('decimal'),
    thousands: sign('group'),
    grouping: groups.slice(1).reverse(),
    currency: isSignLast ? ['', '\u00a0$'] : ['$', ''],
    date: pattern(dates({})),
    time: pattern(dates({ timeStyle: 'medium' })),
    periods: [period(9), period(15)],
    days: days('long'),
    shortDays: days('short'),
    months: months('long'),
    shortMonths: months('short'),
  };
}
