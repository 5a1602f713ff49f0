// Rewrites the numbers and dates of a table as a clean file would have them, and says where it had to guess.
import { quote } from '../../../base/errors.js';
import type { Fields, Host } from '../host.js';
import type { Locale } from '../locale.js';
import { DateReader, judgeDates } from './dates.js';
import { type DecimalSign, judgeNumbers, type NumberColumn, plainNumber } from './numbers.js';

/** What the chart takes a column for. One that is `computed` with is made of numbers only if all its cells are. */
export type Use = 'number' | 'date' | 'computed';

export interface Conventions {
  locale?: Locale;
  /** From the spec's own locale, or else from the query's. */
  decimal?: string;
  date?: string;
  /** Whether the chart formats numbers as per cent, and so wants 12% as 0.12. */
  hasFractions: boolean;
}

const ISO_START = /^\d{4}-\d\d-\d\d/;
const other = (sign: DecimalSign): DecimalSign => (sign === '.' ? ',' : '.');

export class ColumnReader {
  /** Without a `delimiter`, the rows came as JSON. */
  constructor(
    private readonly rows: Fields[],
    private readonly delimiter: string | undefined,
    private readonly conventions: Conventions,
    private readonly warn: Host['warn'],
  ) {}

  private *textsOf(name: string): Generator<string> {
    for (const row of this.rows) if (typeof row[name] === 'string') yield row[name];
  }

  /** An empty cell is a gap, and one that cannot be read stays for the warning about it. */
  private rewrite(name: string, clean: (cell: string) => string | undefined): void {
    for (const row of this.rows) {
      const cell = row[name];
      if (typeof cell === 'string') row[name] = cell.trim() ? (clean(cell) ?? cell) : null;
    }
  }

  read(uses: ReadonlyMap<string, Use>): void {
    const judged = new Map<string, NumberColumn>();
    for (const [name, use] of uses) {
      if (use === 'date') this.readDates(name);
      else judged.set(name, judgeNumbers(this.textsOf(name)));
    }
    const columns = [...judged].filter(([name, { isNumeric }]) => isNumeric || uses.get(name) === 'number');
    const elsewhere = columns.some(([, { doubtful, decimal }]) => doubtful && !decimal) ? this.sharedSign() : undefined;
    for (const [name, column] of columns) {
      const decimal = column.decimal ?? this.decimalOf(name, column, elsewhere);
      const { hasFractions } = this.conventions;
      const isPlain = decimal === '.' ? /^-?\d+(\.\d+)?$/ : /^-?\d+$/;
      this.rewrite(name, (cell) => (isPlain.test(cell) ? cell : plainNumber(cell, decimal, hasFractions)));
    }
  }

  /** The decimal sign that the table's columns show, if they agree. */
  private sharedSign(): DecimalSign | undefined {
    const columns = Object.keys(this.rows[0]).map((name) => judgeNumbers(this.textsOf(name)));
    const signs = new Set(columns.flatMap(({ decimal, isNumeric }) => (decimal && isNumeric ? [decimal] : [])));
    return signs.size === 1 ? [...signs][0] : undefined;
  }

  private decimalOf(name: string, { doubtful, seemsGrouped }: NumberColumn, elsewhere?: DecimalSign): DecimalSign {
    if (!doubtful) return '.';
    const written = doubtful.includes(',') ? ',' : '.';
    const isForPrograms = this.delimiter !== ';' && written === '.';
    // A clean file stays one, whatever language its chart is in.
    if (isForPrograms && !seemsGrouped && elsewhere !== ',') return '.';
    const settled = elsewhere ?? this.conventions.decimal;
    if (settled) return settled === ',' ? ',' : '.';
    // Where the comma is the decimal sign, spreadsheets part cells with semicolons.
    if (written === ',' && (this.delimiter ?? ',') === ',') return '.';
    const guess = this.delimiter === ';' ? (seemsGrouped ? other(written) : ',') : '.';
    const [taken, left] = [guess, other(guess)].map((sign) => Number(plainNumber(doubtful, sign)));
    const [same, opposite] = guess === ',' ? ['de', 'en'] : ['en', 'de'];
    this.warn(
      'ambiguous_value',
      `In the column ${quote(name)}, ${quote(doubtful)} is read as ${taken}, but could be ${left}. Set locale in the query: ${same} for the first, or ${opposite} for the second.`,
    );
    return guess;
  }

  private readDates(name: string): void {
    this.readNumbersAsDates(name);
    const { isDayFirst, doubtful } = judgeDates(this.textsOf(name));
    const { date, locale } = this.conventions;
    const isDayFirstThere = date ? date.search(/%-?[de]/) < date.search(/%-?m/) : undefined;
    if (doubtful && (isDayFirst ?? isDayFirstThere) === undefined)
      this.warn(
        'ambiguous_value',
        `In the column ${quote(name)}, ${quote(doubtful)} is read with the month first, but could have the day first. Set locale in the query (en-US or en-GB), or give format.parse, such as "date:'%d/%m/%Y'".`,
      );
    const reader = new DateReader(locale);
    const order = isDayFirst ?? isDayFirstThere ?? false;
    this.rewrite(name, (cell) => (ISO_START.test(cell) ? cell : reader.iso(cell, order)));
  }

  /** To Vega a number is milliseconds since 1970. */
  private readNumbersAsDates(name: string): void {
    const areAll = (test: (value: number) => boolean): boolean =>
      this.rows.some((row) => typeof row[name] === 'number') &&
      this.rows.every((row) => (row[name] ?? null) === null || test(Number(row[name])));
    if (areAll((value) => Number.isInteger(value) && value >= 1500 && value <= 2200)) {
      for (const row of this.rows) row[name] &&= String(row[name]);
    } else if (areAll((value) => value > 9e8 && value < 2.2e9))
      this.warn(
        'ambiguous_value',
        `The column ${quote(name)} is read as milliseconds, so all of it is in January 1970. If it is in seconds, multiply it by 1000 with a calculate transform.`,
      );
  }
}
