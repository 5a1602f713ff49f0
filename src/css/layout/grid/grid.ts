// Grid layout.
import { type Box, isScrollContainer, type Widths } from '../../boxes/box.js';
import type { Track } from '../../values/tracks.js';
import { alongLine, autoMarginOffset, distribute, shareOf } from '../alignment.js';
import { type Edges, edgesOf } from '../edges.js';
import { gapOf } from '../flex.js';
import { inOrder } from '../flex-items.js';
import { Fragment, placeholderOf } from '../fragment.js';
import type { Constraint, Container, Layout } from '../layout.js';
import {
  contributionOf,
  heightLimits,
  heightsOf,
  ratioOf,
  statedSize,
  staticHeightWithin,
  usedWidth,
  widthLimits,
  within,
} from '../sizes.js';
import {
  lineOf,
  type Placed,
  type Placement,
  placeItems,
  type Range,
  rangeOf,
  type Template,
  templateOf,
} from './placement.js';
import { type Contributions, type Room, sizeTracks } from './track-sizing.js';

/** Where each track starts and ends. */
type Extents = Range[];

const spanIn = (extents: Extents, [start, end]: Range): Range => [extents[start][0], extents[end - 1][1]];
const lengthIn = (extents: Extents, range: Range): number => extents[range[1] - 1][1] - extents[range[0]][0];
const stretchesContent = (alignment: string): boolean => alignment === 'normal' || alignment === 'stretch';

class Grid {
  readonly placement: Placement;
  readonly tracks: (Track | undefined)[][];

  constructor(
    private readonly layout: Layout,
    private readonly box: Box,
    readonly templates: [Template, Template],
  ) {
    this.placement = placeItems(inOrder(box), templates, box.style.gridAutoFlow);
    const { items, counts, offsets } = this.placement;
    this.tracks = templates.map(({ tracks, automatic, collapsible }, axis) => {
      const isUsed = new Uint8Array(counts[axis]);
      if (collapsible[1] > collapsible[0]) for (const { ranges } of items) isUsed.fill(1, ...ranges[axis]);
      return Array.from({ length: counts[axis] }, (_, i) => {
        const index = i - offsets[axis];
        if (index >= collapsible[0] && index < collapsible[1] && !isUsed[i]) return undefined;
        return tracks[index] ?? automatic.at((index < 0 ? index : index - tracks.length) % automatic.length);
      });
    });
    layout.spend(counts[0] + counts[1] + items.reduce((sum, { ranges: [x, y] }) => sum + x[1] - x[0] + y[1] - y[0], 0));
  }

  alignmentOf({ style }: Box, axis: number): string {
    const { justifyItems, alignItems, direction } = this.box.style;
    if (axis) return style.alignSelf === 'auto' ? alignItems : style.alignSelf;
    return alongLine(style.justifySelf === 'auto' ? justifyItems : style.justifySelf, direction === 'rtl');
  }

  /** In an area of this size. With no height, the item takes its own. */
  fragmentIn(box: Box, container: Container): Fragment {
    const { layout } = this;
    const { style } = box;
    const edges = layout.edgesOf(box, container.width);
    const hasShape = box.kind === 'replaced' || ratioOf(box) > 0;
    const [across, down] = [0, 1].map((axis) => this.alignmentOf(box, axis));
    const [fills, stretches] = [
      style.marginLeft !== 'auto' &&
        style.marginRight !== 'auto' &&
        (across === 'stretch' || (/^(normal|legacy)$/.test(across) && box.kind !== 'replaced')),
      style.marginTop !== 'auto' &&
        style.marginBottom !== 'auto' &&
        style.height === 'auto' &&
        (down === 'stretch' || (down === 'normal' && !hasShape)),
    ];
    const height =
      stretches && container.height !== undefined
        ? within(container.height - edges.marginsDown, heightLimits(style, edges, container.height))
        : undefined;
    const room = container.width - edges.marginsAcross;
    const width =
      across === 'stretch' && fills && style.width === 'auto'
        ? within(room, widthLimits(layout, box, edges, container.width, room))
        : usedWidth(layout, box, edges, container, { available: container.width, fills, height });
    return layout.fragmentOf(box, { container, width, height });
  }

  columnSizes(room: Room): number[] {
    const contributions = this.placement.items.map(({ box, ranges }) => {
      let widths: Widths | undefined;
      const own = (): Widths => {
        widths ??= contributionOf(this.layout, box);
        return widths;
      };
      const edges = this.layout.edgesOf(box, 0);
      return this.contributions(
        box,
        ranges[0],
        0,
        own,
        () => widthLimits(this.layout, box, edges, 0, 0).min + edges.marginsAcross,
      );
    });
    return sizeTracks(this.tracks[0], contributions, room);
  }

  /** `shims` is how far each item is lowered to share its row's baseline. */
  rowSizes(columns: Extents, room: Room, shims: Map<Box, number>): number[] {
    const contributions = this.placement.items.map(({ box, ranges }) => {
      const width = lengthIn(columns, ranges[0]);
      const edges = this.layout.edgesOf(box, width);
      let size: number | undefined;
      const own = (): Widths => {
        size ??= this.fragmentIn(box, { width, height: undefined }).height + edges.marginsDown + (shims.get(box) ?? 0);
        return { min: size, max: size };
      };
      return this.contributions(
        box,
        ranges[1],
        1,
        own,
        () => heightLimits(box.style, edges, 0).min + edges.marginsDown,
      );
    });
    return sizeTracks(this.tracks[1], contributions, room);
  }

  baselineShims(columns: Extents): Map<Box, number> {
    const sharing = this.placement.items.filter(({ box }) => this.alignmentOf(box, 1) === 'baseline');
    const highest = new Map<number, number>();
    const ascents = sharing.map(({ box, ranges }) => {
      const { baseline, height, edges } = this.fragmentIn(box, {
        width: lengthIn(columns, ranges[0]),
        height: undefined,
      });
      const ascent = edges.margin[0] + (baseline ?? height);
      highest.set(ranges[1][0], Math.max(ascent, highest.get(ranges[1][0]) ?? ascent));
      return ascent;
    });
    return new Map(sharing.map(({ box, ranges }, i) => [box, (highest.get(ranges[1][0]) ?? 0) - ascents[i]]));
  }

  extentsOf(axis: number, sizes: number[], gap: number, size?: number): Extents {
    const { justifyContent, alignContent, direction } = this.box.style;
    const count = this.tracks[axis].filter(Boolean).length;
    const free = size === undefined ? 0 : size - totalOf(sizes, count, gap);
    const spread = distribute(axis ? alignContent : alongLine(justifyContent, direction === 'rtl'), free, count);
    let at = spread.start;
    return sizes.map((own, i): Range => {
      const start = at;
      at += this.tracks[axis][i] ? own + gap + spread.gap : 0;
      return [start, start + own];
    });
  }

  private contributions(box: Box, range: Range, axis: number, own: () => Widths, least: () => number): Contributions {
    const { style } = box;
    const [size, minimum] = axis ? [style.height, style.minHeight] : [style.width, style.minWidth];
    return {
      range,
      minContent: () => own().min,
      maxContent: () => own().max,
      minimum(isAutomatic, most) {
        if (size !== 'auto' && size !== 'stretch' && typeof size !== 'object') return own().min;
        return minimum === 'auto' && isAutomatic && !isScrollContainer(style)
          ? Math.max(least(), Math.min(own().min, most))
          : least();
      },
    };
  }
}

const totalOf = (sizes: number[], count: number, gap: number): number =>
  sizes.reduce((sum, size) => sum + size, gap * Math.max(0, count - 1));

function placeItem(
  grid: Grid,
  { box, ranges }: Placed,
  extents: Extents[],
  isRightToLeft: boolean,
  shim = 0,
): Fragment {
  const [[left, right], [top, bottom]] = ranges.map((range, axis) => spanIn(extents[axis], range));
  const fragment = grid.fragmentIn(box, { width: right - left, height: bottom - top });
  const [{ style }, { edges }] = [box, fragment];
  const [freeX, freeY] = [
    right - left - fragment.width - edges.marginsAcross,
    bottom - top - fragment.height - edges.marginsDown,
  ];
  const [start, end] = isRightToLeft ? [style.marginRight, style.marginLeft] : [style.marginLeft, style.marginRight];
  const x = autoMarginOffset(start, end, freeX) ?? freeX * shareOf(grid.alignmentOf(box, 0), freeX);
  const y =
    autoMarginOffset(style.marginTop, style.marginBottom, freeY) ??
    freeY * shareOf(grid.alignmentOf(box, 1), freeY) + shim;
  return fragment.at(left + x + edges.margin[isRightToLeft ? 1 : 3], top + y + edges.margin[0]);
}

/** Its lines, where it names any, bound it if the grid is its containing block. The padding edge does elsewhere. */
function absoluteIn(
  grid: Grid,
  box: Box,
  extents: Extents[],
  { width, height, edges, style: outer }: Fragment,
): Fragment {
  const { style } = box;
  const [innerWidth, innerHeight] = [width - edges.across, height - edges.down];
  const [[from, to], [top, bottom]] = [
    [style.gridColumnStart, style.gridColumnEnd],
    [style.gridRowStart, style.gridRowEnd],
  ].map(([first, last], axis) => {
    const range = rangeOf(first, last, grid.templates[axis]);
    const isNamed = [first !== 'auto', last !== 'auto'].map(
      (is) =>
        is && (lineOf(first, 'start', grid.templates[axis]) ?? lineOf(last, 'end', grid.templates[axis])) !== undefined,
    );
    const [start, end] = typeof range === 'number' ? [] : range.map((line) => line + grid.placement.offsets[axis]);
    const [before, after] = axis
      ? [edges.padding[0], edges.padding[2]]
      : outer.direction === 'rtl'
        ? [edges.padding[1], edges.padding[3]]
        : [edges.padding[3], edges.padding[1]];
    const own = extents[axis];
    return [
      (isNamed[0] ? (own[start]?.[0] ?? own[start - 1]?.[1]) : undefined) ?? -before,
      (isNamed[1] ? (own[end - 1]?.[1] ?? own[end]?.[0]) : undefined) ?? (axis ? innerHeight : innerWidth) + after,
    ];
  });
  const [x, y] = [0, 1].map((axis) => shareOf(grid.alignmentOf(box, axis), 0));
  const isRightToLeft = outer.direction === 'rtl';
  const placeholder = placeholderOf(box, innerWidth, innerHeight, isRightToLeft ? 1 - x : x, y).at(
    edges.left,
    edges.top,
  );
  const [left, right] = isRightToLeft ? [innerWidth - to, innerWidth - from] : [from, to];
  return Object.assign(placeholder, { anchor: { ...placeholder.anchor, area: { left, top, right, bottom } } });
}

export function layOutGrid(layout: Layout, box: Box, edges: Edges, constraint: Constraint): Fragment {
  const { style } = box;
  const heights = heightsOf(box, edges, constraint);
  const width = Math.max(0, constraint.width - edges.across);
  const [columnGap, rowGap] = [gapOf(style.columnGap, width), gapOf(style.rowGap, heights.definite)];
  const isUnbounded = heights.max === Infinity;
  const grid = new Grid(layout, box, [
    templateOf(style, 0, width, columnGap),
    templateOf(style, 1, isUnbounded ? heights.min : heights.max, rowGap, isUnbounded),
  ]);
  const columnSizes = grid.columnSizes({
    size: width,
    least: width,
    most: width,
    gap: columnGap,
    stretches: stretchesContent(style.justifyContent),
  });
  const columns = grid.extentsOf(0, columnSizes, columnGap, width);
  const shims = grid.baselineShims(columns);
  const room = {
    size: heights.fixed ?? 'max',
    least: heights.min,
    most: heights.max,
    gap: rowGap,
    stretches: stretchesContent(style.alignContent),
  } as const;
  let rowSizes = grid.rowSizes(columns, room, shims);
  const height = within(totalOf(rowSizes, grid.tracks[1].filter(Boolean).length, rowGap), heights);
  // Percentages are of the height that the content has given.
  const hasShares = grid.tracks[1].some((track) => typeof track?.min === 'object' || typeof track?.max === 'object');
  if (hasShares && heights.fixed === undefined)
    rowSizes = grid.rowSizes(columns, { ...room, size: height, gap: gapOf(style.rowGap, height) }, shims);
  const extents = [columns, grid.extentsOf(1, rowSizes, gapOf(style.rowGap, height), height)];
  const fragment = new Fragment('box', box, constraint.width, height + edges.down, edges);
  const { items } = grid.placement;
  const isRightToLeft = style.direction === 'rtl';
  fragment.hasDefiniteHeight = true;
  fragment.children = items.map((item) => {
    const child = placeItem(grid, item, extents, isRightToLeft, shims.get(item.box));
    return child.at(edges.left + (isRightToLeft ? width - child.x - child.width : child.x), edges.top + child.y);
  });
  const rank = ({ box: own, ranges: [x, y] }: Placed): number => (y[0] * 2 + Number(!shims.has(own))) * 1e7 + x[0];
  const first = fragment.children[items.reduce((best, item, i) => (rank(item) < rank(items[best]) ? i : best), 0)];
  fragment.baseline = fragment.lastBaseline = first && first.y + (first.baseline ?? first.height);
  for (const child of box.children)
    if (child.isAbsolute) fragment.children.push(absoluteIn(grid, child, extents, fragment));
  return fragment;
}

export function gridWidths(layout: Layout, box: Box): Widths {
  const { style } = box;
  const [gap, { across }] = [gapOf(style.columnGap, 0), edgesOf(style, 0)];
  const [stated, most, least] = [style.width, style.maxWidth, style.minWidth].map((value) =>
    statedSize(value, undefined, across, style),
  );
  const bound = stated ?? most;
  const columns = templateOf(style, 0, (bound ?? least ?? across) - across, gap, bound === undefined);
  const grid = new Grid(layout, box, [columns, templateOf(style, 1, staticHeightWithin(box), gapOf(style.rowGap, 0))]);
  const count = grid.tracks[0].filter(Boolean).length;
  const [min, max] = (['min', 'max'] as const).map((size) =>
    totalOf(grid.columnSizes({ size, least: 0, most: Infinity, gap, stretches: false }), count, gap),
  );
  return { min, max: Math.max(min, max) };
}
