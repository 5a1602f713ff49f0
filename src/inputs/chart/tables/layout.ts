// Where the table is in a file that a spreadsheet saved: its delimiter, and the rows of title above its header.
import { dsvFormat } from 'd3-dsv';

export interface Layout {
  /** Without its mark, its `sep=` line and what ends a file on old systems. */
  text: string;
  delimiter: string;
  /** The number of rows above the header. */
  titleRows: number;
}

const DELIMITERS = [',', '\t', ';', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(\r\n?|\n)/i;
const [HEAD_LENGTH, HEAD_ROWS] = [2 ** 16, 40];

const filledIn = (cells: string[]): number => cells.filter((cell) => cell.trim()).length;

/** The first of those whose marks are highest. Each mark counts only if those before it are equal. */
function best<T>(candidates: T[], marksOf: (candidate: T) => number[]): T {
  const isBetter = (a: T, b: T): boolean => {
    const theirs = marksOf(b);
    return (
      (marksOf(a)
        .map((mark, i) => mark - theirs[i])
        .find(Boolean) ?? 0) > 0
    );
  };
  return candidates.reduce((found, candidate) => (isBetter(candidate, found) ? candidate : found));
}

function withoutEnd(text: string): string {
  let end = text.length;
  while (end && '\0\x1a\r\n'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

/** `fields` are those that the chart reads. The header is the row that has most of them. */
export function layoutOf(given: string, fields: ReadonlySet<string>, delimiter?: string): Layout {
  const whole = withoutEnd(given).replace(/^\ufeff?[\r\n]*/, '');
  const [line = '', stated] = SEPARATOR_LINE.exec(whole) ?? [];
  const text = whole.slice(line.length);
  const known = stated ?? delimiter;
  const readings = (known ? [known] : DELIMITERS).map((delimiter) => {
    const rows = dsvFormat(delimiter).parseRows(text.slice(0, HEAD_LENGTH)).slice(0, HEAD_ROWS);
    const fieldsIn = (cells: string[]): number => new Set(cells.map((c) => c.trim()).filter((c) => fields.has(c))).size;
    const header = best(rows.length ? rows : [['']], (cells) => [fieldsIn(cells), Number(filledIn(cells) > 1)]);
    const alike = header.length > 1 ? rows.filter((cells) => cells.length === header.length).length : 0;
    return { delimiter, titleRows: Math.max(0, rows.indexOf(header)), named: fieldsIn(header), alike };
  });
  const reading = best(readings, ({ named, alike }) => [named, alike]);
  // In a table of one column, a comma is a part of a number.
  return { text, titleRows: reading.titleRows, delimiter: reading.alike || known ? reading.delimiter : '\t' };
}
