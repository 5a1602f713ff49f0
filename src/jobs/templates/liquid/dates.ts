// Dates as text. Neither the machine's clock nor its time zone has any part in them.
import { quote } from '../../../base/errors.js';
import { UtcDate } from '../../../base/utc-date.js';

export type FormatFor = (options: Intl.DateTimeFormatOptions) => Intl.DateTimeFormat;

/** `wall` holds in UTC what a clock there shows. `offset` is in minutes east. */
export interface Moment {
  wall: Date;
  offset: number;
}

const MINUTE = 60_000;
const OFFSET = /([+-])(\d\d?):?(\d\d)?(?::\d\d)?$/;
const ENDS_IN_ZONE = /:\d\d(\.\d+)? ?(Z|UTC|GMT|(GMT)?[+-]\d\d(:?\d\d)?)$/i;
/** Which of the day and the month comes first in other forms cannot be known. */
const UNAMBIGUOUS =
  /^\d{4}[-/]\d\d?([-/]\d\d?([T ]|$)|$)|^(?=.*\d{4}).*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;

function minutesOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = OFFSET.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function offsetIn(zone: string | number, time: number, formatFor: FormatFor): number {
  // As Liquid has it, and JavaScript: minutes west.
  if (typeof zone === 'number') return -zone;
  if (/^[+-]/.test(zone)) return minutesOf(zone);
  const parts = formatFor({ timeZone: zone, timeZoneName: 'longOffset' }).formatToParts(time);
  return minutesOf(parts.find(({ type }) => type === 'timeZoneName')?.value ?? '');
}

/** A number is seconds since 1970. Text with an offset keeps it unless a zone is given; text with none never moves. */
export function momentOf(value: string, zone: string | number | undefined, formatFor: FormatFor): Moment {
  const isSeconds = /^-?\d+(\.\d+)?$/.test(value);
  const time = new Date(
    isSeconds ? Number(value) * 1000 : UNAMBIGUOUS.test(value) ? UtcDate.parse(value) : Number.NaN,
  ).getTime();
  if (Number.isNaN(time))
    throw new Error(`${quote(value)} is not a date. Write it as 2024-03-31, or in seconds since 1970`);
  const isInstant = isSeconds || ENDS_IN_ZONE.test(value);
  const own = isInstant && !isSeconds ? minutesOf(value) : 0;
  const offset = zone === undefined ? own : offsetIn(zone, time, formatFor);
  return { wall: new Date(time + (isInstant ? offset * MINUTE : 0)), offset };
}

const SHORTHANDS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  r: '%I:%M:%S %p',
  h: '%b',
};

/** The number, its width and what fills that. */
function numberFor(letter: string, { wall, offset }: Moment): [number, number, string?] | undefined {
  const [year, hour, day] = [wall.getUTCFullYear(), wall.getUTCHours(), wall.getUTCDay()];
  const daysOf = (date: Date): number => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / 864e5);
  const thursday = new Date(wall.getTime() + (4 - (day || 7)) * 864e5);
  const numbers: Record<string, [number, number, string?]> = {
    Y: [year, 1],
    y: [year % 100, 2],
    m: [wall.getUTCMonth() + 1, 2],
    d: [wall.getUTCDate(), 2],
    e: [wall.getUTCDate(), 2, ' '],
    j: [daysOf(wall) + 1, 3],
    H: [hour, 2],
    k: [hour, 2, ' '],
    I: [hour % 12 || 12, 2],
    l: [hour % 12 || 12, 2, ' '],
    M: [wall.getUTCMinutes(), 2],
    S: [wall.getUTCSeconds(), 2],
    L: [wall.getUTCMilliseconds(), 3],
    s: [Math.floor((wall.getTime() - offset * MINUTE) / 1000), 1],
    u: [day || 7, 1],
    w: [day, 1],
    V: [Math.floor(daysOf(thursday) / 7) + 1, 2],
    G: [thursday.getUTCFullYear(), 1],
  };
  return numbers[letter];
}

export function strftime(pattern: string, moment: Moment, formatFor: FormatFor): string {
  const { wall, offset } = moment;
  const whole = (options: Intl.DateTimeFormatOptions): string =>
    formatFor({ ...options, timeZone: 'UTC' }).format(wall);
  // In many languages a month's name changes beside a day.
  const month = (form: 'long' | 'short'): string => {
    const parts = formatFor({ month: form, day: 'numeric', calendar: 'gregory', timeZone: 'UTC' }).formatToParts(wall);
    const name = parts.find(({ type }) => type === 'month')?.value ?? '';
    return /%.?[de]/.test(pattern) && /\p{L}/u.test(name) ? name : whole({ month: form, calendar: 'gregory' });
  };
  const zone = (between: string): string =>
    (offset < 0 ? '-' : '+') +
    [Math.abs(offset) / 60, Math.abs(offset) % 60].map((part) => `${Math.floor(part)}`.padStart(2, '0')).join(between);
  const words = (flag: string): Record<string, () => string> => ({
    A: () => whole({ weekday: 'long' }),
    a: () => whole({ weekday: 'short' }),
    B: () => month('long'),
    b: () => month('short'),
    p: () => (wall.getUTCHours() < 12 ? 'AM' : 'PM'),
    P: () => (wall.getUTCHours() < 12 ? 'am' : 'pm'),
    x: () => whole({ dateStyle: 'short' }),
    X: () => whole({ timeStyle: 'medium' }),
    c: () => whole({ dateStyle: 'medium', timeStyle: 'medium' }),
    z: () => zone(flag === ':' ? ':' : ''),
    Z: () => (offset ? `UTC${zone(':')}` : 'UTC'),
    n: () => '\n',
    '%': () => '%',
  });
  return pattern.replace(/%([-_0^:]?)(.?)/gs, (directive, flag: string, letter: string) => {
    if (SHORTHANDS[letter]) return strftime(SHORTHANDS[letter], moment, formatFor);
    const [number, width = 0, fill = '0'] = numberFor(letter, moment) ?? [];
    if (number !== undefined) return `${number}`.padStart(flag === '-' ? 0 : width, { _: ' ', 0: '0' }[flag] ?? fill);
    const word = words(flag)[letter]?.();
    if (word === undefined) throw new Error(`${quote(directive)} is no part of a date's format`);
    return flag === '^' ? word.toUpperCase() : word;
  });
}
