// Lists of parts and of holes, which stand on the title block and go on in further columns to its left.
import { type Box, boxAt } from '../../geometry/2d/box.js';
import { titleBlockIn, writeFitted } from './frame.js';
import { type Measure, Sketch } from './sketch.js';

export interface Table {
  headings: string[];
  widths: number[];
  /** A row of one cell spans the table. */
  rows: string[][];
}

const [ROW, SIZE] = [5, 3];
/** Of the frame's width. */
const WIDEST = 0.45;

const widthOf = (widths: number[]): number => widths.reduce((sum, width) => sum + width);
const rowsAColumn = (frame: Box): number => Math.floor((titleBlockIn(frame).top - frame.top) / ROW) - 1;

/** How many rows a sheet has room for. */
export function capacityOf(frame: Box, widths: number[]): number {
  return rowsAColumn(frame) * Math.max(1, Math.floor(((frame.right - frame.left) * WIDEST) / widthOf(widths)));
}

export function tableOf(frame: Box, { headings, widths, rows }: Table, measure: Measure): Sketch {
  const sketch = new Sketch(measure);
  const columns = Math.ceil(rows.length / rowsAColumn(frame));
  const [width, count] = [widthOf(widths), Math.ceil(rows.length / columns)];
  const top = titleBlockIn(frame).top - (count + 1) * ROW;
  for (let column = 0; column < columns; column++) {
    const left = frame.right - (columns - column) * width;
    sketch.rectangle('visible', boxAt(left, top, width, (count + 1) * ROW));
    for (const [i, cells] of [headings, ...rows.slice(column * count, (column + 1) * count)].entries()) {
      const y = top + i * ROW;
      if (i < count) sketch.line(i ? 'table' : 'visible', [left, y + ROW], [left + width, y + ROW]);
      let x = left;
      for (const [k, text] of cells.entries()) {
        if (k) sketch.line('table', [x, y], [x, y + ROW]);
        writeFitted(sketch, text, [x + 1.5, y + ROW / 2], (cells.length > 1 ? widths[k] : width) - 3, SIZE);
        x += widths[k];
      }
    }
  }
  return sketch;
}
