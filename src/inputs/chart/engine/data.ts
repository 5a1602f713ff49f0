// Reads inline data. Vega's own reader of CSV compiles a function for each header, and its loader opens URLs.
import { dsvFormat } from 'd3-dsv';
import type { Loader } from 'vega';
import { type Fields, isFields } from '../host.js';
import { ColumnReader } from '../tables/columns.js';
import { layoutOf } from '../tables/layout.js';
import { current } from './current.js';
import { type Format, formats } from './vega-internals.js';

/** Of each table that was read. */
const delimiters = new WeakMap<object, string>();

function readDelimited(data: unknown, { type, delimiter: given, header }: Format): Fields[] {
  const { text, delimiter, titleRows } = layoutOf(String(data), current.uses.names, type === 'tsv' ? '\t' : given);
  let columns = header;
  const rows = dsvFormat(delimiter).parseRows(text, (cells, line) => {
    if (line % 65536 === 65535) current.host.spendRows(line, 'rows of data');
    if (!columns) {
      if (line >= titleRows) columns = cells.map((name) => (current.uses.mentions(name) ? name : name.trim()));
    } else if (cells.some((cell) => cell.trim())) {
      const row: Fields = {};
      for (const [i, name] of columns.entries()) row[name] = cells[i]?.trim() ?? '';
      if (cells.slice(columns.length).some(Boolean))
        current.host.warn(
          'unreadable_value',
          'Some rows of the data have more cells than its header. Quote a cell that holds the delimiter.',
        );
      return row;
    }
    return undefined;
  });
  delimiters.set(rows, delimiter);
  return rows;
}

export function registerTableFormats(): void {
  for (const type of ['csv', 'tsv', 'dsv']) formats(type, readDelimited);
}

function cleanColumns(rows: Fields[]): void {
  if (!rows.length || !rows.every(isFields)) return;
  const { uses, conventions, host } = current;
  const delimiter = delimiters.get(rows);
  new ColumnReader(rows, delimiter, conventions, host.warn).read(uses.of(delimiter ? Object.keys(rows[0]) : []));
}

/** `parse` is Vega's own. It gets the rows twice, so that they can be seen before their fields are converted. */
export function readRows(parse: (data: unknown, format: Format) => Fields[], data: unknown, format: Format): Fields[] {
  const isTable = typeof data === 'string' && (format.type ?? 'json') === 'json' && !/^\s*[[{]/.test(data);
  const rows = parse(data, { ...format, parse: undefined, ...(isTable && { type: 'csv' }) });
  if (Array.isArray(rows)) {
    current.host.spendRows(rows.length, 'rows of data');
    if (rows.some((row) => row === null)) throw new Error('a row of its data is null');
    cleanColumns(rows);
    current.watch.noteSource(rows, format);
  }
  return format.parse ? parse(rows, { parse: format.parse }) : rows;
}

/** A URL that the host cannot read gives no rows, and is added to `unopened`. */
export function inlineLoader(unopened: string[]): Loader {
  const load = async (url: string): Promise<string> => {
    const text = current.host.textAt(String(url));
    if (text !== undefined) return text;
    unopened.push(String(url));
    throw new Error('Not opened');
  };
  return { load, http: load, file: load, sanitize: async (href) => ({ href }) };
}
