// The floats of one block formatting context, and the room that they leave.
import type { Style } from '../cascade/style.js';

interface Float {
  isLeft: boolean;
  /** Of the margin box: the side that faces the content. */
  edge: number;
  top: number;
  bottom: number;
  /** The lowest bottom of this one and all before it, at which a search from the end can stop. */
  reach: number;
}

export interface Band {
  left: number;
  right: number;
  /** Where the first of the floats that narrow it ends, or Infinity. */
  next: number;
}

/** Less than a browser's unit of layout. */
export const SLACK = 1 / 128;

export class Floats {
  private readonly all: Float[] = [];
  private readonly bottoms = { left: -Infinity, right: -Infinity };

  get bottom(): number {
    return Math.max(this.bottoms.left, this.bottoms.right);
  }

  clearanceOf({ clear, direction }: Style): number {
    if (clear === 'none' || clear === 'both') return clear === 'none' ? -Infinity : this.bottom;
    return this.bottoms[
      clear === 'left' || clear === (direction === 'rtl' ? 'inline-end' : 'inline-start') ? 'left' : 'right'
    ];
  }

  /** What is free between `left` and `right` over this height. */
  bandAt(top: number, height: number, left: number, right: number): Band {
    const band = { left, right, next: Infinity };
    for (let i = this.all.length - 1; i >= 0 && this.all[i].reach > top + SLACK; i--) {
      const float = this.all[i];
      const isBeside = float.bottom > top + SLACK && float.top < top + Math.max(height - SLACK, SLACK);
      if (!isBeside || (float.isLeft ? float.edge <= left : float.edge >= right)) continue;
      if (float.isLeft) band.left = Math.max(band.left, float.edge);
      else band.right = Math.min(band.right, float.edge);
      band.next = Math.min(band.next, float.bottom);
    }
    return band;
  }

  /** The corner of a margin box of this size, as high as it can go. */
  place(
    side: 'left' | 'right',
    width: number,
    height: number,
    least: number,
    left: number,
    right: number,
  ): [x: number, y: number] {
    const last = this.all.at(-1);
    let top = Math.max(least, last?.top ?? least);
    let band = this.bandAt(top, 0, left, right);
    while (band.right - band.left < width - SLACK && band.next < Infinity) {
      top = band.next;
      band = this.bandAt(top, 0, left, right);
    }
    const [isLeft, bottom] = [side === 'left', top + Math.max(0, height)];
    const x = isLeft ? band.left : band.right - width;
    this.all.push({
      isLeft,
      edge: isLeft ? x + width : x,
      top,
      bottom,
      reach: Math.max(bottom, last?.reach ?? bottom),
    });
    this.bottoms[side] = Math.max(this.bottoms[side], bottom);
    return [x, top];
  }
}
