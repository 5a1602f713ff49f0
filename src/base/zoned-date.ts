// A Date whose time zone and clock are those of a request, whatever the machine's are.
import { UtcDate } from './utc-date.js';

export interface Clock {
  now: number;
  /** Local time less UTC at that moment, in milliseconds. */
  offsetAt(time: number): number;
  /** A date with no time is midnight in UTC, as in a browser. Otherwise it is that day where the reader is. */
  hasUtcDays?: boolean;
}

const NativeDate = Date;
const DAY_MS = 864e5;
const HAS_ZONE = /\b(UTC?|GMT|[ECMP][SD]T)\b|\dZ$|:\d\d(\.\d+)?( ?[AP]M)? ?(Z|[+-]\d\d?(:?\d\d)?)$/i;
const ISO_DAY = /^\d{4}(-\d\d){0,2}$/;

/** A time that is skipped or repeated takes the offset from before the change, as ECMAScript has it. */
function fromLocal(local: number, { offsetAt }: Clock): number {
  if (!Number.isFinite(local)) return Number.NaN;
  const [before, after] = [offsetAt(local - DAY_MS), offsetAt(local + DAY_MS)];
  const isAfter = before !== after && offsetAt(local - before) !== before && offsetAt(local - after) === after;
  return local - (isAfter ? after : before);
}

export function parseDate(value: unknown, clock: Clock): number {
  const text = String(value).trim();
  const time = UtcDate.parse(text);
  return HAS_ZONE.test(text) || (clock.hasUtcDays && ISO_DAY.test(text)) ? time : fromLocal(time, clock);
}

/** `clock` is asked at each use, so one class can serve a library that keeps it from request to request. */
export function zonedDate(clock: () => Clock): DateConstructor {
  const timeOf = (parts: unknown[]): number => {
    if (parts.length > 1) return fromLocal(NativeDate.UTC(...(parts as [number, number])), clock());
    if (!parts.length) return clock().now;
    return typeof parts[0] === 'string' ? parseDate(parts[0], clock()) : Number(parts[0]);
  };
  const offsetOf = (date: Date): number => (Number.isNaN(date.getTime()) ? 0 : clock().offsetAt(date.getTime()));
  const scratch = new NativeDate(0);
  /** Its UTC fields are the local ones of `date`. */
  const shifted = (date: Date): Date => {
    scratch.setTime(date.getTime() + offsetOf(date));
    return scratch;
  };

  class ZonedDate extends NativeDate {
    static override parse = (text: string): number => parseDate(text, clock());
    static override now = (): number => clock().now;

    constructor(...parts: unknown[]) {
      super(timeOf(parts));
    }

    override getTimezoneOffset(): number {
      return -offsetOf(this) / 6e4 || 0;
    }

    override toString(): string {
      const [weekday, day, month, year, time] = shifted(this).toUTCString().split(/,? /);
      const offset = offsetOf(this);
      const digits = new NativeDate(Math.abs(offset)).toISOString().slice(11, 16).replace(':', '');
      const zone = `GMT${offset < 0 ? '-' : '+'}${digits}${offset ? '' : ' (Coordinated Universal Time)'}`;
      return time ? `${weekday} ${month} ${day} ${year} ${time} ${zone}` : 'Invalid Date';
    }
  }

  for (const name of Object.getOwnPropertyNames(NativeDate.prototype).filter((name) => /^[gs]etUTC/.test(name))) {
    const inUtc: (...parts: number[]) => number = Reflect.get(NativeDate.prototype, name);
    function get(this: Date): number {
      return inUtc.call(shifted(this));
    }
    function set(this: Date, ...parts: number[]): number {
      const numbers = parts.map(Number);
      return this.setTime(fromLocal(inUtc.apply(shifted(this), numbers), clock()));
    }
    Reflect.set(ZonedDate.prototype, name.replace('UTC', ''), name.startsWith('get') ? get : set);
  }
  return ZonedDate as unknown as DateConstructor;
}
