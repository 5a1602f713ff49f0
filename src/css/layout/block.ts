// Block layout: boxes one under another, with collapsing margins, beside floats.

import { type Box, isFormattingRoot, isScrollContainer, type Widths } from '../boxes/box.js';
import { lineHeightOf } from '../cascade/font.js';
import { alongLine, autoMarginOffset, shareOf } from './alignment.js';
import type { Edges } from './edges.js';
import { SLACK } from './floats.js';
import { Flow, type Span } from './flow.js';
import { Fragment, lowered, placeholderOf } from './fragment.js';
import { layOutLines } from './inline/lines.js';
import type { Constraint, Layout } from './layout.js';
import { contributionOf, type Heights, heightsOf, usedWidth, within } from './sizes.js';

const HTML_ALIGNS = new Map(
  Object.entries({ '-webkit-left': 'left', '-webkit-center': 'center', '-webkit-right': 'right' }),
);

/** Tables, images and controls take only the width that they need. */
const fillsItsRoom = ({ kind, element, pseudo }: Box): boolean =>
  kind !== 'table' &&
  kind !== 'replaced' &&
  (Boolean(pseudo) || !/^(button|input|select|textarea|legend)$/.test(element?.name ?? ''));

/** Where a border box of this width starts, between `left` and `right`, which are inside its margins. */
export function leftOf({ style, parent }: Box, width: number, left: number, right: number): number {
  const free = right - left - width;
  const isRightToLeft = parent?.style.direction === 'rtl';
  const [start, end] = isRightToLeft ? [style.marginRight, style.marginLeft] : [style.marginLeft, style.marginRight];
  const alignment = style.justifySelf === 'auto' ? HTML_ALIGNS.get(parent?.style.textAlign ?? '') : style.justifySelf;
  const offset =
    autoMarginOffset(start, end, free) ??
    (alignment && free > 0 ? free * shareOf(alongLine(alignment, isRightToLeft), free) : 0);
  return left + (isRightToLeft ? free - offset : offset);
}

function widthIn(layout: Layout, box: Box, edges: Edges, span: Span, available: number): number {
  return usedWidth(layout, box, edges, span, {
    available,
    fills: fillsItsRoom(box) && /^(auto|normal|stretch)$/.test(box.style.justifySelf),
  });
}

class BlockFlow extends Flow {
  /** The blocks that share the context, children before parents. Their children's places are still the context's. */
  private readonly blocks: Fragment[] = [];

  fill(fragment: Fragment, boxes: readonly Box[], heights: Heights, outerHeight: number | undefined): void {
    const { box, edges } = fragment;
    const passesHeightOn =
      heights.fixed === undefined &&
      (!box.isNamed || (this.layout.quirks === 'all' && box.kind === 'block' && !box.isAbsolute));
    const width = Math.max(0, fragment.width - edges.across);
    const span = {
      left: fragment.x + edges.left,
      width,
      height: heights.definite ?? (passesHeightOn && !box.isItem ? outerHeight : undefined),
    };
    fragment.hasDefiniteHeight = span.height !== undefined;
    const marker = box.marker && this.layOutFloat(box.marker, { ...span, width: Infinity });
    // A marker that is taller than a line pushes the first one down.
    const excess = marker ? marker.height - lineHeightOf(box.style, this.layout.fonts) : 0;
    if (excess > 1 && boxes.length) this.moveTo(this.settle() + excess);
    fragment.children = box.hasLines ? layOutLines(this, box, span) : [];
    for (const child of box.hasLines ? [] : boxes) {
      if (!this.linesLeft) break;
      const isLegend =
        child.element?.name === 'legend' &&
        box.element?.name === 'fieldset' &&
        !fragment.children.length &&
        child.isInFlow;
      fragment.children.push(isLegend ? this.addLegend(child, fragment, span) : this.add(child, span));
    }
    if (marker) this.addMarker(marker, fragment);
  }

  finish(root: Fragment): void {
    for (const block of [...this.blocks, root]) {
      const marker = block.box.marker && block.children.pop();
      for (const child of block.children) {
        child.at(child.x - block.x, child.y - block.y);
        if (child.role !== 'line' && !child.box.isInFlow) continue;
        if (child.baseline !== undefined) block.baseline ??= child.y + child.baseline;
        const hidesBaseline = child.role === 'box' && child.box.kind === 'block' && isScrollContainer(child.style);
        const last =
          child.role === 'wrapper'
            ? undefined
            : hidesBaseline
              ? child.height + child.edges.margin[2]
              : child.lastBaseline;
        if (last !== undefined) block.lastBaseline = child.y + last;
      }
      if (!marker) continue;
      block.baseline ??= block.edges.top + (marker.baseline ?? 0);
      block.children.unshift(marker.at(marker.x - block.x, block.baseline - (marker.baseline ?? 0)));
    }
  }

  private add(box: Box, span: Span): Fragment {
    if (box.isAbsolute) {
      const placeholder = placeholderOf(box, span.width, 0, Number(box.parent?.style.direction === 'rtl')).at(
        span.left,
        0,
      );
      this.addMark(placeholder);
      return placeholder;
    }
    if (!box.float) return isFormattingRoot(box) ? this.addRoot(box, span) : this.addBlock(box, span);
    const float = this.layOutFloat(box, span);
    this.addFloat(float, span);
    return float;
  }

  private addBlock(box: Box, span: Span): Fragment {
    const edges = this.layout.edgesOf(box, span.width);
    const width = widthIn(this.layout, box, edges, span, span.width);
    const heights = heightsOf(box, edges, { container: span, width });
    const fragment = new Fragment('box', box, width, 0, edges);
    fragment.x = leftOf(box, width, span.left + edges.margin[3], span.left + span.width - edges.margin[1]);
    this.open(fragment, edges.margin[0]);
    if (edges.top) this.moveTo(this.settle() + edges.top);
    this.fill(fragment, box.children, heights, span.height);
    if (this.isWaiting && !edges.bottom && !heights.min) this.closeEmpty(fragment);
    else {
      if (this.isWaiting) this.settle();
      const keepsMargin = edges.bottom > 0 || heights.fixed !== undefined || this.isMarginHeld;
      const needed = Math.max(0, this.y + (keepsMargin ? this.margin : 0) - fragment.y - edges.top);
      fragment.height = within(needed, heights) + edges.down;
      if (keepsMargin || within(needed, heights) !== needed) this.moveTo(fragment.y + fragment.height);
      else this.y = fragment.y + fragment.height;
    }
    this.addMargin(edges.margin[2]);
    this.blocks.push(fragment);
    return fragment;
  }

  /** A box with a context of its own lies beside floats, or else under them. */
  private addRoot(box: Box, span: Span): Fragment {
    const { layout, floats } = this;
    const edges = this.layout.edgesOf(box, span.width);
    const [start, end] = [span.left, span.left + span.width];
    this.open(new Fragment('box', box, 0, 0), edges.margin[0]);
    for (let top = this.settle(), height = 0; ; ) {
      const band = floats.bandAt(top, height, start, end);
      const [left, right] = [
        band.left > start ? Math.max(band.left, start + edges.margin[3]) : start + edges.margin[3],
        band.right < end ? Math.min(band.right, end - edges.margin[1]) : end - edges.margin[1],
      ];
      const width = widthIn(layout, box, edges, span, right - left + edges.marginsAcross);
      const x = leftOf(box, width, left, right);
      const overlaps =
        (band.left > start && x < band.left - SLACK) ||
        (band.right < end && x + width > band.right + SLACK) ||
        width > band.right - band.left + SLACK;
      if (band.next < Infinity && overlaps) {
        [top, height] = [band.next, 0];
        continue;
      }
      const fragment = layout.fragmentOf(box, { container: span, width });
      const whole = floats.bandAt(top, fragment.height, start, end);
      if (whole.left > band.left || whole.right < band.right) {
        height = fragment.height;
        continue;
      }
      this.moveTo(top + fragment.height);
      this.addMargin(edges.margin[2]);
      return fragment.at(x, top);
    }
  }

  /** It stands in the top border of its field set. */
  private addLegend(box: Box, { y, edges }: Fragment, span: Span): Fragment {
    const legend = this.layOutFloat(box, span);
    const { margin } = legend.edges;
    if (this.isWaiting) this.settle();
    this.moveTo(this.y + Math.max(0, legend.height + margin[2] - edges.border[0]));
    return legend.at(leftOf(box, legend.width, span.left + margin[3], span.left + span.width - margin[1]), y);
  }

  /** It hangs outside, and is lined up with the first baseline once that is known. */
  private addMarker(marker: Fragment, item: Fragment): void {
    if (this.isWaiting || !item.children.length) this.moveTo(this.settle() + marker.height);
    const band = this.floats.bandAt(item.y, 0, item.x, item.x + item.width);
    item.children.push(marker.at(item.style.direction === 'rtl' ? band.right : band.left - marker.width, 0));
  }
}

/** The content of a formatting root. `boxes` may be only some of its children. */
export function layOutBlock(
  layout: Layout,
  box: Box,
  edges: Edges,
  constraint: Constraint,
  boxes: readonly Box[] = box.children,
): Fragment {
  const { style } = box;
  const heights = heightsOf(box, edges, constraint);
  const fragment = new Fragment('box', box, constraint.width, 0, edges);
  const flow = new BlockFlow(layout, edges.top);
  flow.linesLeft = style.lineClamp || Infinity;
  flow.fill(fragment, boxes, heights, box.kind === 'block' ? constraint.container.height : undefined);
  const needed = Math.max(0, Math.max(flow.settle(), flow.floats.bottom) - edges.top);
  const height = within(style.contain.includes('size') ? 0 : needed, heights);
  fragment.height = height + edges.down;
  flow.finish(fragment);
  return box.kind === 'cell'
    ? fragment
    : lowered(fragment, Math.max(0, height - needed) * shareOf(style.alignContent, 0));
}

/** Floats that follow each other stand side by side, and so may a box with a context of its own. */
export function blockWidths(layout: Layout, boxes: readonly Box[]): Widths {
  const widths = { min: 0, max: 0 };
  const floats = { left: 0, right: 0 };
  for (const box of boxes) {
    if (box.isAbsolute) continue;
    const [{ min, max }, { clear }] = [contributionOf(layout, box), box.style];
    const standsBeside = box.float || isFormattingRoot(box);
    if (!standsBeside || (clear !== 'none' && clear !== 'right')) floats.left = 0;
    if (!standsBeside || (clear !== 'none' && clear !== 'left')) floats.right = 0;
    widths.min = Math.max(widths.min, min);
    widths.max = Math.max(widths.max, floats.left + floats.right + max);
    if (box.float) floats[box.float] += Math.max(0, max);
    else floats.left = floats.right = 0;
  }
  return widths;
}
