// Flex layout.
import type { Box, Widths } from '../boxes/box.js';
import type { Style } from '../cascade/style.js';
import { alongLine, autoMarginOffset, distribute, shareOf } from './alignment.js';
import { type Edges, usedLength } from './edges.js';
import { type FlexItem, flexItemOf, inOrder, resolveFlexibleLengths } from './flex-items.js';
import { SLACK } from './floats.js';
import { Fragment, placeholderOf } from './fragment.js';
import type { Constraint, Container, Layout } from './layout.js';
import { contributionOf, heightLimits, heightsOf, ratioOf, staticHeightWithin, widthLimits, within } from './sizes.js';

interface Line {
  items: FlexItem[];
  fragments: Fragment[];
  size: number;
  /** How far the items that share a baseline reach above it, with their margins. */
  ascent: number;
}

export const gapOf = (gap: Style['rowGap'], whole: number | undefined): number =>
  gap === 'normal' ? 0 : usedLength(gap, whole || 0);
const lengthOf = (items: FlexItem[], gap: number): number =>
  items.reduce((sum, { size, margins }, i) => sum + size + margins + (i && gap), 0);
const ascentOf = ({ baseline, height, edges }: Fragment): number => edges.margin[0] + (baseline ?? height);
const sharesBaseline = ({ alignment, box: { style } }: FlexItem): boolean =>
  alignment === 'baseline' && style.marginTop !== 'auto' && style.marginBottom !== 'auto';

function linesOf(items: FlexItem[], room: number, gap: number): FlexItem[][] {
  const lines: FlexItem[][] = [[]];
  let length = -gap;
  for (const item of items) {
    length += gap + item.size + item.margins;
    if (length > room + SLACK && lines[lines.length - 1].length) {
      lines.push([]);
      length = item.size + item.margins;
    }
    lines[lines.length - 1].push(item);
  }
  return lines;
}

class FlexLayout {
  private readonly isRow: boolean;
  private readonly isRightToLeft: boolean;
  private readonly isReversed: boolean;
  private readonly wrapsBack: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly style: Style,
    private readonly container: Container,
  ) {
    this.isRow = style.flexDirection.startsWith('row');
    this.isRightToLeft = style.direction === 'rtl';
    this.isReversed = style.flexDirection.endsWith('reverse');
    this.wrapsBack = style.flexWrap === 'wrap-reverse';
  }

  /** A row's items are laid out to learn their heights, unless they are to be stretched to a known one. */
  measure(items: FlexItem[]): Line {
    const { layout, container } = this;
    const line: Line = { items, fragments: [], size: 0, ascent: 0 };
    let descent = 0;
    for (const item of items) {
      const { box, edges, size, cross } = item;
      if (!this.isRow) {
        line.size = Math.max(line.size, (cross ?? 0) + edges.marginsAcross);
        continue;
      }
      const fragment = layout.fragmentOf(box, { container, width: size, height: cross });
      const outer = fragment.height + edges.marginsDown;
      line.fragments.push(fragment);
      if (sharesBaseline(item))
        [line.ascent, descent] = [
          Math.max(line.ascent, ascentOf(fragment)),
          Math.max(descent, outer - ascentOf(fragment)),
        ];
      line.size = Math.max(line.size, outer, line.ascent + descent);
    }
    return line;
  }

  /** From the start of the content box, as if it ran from left to right. */
  place(line: Line, mainSize: number, gap: number, crossStart: number): void {
    const { isRow, isReversed, style } = this;
    const marginsOf = ({ box: { style: own } }: FlexItem): unknown[] =>
      isRow
        ? this.isRightToLeft
          ? [own.marginRight, own.marginLeft]
          : [own.marginLeft, own.marginRight]
        : [own.marginTop, own.marginBottom];
    const free = mainSize - lengthOf(line.items, gap);
    const automatic =
      free > 0
        ? line.items.reduce((count, item) => count + marginsOf(item).filter((margin) => margin === 'auto').length, 0)
        : 0;
    const justify = isRow
      ? alongLine(style.justifyContent, this.isRightToLeft)
      : style.justifyContent.replace('right', 'start');
    const spread = distribute(justify, automatic ? 0 : free, line.items.length, isReversed);
    const startSide = this.isRightToLeft ? 1 : 3;
    let at = spread.start;
    for (let k = 0; k < line.items.length; k++) {
      const i = isReversed ? line.items.length - 1 - k : k;
      const item = line.items[i];
      const [before, after] = marginsOf(item).map((margin) => (margin === 'auto' && automatic ? free / automatic : 0));
      const fragment = this.finalFragment(item, line, line.fragments[i]);
      const { margin } = item.edges;
      const [main, cross] = [
        at + before + margin[isRow ? startSide : 0],
        crossStart + this.crossOffset(item, fragment, line) + margin[isRow ? 0 : startSide],
      ];
      line.fragments[i] = isRow ? fragment.at(main, cross) : fragment.at(cross, main);
      at += before + item.size + item.margins + after + gap + spread.gap;
    }
  }

  placeholderOf(box: Box, width: number, height: number): Fragment {
    const { style } = this;
    const main = shareOf(alongLine(style.justifyContent, this.isRightToLeft), 0, this.isReversed);
    const cross = shareOf(box.style.alignSelf === 'auto' ? style.alignItems : box.style.alignSelf, 0, this.wrapsBack);
    const [x, y] = this.isRow ? [main, cross] : [cross, main];
    return placeholderOf(box, width, height, this.isRightToLeft ? 1 - x : x, y);
  }

  private finalFragment(item: FlexItem, line: Line, measured: Fragment): Fragment {
    const { layout, container } = this;
    const { box, edges, size, cross, stretches } = item;
    if (this.isRow) {
      if (!stretches || cross !== undefined) return measured;
      return layout.fragmentOf(box, {
        container,
        width: size,
        height: within(line.size - edges.marginsDown, heightLimits(box.style, edges, container.height)),
      });
    }
    const room = line.size - edges.marginsAcross;
    const follows = !stretches && box.style.width === 'auto' && ratioOf(box) > 0;
    const wanted = stretches ? room : follows ? (size - edges.down) * ratioOf(box) + edges.across : (cross ?? 0);
    const width =
      stretches || follows ? within(wanted, widthLimits(layout, box, edges, container.width, room)) : wanted;
    return layout.fragmentOf(box, {
      container,
      width,
      height: size,
      isIndefinite: container.height === undefined && !item.hasDefiniteBase,
    });
  }

  private crossOffset(item: FlexItem, fragment: Fragment, line: Line): number {
    const { isRow } = this;
    const [{ style }, { edges }] = [item.box, item];
    const free = line.size - (isRow ? fragment.height + edges.marginsDown : fragment.width + edges.marginsAcross);
    const margins = isRow
      ? [style.marginTop, style.marginBottom]
      : this.isRightToLeft
        ? [style.marginRight, style.marginLeft]
        : [style.marginLeft, style.marginRight];
    const automatic = autoMarginOffset(margins[0], margins[1], free);
    if (automatic !== undefined) return automatic;
    if (!isRow || !sharesBaseline(item)) return free * shareOf(item.alignment, free, this.wrapsBack);
    if (!this.wrapsBack) return line.ascent - ascentOf(fragment);
    const descents = line.fragments.map((other, i) =>
      sharesBaseline(line.items[i]) ? other.height + other.edges.marginsDown - ascentOf(other) : 0,
    );
    return line.size - descents.reduce((a, b) => Math.max(a, b)) - ascentOf(fragment);
  }
}

export function layOutFlex(layout: Layout, box: Box, edges: Edges, constraint: Constraint): Fragment {
  const { style } = box;
  const heights = heightsOf(box, edges, constraint);
  const container = { width: Math.max(0, constraint.width - edges.across), height: heights.definite };
  const [isRow, isOneLine, wrapsBack] = [
    style.flexDirection.startsWith('row'),
    style.flexWrap === 'nowrap',
    style.flexWrap === 'wrap-reverse',
  ];
  const [columnGap, rowGap] = [gapOf(style.columnGap, container.width), gapOf(style.rowGap, container.height)];
  const [gap, crossGap] = isRow ? [columnGap, rowGap] : [rowGap, columnGap];
  const flex = new FlexLayout(layout, style, container);
  const items = inOrder(box).map((child) => flexItemOf(layout, child, box, container));
  const groups = isOneLine ? [items] : linesOf(items, isRow ? container.width : heights.max, gap);
  const mainSize = isRow
    ? container.width
    : within(
        groups.reduce((most, group) => Math.max(most, lengthOf(group, gap)), 0),
        heights,
      );
  const lines = groups.map((group) => {
    resolveFlexibleLengths(group, mainSize - gap * (group.length - 1));
    return flex.measure(group);
  });
  const needed = lines.reduce((sum, { size }, i) => sum + size + (i && crossGap), 0);
  const crossSize = isRow ? within(needed, heights) : container.width;
  const stretches = isOneLine || (crossSize > needed && /^(normal|stretch)$/.test(style.alignContent));
  if (stretches) for (const line of lines) line.size += (crossSize - needed) / lines.length;
  const spread = distribute(style.alignContent, stretches ? 0 : crossSize - needed, lines.length, wrapsBack);
  const shown = wrapsBack ? lines.toReversed() : lines;
  let at = spread.start;
  for (const line of shown) {
    flex.place(line, mainSize, gap, at);
    at += line.size + crossGap + spread.gap;
  }
  const height = isRow ? crossSize : mainSize;
  const fragment = new Fragment('box', box, constraint.width, height + edges.down, edges);
  fragment.hasDefiniteHeight = container.height !== undefined;
  fragment.children = lines.flatMap(({ fragments }) => fragments);
  for (const child of fragment.children)
    child.at(
      edges.left + (style.direction === 'rtl' ? container.width - child.x - child.width : child.x),
      edges.top + child.y,
    );
  for (const child of box.children)
    if (child.isAbsolute)
      fragment.children.push(flex.placeholderOf(child, container.width, height).at(edges.left, edges.top));
  const [{ items: firsts, fragments }] = shown;
  const first =
    fragments[isRow ? firsts.findIndex(sharesBaseline) : -1] ??
    fragments.at(style.flexDirection.endsWith('reverse') ? -1 : 0);
  fragment.baseline = fragment.lastBaseline = first && first.y + (first.baseline ?? first.height);
  return fragment;
}

export function flexWidths(layout: Layout, box: Box): Widths {
  const { flexDirection, flexWrap, columnGap, rowGap } = box.style;
  const [boxes, gap, isOneLine] = [inOrder(box), gapOf(columnGap, 0), flexWrap === 'nowrap'];
  const container = { width: Number.NaN, height: staticHeightWithin(box) };
  const widths = { min: 0, max: 0 };
  if (flexDirection.startsWith('column')) {
    const wraps = !isOneLine && container.height !== undefined;
    const lines = wraps
      ? linesOf(
          boxes.map((child) => flexItemOf(layout, child, box, container)),
          container.height ?? 0,
          gapOf(rowGap, container.height),
        ).map((line) => line.map((item) => item.box))
      : [boxes];
    for (const [i, line] of lines.entries()) {
      const own = line.map((child) => contributionOf(layout, child));
      widths.min = own.reduce((most, { min }) => Math.max(most, min), widths.min);
      widths.max += own.reduce((most, { max }) => Math.max(most, max), 0) + (i && gap);
    }
    return widths;
  }
  for (const [i, child] of boxes.entries()) {
    const item = flexItemOf(layout, child, box, container);
    const { flexGrow, flexShrink } = child.style;
    const own = contributionOf(layout, child, item.cross);
    // As in Chromium, a basis counts only if the item could not leave it to reach the size of its content.
    const flexed = (outer: number): number => {
      const isStuck =
        item.hasDefiniteBase &&
        (item.base + item.margins > outer ? !flexShrink : item.base + item.margins < outer && !flexGrow);
      return isStuck ? item.size + item.margins : outer;
    };
    widths.min = isOneLine ? widths.min + flexed(own.min) + (i && gap) : Math.max(widths.min, own.min);
    widths.max += flexed(own.max) + (i && gap);
  }
  return { min: Math.max(0, widths.min), max: Math.max(0, widths.min, widths.max) };
}
