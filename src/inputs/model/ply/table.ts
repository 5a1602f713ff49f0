import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { Growable } from '../common/growable.js';
import { warnOfShortfall } from '../common/shortfall.js';
import { type PlyElement, SUBJECT } from './header.js';
import type { Rows } from './rows.js';

const LONGEST_ON_ONE_LINE = 16;

/** Where the values of one property go. */
interface Column {
  values: Float32Array | Float64Array;
  stride: number;
  offset: number;
}

/** Reads one element. Ask for the properties wanted, then call `read`; the rest are passed over. */
export class Table {
  private readonly columns: (Column | undefined)[];
  private readonly lists: (Growable<Float64Array> | undefined)[];

  /** The file may end after `fewest` rows. */
  constructor(
    readonly element: PlyElement,
    private readonly fewest: number,
    private readonly warnings: Warnings,
  ) {
    this.columns = element.properties.map(() => undefined);
    this.lists = element.properties.map(() => undefined);
  }

  /** The first of several spellings of a group of properties that the element has in full. */
  find(...spellings: string[][]): string[] | undefined {
    return spellings.find((names) => names.every((name) => this.indexOf(name, false) >= 0));
  }

  /** Has the named properties written side by side into `values`, which it returns. Absent ones are left alone. */
  collect<T extends Float32Array | Float64Array>(names: string[], values: T): T {
    names.forEach((name, offset) => {
      const index = this.indexOf(name, false);
      if (index >= 0) this.columns[index] = { values, stride: names.length, offset };
    });
    return values;
  }

  /** A list that holds the current row's entries whenever `read` calls back. */
  list(...spellings: string[]): Growable<Float64Array> | undefined {
    const index = spellings.map((name) => this.indexOf(name, true)).find((found) => found >= 0);
    if (index === undefined) return undefined;
    this.lists[index] = new Growable(Float64Array);
    return this.lists[index];
  }

  /** Whether single precision holds every value of the types of these properties. */
  fitSingles(names: string[]): boolean {
    return !this.element.properties.some(({ name, type }) => names.includes(name) && /int32|64/.test(type));
  }

  isWhole(name: string): boolean {
    return !this.element.properties[this.indexOf(name, false)].type.startsWith('float');
  }

  /** Returns how many rows there were. */
  read(rows: Rows, onRow?: (row: number) => void): number {
    const { name, count, properties } = this.element;
    if (properties.length === 0) return count;
    for (let row = 0; row < count; row++) {
      if (row >= this.fewest && rows.hasEnded()) {
        warnOfShortfall(SUBJECT, row, count, `${quote(name)} elements`, this.warnings);
        return row;
      }
      rows.beginRow();
      for (let index = 0; index < properties.length; index++) {
        const { type, lengthType } = properties[index];
        if (lengthType === undefined) {
          const value = rows.read(type);
          const column = this.columns[index];
          if (column) column.values[row * column.stride + column.offset] = value;
          continue;
        }
        const length = rows.read(lengthType);
        if (!(length >= 0 && Number.isInteger(length))) throw rows.damaged(`a list has the length ${length}`);
        const list = this.lists[index];
        if (list) list.length = 0;
        for (let i = 0; i < length; i++) {
          const value = length > LONGEST_ON_ONE_LINE ? rows.readWrapped(type) : rows.read(type);
          list?.push(value);
        }
      }
      onRow?.(row);
      rows.endRow();
    }
    return count;
  }

  private indexOf(wanted: string, isList: boolean): number {
    return this.element.properties.findIndex(
      ({ name, lengthType }) => name === wanted && Boolean(lengthType) === isList,
    );
  }
}
