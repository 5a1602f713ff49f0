// Table layout: the heights of rows, and the places of everything.
import { boxAt } from '../../../geometry/2d/box.js';
import type { Box } from '../../boxes/box.js';
import type { Style } from '../../cascade/style.js';
import { shareOf } from '../alignment.js';
import { leftOf } from '../block.js';
import { Edges, edgesOf, NO_SIDES } from '../edges.js';
import { type Backing, Fragment, lowered } from '../fragment.js';
import type { Constraint, Layout } from '../layout.js';
import { heightsOf, statedSize, usedWidth, within } from '../sizes.js';
import { type CollapsedBorders, cellEdgesOf, collapsedBordersOf } from './collapsed-borders.js';
import { columnSizes, columnsOf, spacingOf } from './columns.js';
import { type Cell, type TableGrid, tableGridOf } from './grid.js';

const isOnBaseline = ({ verticalAlign, alignContent }: Style): boolean =>
  alignContent === 'normal' && !['top', 'middle', 'bottom'].includes(verticalAlign as string);
const baselineOf = ({ baseline, height, edges }: Fragment): number => baseline ?? height - edges.bottom;
const hasShareOfHeight = ({ style, children, element }: Box): boolean =>
  [style.height, style.minHeight, style.maxHeight].some((size) => typeof size === 'object') ||
  (!element && children.some(hasShareOfHeight));
const hasBackground = ({ backgroundColor, backgroundImage }: Style): boolean =>
  backgroundColor === 'currentcolor' || backgroundColor[3] > 0 || backgroundImage.some((image) => image !== 'none');

class Table {
  readonly grid: TableGrid;
  readonly heights: number[];
  private readonly borders: CollapsedBorders | undefined;
  private readonly spacing: number;
  /** Where each column starts and ends, from the start of the first. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly ascents: number[];
  private readonly isStated: boolean[];
  private readonly contents: Fragment[];

  constructor(
    private readonly layout: Layout,
    private readonly box: Box,
    private readonly width: number,
  ) {
    this.grid = layout.kept(box, tableGridOf);
    this.borders = layout.kept(box, collapsedBordersOf);
    this.spacing = spacingOf(box.style, 1);
    const columns = layout.kept(box, columnsOf);
    let x = 0;
    for (const [i, size] of columnSizes(layout, box, width).entries()) {
      const isGone = columns[i].isUnused || this.grid.columns[i]?.box?.style.visibility === 'collapse';
      this.starts.push(x);
      this.ends.push(isGone ? (this.ends[i - 1] ?? 0) : x + size);
      x += isGone ? 0 : size + spacingOf(box.style, 0);
    }
    const { rows, cells } = this.grid;
    this.heights = rows.map(({ style }) => statedSize(style.height, undefined, 0, style) ?? 0);
    this.isStated = rows.map(({ style }) => typeof style.height === 'number');
    this.ascents = rows.map(() => 0);
    this.contents = cells.map((cell) => this.layOutCell(cell, 'content'));
    this.measureRows();
  }

  /** With the spacing around them. */
  get neededHeight(): number {
    return this.heights.reduce(
      (sum, height, row) => sum + height + this.gapAfter(row),
      this.heights.length && this.spacing,
    );
  }

  /** Gives rows more height: those with a percentage, then those with no height of their own, and then any. */
  stretch(start: number, end: number, amount: number, whole?: number): void {
    const { heights } = this;
    const all = Array.from({ length: end - start }, (_, i) => start + i);
    let left = amount;
    for (const row of whole === undefined ? [] : all) {
      const { style, children } = this.grid.rows[row];
      const wanted = [style, ...children.map((cell) => cell.style)].reduce(
        (most, { height }) => Math.max(most, typeof height === 'object' ? height.share * (whole ?? 0) : 0),
        0,
      );
      const more = Math.max(0, Math.min(left, wanted - heights[row]));
      [heights[row], left] = [heights[row] + more, left - more];
      this.isStated[row] ||= wanted > 0;
    }
    const free = all.filter((row) => !this.isStated[row]);
    const chosen = [free.filter((row) => heights[row]), free, all].find(({ length }) => length) ?? [];
    const total = chosen.reduce((sum, row) => sum + heights[row], 0);
    for (const row of left > 0 ? chosen : []) heights[row] += left * (total ? heights[row] / total : 1 / chosen.length);
  }

  sectionsFrom(left: number, top: number): Fragment[] {
    const { grid, heights } = this;
    const width = this.ends.at(-1) ?? 0;
    const tops = [0];
    for (const [row, height] of heights.entries()) tops.push(tops[row] + height + this.gapAfter(row));
    const heightOf = (start: number, end: number): number =>
      end > start ? tops[end - 1] + heights[end - 1] - tops[start] : 0;
    const xs = [...this.starts, width].map((x) => this.mirrored(x, 0));
    const rows = grid.rows.map((box, row) => {
      const fragment = new Fragment('box', box, width, heights[row]);
      fragment.children = [];
      fragment.rules = this.borders?.rulesOf(row, xs, heights[row]);
      fragment.baseline = this.ascents[row] || undefined;
      return fragment;
    });
    const sectionOf = grid.sections.flatMap((section) => section.box.children.map(() => section));
    for (const [i, cell] of grid.cells.entries()) {
      const fragment = this.finalCell(cell, this.contents[i], heightOf(cell.row, cell.row + cell.rows));
      const [x, y] = [fragment.x, tops[cell.row]];
      const [{ box: column, group } = { box: undefined, group: undefined }, { box: section, start, end }] = [
        grid.columns[cell.column],
        sectionOf[cell.row],
      ];
      const backings: Backing[] = [];
      for (const own of [group, column]) {
        if (!own || !hasBackground(own.style)) continue;
        const [first, last] =
          own === group
            ? [
                grid.columns.findIndex((each) => each.group === own),
                grid.columns.findLastIndex((each) => each.group === own),
              ]
            : [cell.column, cell.column];
        const across = this.ends[Math.min(last, grid.columnCount - 1)] - this.starts[first];
        backings.push({
          style: own.style,
          area: boxAt(this.mirrored(this.starts[first], across) - x, -y, across, heightOf(0, rows.length)),
        });
      }
      if (hasBackground(section.style))
        backings.push({ style: section.style, area: boxAt(-x, tops[start] - y, width, heightOf(start, end)) });
      if (hasBackground(rows[cell.row].style))
        backings.push({ style: rows[cell.row].style, area: boxAt(-x, 0, width, heights[cell.row]) });
      if (backings.length) fragment.backings = backings.slice();
      if (rows[cell.row].style.visibility !== 'collapse') rows[cell.row].children.push(fragment);
      rows[cell.row].baseline ??= cell.rows > 1 ? undefined : fragment.height - fragment.edges.bottom;
    }
    return grid.sections.map(({ box, start, end }) => {
      const section = new Fragment('box', box, width, heightOf(start, end));
      section.children = rows.slice(start, end).map((row, i) => row.at(0, tops[start + i] - tops[start]));
      return section.at(
        left +
          (this.box.style.direction === 'rtl'
            ? this.width - width - spacingOf(this.box.style, 0)
            : spacingOf(this.box.style, 0)),
        top + this.spacing + tops[start],
      );
    });
  }

  private gapAfter(row: number): number {
    return this.grid.rows[row].style.visibility === 'collapse' ? 0 : this.spacing;
  }

  private mirrored(x: number, width: number): number {
    return this.box.style.direction === 'rtl' ? (this.ends.at(-1) ?? 0) - x - width : x;
  }

  private layOutCell(cell: Cell, height: Constraint['height']): Fragment {
    const width = Math.max(0, this.ends[cell.column + cell.columns - 1] - this.starts[cell.column]);
    const container = { width: this.width, height: undefined };
    return this.layout.fragmentOf(cell.box, {
      container,
      width,
      height,
      edges: cellEdgesOf(cell, this.borders, this.width),
    });
  }

  private measureRows(): void {
    const { grid, contents, heights, ascents } = this;
    const shares = grid.cells.map(({ box }, i) => isOnBaseline(box.style) && contents[i].children.length > 0);
    for (const [i, { row }] of grid.cells.entries())
      if (shares[i]) ascents[row] = Math.max(ascents[row], baselineOf(contents[i]));
    const needs = grid.cells.map(({ box: { style }, row, rows }, i) => {
      const stated = statedSize(
        style.height,
        undefined,
        this.layout.quirks === 'all' ? 0 : contents[i].edges.down,
        style,
      );
      const need = Math.max(stated ?? 0, contents[i].height + (shares[i] ? ascents[row] - baselineOf(contents[i]) : 0));
      if (rows === 1) heights[row] = Math.max(heights[row], need);
      this.isStated[row] ||= rows === 1 && stated !== undefined;
      return need;
    });
    for (const [i, { row, rows }] of [...grid.cells.entries()]
      .filter(([, cell]) => cell.rows > 1)
      .sort(([, a], [, b]) => a.rows - b.rows)) {
      const has = heights.slice(row, row + rows).reduce((sum, height) => sum + height + this.spacing, -this.spacing);
      if (needs[i] > has)
        this.stretch(has > this.spacing * (rows - 1) ? row : row + rows - 1, row + rows, needs[i] - has);
    }
    for (const {
      box: { style },
      start,
      end,
    } of grid.sections) {
      const stated = statedSize(style.height, undefined, 0, style);
      if (stated)
        this.stretch(
          start,
          end,
          stated - heights.slice(start, end).reduce((sum, height) => sum + height + this.spacing, -this.spacing),
          stated,
        );
    }
    for (const [row, { style }] of grid.rows.entries()) if (style.visibility === 'collapse') heights[row] = 0;
  }

  private finalCell(cell: Cell, measured: Fragment, height: number): Fragment {
    const { style, children } = cell.box;
    const isDefinite = (this.isStated[cell.row] || this.box.style.height !== 'auto') && children.some(hasShareOfHeight);
    const fragment = isDefinite ? this.layOutCell(cell, height) : measured;
    const bottom = isDefinite
      ? fragment.children.reduce((most, child) => Math.max(most, child.y + child.height + child.edges.margin[2]), 0) +
        fragment.edges.bottom
      : measured.height;
    const share =
      style.alignContent !== 'normal'
        ? shareOf(style.alignContent, 0)
        : style.verticalAlign === 'middle'
          ? 0.5
          : Number(style.verticalAlign === 'bottom');
    lowered(
      fragment,
      Math.max(0, isOnBaseline(style) ? this.ascents[cell.row] - baselineOf(fragment) : (height - bottom) * share),
    );
    fragment.height = height;
    return fragment.at(this.mirrored(this.starts[cell.column], fragment.width), 0);
  }
}

export function layOutTable(layout: Layout, box: Box, edges: Edges, constraint: Constraint): Fragment {
  const { width } = constraint;
  const table = new Table(layout, box, Math.max(0, width - edges.across));
  const captions = table.grid.captions.map((caption) => {
    const [container, own] = [{ width, height: undefined }, edgesOf(caption.style, width)];
    const fragment = layout.fragmentOf(caption, {
      container,
      width: usedWidth(layout, caption, own, container, { available: width, fills: true }),
    });
    return fragment.at(leftOf(caption, fragment.width, own.margin[3], width - own.margin[1]), 0);
  });
  const taken = captions.reduce((sum, caption) => sum + caption.height + caption.edges.marginsDown, 0);
  const heights = heightsOf(
    box,
    edges,
    typeof constraint.height === 'number' ? { ...constraint, height: constraint.height - taken } : constraint,
  );
  const { neededHeight } = table;
  const height = Math.max(neededHeight, within(neededHeight, heights));
  const bodies = table.grid.sections.filter(
    ({ box: { style }, start, end }) => style.display === 'table-row-group' && end > start,
  );
  if (height > neededHeight)
    table.stretch(bodies[0]?.start ?? 0, bodies.at(-1)?.end ?? table.heights.length, height - neededHeight, height);
  const grid = new Fragment('grid', box, width, height + edges.down, new Edges(NO_SIDES, edges.border, edges.padding));
  grid.children = table.sectionsFrom(edges.left, edges.top);
  const wrapper = new Fragment('wrapper', box, width, 0, new Edges(edges.margin, NO_SIDES, NO_SIDES));
  const on = (side: string): Fragment[] => captions.filter(({ style }) => style.captionSide === side);
  wrapper.children = [...on('top'), grid, ...on('bottom')];
  for (const child of wrapper.children) {
    child.y = wrapper.height + child.edges.margin[0];
    wrapper.height += child.height + child.edges.marginsDown;
  }
  const section = grid.children.find(({ children }) => children.length);
  wrapper.baseline = wrapper.lastBaseline = section && grid.y + section.y + (section.children[0].baseline ?? 0);
  return wrapper;
}
