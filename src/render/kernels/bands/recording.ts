// A recording holds draws and their coverage, sorted into bands of rows, until they are played one band at a time.
// Each band is a list of entries. An entry is two words: an Op, a row of the band and an x; and what the Op takes.
import type { Surface } from '../surface';

export const BAND_BITS = 4;
export const BAND_ROWS = 1 << BAND_BITS;
export const ENTRY_BYTES = 8;
export const OP_SHIFT = 28;
export const ROW_SHIFT = 24;
export const X_MASK = (1 << ROW_SHIFT) - 1;
/** Whether a later draw hides a pixel is known for cells of this many bits of x. */
export const CELL_BITS = 5;
/** Wider than any target, shadow margins included. */
export const LONGEST_ROW = 65536 + 16;

export enum Op {
  /** Four pixels, with a byte of coverage for each. */
  Group,
  /** So many pixels that are fully covered. */
  Run,
  /** The Draw of the entries that follow. */
  Draw,
  /** Clears a Layer. */
  Open,
  /** Turns a Surface's brightness into its alpha. */
  Luminance,
  /** Where the list goes on. */
  Jump,
  End,
}

@unmanaged
export class Band {
  /** Where its next entry goes, and where its present block ends but for one last entry. */
  end: usize;
  limit: usize;
  /** That of its latest entries. */
  draw: usize;
  /** 0 while it is empty. */
  first: usize;
}

/**
 * A surface that is made, painted and used within one recording needs only the rows of the band that is being played.
 * Draws go to this stand-in for it, which each band's Open entry points at a few rows of scratch.
 */
@unmanaged
export class Layer {
  /** The fields of a Surface. */
  pixels: usize;
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  layer: usize;
  /** What it stands in for, for as long as that is open. */
  open: Surface;
  outer: Layer;
  /** In bytes: its part of the scratch starts after those of the layers around it. */
  scratchStart: usize;
  scratchEnd: usize;
  color: u32;
  /** That of the first draw that can reach it. */
  order: i32;
}

@unmanaged
export class Recording {
  /** Every target lies within it. */
  root: Surface;
  left: i32;
  top: i32;
  bands: usize;
  /** Those outside this range are empty. */
  firstBand: i32;
  endBand: i32;
  /** For each cell of each row, as 16 bits, the order of the last draw that hides it. */
  hiders: usize;
  cellsPerRow: i32;
  /** For each band, the greatest of its cells' orders. */
  lastHiders: usize;
  drawCount: i32;
  innermost: Layer;
  scratchBytes: usize;
  /** Draws and entries fill it up to `free`. When it is full, the recording is played. */
  arena: usize;
  free: usize;
  arenaEnd: usize;
  /** A copy of the recording that this one interrupted, or 0. */
  outer: usize;

  // @inline
  bandAt(index: i32): Band {
    return changetype<Band>(this.bands + index * offsetof<Band>());
  }

  // @inline
  bandOf(y: i32): Band {
    return this.bandAt((y - this.top) >> BAND_BITS);
  }

  // @inline
  hidersOf(y: i32): usize {
    return this.hiders + (((y - this.top) * this.cellsPerRow) << 1);
  }

  /** The first word of an entry. */
  // @inline
  placeOf(op: Op, x: i32, y: i32): u32 {
    return (op << OP_SHIFT) | (((y - this.top) & (BAND_ROWS - 1)) << ROW_SHIFT) | (x - this.left);
  }
}
export const recording = changetype<Recording>(memory.data(offsetof<Recording>(), 16));

/** Zeroes the lanes that lie past the span's end. */
// @inline
export function within(coverage: v128, remaining: i32): v128 {
  return v128.and(coverage, i32x4.gt_s(i32x4.splat(remaining), i32x4(0, 1, 2, 3)));
}
