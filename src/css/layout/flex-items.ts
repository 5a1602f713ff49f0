// The sizes of flex items along the main axis.
import { type Box, isScrollContainer, type Widths } from '../boxes/box.js';
import type { Edges } from './edges.js';
import type { Container, Layout } from './layout.js';
import {
  definiteHeight,
  heightLimits,
  naturalWidth,
  ratioOf,
  statedHeight,
  statedWidth,
  transferred,
  usedWidth,
  widthLimits,
  within,
} from './sizes.js';

/** Sizes are of the border box. */
export interface FlexItem extends Widths {
  box: Box;
  edges: Edges;
  alignment: string;
  stretches: boolean;
  /** Along the main axis. */
  margins: number;
  frame: number;
  base: number;
  hasDefiniteBase: boolean;
  size: number;
  /** In a column, its width. In a row, its height if it is known to be stretched. */
  cross: number | undefined;
}

export const inOrder = ({ children }: Box): Box[] => {
  const items = children.filter(({ isItem }) => isItem);
  return items.some(({ style }) => style.order) ? items.sort((a, b) => a.style.order - b.style.order) : items;
};

interface MainSizes extends Widths {
  base: number | undefined;
  stated: number | undefined;
  /** What the content needs at least, and would like. */
  content(): Widths;
}

function rowSizes(layout: Layout, { box, edges, cross }: FlexItem, container: Container): MainSizes {
  const { style } = box;
  const whole = Number.isNaN(container.width) ? undefined : container.width;
  const room = (whole ?? Infinity) - edges.marginsAcross;
  const stated = statedWidth(layout, box, style.width, edges, whole, room);
  const { flexBasis } = style;
  const content = (): Widths => {
    const hasRatio = ratioOf(box) > 0;
    const height = hasRatio ? (definiteHeight(style, edges, container.height) ?? cross) : undefined;
    const natural = box.kind === 'replaced' ? naturalWidth(box, edges, room) : undefined;
    const own =
      natural === undefined ? layout.widthsOf(box) : { min: natural - edges.across, max: natural - edges.across };
    const [min, max] = [own.min + edges.across, own.max + edges.across];
    if (height !== undefined) {
      const width = transferred(box, edges, height, true);
      return { min: natural === undefined ? Math.max(min, width) : width, max: width };
    }
    if (!hasRatio) return { min, max };
    const heights = heightLimits(style, edges, container.height);
    const limits = { min: transferred(box, edges, heights.min, true), max: transferred(box, edges, heights.max, true) };
    return { min: within(min, limits), max: within(max, limits) };
  };
  const base =
    flexBasis === 'auto'
      ? stated
      : flexBasis === 'content'
        ? undefined
        : statedWidth(layout, box, flexBasis, edges, whole, room);
  return { base, stated, content, ...widthLimits(layout, box, edges, whole, room) };
}

function columnSizes(layout: Layout, { box, edges, cross = 0 }: FlexItem, container: Container): MainSizes {
  const { style } = box;
  const stated = statedHeight(style.height, style, edges, container.height);
  const { flexBasis } = style;
  const content = (): Widths => {
    const { height } = layout.fragmentOf(box, { container, width: cross, height: 'content' });
    return { min: height, max: height };
  };
  const base =
    flexBasis === 'auto'
      ? stated
      : flexBasis === 'content'
        ? undefined
        : statedHeight(flexBasis, style, edges, container.height);
  const limits = heightLimits(style, edges, container.height);
  return {
    base,
    stated,
    content,
    min: box.kind === 'table' ? Math.max(limits.min, content().min) : limits.min,
    max: limits.max,
  };
}

/** With its base size, its limits, and as its size the hypothetical one. */
export function flexItemOf(layout: Layout, box: Box, parent: Box, container: Container): FlexItem {
  const { style } = box;
  const { flexDirection, flexWrap, alignItems } = parent.style;
  const [isRow, isOneLine] = [flexDirection.startsWith('row'), flexWrap === 'nowrap'];
  const edges = layout.edgesOf(box, container.width || 0);
  const alignment = style.alignSelf === 'auto' ? alignItems : style.alignSelf;
  const isAutomatic = isRow
    ? style.height === 'auto' && style.marginTop !== 'auto' && style.marginBottom !== 'auto'
    : style.width === 'auto' && style.marginLeft !== 'auto' && style.marginRight !== 'auto';
  const stretches = isAutomatic && (alignment === 'normal' || alignment === 'stretch');
  const [margins, frame] = isRow ? [edges.marginsAcross, edges.across] : [edges.marginsDown, edges.down];
  const item: FlexItem = {
    box,
    edges,
    alignment,
    stretches,
    margins,
    frame,
    base: 0,
    hasDefiniteBase: false,
    size: 0,
    cross: undefined,
    min: 0,
    max: 0,
  };
  if (!isRow) {
    const fills = stretches && isOneLine && !Number.isNaN(container.width);
    const available = Number.isNaN(container.width) ? Infinity : container.width;
    const limits = fills ? widthLimits(layout, box, edges, available, available - edges.marginsAcross) : undefined;
    item.cross = limits
      ? within(available - edges.marginsAcross, limits)
      : usedWidth(layout, box, edges, container, { available, fills });
  } else if (stretches && isOneLine && container.height !== undefined)
    item.cross = within(container.height - edges.marginsDown, heightLimits(style, edges, container.height));
  const { base, stated, content, min, max } = (isRow ? rowSizes : columnSizes)(layout, item, container);
  const holdsContent = (isRow ? style.minWidth : style.minHeight) === 'auto' && !isScrollContainer(style);
  // One that cannot shrink below its stated size never comes to its content's.
  const needsContent = base === undefined || (holdsContent && (style.flexShrink > 0 || base < (stated ?? Infinity)));
  const needed = needsContent ? content() : { min: 0, max: 0 };
  const isCompressible =
    isRow && typeof style.width === 'object' && (box.kind === 'replaced' || box.naturalWidth !== undefined);
  item.base = base ?? needed.max;
  item.hasDefiniteBase = base !== undefined;
  item.min = holdsContent && !isCompressible ? Math.max(min, Math.min(needed.min, stated ?? Infinity, max)) : min;
  item.max = max;
  item.size = within(item.base, item);
  return item;
}

/** Grows or shrinks the items of a line to fill `room`, as far as their limits allow. */
export function resolveFlexibleLengths(items: FlexItem[], room: number): void {
  const grows = items.reduce((sum, { size, margins }) => sum + size + margins, 0) < room;
  const factorOf = ({ box }: FlexItem): number => (grows ? box.style.flexGrow : box.style.flexShrink);
  const weightOf = (item: FlexItem): number => factorOf(item) * (grows ? 1 : item.base - item.frame);
  let open = items.filter((item) => factorOf(item) > 0 && (grows ? item.base <= item.size : item.base >= item.size));
  let initial: number | undefined;
  while (open.length) {
    let [free, factors, weights] = [room, 0, 0];
    for (const item of open) {
      item.size = item.base;
      factors += factorOf(item);
      weights += weightOf(item);
    }
    for (const { size, margins } of items) free -= size + margins;
    initial ??= free;
    if (factors < 1 && Math.abs(initial * factors) < Math.abs(free)) free = initial * factors;
    if (grows !== free > 0) free = 0;
    const excesses = open.map((item) => {
      const wanted = item.base + (weights ? (free * weightOf(item)) / weights : 0);
      item.size = within(wanted, item);
      return item.size - wanted;
    });
    const total = excesses.reduce((sum, excess) => sum + excess, 0);
    open = Math.abs(total) > 1e-9 ? open.filter((_, i) => !(excesses[i] * total > 0)) : [];
  }
}
