// What each kind of layout asks of the engine, which lets them hold each other.
import type { FontBook } from '../../text/font-book.js';
import type { Box, Widths } from '../boxes/box.js';
import type { Edges } from './edges.js';
import type { Fragment } from './fragment.js';

/** What percentages are of. A height that depends on its content is undefined. */
export interface Container {
  width: number;
  height: number | undefined;
}

/** Sizes are those of the border box. A parent always settles its child's width. */
export interface Constraint {
  container: Container;
  width: number;
  /** With none, the box's own style and content decide. `content` asks what the content alone needs. */
  height?: number | 'content';
  /** The height is given, but percentages within cannot use it. */
  isIndefinite?: boolean;
  /** In place of those of its style, as for a cell with collapsed borders. */
  edges?: Edges;
}

export interface Layout {
  readonly fonts: FontBook;
  /** A page with no doctype has all of HTML's quirks, and one with an old doctype only that of line heights. */
  readonly quirks: 'none' | 'lines' | 'all';
  /** Percentages are of `whole`. */
  edgesOf(box: Box, whole: number): Edges;
  /** The fragment is the caller's to place. */
  fragmentOf(box: Box, constraint: Constraint): Fragment;
  /** Of its content box, whatever its own `width` says. */
  widthsOf(box: Box): Widths;
  /** Counts steps of work, and refuses a page that takes too many. */
  spend(steps: number): void;
  /** Something that is worked out once for each box, or again if more than `most` boxes have one. */
  kept<T>(box: Box, make: (box: Box, layout: Layout) => T, most?: number): T;
}
