// Cuts shaped text into words and spaces, and marks where a line may break.
import type { Glyph } from '../../../text/typeface.js';
import { breaksIn, SOFT_HYPHEN } from '../../../text/wrap.js';
import type { Box, Widths } from '../../boxes/box.js';
import type { Style } from '../../cascade/style.js';
import { resolved } from '../../values/lengths.js';
import { type Edges, edgesOf, NO_EDGES } from '../edges.js';
import type { Layout } from '../layout.js';
import { contributionOf } from '../sizes.js';
import { fontOf, ShapedText } from './shaping.js';
import { collapsesSpaces, type InlineItem, InlineText } from './text.js';

export interface Piece {
  kind: InlineItem['kind'] | 'space';
  item: InlineItem;
  start: number;
  end: number;
  /** Of text. That of anything else depends on the block's width, and is set on a line's own copy. */
  width: number;
  breaksBefore: boolean;
  /** For a hyphen or an ellipsis, which the text does not have. */
  glyphs?: Glyph[];
}

export interface InlineContent {
  shaped: ShapedText;
  pieces: Piece[];
}

const SPACE = 32;
const isAlphanumeric = (code: number): boolean =>
  (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
/** Browsers have their own rules for ASCII, by which a URL does not break at its slashes. */
const ASCII_BREAK = /[-?](?=[^\s!"'),./:;?\]}$])|[!"#%&)*+,.:;=>\\\]|}~](?=[(<[{])/y;

function breaksInAscii(text: string, at: number): boolean {
  if (isAlphanumeric(text.charCodeAt(at - 1))) return false;
  // A minus stays with its number.
  if (text[at - 1] === '-' && /\d/.test(text[at])) return isAlphanumeric(text.charCodeAt(at - 2));
  ASCII_BREAK.lastIndex = at - 1;
  return ASCII_BREAK.test(text);
}

/** For each offset, whether a line may start there if the text wraps. */
function opportunitiesIn(shaped: ShapedText): Uint8Array {
  const { text, items } = shaped;
  const marks = new Uint8Array(text.length + 1);
  if (/[^\0-\x7f\ufffc]/.test(text)) for (const at of breaksIn(text)) marks[at] = 1;
  for (const { kind, style, start, end } of items) {
    if (kind === 'atomic') marks[start] = marks[end] = 1;
    if (kind !== 'text' && kind !== 'tab') continue;
    const { wordBreak, lineBreak, hyphens, whiteSpaceCollapse } = style;
    for (let at = start + 1; at <= end && at < text.length; at++) {
      const [before, after] = [text.charCodeAt(at - 1), text.charCodeAt(at)];
      const [isAfterSpace, isAtSpace] = [before === SPACE || before === 9, after === SPACE || after === 9];
      if (isAfterSpace || isAtSpace)
        marks[at] = Number(isAfterSpace && (!isAtSpace || whiteSpaceCollapse === 'break-spaces'));
      else if (before < 128 && after < 128) marks[at] = Number(breaksInAscii(text, at));
      if (text[at - 1] === SOFT_HYPHEN && hyphens === 'none') marks[at] = 0;
      if (isAtSpace || (wordBreak === 'normal' && !lineBreak) || !shaped.startsCluster(at)) continue;
      const joinsLetters = /^[\p{L}\p{N}]{2}/u.test(text.slice(at - 1, at + 3));
      if (lineBreak || (wordBreak === 'break-all' && /^[\p{L}\p{N}]/u.test(text.slice(at, at + 2)))) marks[at] = 1;
      else if (wordBreak === 'keep-all' && joinsLetters) marks[at] = 0;
    }
  }
  return marks;
}

function piecesOf(shaped: ShapedText, block: Style): Piece[] {
  const { text, items, reach, levels } = shaped;
  const marks = opportunitiesIn(shaped);
  const pieces: Piece[] = [];
  // Whether the text before wraps, and the offset at which a break has last been marked.
  let [wraps, marked] = [false, 0];
  const add = (kind: Piece['kind'], item: InlineItem, start: number, end: number): void => {
    const isBeforeSpace = text[start] === ' ' && item.style.whiteSpaceCollapse !== 'break-spaces';
    const mayStart =
      kind !== 'close' &&
      kind !== 'break' &&
      start > marked &&
      start < text.length &&
      text[start] !== '\n' &&
      !isBeforeSpace;
    const breaksBefore = mayStart && wraps && marks[start] === 1;
    if (breaksBefore) marked = start;
    pieces.push({ kind, item, start, end, width: reach[end] - reach[start], breaksBefore });
    if (end > start && kind !== 'control')
      wraps = (kind === 'atomic' ? (item.parent?.style ?? block) : item.style).textWrapMode === 'wrap';
  };
  for (const item of items) {
    if (item.kind !== 'text') {
      add(item.kind, item, item.start, item.end);
      continue;
    }
    const hangs = item.style.whiteSpaceCollapse !== 'break-spaces';
    for (let start = item.start, end = start + 1; start < item.end; start = end++) {
      const isSpace = text.charCodeAt(start) === SPACE;
      while (
        end < item.end &&
        !marks[end] &&
        (text.charCodeAt(end) === SPACE) === isSpace &&
        levels?.[end] === levels?.[start]
      )
        end++;
      add(isSpace && hangs ? 'space' : 'text', item, start, end);
    }
  }
  return pieces;
}

function contentWith(box: Box, { fonts }: Layout, firstLine?: Style): InlineContent {
  const shaped = new ShapedText(new InlineText(box, firstLine), box.style, fonts);
  return { shaped, pieces: piecesOf(shaped, box.style).slice() };
}

const MOST_KEPT = 20_000;

export const inlineContentOf = (box: Box, layout: Layout): InlineContent => layout.kept(box, contentWith, MOST_KEPT);
const firstLineContentOf = (box: Box, layout: Layout): InlineContent => contentWith(box, layout, box.firstLine);

/** In the style of its first line. */
export const startingContentOf = (box: Box, layout: Layout): InlineContent =>
  box.firstLine ? layout.kept(box, firstLineContentOf) : inlineContentOf(box, layout);

/** An inline box has no edge where a block cuts it. */
export function inlineEdgesOf({ box, style }: InlineItem, whole: number): Edges {
  if (style.isPlain) return NO_EDGES;
  const [lacksLeft, lacksRight] =
    style.direction === 'rtl' ? [box.lacksEnd, box.lacksStart] : [box.lacksStart, box.lacksEnd];
  return edgesOf(style, whole).without(false, lacksRight, false, lacksLeft);
}

/** What the start or the end of an inline box takes of its line. */
export function edgeWidthOf(item: InlineItem, whole: number): number {
  const edges = inlineEdgesOf(item, whole);
  return (item.kind === 'open') === (item.style.direction === 'rtl')
    ? edges.right + edges.margin[1]
    : edges.left + edges.margin[3];
}

export function tabWidthAt(x: number, { tabSize }: Style, block: Style, layout: Layout): number {
  const { stack, size, letterSpacing, wordSpacing } = fontOf(block, layout.fonts);
  const space = stack.primary.advanceOfCharacter(' ') * size;
  const stop = typeof tabSize === 'number' ? tabSize : tabSize.spaces * (space + letterSpacing + wordSpacing);
  const width = stop > 0 ? stop - (x % stop) : 0;
  return width < space / 2 ? width + stop : width;
}

/** A line that ends with it is no longer for it. */
export const hangs = ({ kind, item: { style } }: Piece): boolean =>
  kind === 'space' && (collapsesSpaces(style) || style.textWrapMode === 'wrap');

export const indentOf = ({ style, element, parent }: Box, whole: number): number =>
  element || !parent || parent.children.find((child) => child.isInFlow)?.style === style || parent.kind !== 'block'
    ? resolved(style.textIndent, whole)
    : 0;

export function inlineWidths(layout: Layout, box: Box): Widths {
  const { shaped, pieces } = startingContentOf(box, layout);
  const widths = { min: 0, max: 0 };
  // The unbreakable stretch and the line in hand, the spaces at their end, and the floats beside the line.
  let [word, line, hanging, collapsing, floats] = [indentOf(box, 0), indentOf(box, 0), 0, 0, 0];
  const endWord = (): void => {
    widths.min = Math.max(widths.min, word - hanging);
    word = hanging = 0;
  };
  const endLine = (): void => {
    endWord();
    widths.max = Math.max(widths.max, line - collapsing + floats);
    line = collapsing = floats = 0;
  };
  for (const piece of pieces) {
    const { kind, item, start, end } = piece;
    const { style } = item;
    if (piece.breaksBefore) endWord();
    const own = kind === 'atomic' || kind === 'float' ? contributionOf(layout, item.box) : undefined;
    if (kind === 'break' || (kind === 'float' && style.clear !== 'none' && floats)) endLine();
    if (own && kind === 'float') {
      widths.min = Math.max(widths.min, own.min);
      floats += Math.max(0, own.max);
      continue;
    }
    const width =
      kind === 'open' || kind === 'close'
        ? edgeWidthOf(item, 0)
        : kind === 'tab'
          ? tabWidthAt(line, style, box.style, layout)
          : piece.width;
    line += own?.max ?? width;
    if (
      kind === 'text' &&
      style.textWrapMode === 'wrap' &&
      (style.overflowWrap === 'anywhere' || style.wordBreak === 'break-word')
    ) {
      for (let at = start; at < end; at++) {
        if (at > start) endWord();
        word += shaped.reach[at + 1] - shaped.reach[at];
      }
    } else word += own?.min ?? width;
    if (hangs(piece)) [hanging, collapsing] = [hanging + width, collapsesSpaces(style) ? collapsing + width : 0];
    else if (end > start && kind !== 'control') hanging = collapsing = 0;
  }
  endLine();
  return {
    min: Math.ceil(widths.min * 64 - 1e-6) / 64,
    max: Math.ceil(Math.max(widths.min, widths.max) * 64 - 1e-6) / 64,
  };
}
