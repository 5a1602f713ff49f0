// Multi-column layout: the content is laid out in one column, which is then cut.
import { overFixedLimit } from '../../base/limits.js';
import { Box, type Widths } from '../boxes/box.js';
import { childStyle, colorIn, type Style } from '../cascade/style.js';
import { layOutBlock } from './block.js';
import type { Breaking } from './break-rules.js';
import { cutAt, type Halves, reachOf } from './breaks.js';
import { type Edges, lineWidthOf, NO_EDGES, usedLength } from './edges.js';
import { Fragment, type Rule } from './fragment.js';
import type { Constraint, Layout } from './layout.js';
import { heightsOf, usedWidth, within } from './sizes.js';

const MOST_COLUMNS = 1000;

const gapOf = ({ columnGap, fontSize }: Style, whole: number): number =>
  columnGap === 'normal' ? fontSize : usedLength(columnGap, whole);
const spans = (box: Box): boolean => box.style.columnSpan && box.isInFlow && !box.isInlineLevel;

/** A spanner within plain blocks is lifted out of them, and they are cut in two around it. */
function liftedChildren(box: Box): Box[] {
  return box.children.flatMap((child) => {
    const isPlain =
      child.kind === 'block' &&
      !child.hasLines &&
      child.isInFlow &&
      !spans(child) &&
      child.style.columnCount === 'auto' &&
      child.style.overflowX === 'visible';
    const inner = isPlain ? liftedChildren(child) : [];
    if (!inner.some(spans)) return [child];
    return runsOf(inner).map((run) =>
      spans(run[0])
        ? run[0]
        : Object.assign(new Box('block', child.style, child.element), {
            children: run,
            parent: box,
            order: child.order,
          }),
    );
  });
}

function runsOf(boxes: Box[]): Box[][] {
  const runs: Box[][] = [];
  for (const [i, box] of boxes.entries()) {
    if (!i || spans(box) || spans(boxes[i - 1])) runs.push([]);
    runs[runs.length - 1].push(box);
  }
  return runs;
}

class Columns {
  readonly count: number;
  readonly width: number;
  private readonly gap: number;
  private readonly forces: Breaking['forces'] = new WeakMap();
  private readonly holder: Box;

  constructor(
    private readonly layout: Layout,
    private readonly box: Box,
    private readonly whole: number,
  ) {
    const { columnCount, columnWidth } = box.style;
    this.gap = gapOf(box.style, whole);
    const fitting =
      columnWidth === 'auto'
        ? Infinity
        : Math.max(1, Math.floor((whole + this.gap) / (Math.max(1, columnWidth) + this.gap)));
    this.count = Math.min(fitting, columnCount === 'auto' ? Infinity : columnCount, MOST_COLUMNS);
    this.width = Math.max(0, (whole + this.gap) / this.count - this.gap);
    this.holder = Object.assign(new Box('block', childStyle(box.style)), { parent: box });
  }

  /** A row of columns that are as short as they can be, and no taller than `most`. With `stops`, what does not fit is left over. */
  row(strip: Fragment, most: number, balances: boolean, stops = false): Halves {
    const total = reachOf(strip);
    let height = Math.max(1, Math.min(most, total));
    const fitsIn = (tried: number): boolean => {
      const [columns, rest] = this.cut(strip, tried, this.count);
      return !rest && columns.every((column) => reachOf(column) <= tried + 0.01);
    };
    if (balances && !stops && fitsIn(height)) {
      let low = Math.max(0, Math.ceil((total / this.count) * 64) / 64);
      if (low && fitsIn(low)) height = low;
      while (height - low > 1 / 64) {
        const middle = Math.ceil((low + height) * 32) / 64;
        if (middle < height && fitsIn(middle)) height = middle;
        else low = middle;
      }
    }
    const [columns, rest] = this.cut(strip, height, stops ? this.count : Infinity);
    const row = new Fragment('column', this.holder, this.whole, Math.min(total, height));
    const { style } = this.box;
    const leftOf = (i: number): number =>
      style.direction === 'rtl' ? this.whole - this.width - i * (this.width + this.gap) : i * (this.width + this.gap);
    row.children = columns.map((column, i) => column.copy().at(leftOf(i), 0));
    const half = lineWidthOf(style.columnRuleWidth, style.columnRuleStyle) / 2;
    row.rules = columns.slice(half ? 1 : Infinity).map((_, i): Rule => {
      const x = (leftOf(i) + leftOf(i + 1) + this.width) / 2;
      return {
        left: x - half,
        top: 0,
        right: x + half,
        bottom: row.height,
        style: style.columnRuleStyle,
        color: colorIn(style.columnRuleColor, style),
        isVertical: true,
      };
    });
    row.baseline = strip.baseline;
    row.refill = (room, isFirst) => {
      const [head, tail] = this.row(strip, room, balances, true);
      return isFirst || reachOf(head) <= room + 0.01 ? [head, tail] : undefined;
    };
    return [row, rest && this.row(rest, Infinity, balances)[0]];
  }

  private cut(strip: Fragment, height: number, most: number): [Fragment[], Fragment | undefined] {
    const columns: Fragment[] = [];
    let rest: Fragment | undefined = strip;
    while (rest && columns.length < most) {
      this.layout.spend(rest.children.length + 1);
      const [head, tail]: Halves = cutAt(rest, height, { kind: 'column', height, forces: this.forces });
      if (columns.push(head) > MOST_COLUMNS) throw overFixedLimit('columns', columns.length, MOST_COLUMNS);
      rest = tail;
    }
    return [columns, rest];
  }
}

export function layOutColumns(layout: Layout, box: Box, edges: Edges, constraint: Constraint): Fragment {
  const heights = heightsOf(box, edges, constraint);
  const container = { width: Math.max(0, constraint.width - edges.across), height: heights.definite };
  const columns = new Columns(layout, box, container.width);
  const fragment = new Fragment('box', box, constraint.width, 0, edges);
  const runs = box.hasLines ? [box.children] : runsOf(layout.kept(box, liftedChildren));
  const { hasLines, firstLine, children } = box;
  const content = layout.kept(box, contentBoxOf);
  Object.assign(content, { hasLines, firstLine, children });
  let [y, margin] = [0, 0];
  fragment.children = runs.map((run, i) => {
    const [first] = run;
    if (spans(first)) {
      const own = layout.edgesOf(first, container.width);
      const spanner = layout.fragmentOf(first, {
        container,
        width: usedWidth(layout, first, own, container, { available: container.width, fills: true }),
      });
      spanner.at(edges.left + own.margin[3], edges.top + y + Math.max(margin, own.margin[0]));
      [y, margin] = [spanner.y - edges.top + spanner.height, own.margin[2]];
      return spanner;
    }
    const strip = layOutBlock(layout, content, NO_EDGES, { container, width: columns.width, height: 'content' }, run);
    const most = Math.max(1, heights.max - y - margin);
    const [row] = columns.row(strip, most, box.style.columnFill || i < runs.length - 1);
    row.at(edges.left, edges.top + y + margin);
    if (heights.fixed !== undefined && i === runs.length - 1) for (const rule of row.rules ?? []) rule.bottom = most;
    [y, margin] = [y + margin + row.height, 0];
    return row;
  });
  fragment.height = within(y + margin, heights) + edges.down;
  const [first] = fragment.children;
  fragment.baseline = first?.baseline && first.y + first.baseline;
  return fragment;
}

/** It holds the content of the columns, and has none of the container's own look. */
const contentBoxOf = (box: Box): Box =>
  Object.assign(new Box('block', childStyle(box.style)), { parent: box, order: box.order });

export function columnWidths({ style }: Box, content: Widths): Widths {
  const [count, width, gap] = [
    style.columnCount === 'auto' ? 1 : Math.min(style.columnCount, MOST_COLUMNS),
    style.columnWidth,
    gapOf(style, 0),
  ];
  const spread = (each: number): number => each * count + gap * (count - 1);
  return width === 'auto'
    ? { min: spread(content.min), max: spread(content.max) }
    : { min: Math.min(content.min, width), max: spread(Math.max(content.max, width)) };
}
