// A box's width and height from its style: limits, percentages, aspect ratios and the sizes of images.
import { type Box, isScrollContainer, type Widths } from '../boxes/box.js';
import type { Style } from '../cascade/style.js';
import { DEFAULT_SIZE } from '../values/scope.js';
import { type Edges, edgesOf, usedLength } from './edges.js';
import type { Constraint, Container, Layout } from './layout.js';

export type SizeValue = Style['width'] | Style['maxWidth'];

/** The least wins over the greatest. */
export const within = (size: number, { min, max }: Widths): number => Math.max(min, Math.min(size, max));

/** Of the border box. Undefined for a keyword, and for a percentage of what has no size yet. */
export function statedSize(
  value: SizeValue,
  whole: number | undefined,
  frame: number,
  style: Style,
): number | undefined {
  if (typeof value === 'string' || (typeof value === 'object' && whole === undefined)) return undefined;
  const size = usedLength(value, whole ?? 0);
  return style.boxSizing === 'border-box' ? Math.max(size, frame) : size + frame;
}

export function statedHeight(
  value: SizeValue,
  style: Style,
  edges: Edges,
  whole: number | undefined,
): number | undefined {
  return value === 'stretch' && whole !== undefined
    ? Math.max(edges.down, whole - edges.marginsDown)
    : statedSize(value, whole, edges.down, style);
}

export const heightLimits = (style: Style, edges: Edges, whole: number | undefined): Widths => ({
  min: statedHeight(style.minHeight, style, edges, whole) ?? edges.down,
  max: statedHeight(style.maxHeight, style, edges, whole) ?? Infinity,
});

/** Its height, if its style alone settles that. */
export function definiteHeight(style: Style, edges: Edges, whole: number | undefined): number | undefined {
  const height = statedHeight(style.height, style, edges, whole);
  return height === undefined ? height : within(height, heightLimits(style, edges, whole));
}

/** Width over height, or 0. */
export function ratioOf({ style, figure }: Box): number {
  const { isAuto, ratio } = style.aspectRatio;
  return (isAuto && figure?.ratio) || ratio;
}

/** One side of the border box from the other, by the ratio. */
export function transferred(box: Box, edges: Edges, size: number, toWidth: boolean): number {
  const [from, to] = toWidth ? [edges.down, edges.across] : [edges.across, edges.down];
  const factor = toWidth ? ratioOf(box) : 1 / ratioOf(box);
  const isOfBorderBox = box.style.boxSizing === 'border-box' && !box.style.aspectRatio.isAuto;
  return Math.min(2 ** 25, isOfBorderBox ? Math.max(to, size * factor) : Math.max(0, size - from) * factor + to);
}

/** `room` is what the border box could fill. Undefined for `auto` and `none`. */
export function statedWidth(
  layout: Layout,
  box: Box,
  value: SizeValue,
  edges: Edges,
  whole: number | undefined,
  room: number,
): number | undefined {
  if (typeof value !== 'string') return statedSize(value, whole, edges.across, box.style);
  if (value === 'auto' || value === 'none') return undefined;
  if (value === 'stretch') return whole === undefined ? undefined : Math.max(room, edges.across);
  const { min, max } = layout.widthsOf(box);
  return value === 'fit-content'
    ? Math.max(min + edges.across, Math.min(max + edges.across, room))
    : (value === 'min-content' ? min : max) + edges.across;
}

export function widthLimits(layout: Layout, box: Box, edges: Edges, whole: number | undefined, room: number): Widths {
  const min = statedWidth(layout, box, box.style.minWidth, edges, whole, room) ?? edges.across;
  const max = statedWidth(layout, box, box.style.maxWidth, edges, whole, room) ?? Infinity;
  // A table is never narrower than its columns.
  return { min: box.kind === 'table' ? Math.max(min, layout.widthsOf(box).min + edges.across) : min, max };
}

/** The width that an image takes when nothing gives it one. */
export function naturalWidth(box: Box, edges: Edges, room: number): number {
  const { width, height } = box.figure ?? {};
  if (width !== undefined) return width + edges.across;
  if (!ratioOf(box)) return DEFAULT_SIZE.width + edges.across;
  if (height !== undefined) return transferred(box, edges, height + edges.down, true);
  return Number.isFinite(room) ? Math.max(room, edges.across) : DEFAULT_SIZE.width + edges.across;
}

export interface Sizing {
  /** What the margin box could fill. */
  available: number;
  /** With no width of its own, it fills the room, and does not only take what its content needs. */
  fills: boolean;
  /** Its height, if its parent has settled that. */
  height?: number;
}

/** Of the border box. An unknown `container.width` is NaN. */
export function usedWidth(
  layout: Layout,
  box: Box,
  edges: Edges,
  container: Container,
  { available, fills, height }: Sizing,
): number {
  const { style, kind } = box;
  const [room, whole] = [available - edges.marginsAcross, Number.isNaN(container.width) ? undefined : container.width];
  const limits = widthLimits(layout, box, edges, whole, room);
  const stated = statedWidth(layout, box, style.width, edges, whole, room);
  if (stated !== undefined) return within(stated, limits);
  const hasRatio = ratioOf(box) > 0 && kind !== 'table';
  const known = hasRatio ? (height ?? definiteHeight(style, edges, container.height)) : undefined;
  if (known !== undefined) {
    const holdsContent = kind !== 'replaced' && style.minWidth === 'auto' && !isScrollContainer(style);
    return within(
      Math.max(transferred(box, edges, known, true), holdsContent ? layout.widthsOf(box).min + edges.across : 0),
      limits,
    );
  }
  let width = Math.max(room, edges.across);
  if (!fills)
    width =
      kind === 'replaced'
        ? naturalWidth(box, edges, room)
        : (statedWidth(layout, box, 'fit-content', edges, whole, room) as number);
  if (!hasRatio) return within(width, limits);
  const { min, max } = heightLimits(style, edges, container.height);
  return within(
    within(width, { min: transferred(box, edges, min, true), max: transferred(box, edges, max, true) }),
    limits,
  );
}

/** The height of a box's content, where the styles alone settle it. An image's width may depend on it. */
export function staticHeightWithin(box: Box | undefined): number | undefined {
  if (!box) return undefined;
  const { style } = box;
  if (!box.isNamed && style.height === 'auto') return staticHeightWithin(box.parent);
  if (typeof style.height === 'string') return undefined;
  const edges = edgesOf(style, 0);
  const height = definiteHeight(
    style,
    edges,
    typeof style.height === 'object' ? staticHeightWithin(box.parent) : undefined,
  );
  return height && height - edges.down;
}

/** What a box adds to the widths of its parent, with its margins. */
export function contributionOf(layout: Layout, box: Box, height?: number): Widths {
  const { style } = box;
  const edges = layout.edgesOf(box, 0);
  const container = { width: Number.NaN, height: ratioOf(box) ? staticHeightWithin(box.parent) : undefined };
  const [min, max] = [0, Infinity].map((available) =>
    usedWidth(layout, box, edges, container, { available, fills: false, height }),
  );
  // An image or a field whose width is a percentage can be squeezed to nothing.
  const isCompressible =
    (box.kind === 'replaced' || box.naturalWidth !== undefined) &&
    (typeof style.width === 'object' || typeof style.maxWidth === 'object');
  const least = isCompressible ? widthLimits(layout, box, edges, undefined, 0).min : min;
  return { min: least + edges.marginsAcross, max: Math.max(least, max) + edges.marginsAcross };
}

/** Of the content box. */
export interface Heights extends Widths {
  /** What it will be, whatever it holds. */
  fixed: number | undefined;
  /** What percentages within it are of. */
  definite: number | undefined;
}

export function heightsOf(box: Box, edges: Edges, { container, width, height, isIndefinite }: Constraint): Heights {
  const { style } = box;
  const { down } = edges;
  if (typeof height === 'number') {
    const fixed = Math.max(0, height - down);
    return { fixed, definite: isIndefinite ? undefined : fixed, min: fixed, max: fixed };
  }
  const limits = height ? { min: down, max: Infinity } : heightLimits(style, edges, container.height);
  const stated = height ? undefined : statedHeight(style.height, style, edges, container.height);
  const [min, max] = [limits.min - down, Math.max(limits.min, limits.max) - down];
  if (stated === undefined && (!ratioOf(box) || box.kind === 'table'))
    return { fixed: undefined, definite: undefined, min, max };
  const size = within(stated ?? transferred(box, edges, width, false), limits) - down;
  // A box with a ratio still grows to hold its content.
  const grows =
    stated === undefined && box.kind !== 'replaced' && style.minHeight === 'auto' && !isScrollContainer(style);
  return grows
    ? { fixed: undefined, definite: size, min: size, max }
    : { fixed: size, definite: size, min: size, max: size };
}
