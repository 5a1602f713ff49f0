// The state of one block formatting context as it is filled from the top. Places are from the corner of its root.
//
// A block's top is not known until its margin has collapsed with those of its first descendants. So a block waits
// until something solid comes, and then all that wait are settled at once.
import type { Box } from '../boxes/box.js';
import { Floats } from './floats.js';
import type { Fragment } from './fragment.js';
import type { Container, Layout } from './layout.js';
import { usedWidth } from './sizes.js';

/** The content box of a block, across. */
export interface Span extends Container {
  left: number;
}

interface Waiting {
  fragment: Fragment;
  /** The collapsed margin before its own was added. */
  marginBefore: number;
  /** The least top that its `clear` allows. */
  clearance: number;
}

export class Flow {
  readonly floats = new Floats();
  /** Under `line-clamp`, how many more lines are shown. */
  linesLeft = Infinity;
  /** The pending margin follows an empty box with clearance, and so stays within its parent. */
  isMarginHeld = false;
  private positive = 0;
  private negative = 0;
  private waiting: Waiting[] = [];
  private waitingFloats: [Fragment, Span][] = [];

  /** `y` is the bottom of what has been settled. */
  constructor(
    readonly layout: Layout,
    public y: number,
  ) {}

  get margin(): number {
    return this.positive + this.negative;
  }

  get isWaiting(): boolean {
    return this.waiting.length > 0;
  }

  addMargin(margin: number): void {
    this.positive = Math.max(this.positive, margin);
    this.negative = Math.min(this.negative, margin);
  }

  /** Goes on from here, with no margin pending. */
  moveTo(y: number): void {
    [this.y, this.positive, this.negative, this.isMarginHeld] = [y, 0, 0, false];
  }

  /** Starts a block-level box, with its top margin. */
  open(fragment: Fragment, margin: number): void {
    const { style } = fragment;
    const clearsWaiting = ({ box }: Fragment): boolean => style.clear === 'both' || style.clear === box.float;
    // Floats that would move down with its margin are fixed first, and it then stands right under them.
    const isForced = style.clear !== 'none' && this.waitingFloats.some(([float]) => clearsWaiting(float));
    if (isForced) this.settle();
    this.waiting.push({ fragment, marginBefore: this.margin, clearance: this.floats.clearanceOf(style) });
    if (!isForced) this.addMargin(margin);
  }

  /** Ends the pending margin, since something solid follows. Gives where that starts. */
  settle(): number {
    this.moveTo(this.placeWaiting());
    return this.y;
  }

  /** Ends an open box that has nothing solid in it, through which margins collapse. */
  closeEmpty(fragment: Fragment): void {
    const own = this.waiting.findLast((each) => each.fragment === fragment);
    const isCleared = own !== undefined && own.clearance > this.y + this.margin;
    if (!isCleared && this.waiting[0] !== own) return;
    const top = this.placeWaiting();
    if (!isCleared) return;
    const [margin] = fragment.edges.margin;
    this.moveTo(top - margin);
    this.addMargin(margin);
    this.isMarginHeld = true;
  }

  /** For what takes no room, and lies where the next box would. */
  addMark(fragment: Fragment): void {
    fragment.y = this.y + this.margin;
    if (this.isWaiting) this.waiting.push({ fragment, marginBefore: this.margin, clearance: -Infinity });
  }

  layOutFloat(box: Box, span: Span): Fragment {
    const width = usedWidth(this.layout, box, this.layout.edgesOf(box, span.width), span, {
      available: span.width,
      fills: false,
    });
    return this.layout.fragmentOf(box, { container: span, width });
  }

  addFloat(fragment: Fragment, span: Span): void {
    if (this.isWaiting) this.waitingFloats.push([fragment, span]);
    else this.placeFloat(fragment, span, this.y + this.margin);
  }

  placeFloat(fragment: Fragment, { left, width }: Span, top: number): void {
    const { box, edges } = fragment;
    const least = Math.max(top, this.floats.clearanceOf(box.style));
    const [x, y] = this.floats.place(
      box.float ?? 'left',
      fragment.width + edges.marginsAcross,
      fragment.height + edges.marginsDown,
      least,
      left,
      left + width,
    );
    fragment.at(x + edges.margin[3], y + edges.margin[0]);
  }

  /** Gives the top of the last of them. One with clearance parts the margins before it from those after. */
  private placeWaiting(): number {
    const { waiting, waitingFloats } = this;
    const natural = this.y + this.margin;
    if (!waiting.length) return natural;
    const first = waiting.findIndex(({ clearance }) => clearance > natural);
    let top = first < 0 ? natural : this.y + waiting[first].marginBefore;
    for (const [float, span] of waitingFloats) this.placeFloat(float, span, top);
    for (const [i, { fragment, clearance }] of waiting.entries()) {
      top = i === first ? clearance : i > first && first >= 0 ? Math.max(top, clearance) : top;
      fragment.y = top;
    }
    [this.waiting, this.waitingFloats] = [[], []];
    return top;
  }
}
