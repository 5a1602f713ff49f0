// The rows, columns and cells of a table.
import { overFixedLimit } from '../../../base/limits.js';
import type { Box } from '../../boxes/box.js';
import { clamp } from '../../values/lengths.js';

export interface Cell {
  box: Box;
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export interface Section {
  box: Box;
  /** Its rows, as a range of the table's. */
  start: number;
  end: number;
}

export interface TableGrid {
  captions: Box[];
  /** The head first, and the foot last. */
  sections: Section[];
  rows: Box[];
  cells: Cell[];
  /** For each column that is declared, its own box and that of its group. */
  columns: { box: Box | undefined; group: Box | undefined }[];
  columnCount: number;
}

const MOST_SLOTS = 4e6;

function spanOf({ element, pseudo }: Box, name: string, most: number): number {
  const given = Number.parseInt(
    (!pseudo && /^(t[dh]|col|colgroup)$/.test(element?.name ?? '') && element?.attributes[name]) || '1',
    10,
  );
  return given === 0 && name === 'rowspan' ? most : clamp(given || 1, 1, most);
}

export function tableGridOf({ children }: Box): TableGrid {
  const grid: TableGrid = {
    captions: children.filter(({ kind }) => kind === 'caption'),
    sections: [],
    rows: [],
    cells: [],
    columns: [],
    columnCount: 0,
  };
  const checkSize = (): void => {
    const slots = Math.max(1, grid.rows.length) * Math.max(grid.columnCount, grid.columns.length);
    if (slots > MOST_SLOTS) throw overFixedLimit('rows times columns in a table', slots, MOST_SLOTS);
  };
  for (const child of children) {
    const group = child.kind === 'columnGroup' ? child : undefined;
    if (!group && child.kind !== 'column') continue;
    for (const box of group?.children.length ? group.children : [child])
      for (let i = spanOf(box, 'span', 1000); i > 0; i--)
        grid.columns.push({ box: box === group ? undefined : box, group });
    checkSize();
  }
  const groups = children.filter(({ kind }) => kind === 'rowGroup');
  const [head, foot] = ['table-header-group', 'table-footer-group'].map((display) =>
    groups.find(({ style }) => style.display === display),
  );
  for (const box of [head, ...groups.filter((group) => group !== head && group !== foot), foot]) {
    if (!box) continue;
    const section = { box, start: grid.rows.length, end: grid.rows.length + box.children.length };
    /** For each column, the row at which it is free again. */
    const freeFrom: number[] = [];
    for (const own of box.children) {
      const row = grid.rows.push(own) - 1;
      let column = 0;
      for (const cell of own.children) {
        while (freeFrom[column] > row) column++;
        const [rows, columns] = [spanOf(cell, 'rowspan', section.end - row), spanOf(cell, 'colspan', 1000)];
        grid.cells.push({ box: cell, row, column, rows, columns });
        for (const end = column + columns; column < end; column++)
          freeFrom[column] = Math.max(freeFrom[column] ?? 0, row + rows);
        grid.columnCount = Math.max(grid.columnCount, column);
        checkSize();
      }
    }
    grid.sections.push(section);
  }
  grid.columnCount = Math.max(
    grid.columnCount,
    grid.columns.findLastIndex(({ box, group }) => (box ?? group)?.style.width !== 'auto') + 1,
  );
  return grid;
}
