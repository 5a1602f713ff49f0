// What layout gives: a tree of rectangles, each placed from the corner of its parent's border box.

import type { Rgba } from '../../base/color.js';
import type { Box as Rectangle } from '../../geometry/2d/box.js';
import type { FontStack } from '../../text/font-stack.js';
import type { Glyph } from '../../text/typeface.js';
import type { Box } from '../boxes/box.js';
import type { LineStyle } from '../cascade/properties/paint.js';
import type { Style } from '../cascade/style.js';
import { type Edges, NO_EDGES } from './edges.js';

/**
 * A table has two: a `wrapper` that is positioned and holds its captions, and a `grid` that has its background.
 * A `placeholder` marks where an absolute box would have been, and a `column` is a row of columns.
 * A `window` shows part of its one child.
 */
export type Role = 'box' | 'wrapper' | 'grid' | 'line' | 'text' | 'placeholder' | 'column' | 'window';

/** From left to right, in pixels. */
export interface TextRun {
  glyphs: Glyph[];
  stack: FontStack;
  size: number;
  /** What justification adds to each space. */
  gap: number;
  /** In the order of reading. */
  text: string;
}

/** A collapsed border of a table, or a rule between columns. */
export interface Rule extends Rectangle {
  style: LineStyle;
  color: Rgba;
  isVertical: boolean;
}

/** What a cell shows of the background of its column or row. The area is from the cell's own corner. */
export interface Backing {
  style: Style;
  area: Rectangle;
}

const NO_CHILDREN: Fragment[] = [];

export class Fragment {
  x = 0;
  y = 0;
  children = NO_CHILDREN;
  /** From its top. */
  baseline: number | undefined = undefined;
  lastBaseline: number | undefined = undefined;
  /** Percentages of its height mean something. */
  hasDefiniteHeight = false;
  text: TextRun | undefined = undefined;
  /** Drawn over its children's backgrounds. */
  rules: Rule[] | undefined = undefined;
  backings: Backing[] | undefined = undefined;
  /** For a placeholder: how far across and down its own rectangle the box lies, and the grid area that it has. */
  anchor: { x: number; y: number; area?: Rectangle } | undefined = undefined;
  /** How much of the box lies on earlier and on later pages or columns. */
  cut: { before: number; after: number } | undefined = undefined;
  /** The sides at which an inline box goes on elsewhere. */
  open: { left: boolean; right: boolean } | undefined = undefined;
  /** For a row of columns: fills them again to this height, and gives what is left over too. Undefined if nothing fits. */
  refill: ((height: number, isFirst: boolean) => [Fragment, Fragment | undefined] | undefined) | undefined = undefined;
  /** How far down its content reaches, once that has been asked. */
  reach = -1;

  constructor(
    readonly role: Role,
    readonly box: Box,
    public width: number,
    public height: number,
    public edges: Edges = NO_EDGES,
    public style: Style = box.style,
  ) {}

  at(x: number, y: number): this {
    this.x = x;
    this.y = y;
    return this;
  }

  window(top: number, height: number): Fragment {
    const window = new Fragment('window', this.box, this.width, height).at(this.x, this.y);
    const shown = this.role === 'window' ? this.children[0] : this;
    window.children = [shown.copy().at(0, (shown === this ? 0 : shown.y) - top)];
    return window;
  }

  /** It shares its children. */
  copy(): Fragment {
    const copy = new Fragment(this.role, this.box, this.width, this.height, this.edges, this.style).at(this.x, this.y);
    copy.children = this.children;
    copy.baseline = this.baseline;
    copy.lastBaseline = this.lastBaseline;
    copy.hasDefiniteHeight = this.hasDefiniteHeight;
    copy.text = this.text;
    copy.rules = this.rules;
    copy.backings = this.backings;
    copy.anchor = this.anchor;
    copy.cut = this.cut;
    copy.open = this.open;
    copy.refill = this.refill;
    return copy;
  }
}

export function placeholderOf(box: Box, width: number, height: number, x: number, y = 0): Fragment {
  const fragment = new Fragment('placeholder', box, width, height);
  fragment.anchor = { x, y };
  return fragment;
}

/** With its content moved down, as alignment within a taller box does. */
export function lowered(fragment: Fragment, by: number): Fragment {
  if (!by) return fragment;
  fragment.children = fragment.children.map((child) => child.copy().at(child.x, child.y + by));
  if (fragment.baseline !== undefined) fragment.baseline += by;
  if (fragment.lastBaseline !== undefined) fragment.lastBaseline += by;
  return fragment;
}

/** Gives each fragment's corner, from that of the root's parent. */
export function visitFragments(
  fragment: Fragment,
  visit: (fragment: Fragment, x: number, y: number) => unknown,
  left = 0,
  top = 0,
): void {
  const [x, y] = [left + fragment.x, top + fragment.y];
  visit(fragment, x, y);
  for (const child of fragment.children) visitFragments(child, visit, x, y);
}
