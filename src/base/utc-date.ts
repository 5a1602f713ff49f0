// A Date whose local time is UTC, and whose clock stands still, whatever the machine's are.

export const NOW = Date.UTC(2000, 0, 1);

const NativeDate = Date;
const HAS_ZONE = /\b(UTC?|GMT|[ECMP][SD]T)\b|:\d\d(\.\d+)?( ?[AP]M)? ?(Z|[+-]\d\d?(:?\d\d)?)$/i;
const ISO_DATE = /^([+-]\d\d)?\d{4}(-\d\d){0,2}$/;

function parse(value: unknown): number {
  const text = String(value).trim();
  if (text.endsWith('Z') || ISO_DATE.test(text) || HAS_ZONE.test(text)) return NativeDate.parse(text);
  return NativeDate.parse(/\dT\d/i.test(text) ? `${text}Z` : `${text} UTC`);
}

function timeOf(parts: unknown[]): number {
  if (parts.length > 1) return NativeDate.UTC(...(parts as [number, number]));
  if (!parts.length) return NOW;
  return typeof parts[0] === 'string' ? parse(parts[0]) : Number(parts[0]);
}

export class UtcDate extends NativeDate {
  static override parse = parse;
  static override now = (): number => NOW;

  constructor(...parts: unknown[]) {
    super(timeOf(parts));
  }

  override getTimezoneOffset(): number {
    return 0;
  }

  override toString(): string {
    const [weekday, day, month, year, time] = this.toUTCString().split(/,? /);
    return time ? `${weekday} ${month} ${day} ${year} ${time} GMT+0000 (Coordinated Universal Time)` : 'Invalid Date';
  }
}

for (const name of Object.getOwnPropertyNames(NativeDate.prototype).filter((name) => /^[gs]etUTC/.test(name)))
  Reflect.set(UtcDate.prototype, name.replace('UTC', ''), Reflect.get(NativeDate.prototype, name));
