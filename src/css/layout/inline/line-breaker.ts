// Takes as many pieces as fit on a line.
import { widthOf } from '../../../text/placement.js';
import { SOFT_HYPHEN } from '../../../text/wrap.js';
import type { Box } from '../../boxes/box.js';
import type { Fragment } from '../fragment.js';
import type { Container, Layout } from '../layout.js';
import { usedWidth } from '../sizes.js';
import { edgeWidthOf, hangs, type InlineContent, type Piece, tabWidthAt } from './pieces.js';
import { glyphsOfText } from './shaping.js';
import { collapsesSpaces } from './text.js';

/** A piece, and an offset if the line starts inside it. */
export interface Cursor {
  index: number;
  offset: number;
}

export interface BrokenLine {
  pieces: Piece[];
  /** Without the spaces that hang at its end. */
  width: number;
  next: Cursor;
  /** It ends the text or a paragraph, and so is not justified. */
  isLast: boolean;
}

/** Widths are rounded up to this, so a little more still fits. */
const TOLERANCE = 1 / 64 + 1e-6;

const isContent = ({ kind }: Piece): boolean =>
  kind === 'text' || kind === 'atomic' || kind === 'tab' || kind === 'space';

export class LineBreaker {
  private readonly atomics = new Map<Box, Fragment>();

  constructor(
    private readonly layout: Layout,
    private readonly block: Box,
    private readonly container: Container,
    public content: InlineContent,
  ) {}

  atomicOf(box: Box): Fragment {
    const { layout, container } = this;
    let fragment = this.atomics.get(box);
    if (fragment) return fragment;
    const width = usedWidth(layout, box, layout.edgesOf(box, container.width), container, {
      available: container.width,
      fills: false,
    });
    fragment = layout.fragmentOf(box, { container, width });
    this.atomics.set(box, fragment);
    return fragment;
  }

  /** `onFloat` is told how much of the line is taken, and gives the room that is then left for it all. */
  next(
    from: Cursor,
    given: number,
    indent: number,
    onFloat?: (box: Box, taken: number) => number,
    breaksWords = true,
  ): BrokenLine {
    const { pieces } = this.content;
    const line: Piece[] = [];
    let [room, x, hanging, hasContent] = [given, indent, 0, false];
    let candidate = 0;
    for (let index = from.index; index < pieces.length; index++) {
      const piece = this.measured(pieces[index], index === from.index ? from.offset : 0, x);
      if (piece.breaksBefore && hasContent) {
        const fits = x - hanging + (this.hyphenBefore(piece)?.width ?? 0) <= room + TOLERANCE;
        if (!fits && (candidate || x - hanging > room + TOLERANCE))
          return this.ended(line, candidate || line.length, from, indent);
        candidate = line.length;
      }
      const isLeading = !hasContent && piece.kind === 'space' && collapsesSpaces(piece.item.style);
      line.push(isLeading ? { ...piece, end: piece.start, width: 0 } : piece);
      if (isLeading) continue;
      if (piece.kind === 'float') room = onFloat?.(piece.item.box, x - hanging - (hasContent ? 0 : Infinity)) ?? room;
      if (piece.kind === 'break') {
        while (pieces[index + 1]?.kind === 'close') line.push(this.measured(pieces[++index], 0, x));
        break;
      }
      x += piece.width;
      if (isContent(piece)) hanging = hangs(piece) ? hanging + piece.width : 0;
      const overflows = x - hanging > room + TOLERANCE && piece.width > 0 && !hangs(piece);
      if (overflows && candidate) return this.ended(line, candidate, from, indent);
      const cut = overflows && breaksWords ? this.cutWithin(piece, room - x + piece.width, hasContent) : piece.end;
      if (cut < piece.end) {
        line[line.length - 1] = this.partOf(piece, piece.start, cut);
        return { ...this.trimmed(line, indent), next: { index, offset: cut }, isLast: false };
      }
      hasContent ||= isContent(piece);
    }
    return { ...this.trimmed(line, indent), next: { index: from.index + line.length, offset: 0 }, isLast: true };
  }

  /** With as much of the line as leaves room for an ellipsis. */
  withEllipsis(line: BrokenLine, room: number, indent: number): BrokenLine {
    const last = line.pieces.findLast(isContent);
    if (!last) return line;
    const { style } = this.block;
    const glyphs = glyphsOfText('…', style, this.layout.fonts);
    const pieces: Piece[] = [];
    let [left, isFull] = [room - indent - widthOf(glyphs), false];
    for (const piece of line.pieces) {
      const isFirst = !pieces.some(isContent);
      if (!isContent(piece) || (!isFull && piece.width <= left + TOLERANCE)) pieces.push(piece);
      else if (!isFull && piece.kind === 'text')
        pieces.push(this.partOf(piece, piece.start, this.offsetAt(piece, left, !isFirst)));
      else if (!isFull && isFirst) pieces.push(piece);
      isFull ||= piece.width > left + TOLERANCE;
      left -= piece.width;
    }
    const end = pieces.findLast(isContent)?.end ?? last.end;
    pieces.push({
      kind: 'text',
      item: { ...last.item, style, parent: undefined },
      start: end,
      end,
      width: widthOf(glyphs),
      breaksBefore: false,
      glyphs,
    });
    return { ...line, pieces, width: pieces.reduce((sum, { width }) => sum + width, indent), isLast: true };
  }

  private partOf(piece: Piece, start: number, end: number): Piece {
    const { reach } = this.content.shaped;
    return { ...piece, start, end, width: reach[end] - reach[start] };
  }

  private measured(piece: Piece, offset: number, x: number): Piece {
    const { kind, item } = piece;
    if (offset > piece.start) return this.partOf(piece, Math.min(offset, piece.end), piece.end);
    let width = 0;
    if (kind === 'open' || kind === 'close') width = edgeWidthOf(item, this.container.width);
    else if (kind === 'tab') width = tabWidthAt(x, item.style, this.block.style, this.layout);
    else if (kind === 'atomic') width = this.atomicOf(item.box).width + this.atomicOf(item.box).edges.marginsAcross;
    return width ? { ...piece, width } : piece;
  }

  /** The end of the clusters that fit. There is at least one, unless `mayBeEmpty`. */
  private offsetAt({ start, end }: Piece, room: number, mayBeEmpty: boolean): number {
    const { shaped } = this.content;
    let cut = start;
    for (let at = start + 1; at <= end; at++) {
      if (at < end && !shaped.startsCluster(at)) continue;
      if (shaped.reach[at] - shaped.reach[start] > room + TOLERANCE && (cut > start || mayBeEmpty)) break;
      cut = at;
    }
    return cut;
  }

  private cutWithin(piece: Piece, room: number, hasContent: boolean): number {
    const { overflowWrap, wordBreak, textWrapMode } = piece.item.style;
    const mayCut =
      piece.kind === 'text' && textWrapMode === 'wrap' && (overflowWrap !== 'normal' || wordBreak === 'break-word');
    return mayCut ? this.offsetAt(piece, room, hasContent) : piece.end;
  }

  private hyphenBefore({ start, item }: Piece): Piece | undefined {
    if (this.content.shaped.text[start - 1] !== SOFT_HYPHEN) return undefined;
    const glyphs = glyphsOfText(item.style.hyphenateCharacter, item.style, this.layout.fonts);
    return { kind: 'text', item, start, end: start, width: widthOf(glyphs), breaksBefore: false, glyphs };
  }

  private ended(line: Piece[], count: number, from: Cursor, indent: number): BrokenLine {
    const [kept, next] = [line.slice(0, count), { index: from.index + count, offset: 0 }];
    const hyphen = this.hyphenBefore(this.content.pieces[next.index]);
    const last = kept.findLastIndex(isContent);
    if (hyphen) kept.splice(last + 1, 0, { ...hyphen, item: kept[last].item });
    return { ...this.trimmed(kept, indent), next, isLast: false };
  }

  /** Spaces that collapse go from the end. Those that are kept hang there, if the line was wrapped. */
  private trimmed(pieces: Piece[], indent: number): Pick<BrokenLine, 'pieces' | 'width'> {
    let hanging = 0;
    const isWrapped = pieces.at(-1) !== this.content.pieces.at(-1) && !pieces.some(({ kind }) => kind === 'break');
    for (let i = pieces.length - 1; i >= 0 && (hangs(pieces[i]) || !isContent(pieces[i])); i--) {
      if (pieces[i].kind !== 'space') continue;
      if (collapsesSpaces(pieces[i].item.style)) pieces[i] = { ...pieces[i], end: pieces[i].start, width: 0 };
      else if (isWrapped) hanging += pieces[i].width;
    }
    return { pieces, width: pieces.reduce((sum, { width }) => sum + width, indent - hanging) };
  }
}
