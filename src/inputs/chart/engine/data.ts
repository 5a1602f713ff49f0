// Reads inline data. Vega's own reader of CSV compiles a function for each header, and its loader opens URLs.
import { dsvFormat } from 'd3-dsv';
import type { Loader } from 'vega';
import { quote } from '../../../base/errors.js';
import type { Fields } from '../host.js';
import { current } from './current.js';
import { Dataflow, type Format, formats } from './vega-internals.js';

/** Spreadsheets save "CSV" with semicolons or tabs too. */
function delimiterOf(text: string): string {
  const header = text.slice(0, text.search(/[\r\n]|$/)).replace(/"[^"]*"/g, '');
  return [',', '\t', ';'].find((delimiter) => header.includes(delimiter)) ?? ',';
}

function readDelimited(data: unknown, { type, delimiter, header }: Format): Fields[] {
  const text = String(data).replace(/^\ufeff?[\r\n]*/, '');
  const table = dsvFormat(type === 'tsv' ? '\t' : (delimiter ?? delimiterOf(text)));
  let columns = header;
  return table.parseRows(text, (cells, line) => {
    if (line % 65536 === 65535) current.host.spendRows(line, 'rows of data');
    if (!columns) columns = cells;
    else if (cells.length > 1 || cells[0].trim()) {
      const row: Fields = {};
      for (const [i, name] of columns.entries()) row[name] = cells[i] ?? '';
      if (cells.slice(columns.length).some(Boolean))
        current.host.warn(
          'unreadable_value',
          'Some rows of the data have more cells than its header. Quote a cell that holds the delimiter.',
        );
      return row;
    }
    return undefined;
  });
}

export function readInlineData(): void {
  for (const type of ['csv', 'tsv', 'dsv']) formats(type, readDelimited);
  const { parse } = Dataflow.prototype;
  Dataflow.prototype.parse = function (data, format = {}) {
    const isTable = typeof data === 'string' && (format.type ?? 'json') === 'json' && !/^\s*[[{]/.test(data);
    const rows = parse.call(this, data, { ...format, parse: undefined, ...(isTable && { type: 'csv' }) });
    if (Array.isArray(rows)) {
      current.host.spendRows(rows.length, 'rows of data');
      if (rows.some((row) => row === null)) throw new Error('a row of its data is null');
      current.watch.noteSource(rows, format);
    }
    return format.parse ? parse.call(this, rows, { parse: format.parse }) : rows;
  };
}

/** Reads `data:` URIs. Any other URL gives no rows, and is added to `unopened`. */
export function inlineLoader(unopened: string[]): Loader {
  const load = async (url: string): Promise<string> => {
    const text = current.host.textOfDataUri(String(url));
    if (text !== undefined) return text;
    unopened.push(String(url));
    current.host.warn(
      'external_reference',
      `The data at ${quote(String(url))} is left out, as URLs and paths are never opened. Give it inline, as "values".`,
    );
    throw new Error('Not opened');
  };
  return { load, http: load, file: load, sanitize: async (href) => ({ href }) };
}
