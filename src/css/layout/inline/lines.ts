// Inline layout: fills a block with lines, one under another, beside floats.
import type { Box } from '../../boxes/box.js';
import type { Style } from '../../cascade/style.js';
import { type Band, SLACK } from '../floats.js';
import type { Flow, Span } from '../flow.js';
import type { Fragment } from '../fragment.js';
import { lineBoxOf, strutHeightOf } from './line-box.js';
import { type BrokenLine, type Cursor, LineBreaker } from './line-breaker.js';
import { edgeWidthOf, indentOf, inlineContentOf, type Piece, startingContentOf } from './pieces.js';
import { collapsesSpaces } from './text.js';

/** As in Chromium. */
const MOST_BALANCED_LINES = 6;
const START: Cursor = { index: 0, offset: 0 };

/** A line with none of these has no height. */
function isSolid({ kind, item, start, end }: Piece, whole: number): boolean {
  if (kind === 'open' || kind === 'close') return edgeWidthOf(item, whole) !== 0;
  return kind === 'space' ? !collapsesSpaces(item.style) : end > start && kind !== 'control';
}

function alignmentOf({ textAlign, textAlignLast, direction }: Style, isLast: boolean): string {
  const given = textAlign.replace('-webkit-', '');
  const alignment = !isLast ? given : textAlignLast !== 'auto' ? textAlignLast : given === 'justify' ? 'start' : given;
  return alignment === 'start' || alignment === 'end'
    ? (alignment === 'start') === (direction === 'ltr')
      ? 'left'
      : 'right'
    : alignment;
}

class Lines {
  readonly fragments: Fragment[] = [];
  private readonly breaker: LineBreaker;
  private readonly floats = new Map<Box, Fragment>();
  /** Floats that did not fit beside their line. */
  private later: Fragment[] = [];

  constructor(
    private readonly flow: Flow,
    private readonly block: Box,
    private readonly span: Span,
  ) {
    this.breaker = new LineBreaker(flow.layout, block, span, startingContentOf(block, flow.layout));
  }

  layOut(): void {
    const { flow, block, span, breaker } = this;
    if (!breaker.content.pieces.some((piece) => isSolid(piece, span.width))) {
      this.addEmpty();
      return;
    }
    flow.settle();
    const limits = this.wrapLimits();
    for (let cursor = START, count = 0; cursor.index < breaker.content.pieces.length && flow.linesLeft > 0; count++) {
      cursor = this.addLine(cursor, count ? block.style : (block.firstLine ?? block.style), limits(count));
      if (!count && block.firstLine) cursor = this.leaveFirstLine(cursor);
    }
  }

  private addEmpty(): void {
    const { flow, block, span, breaker } = this;
    const { pieces } = breaker.next(START, Infinity, 0);
    const line = lineBoxOf(pieces, {
      layout: flow.layout,
      block,
      style: block.style,
      breaker,
      width: span.width,
      gap: 0,
    });
    const alignment = alignmentOf(block.style, true);
    Object.assign(line, { height: 0, baseline: undefined, lastBaseline: undefined });
    this.fragments.push(
      line.at(span.left + span.width * (alignment === 'center' ? 0.5 : Number(alignment === 'right')), 0),
    );
    this.moveBlockPlaceholders(line, line, 0, 0);
    flow.addMark(line);
    for (const { kind, item } of pieces) if (kind === 'float') flow.addFloat(this.floatOf(item.box), span);
  }

  private floatOf(box: Box): Fragment {
    const fragment = this.flow.layOutFloat(box, this.span);
    this.floats.set(box, fragment);
    this.fragments.push(fragment);
    return fragment;
  }

  /** The same place among the pieces of the block's ordinary style. */
  private leaveFirstLine({ index, offset }: Cursor): Cursor {
    const piece = this.breaker.content.pieces[index];
    this.breaker.content = inlineContentOf(this.block, this.flow.layout);
    const { pieces } = this.breaker.content;
    const found = piece
      ? pieces.findIndex(
          ({ item, start, end }) =>
            item.box === piece.item.box && item.kind === piece.item.kind && (end > piece.start || start === end),
        )
      : -1;
    return { index: found < 0 ? pieces.length : found, offset: offset || (piece?.start ?? 0) };
  }

  /** For each line, the width at which it is wrapped, if `text-wrap` makes that less than its room. */
  private wrapLimits(): (line: number) => number {
    const { breaker, block, span } = this;
    const { textWrapStyle } = block.style;
    const linesAt = (width: number, most: number): BrokenLine[] => {
      const lines: BrokenLine[] = [];
      for (
        let cursor = START;
        cursor.index < breaker.content.pieces.length && lines.length <= most;
        cursor = lines[lines.length - 1].next
      )
        lines.push(breaker.next(cursor, width, lines.length ? 0 : indentOf(block, span.width), undefined, false));
      return lines;
    };
    const lines =
      textWrapStyle === 'balance' || textWrapStyle === 'pretty'
        ? linesAt(span.width, textWrapStyle === 'pretty' ? Infinity : MOST_BALANCED_LINES)
        : [];
    const [before, last] = lines.slice(-2);
    if (last && textWrapStyle === 'pretty') {
      const isOrphan =
        last.width < span.width / 3 && !before.isLast && !last.pieces.slice(1).some(({ breaksBefore }) => breaksBefore);
      return (line) => (isOrphan && line === lines.length - 2 ? before.width - 1 : Infinity);
    }
    if (!last || lines.length > Math.min(MOST_BALANCED_LINES, this.flow.linesLeft)) return () => Infinity;
    let [low, high] = [0, Math.min(span.width, 2 ** 25)];
    while (high - low > 0.5) {
      const middle = (low + high) / 2;
      const tried = linesAt(middle, lines.length);
      if (tried.length > lines.length || tried.some(({ width }) => width > middle + 0.1)) low = middle;
      else high = middle;
    }
    return () => high;
  }

  private addLine(from: Cursor, style: Style, limit: number): Cursor {
    const { flow, block, span, breaker } = this;
    const indent = from === START ? indentOf(block, span.width) : 0;
    let [top, height] = [flow.y, strutHeightOf(style, flow.layout)];
    const bandNow = (): Band => flow.floats.bandAt(top, height, span.left, span.left + span.width);
    for (let isMeasured = false; ; ) {
      let band = bandNow();
      const onFloat = (box: Box, taken: number): number => {
        const float = this.floats.has(box) ? undefined : this.floatOf(box);
        if (
          float &&
          (this.later.length || taken + float.width + float.edges.marginsAcross > band.right - band.left + SLACK)
        )
          this.later.push(float);
        else if (float) flow.placeFloat(float, span, top);
        band = bandNow();
        return Math.min(limit, band.right - band.left);
      };
      let line = breaker.next(from, Math.min(limit, band.right - band.left), indent, onFloat, band.next === Infinity);
      const room = band.right - band.left;
      flow.layout.spend(line.pieces.length);
      if (line.width > room + 2 * SLACK + 1e-6 && band.next < Infinity && style.textWrapMode === 'wrap') {
        top = band.next;
        continue;
      }
      const owner = block.element || !block.parent ? style : block.parent.style;
      const isClamped =
        flow.linesLeft === 1 && breaker.content.pieces.slice(line.next.index).some((piece) => isSolid(piece, 0));
      if (isClamped || (owner.textOverflow && owner.overflowX !== 'visible' && line.width > room + 0.02))
        line = breaker.withEllipsis(line, room, indent);
      const fragment = this.alignedLine(line, style, band, indent);
      const isEmpty = !line.pieces.some((piece) => isSolid(piece, span.width));
      if (isEmpty) Object.assign(fragment, { height: 0, baseline: undefined, lastBaseline: undefined });
      const [before, tried] = [band, height];
      height = fragment.height;
      if (!isMeasured && height !== tried && (bandNow().left !== before.left || bandNow().right !== before.right)) {
        isMeasured = true;
        continue;
      }
      this.moveBlockPlaceholders(fragment, fragment, 0, 0);
      this.fragments.push(fragment.at(fragment.x, top));
      const last = line.pieces.findLast(({ kind }) => kind === 'break')?.item;
      for (const float of this.later.splice(0)) flow.placeFloat(float, span, top + height);
      flow.moveTo(Math.max(top + height, last?.box.kind === 'break' ? flow.floats.clearanceOf(last.style) : -Infinity));
      if (!isEmpty) flow.linesLeft--;
      return line.next;
    }
  }

  private alignedLine({ pieces, width, isLast }: BrokenLine, style: Style, band: Band, indent: number): Fragment {
    const { flow, block, span, breaker } = this;
    const [alignment, free, isRightToLeft] = [
      alignmentOf(style, isLast),
      band.right - band.left - width,
      style.direction === 'rtl',
    ];
    const { text } = breaker.content.shaped;
    const justifies = alignment === 'justify' && style.textJustify && free > 0;
    const spaces = justifies
      ? pieces.reduce((count, { start, end }) => count + text.slice(start, end).split(/[ \u00a0]/).length - 1, 0)
      : 0;
    const line = lineBoxOf(pieces, {
      layout: flow.layout,
      block,
      style,
      breaker,
      width: span.width,
      gap: spaces ? free / spaces : 0,
    });
    const share = spaces
      ? 0
      : free < 0 || alignment === 'justify'
        ? Number(isRightToLeft)
        : alignment === 'center'
          ? 0.5
          : Number(alignment === 'right');
    // From right to left, the spaces that hang are on the left.
    const start = isRightToLeft ? width - indent + (spaces ? free : 0) - line.width : indent;
    return line.at(band.left + free * share + start, 0);
  }

  /** What would have been a block starts at the edge, and under the line if anything comes before it. */
  private moveBlockPlaceholders(line: Fragment, parent: Fragment, x: number, y: number): void {
    const isRightToLeft = line.style.direction === 'rtl';
    for (const child of parent.children) {
      if (child.box.kind === 'inline' && child.role === 'box')
        this.moveBlockPlaceholders(line, child, x + child.x, y + child.y);
      if (child.role !== 'placeholder' || child.style.display.includes('inline')) continue;
      const isAfterContent = isRightToLeft ? x + child.x < line.width : x + child.x > 0;
      child.at(this.span.left - line.x - x, (isAfterContent ? line.height : 0) - y).width = this.span.width;
    }
  }
}

/** Its lines and its floats, placed in the flow's own coordinates. */
export function layOutLines(flow: Flow, block: Box, span: Span): Fragment[] {
  const lines = new Lines(flow, block, span);
  lines.layOut();
  return lines.fragments;
}
