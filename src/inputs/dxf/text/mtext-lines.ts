// Breaks the paragraphs of MTEXT into lines. As in AutoCAD, a word that is too long is left whole.
import { breaksIn } from '../../../text/wrap.js';
import { type Format, type Piece, widthOf } from './format.js';
import type { MtextParagraph, Part } from './mtext-codes.js';
import type { Typesetter } from './typesetter.js';

export interface Cell extends Part {
  x: number;
  width: number;
}

export interface MtextLine {
  cells: Cell[];
  /** Where its last word ends. */
  width: number;
  /** Of its tallest text. */
  height: number;
  /** How far a stack reaches under the baseline. */
  depth: number;
  paragraph: MtextParagraph;
  isFirst: boolean;
  isLast: boolean;
}

/** In heights. */
const TAB_WIDTH = 4;
export const STACK_GAP = 0.4;
export const SLASH_WIDTH = 0.4;
/** The author's font was seldom ours, so a line may run over by this much before it is broken. */
const TOLERANCE = 1.001;
/** From Thai on, scripts may break where there is no space. */
const UNSPACED = /[\u0e00-\u0eff\u2e80-\ud7ff\uff00-\uffef]/;

export const halvesOf = ({ text, format, stacked }: Part): Piece[] =>
  [text, stacked?.lower ?? ''].map((half) => ({ text: half, format }));

function widthOfPart(part: Part, typesetter: Typesetter): number {
  if (!part.stacked) return widthOf(part, typesetter);
  const [upper, lower] = halvesOf(part).map((half) => widthOf(half, typesetter));
  return part.stacked.separator === '#' ? upper + lower + SLASH_WIDTH * part.format.height : Math.max(upper, lower);
}

/** Each word holds the spaces that follow it, and a tab is a word by itself. */
function wordsOf(parts: Part[]): Part[][] {
  const words: Part[][] = [[]];
  for (const part of parts) {
    if (part.stacked) {
      words[words.length - 1].push(part);
      continue;
    }
    for (const [token] of part.text.matchAll(/\t| +|[^ \t]+/g)) {
      const ends = UNSPACED.test(token) ? breaksIn(token) : [token.length];
      for (const [i, end] of ends.entries()) {
        if (i || token === '\t') words.push([]);
        words[words.length - 1].push({ text: token.slice(ends[i - 1] ?? 0, end), format: part.format });
      }
      if (token[0] === ' ' || token === '\t') words.push([]);
    }
  }
  return words.filter(({ length }) => length);
}

export const isSpace = ({ text, stacked }: Part): boolean => !stacked && text[0] === ' ';
const isTab = ({ text }: Part): boolean => text === '\t';

/** How far above the baseline the middle of a stack lies. */
export const middleOfStack = ({ height, alignment }: Format, lineHeight: number): number =>
  alignment === 0
    ? height * (1 + STACK_GAP / 2)
    : alignment === 2
      ? lineHeight - height * (1 + STACK_GAP / 2)
      : lineHeight / 2;

function lineOf(cells: Cell[], paragraph: MtextParagraph, isFirst: boolean, isLast: boolean): MtextLine {
  const last = cells.findLast((cell) => !isSpace(cell));
  const height = cells.reduce((most, { format }) => Math.max(most, format.height), 0) || paragraph.format.height;
  const depth = cells.reduce(
    (most, { format, stacked }) =>
      Math.max(most, stacked ? format.height * (1 + STACK_GAP / 2) - middleOfStack(format, height) : 0),
    0,
  );
  return { cells, width: last ? last.x + last.width : 0, height, depth, paragraph, isFirst, isLast };
}

/** `unit` is the height in which margins are given. */
export function linesOf(paragraph: MtextParagraph, width: number, unit: number, typesetter: Typesetter): MtextLine[] {
  const { indent, left, right, tabs } = paragraph.margins;
  const room = (width - right * unit) * TOLERANCE;
  const words = wordsOf(paragraph.parts).map((word) =>
    word.map((part): Cell => ({ ...part, x: 0, width: isTab(part) ? 0 : widthOfPart(part, typesetter) })),
  );
  const inkOf = (word: Cell[] = []): number => word.reduce((sum, cell) => sum + (isSpace(cell) ? 0 : cell.width), 0);
  const lines: MtextLine[] = [];
  let [cells, x] = [[] as Cell[], (left + indent) * unit];
  for (const [i, word] of words.entries()) {
    if (isTab(word[0])) {
      // The margin of a hanging indent is a tab stop too.
      const stop = [{ at: left, share: 0 }, ...tabs]
        .sort((a, b) => a.at - b.at)
        .find(({ at }) => at * unit > x + unit / 100);
      const next = (Math.floor(x / unit / TAB_WIDTH + 1e-6) + 1) * TAB_WIDTH * unit;
      x = stop ? Math.max(x, stop.at * unit - stop.share * inkOf(words[i + 1])) : next;
      continue;
    }
    if (cells.length && !isSpace(word[0]) && x + inkOf(word) > room) {
      lines.push(lineOf(cells, paragraph, !lines.length, false));
      [cells, x] = [[], left * unit];
    }
    for (const cell of word) {
      cell.x = x;
      x += cell.width;
      cells.push(cell);
    }
  }
  lines.push(lineOf(cells, paragraph, !lines.length, true));
  return lines;
}
