// A picture of set and clear cells, as rows of text, and the ways between its cells.
import { invalid } from '../../base/errors.js';
import { commonLength } from '../../validation/rows.js';

/** A column and a row. */
export type Cell = [number, number];

export class Grid {
  readonly width: number;
  readonly height: number;

  constructor(
    readonly rows: string[],
    pointer = '/grid',
  ) {
    [this.width, this.height] = [commonLength(rows, pointer, 'characters'), rows.length];
  }

  holds(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  isSet(x: number, y: number): boolean {
    return this.rows[y]?.[x] === '#';
  }

  /** Row by row. */
  cells(): Cell[] {
    return Array.from({ length: this.width * this.height }, (_, i) => [i % this.width, Math.floor(i / this.width)]);
  }

  checked(cell: Cell, pointer: string): Cell {
    if (!this.holds(...cell))
      throw invalid(pointer, `Lies outside the grid, which is ${this.width} by ${this.height}.`);
    return cell;
  }
}

/** Clockwise on the page, from the one above. */
export const AROUND: Cell[] = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];
export const neighbours = (connectivity: number): Cell[] => AROUND.filter((_, i) => connectivity === 8 || i % 2 === 0);
