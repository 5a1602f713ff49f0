// Vega reads a field that no row has as undefined, and then drops the rows or draws "undefined". Which fields exist
// is known only as the transforms run, so each is shown to this class with the rows that it is about to read.
import { field as accessorOf } from 'vega';
import { quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { type Fields, type Host, isFields } from '../host.js';
import type { FieldUses } from './field-uses.js';
import type { Accessor, Format } from './vega-internals.js';

const MOST_LISTED = 12;
const ROWS_SAMPLED = 100;

function fieldOf(row: unknown, name: string): unknown {
  if (typeof row !== 'object' || row === null) return undefined;
  if (name in row || !/[.[]/.test(name)) return (row as Fields)[name];
  try {
    return accessorOf(name)(row);
  } catch {
    // It is not a path, or the row does not go so deep.
    return undefined;
  }
}

/** A spreadsheet's count of days would pass for a year. */
const timeOf = (text: string): number => (/^\d{5}$/.test(text) ? Number.NaN : Date.parse(text));

export class FieldWatch {
  private readonly found: Set<string>;
  /** With the fields that the rows had instead. */
  private readonly absent = new Map<string, string[]>();

  constructor(
    private readonly uses: FieldUses,
    private readonly host: Host,
  ) {
    this.found = new Set(uses.inAggregates);
  }

  private noteField(name: string, rows: unknown[]): void {
    if (this.found.has(name) || !rows.length) return;
    // Parsing or grouping by an absent field makes a column of nulls, which must not count as finding it.
    if (rows.some((row) => (fieldOf(row, name) ?? null) !== null)) this.found.add(name);
    else if (!this.absent.has(name) && rows.every((row) => fieldOf(row, name) === undefined)) {
      const names = rows.slice(0, ROWS_SAMPLED).flatMap((row) => (isFields(row) ? Object.keys(row) : []));
      this.absent.set(name, [...new Set(names)]);
    }
  }

  /** `rows` are as they were given, before `format` has parsed their fields. */
  noteSource(rows: Fields[], { parse }: Format): void {
    const parsed = isFields(parse) ? parse : {};
    for (const name of Object.keys(parsed)) this.noteField(name, rows);
    for (const [name, type] of this.uses.types) {
      if (this.uses.made.has(name) || parsed[name]?.includes(':')) continue;
      const read = type === 'date' ? timeOf : Number;
      const isUnreadable = (value: unknown): boolean =>
        typeof value === 'string' && !!value && Number.isNaN(read(value));
      const unreadable = rows.filter((row) => isUnreadable(row?.[name]));
      if (!unreadable.length) continue;
      const example = quote(unreadable[0][name] as string);
      this.host.warn(
        'unreadable_value',
        `The field ${quote(name)} is not a ${type} in ${unreadable.length} of ${rows.length} rows, such as ${example}.`,
      );
    }
  }

  /** `parameter` is an accessor, a list of them, or anything else. */
  noteReads(parameter: unknown, rows: () => unknown[]): void {
    for (const one of Array.isArray(parameter) ? parameter : [parameter])
      for (const name of typeof one === 'function' ? ((one as Accessor).fields ?? []) : [])
        if (typeof name === 'string' && !this.found.has(name)) this.noteField(name, rows());
  }

  warn(): void {
    for (const [name, others] of this.absent) {
      const isInsideAbsent = name.includes('.') && this.absent.has(name.split('.')[0]);
      if (this.found.has(name) || isInsideAbsent || !this.uses.mentions(name)) continue;
      const known = others.filter((other) => !this.absent.has(other) || this.found.has(other));
      const dotted = others.find((other) => other.startsWith(`${name}.`) && this.uses.wording.has(other));
      const hint = dotted
        ? ` If ${quote(dotted)} is one field's name, put \\\\ before its dot.`
        : didYouMean(name, known) || ` Its fields are ${known.slice(0, MOST_LISTED).map(quote).join(', ')}.`;
      this.host.warn('unknown_field', `The data has no field ${quote(name)}.${hint}`);
    }
  }
}
