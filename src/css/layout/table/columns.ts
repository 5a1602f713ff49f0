// The widths of a table's columns, by the automatic and the fixed algorithm of CSS Tables 3.
import type { Box, Widths } from '../../boxes/box.js';
import type { Style } from '../../cascade/style.js';
import type { Layout } from '../layout.js';
import { contributionOf, statedSize } from '../sizes.js';
import { cellEdgesOf, collapsedBordersOf } from './collapsed-borders.js';
import { type Cell, tableGridOf } from './grid.js';

export interface Column extends Widths {
  /** Its share of the table, or 0. */
  share: number;
  /** What is added to that share: the frame of a cell in a fixed table. */
  frame: number;
  /** It has a width of its own. */
  isConstrained: boolean;
  /** No cell starts in it, so it takes no room. */
  isUnused: boolean;
}

const HUGE = 1e6;

const isFixed = ({ tableLayout, width }: Style): boolean =>
  tableLayout === 'fixed' && width !== 'auto' && width !== 'max-content';
export const spacingOf = ({ borderCollapse, borderSpacing }: Style, axis: 0 | 1): number =>
  borderCollapse ? 0 : Math.floor(borderSpacing[axis] + 1e-6);
const shareOf = ({ width }: Style): number => (typeof width === 'object' && !width.units ? width.share : 0);
const sum = (columns: Column[], of: (column: Column) => number): number =>
  columns.reduce((total, column) => total + of(column), 0);

function measureCell(layout: Layout, table: Box, cell: Cell): Column {
  const { box } = cell;
  const { style } = box;
  const { across } = cellEdgesOf(cell, layout.kept(table, collapsedBordersOf), 0);
  const [stated, least = across, most = Infinity] = [style.width, style.minWidth, style.maxWidth].map((value) =>
    statedSize(value, undefined, across, style),
  );
  const fixed = isFixed(table.style);
  const content = fixed ? { min: 0, max: 0 } : layout.widthsOf(box);
  const min = fixed ? 0 : Math.max(least, Math.min(most, content.min + across));
  const max = Math.max(min, least, Math.min(most, stated ?? content.max + across));
  const share = shareOf(style);
  return {
    min,
    max,
    share,
    frame: fixed && share && style.boxSizing !== 'border-box' ? across : 0,
    isConstrained: stated !== undefined,
    isUnused: false,
  };
}

function merge(column: Column, cell: Column): void {
  column.isUnused = false;
  column.min = Math.max(column.min, cell.min);
  // A stated width outranks what the content of other cells would like.
  if (column.isConstrained === cell.isConstrained) column.max = Math.max(column.max, cell.max);
  else if (cell.isConstrained) column.max = cell.max;
  column.max = Math.max(column.max, column.min);
  column.isConstrained ||= cell.isConstrained;
  if (cell.share > column.share) [column.share, column.frame] = [cell.share, cell.frame];
}

/** Shares a width among columns: first to their least sizes, then to percentages, to stated widths, and to the rest. */
function shareAmong(columns: Column[], width: number): number[] {
  const withShare = (column: Column, otherwise: number): number =>
    column.share ? Math.max(column.min, column.share * width) : otherwise;
  const guesses = [
    columns.map(({ min }) => min),
    columns.map((column) => withShare(column, column.min)),
    columns.map((column) => withShare(column, column.isConstrained ? column.max : column.min)),
    columns.map((column) => withShare(column, column.max)),
  ];
  const totals = guesses.map((guess) => guess.reduce((a, b) => a + b, 0));
  const upper = totals.findIndex((total) => total >= width);
  if (!upper) return guesses[0];
  if (upper > 0) {
    const part = (width - totals[upper - 1]) / (totals[upper] - totals[upper - 1]);
    return guesses[upper - 1].map((low, i) => low + (guesses[upper][i] - low) * part);
  }
  const isAutomatic = ({ share, isConstrained, isUnused }: Column): boolean => !share && !isConstrained && !isUnused;
  const weights = [
    (column: Column): number => (isAutomatic(column) ? column.max : 0),
    (column: Column): number => Number(isAutomatic(column)),
    ({ share, max }: Column): number => (share ? 0 : max),
    ({ share, isUnused }: Column): number => Number(!share && !isUnused),
    ({ share }: Column): number => share,
  ];
  const weightOf = weights.find((of) => sum(columns, of) > 0) ?? ((): number => 1);
  const unit = (width - totals[3]) / sum(columns, weightOf);
  return guesses[3].map((size, i) => size + weightOf(columns[i]) * unit);
}

function spread(cell: Column, columns: Column[], spacing: number, fixed: boolean): void {
  columns[0].isUnused = false;
  const used = columns.filter(({ isUnused }) => !isUnused);
  const gaps = spacing * (used.length - 1);
  if (fixed) {
    const part = {
      ...cell,
      max: Math.max(0, cell.max - gaps) / used.length,
      share: cell.share / used.length,
      frame: 0,
    };
    for (const column of used) if (!column.isConstrained && !column.share) Object.assign(column, part);
    return;
  }
  const [lacking, others] = [cell.share - sum(used, ({ share }) => share), used.filter(({ share }) => !share)];
  const total = sum(others, ({ max }) => max);
  if (lacking > 0)
    for (const column of others) column.share = lacking * (total ? column.max / total : 1 / others.length);
  for (const [i, size] of shareAmong(used, Math.max(0, cell.min - gaps)).entries())
    used[i].min = Math.max(used[i].min, size);
  const hasAutomatic = used.some(({ isConstrained }) => !isConstrained);
  const wide = cell.isConstrained || hasAutomatic ? shareAmong(used, Math.max(0, cell.max - gaps)) : [];
  for (const [i, column] of used.entries()) column.max = Math.max(column.max, column.min, wide[i] ?? 0);
}

export function columnsOf(table: Box, layout: Layout): Column[] {
  const grid = layout.kept(table, tableGridOf);
  const fixed = isFixed(table.style);
  const columns = Array.from({ length: grid.columnCount }, (_, i): Column => {
    const { box, group } = grid.columns[i] ?? {};
    const style = box && (box.style.width !== 'auto' || !group) ? box.style : group?.style;
    const [stated, least = 0] = style
      ? [style.width, style.minWidth].map((value) => statedSize(value, undefined, 0, style))
      : [];
    const share = style ? shareOf(style) : 0;
    return {
      min: least,
      max: Math.max(least, stated ?? 0),
      share,
      frame: 0,
      isConstrained: stated !== undefined,
      isUnused: !fixed && !share && !stated && !least,
    };
  });
  const cells = fixed ? grid.cells.filter(({ row }) => !row) : grid.cells;
  for (const cell of cells.some(({ columns: count }) => count > 1)
    ? cells.toSorted((a, b) => a.columns - b.columns)
    : cells) {
    const [own, first] = [measureCell(layout, table, cell), columns[cell.column]];
    if (cell.columns > 1)
      spread(own, columns.slice(cell.column, cell.column + cell.columns), spacingOf(table.style, 0), fixed);
    else if (!fixed || (!first.isConstrained && !first.share)) merge(first, own);
  }
  let left = 1;
  for (const column of fixed ? [] : columns) {
    column.share = Math.min(column.share, left);
    left -= column.share;
  }
  return columns;
}

function fixedSizes(columns: Column[], width: number): number[] {
  const isStated = ({ share, isConstrained }: Column): boolean => !share && isConstrained;
  const statedOf = (column: Column): number => (isStated(column) ? column.max : 0);
  const partOf = ({ share, frame }: Column): number => share && share * width + frame;
  const [stated, parts, automatic] = [
    sum(columns, statedOf),
    sum(columns, partOf),
    sum(columns, (column) => Number(!column.share && !column.isConstrained)),
  ];
  const statedScale = !automatic && stated && stated + parts < width ? (width - parts) / stated : 1;
  const room = Math.max(0, width - stated * statedScale);
  const partScale = parts && (!automatic || parts > room) ? room / parts : 1;
  const rest = Math.max(0, room - parts * partScale);
  return columns.map((column) => {
    if (column.share || (isStated(column) && (automatic || stated)))
      return partOf(column) * partScale + statedOf(column) * statedScale;
    return rest / (automatic || columns.length);
  });
}

const gapsOf = (table: Box, columns: Column[]): number => {
  const used = sum(columns, ({ isUnused }) => Number(!isUnused));
  return used && (used + 1) * spacingOf(table.style, 0);
};

/** `width` is that of the table's content box. */
export function columnSizes(layout: Layout, table: Box, width: number): number[] {
  const columns = layout.kept(table, columnsOf);
  return (isFixed(table.style) ? fixedSizes : shareAmong)(columns, Math.max(0, width - gapsOf(table, columns)));
}

const isInCellOrItem = (box: Box | undefined): boolean =>
  Boolean(box && (box.kind === 'cell' || box.isItem || isInCellOrItem(box.parent)));

export function tableWidths(layout: Layout, table: Box): Widths {
  const columns = layout.kept(table, columnsOf);
  const fixed = isFixed(table.style);
  const min = sum(columns, (column) => (fixed && column.isConstrained && !column.share ? column.max : column.min));
  let max = sum(columns, (column) => column.max);
  // Percentages make a table so wide that each column has its share, unless that would only widen what holds it.
  const [shares, others] = [
    sum(columns, ({ share }) => share),
    sum(columns, (column) => (column.share ? 0 : column.max)),
  ];
  if (shares && !fixed && !isInCellOrItem(table))
    max = Math.min(
      HUGE,
      columns.reduce(
        (most, column) => Math.max(most, column.share ? column.max / column.share : 0),
        Math.max(max, others && others / Math.max(1e-9, 1 - shares)),
      ),
    );
  if (fixed && typeof table.style.width === 'object') max = HUGE;
  const { across } = layout.edgesOf(table, 0);
  const least = layout
    .kept(table, tableGridOf)
    .captions.reduce(
      (most, caption) => Math.max(most, contributionOf(layout, caption).min - across),
      min + gapsOf(table, columns),
    );
  return { min: least, max: Math.max(least, max + gapsOf(table, columns)) };
}
