// From the pieces of one line to its fragments: in visual order, nested in their inline boxes, and on their baselines.
import { inVisualOrder } from '../../../text/paragraph.js';
import { type Box, isScrollContainer } from '../../boxes/box.js';
import { metricsOf } from '../../cascade/font.js';
import type { Style } from '../../cascade/style.js';
import { resolved } from '../../values/lengths.js';
import { usedLength } from '../edges.js';
import { Fragment, placeholderOf } from '../fragment.js';
import type { Layout } from '../layout.js';
import type { LineBreaker } from './line-breaker.js';
import { inlineEdgesOf, type Piece } from './pieces.js';
import { type Font, fontOf } from './shaping.js';
import type { InlineItem } from './text.js';

/** Something on the line. Its fragment's y is from its own baseline, until it is placed. */
interface Node {
  fragment: Fragment;
  /** Undefined for text, which stands on its parent's baseline. */
  style: Style | undefined;
  item: InlineItem | undefined;
  children: Node[];
  /** How far it reaches from its baseline for the height of the line, with what is aligned to it. */
  above: number;
  below: number;
  /** How far its baseline lies below its parent's. */
  shift: number;
}

export interface LineSetting {
  layout: Layout;
  block: Box;
  /** The block's, or that of its first line. */
  style: Style;
  breaker: LineBreaker;
  width: number;
  /** What justification adds to each space. */
  gap: number;
}

/** Chromium gives the odd pixel of the leading to the lower half. */
function reachOf(
  { lineHeight, fontSize }: Style,
  { ascent, descent, spacing }: Pick<Font, 'ascent' | 'descent' | 'spacing'>,
): [number, number] {
  const height =
    typeof lineHeight === 'number'
      ? usedLength(lineHeight, 0)
      : lineHeight.factor < 0
        ? spacing
        : usedLength(lineHeight.factor * fontSize, 0);
  const above = ascent + Math.floor((height - ascent - descent) / 2);
  return [above, height - above];
}

export const strutHeightOf = (style: Style, layout: Layout): number =>
  reachOf(style, fontOf(style, layout.fonts)).reduce((a, b) => a + b);

const nodeOf = (fragment: Fragment, style?: Style, item?: InlineItem): Node => ({
  fragment,
  style,
  item,
  children: [],
  above: -Infinity,
  below: -Infinity,
  shift: 0,
});
const isAtEdge = ({ style }: Node): boolean => style?.verticalAlign === 'top' || style?.verticalAlign === 'bottom';

function extend(node: Node, above: number, below: number): void {
  node.above = Math.max(node.above, above);
  node.below = Math.max(node.below, below);
}

/** Neighbours from one item are drawn as one. */
function merged(pieces: Piece[], levelOf: (piece: Piece) => number): (Piece & { level: number })[] {
  const runs: (Piece & { level: number })[] = [];
  for (const piece of pieces) {
    const [last, level, isText] = [runs.at(-1), levelOf(piece), piece.kind === 'text' || piece.kind === 'space'];
    if (piece.kind === 'control' || piece.kind === 'float' || (isText && piece.start === piece.end && !piece.glyphs))
      continue;
    if (isText && last?.item === piece.item && last.level === level && !piece.glyphs && !last.glyphs) {
      last.end = piece.end;
      last.width += piece.width;
    } else
      runs.push({
        kind: isText ? 'text' : piece.kind,
        item: piece.item,
        start: piece.start,
        end: piece.end,
        width: piece.width,
        breaksBefore: false,
        glyphs: piece.glyphs,
        level,
      });
  }
  return runs;
}

class LineBuilder {
  private readonly root: Node;
  /** The inline boxes that are open, from the outermost, after the root. */
  private readonly open: Node[];
  private readonly parts = new Map<InlineItem, Node[]>();
  private readonly atEdges: Node[] = [];
  private readonly hasEnd = new Set<InlineItem>();
  private readonly hasStart = new Set<InlineItem>();

  constructor(private readonly setting: LineSetting) {
    const { block, style } = setting;
    this.root = nodeOf(new Fragment('line', block, 0, 0, undefined, style), style);
    this.open = [this.root];
    if (setting.layout.quirks === 'none' || block.marker) this.addStrut(this.root);
  }

  add(piece: Piece & { level: number }): void {
    const { kind, item } = piece;
    const { breaker, width } = this.setting;
    const parent = this.enter(kind === 'open' ? item : item.parent);
    if (kind === 'open') this.hasStart.add(item);
    else if (kind === 'close') this.hasEnd.add(item.parent as InlineItem);
    else if (kind === 'absolute')
      parent.children.push(nodeOf(placeholderOf(item.box, 0, 0, Number(this.setting.style.direction === 'rtl'))));
    else if (kind === 'atomic') parent.children.push(this.atomicNode(breaker.atomicOf(item.box).copy(), item));
    else if (kind !== 'break') parent.children.push(this.textNode(piece));
    const isAlone = kind === 'break' && this.root.children.every(({ fragment }) => fragment.box.kind === 'inline');
    if (kind === 'text' || kind === 'tab' || isAlone || (kind === 'open' && inlineEdgesOf(item, width).across))
      this.addStrut(parent);
  }

  finish(): Fragment {
    const { root } = this;
    for (const [item, nodes] of this.parts) {
      const ends = [this.hasStart, this.hasEnd].map((set) => item.style.boxDecorationBreak || set.has(item));
      const [hasLeft, hasRight] = item.style.direction === 'rtl' ? ends.reverse() : ends;
      const edges = inlineEdgesOf(item, this.setting.width);
      for (const [i, { fragment }] of nodes.entries()) {
        fragment.open = { left: !hasLeft || i > 0, right: !hasRight || i < nodes.length - 1 };
        fragment.edges = edges.without(false, fragment.open.right, false, fragment.open.left);
      }
    }
    this.align(root);
    if (root.above === -Infinity) extend(root, 0, 0);
    for (const node of this.atEdges) {
      const more = Math.max(0, node.above + node.below - root.above - root.below);
      root[node.style?.verticalAlign === 'top' ? 'below' : 'above'] += more;
    }
    const line = root.fragment;
    line.height = root.above + root.below;
    line.baseline = line.lastBaseline = root.above;
    line.width = this.place(root, root.above, 0);
    return line;
  }

  private fontOf(style: Style): Font {
    return fontOf(style, this.setting.layout.fonts);
  }

  private addStrut(node: Node): void {
    extend(node, ...reachOf(node.style as Style, this.fontOf(node.style as Style)));
  }

  /** The node of an inline box, which goes on if the last piece was in it too. */
  private enter(item: InlineItem | undefined): Node {
    const depth = this.open.findLastIndex((node) => node.item === item);
    if (depth >= 0 || !item) {
      this.open.length = depth + 1;
      return this.open[depth];
    }
    const parent = this.enter(item.parent);
    const node = nodeOf(new Fragment('box', item.box, 0, 0, undefined, item.style), item.style, item);
    if (this.setting.layout.quirks === 'none') this.addStrut(node);
    parent.children.push(node);
    this.open.push(node);
    this.parts.set(item, [...(this.parts.get(item) ?? []), node]);
    return node;
  }

  private textNode({ kind, item, start, end, width, level, glyphs: given }: Piece & { level: number }): Node {
    const { gap, breaker } = this.setting;
    const { shaped } = breaker.content;
    const { stack, size, ascent, descent } = this.fontOf(item.style);
    const glyphs = given ?? (kind === 'tab' ? [] : shaped.glyphsIn(start, end));
    const text = given ? given.map((glyph) => glyph.text).join('') : shaped.text.slice(start, end);
    const fragment = new Fragment(
      'text',
      item.box,
      width + (gap && gap * (text.split(/[ \u00a0]/).length - 1)),
      ascent + descent,
      undefined,
      item.style,
    ).at(0, -ascent);
    fragment.baseline = ascent;
    fragment.text = { glyphs: level % 2 ? glyphs.toReversed() : glyphs, stack, size, gap, text };
    const node = nodeOf(fragment);
    const { lineHeight } = item.style;
    // A normal line is as tall as every font that it uses.
    if (typeof lineHeight === 'object' && lineHeight.factor < 0)
      for (const { typeface } of glyphs)
        if (typeface !== stack.primary) extend(node, ...reachOf(item.style, metricsOf(typeface, size)));
    return node;
  }

  private atomicNode(fragment: Fragment, item: InlineItem): Node {
    const { box, style, height, edges } = fragment;
    const isControl = /^(input|select|button)$/.test(box.element?.name ?? '');
    const own =
      box.kind === 'block'
        ? isScrollContainer(style) && !isControl
          ? undefined
          : fragment.lastBaseline
        : fragment.baseline;
    const baseline = own ?? (isControl && box.kind === 'replaced' ? height : height + edges.margin[2]);
    const node = nodeOf(fragment.at(0, -baseline), item.style);
    extend(node, baseline + edges.margin[0], height + edges.margin[2] - baseline);
    return node;
  }

  private shiftOf({ style, above, below }: Node, parent: Style): number {
    const alignment = style?.verticalAlign ?? 'baseline';
    if (!style || alignment === 'baseline' || above === -Infinity) return 0;
    if (typeof alignment !== 'string')
      return -usedLength(resolved(alignment, strutHeightOf(style, this.setting.layout)), 0);
    if (alignment === 'sub' || alignment === 'super')
      return usedLength(alignment === 'sub' ? parent.fontSize / 5 + 1 : -parent.fontSize / 3 - 1, 0);
    const { ascent, descent, size, stack } = this.fontOf(parent);
    if (alignment === 'text-top' || alignment === 'text-bottom')
      return alignment === 'text-top' ? above - ascent : descent - below;
    return (above - below) / 2 - (alignment === 'middle' ? usedLength((stack.primary.xHeight * size) / 2, 0) : 0);
  }

  private align(node: Node): void {
    for (const child of node.children) {
      this.align(child);
      if (isAtEdge(child) && child.above > -Infinity) this.atEdges.push(child);
      else {
        child.shift = this.shiftOf(child, node.style as Style);
        extend(node, child.above - child.shift, child.below + child.shift);
      }
    }
  }

  /** Places a node's children, given where its baseline and its top lie in the line. Gives where they end. */
  private place(node: Node, baseline: number, top: number): number {
    let x = node.fragment.edges.left;
    node.fragment.children = node.children.map((child) => {
      const { fragment, item } = child;
      const { edges } = fragment;
      let own = baseline + child.shift;
      if (isAtEdge(child) && child.above > -Infinity)
        own = child.style?.verticalAlign === 'top' ? child.above : this.root.fragment.height - child.below;
      if (item) {
        const { ascent, descent } = this.fontOf(item.style);
        [fragment.y, fragment.height, fragment.baseline] = [
          -ascent - edges.top,
          ascent + descent + edges.down,
          ascent + edges.top,
        ];
        fragment.width = this.place(child, own, own + fragment.y) + edges.right;
      }
      fragment.at(x + edges.margin[3], (fragment.role === 'placeholder' ? 0 : own + fragment.y) - top);
      x += fragment.width + edges.marginsAcross;
      return fragment;
    });
    return x;
  }
}

export function lineBoxOf(pieces: Piece[], setting: LineSetting): Fragment {
  const { levels } = setting.breaker.content.shaped;
  const base = Number(setting.style.direction === 'rtl');
  // The end of a box goes with what is before it.
  const levelOf = ({ kind, start, glyphs }: Piece): number =>
    glyphs || kind === 'break' ? base : (levels?.[kind === 'close' ? Math.max(0, start - 1) : start] ?? 0);
  const builder = new LineBuilder(setting);
  const runs = merged(pieces, levelOf);
  for (const piece of levels ? inVisualOrder(runs) : runs) builder.add(piece);
  return builder.finish();
}
