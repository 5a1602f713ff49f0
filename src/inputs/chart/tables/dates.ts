// Dates as spreadsheets write them, which Date.parse would refuse or read month first.
import type { Locale } from '../locale.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /(?:,?\s+|T)(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?\s?([ap]m)?\s?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const YEAR_LAST = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(\d\d|\d{4})\.?$/;
const YEAR_FIRST = /^(\d{4})(?:[./年-] ?(\d\d?)(?:[./月-] ?(?:(\d\d?)[.日]?)?)?|(\d\d)(\d\d))$/;
const MONTH_AND_YEAR = /^(\d\d?)[./-](\d{4})$/;
/** With a hyphen or an apostrophe, two digits after a month are its year. */
const NAMED_MONTH = /^(?:(\d\d?)(?:\.|st|nd|rd|th)?[ -]?(?:de )?)?([\p{L}\p{M}]+)\.?(-| ?'|,? (?:de )?)(\d\d|\d{4})$/u;
const LONGEST = 64;

type Day = [year: string, month: string | number, day?: string];

const two = (value: string | number): string => String(value).padStart(2, '0');

export class DateReader {
  private readonly months = new Map<string, number>();

  constructor(locale?: Locale) {
    const english = [MONTHS, MONTHS.map((name) => name.slice(0, 3)), MONTHS.map((name) => name.slice(0, 4))];
    for (const names of [...english, locale?.months ?? [], locale?.shortMonths ?? []])
      for (const [i, name] of names.entries()) this.months.set(name.toLowerCase().replace('.', ''), i + 1);
  }

  private dayOf(text: string, isDayFirst: boolean): Day | undefined {
    const last = YEAR_LAST.exec(text);
    if (last) return isDayFirst ? [last[4], last[3], last[1]] : [last[4], last[1], last[3]];
    const first = YEAR_FIRST.exec(text);
    if (first) return [first[1], first[2] ?? first[4], first[3] ?? first[5]];
    const monthly = MONTH_AND_YEAR.exec(text);
    if (monthly) return [monthly[2], monthly[1]];
    const [, day, name = '', joint, year] = NAMED_MONTH.exec(text) ?? [];
    const month = this.months.get(name.toLowerCase());
    return month && (day || year.length > 2 || /[-']/.test(joint)) ? [year, month, day] : undefined;
  }

  /** In ISO 8601, or undefined if it is in none of these forms, or there is no such day. */
  iso(cell: string, isDayFirst: boolean): string | undefined {
    if (cell.length > LONGEST) return undefined;
    const text = cell.trim();
    const [time = '', hours, minutes, seconds = '00', part = '', period, zone = ''] = TIME.exec(text) ?? [];
    const [digits, month, day = '1'] = this.dayOf(text.slice(0, text.length - time.length), isDayFirst) ?? [];
    if (!digits || !month) return undefined;
    const year = digits.length > 2 ? digits : `${Number(digits) < 50 ? 20 : 19}${digits}`;
    if (new Date(Date.UTC(+year, +month - 1, +day)).getUTCMonth() !== +month - 1) return undefined;
    const date = `${year}-${two(month)}-${two(day)}`;
    if (!time) return date;
    const hour = period ? (+hours % 12) + (/p/i.test(period) ? 12 : 0) : hours;
    return `${date}T${two(hour)}:${minutes}:${seconds}${part.replace(',', '.')}${zone.replace(/utc/i, 'Z')}`;
  }
}

export interface DateColumn {
  /** What its own cells show: a day over 12, or the points that only day-first countries write. */
  isDayFirst?: boolean;
  /** A cell that is another day in each order. */
  doubtful?: string;
}

export function judgeDates(cells: Iterable<string>): DateColumn {
  let [votes, hasPoints] = [0, false];
  let doubtful: string | undefined;
  for (const cell of cells) {
    const [, first, joint, second] = (cell.length <= LONGEST && YEAR_LAST.exec(cell.trim().replace(TIME, ''))) || [];
    if (!joint) continue;
    hasPoints ||= joint === '.';
    if (+first > 12 || +second > 12) votes += +first > 12 ? 1 : -1;
    else if (+first !== +second) doubtful ??= cell;
  }
  return { isDayFirst: votes ? votes > 0 : hasPoints || undefined, doubtful };
}
