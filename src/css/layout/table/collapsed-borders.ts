// Settles which border each edge of a table's grid has, when they are collapsed.
import type { Rgba } from '../../../base/color.js';
import type { Box } from '../../boxes/box.js';
import type { LineStyle } from '../../cascade/properties/paint.js';
import { SIDES } from '../../cascade/properties/property.js';
import { colorIn, type Style } from '../../cascade/style.js';
import type { Sides } from '../../values/grammar.js';
import { Edges, edgesOf, lineWidthOf, NO_SIDES } from '../edges.js';
import type { Rule } from '../fragment.js';
import type { Layout } from '../layout.js';
import { type Cell, type TableGrid, tableGridOf } from './grid.js';

interface Border {
  width: number;
  style: LineStyle;
  color: Rgba;
}

const STRENGTH: LineStyle[] = [
  'none',
  'inset',
  'groove',
  'outset',
  'ridge',
  'dotted',
  'dashed',
  'solid',
  'double',
  'hidden',
];
/** It fills the edges inside a cell that spans several. */
const INSIDE: Border = { width: 0, style: 'hidden', color: [0, 0, 0, 0] };

const beats = (a: Border, b: Border | undefined): boolean =>
  !b ||
  (b.style !== 'hidden' &&
    (a.style === 'hidden' ||
      a.width > b.width ||
      (a.width === b.width && STRENGTH.indexOf(a.style) > STRENGTH.indexOf(b.style))));

export class CollapsedBorders {
  /** Above each slot, and before it. There is one more row and column than the table has. */
  private readonly across: (Border | undefined)[] = [];
  private readonly down: (Border | undefined)[] = [];
  private readonly stride: number;
  private readonly isRightToLeft: boolean;

  constructor(
    table: Box,
    private readonly grid: TableGrid,
  ) {
    const { cells, rows, sections, columns, columnCount } = grid;
    this.stride = columnCount + 1;
    this.isRightToLeft = table.style.direction === 'rtl';
    // Of two that are alike, the first to be offered wins.
    for (const cell of cells) this.offer(cell.box.style, cell.row, cell.column, cell.rows, cell.columns, true);
    for (const [row, { style }] of rows.entries()) this.offer(style, row, 0, 1, columnCount);
    for (const { box, start, end } of sections) this.offer(box.style, start, 0, end - start, columnCount);
    const declared = columns.slice(0, columnCount);
    for (const [column, { box }] of declared.entries()) if (box) this.offer(box.style, 0, column, rows.length, 1);
    for (const [column, { group }] of declared.entries())
      if (group && declared[column - 1]?.group !== group)
        this.offer(
          group.style,
          0,
          column,
          rows.length,
          declared.findLastIndex((each) => each.group === group) + 1 - column,
        );
    this.offer(table.style, 0, 0, rows.length, columnCount);
  }

  /** Half of the widest border on each side of these slots. */
  halvesAround({ row, column, rows, columns }: Omit<Cell, 'box'>): Sides {
    const widest = (list: (Border | undefined)[], first: number, count: number, step: number): number => {
      let width = 0;
      for (let i = 0; i < count; i++) width = Math.max(width, list[first + i * step]?.width ?? 0);
      return width / 2;
    };
    const { across, down, stride } = this;
    const first = row * stride + column;
    const [start, end] = [widest(down, first, rows, stride), widest(down, first + columns, rows, stride)];
    return [
      widest(across, first, columns, 1),
      this.isRightToLeft ? start : end,
      widest(across, first + rows * stride, columns, 1),
      this.isRightToLeft ? end : start,
    ];
  }

  get tableHalves(): Sides {
    return this.halvesAround({ row: 0, column: 0, rows: this.grid.rows.length, columns: this.grid.columnCount });
  }

  /** Those around one row, which has them all so that it keeps them at the top or the foot of a page. `xs` are the lines between columns. */
  rulesOf(row: number, xs: number[], height: number): Rule[] {
    const { across, down, stride } = this;
    const rules: (Rule & { width: number })[] = [];
    const half = (border: Border | undefined): number => (border?.width ?? 0) / 2;
    const add = (
      border: Border | undefined,
      left: number,
      top: number,
      right: number,
      bottom: number,
      isVertical: boolean,
    ): void => {
      if (!border?.width) return;
      const style = border.style === 'inset' ? 'ridge' : border.style === 'outset' ? 'groove' : border.style;
      const [{ color, width }, last] = [border, rules.at(-1)];
      const isAlike = last?.style === 'solid' && style === 'solid' && last.color.every((part, i) => part === color[i]);
      const isLevel = isAlike && !isVertical && !last.isVertical && last.top === top && last.bottom === bottom;
      if (isLevel && left >= last.left && left <= last.right) last.right = Math.max(last.right, right);
      else rules.push({ left, top, right, bottom, isVertical, color, width, style });
    };
    for (let column = 0; column < stride; column++) {
      const border = down[row * stride + column];
      add(border, xs[column] - half(border), 0, xs[column] + half(border), height, true);
    }
    for (const [line, y] of [
      [row, 0],
      [row + 1, height],
    ]) {
      const joint = (column: number): number =>
        Math.max(half(down[line * stride + column]), half(down[(line - 1) * stride + column]));
      for (let column = 0; column < stride - 1; column++) {
        const border = across[line * stride + column];
        const [from, to] = this.isRightToLeft ? [column + 1, column] : [column, column + 1];
        // A joint is the wider border's, and else the horizontal one's.
        const [left, right] = [
          xs[from] - joint(from) * (joint(from) > half(border) ? -1 : 1),
          xs[to] + joint(to) * (joint(to) > half(border) ? -1 : 1),
        ];
        add(border, left, y - half(border), right, y + half(border), false);
      }
      for (let column = 0; column < stride; column++) {
        const [border, reach] = [
          down[row * stride + column],
          Math.max(half(across[line * stride + column]), column ? half(across[line * stride + column - 1]) : 0),
        ];
        if (reach && half(border) > reach)
          add(border, xs[column] - half(border), y - reach, xs[column] + half(border), y + reach, true);
      }
    }
    return rules;
  }

  private offer(style: Style, row: number, column: number, rows: number, columns: number, isCell = false): void {
    const { across, down, stride } = this;
    const first = row * stride + column;
    for (let y = 0; isCell && y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        if (y) across[first + y * stride + x] = INSIDE;
        if (x) down[first + y * stride + x] = INSIDE;
      }
    }
    for (const side of SIDES) {
      const line = style[`border${side}Style`];
      if (line === 'none') continue;
      const border = {
        width: lineWidthOf(style[`border${side}Width`], line),
        style: line,
        color: colorIn(style[`border${side}Color`], style),
      };
      const isAcross = side === 'Top' || side === 'Bottom';
      const [list, count, step] = isAcross ? [across, columns, 1] : [down, rows, stride];
      const start =
        first + (side === 'Bottom' ? rows * stride : side === (this.isRightToLeft ? 'Left' : 'Right') ? columns : 0);
      for (let i = 0; i < count; i++) if (beats(border, list[start + i * step])) list[start + i * step] = border;
    }
  }
}

export const collapsedBordersOf = (table: Box, layout: Layout): CollapsedBorders | undefined =>
  table.style.borderCollapse ? new CollapsedBorders(table, layout.kept(table, tableGridOf)) : undefined;

/** The edges of any box. A table whose borders are collapsed has half of the outer ones, and no padding. */
export function usedEdgesOf(layout: Layout, box: Box, whole: number): Edges {
  const edges = edgesOf(box.style, whole);
  const borders = box.kind === 'table' ? layout.kept(box, collapsedBordersOf) : undefined;
  return borders ? new Edges(edges.margin, borders.tableHalves, NO_SIDES) : edges;
}

/** Most cells of a table can share theirs. */
const lastMade = new WeakMap<Edges, Edges>();

export function cellEdgesOf(cell: Cell, borders: CollapsedBorders | undefined, whole: number): Edges {
  const edges = edgesOf(cell.box.style, whole);
  if (!borders && !edges.margin.some(Boolean)) return edges;
  const [border, last] = [borders?.halvesAround(cell) ?? edges.border, lastMade.get(edges)];
  if (last?.border.every((side, i) => side === border[i])) return last;
  const made = new Edges(NO_SIDES, border, edges.padding);
  lastMade.set(edges, made);
  return made;
}
