// Finds the stretches of a few chains that open or close the fill. It goes down from event to event (a chain starts,
// ends, or crosses its neighbour), between which the chains keep their order and so their winding numbers.
import { least, most } from '../lanes';
import { payloadAt, putEntry, sortEntries } from '../sort';
import { type Chain, filled, type Vertex } from './chains';
import { type KeptOutline, keepStretch } from './kept-outlines';
import { addStretchToPatch } from './patch';
import { addStretchToRow } from './row';

/** The work grows with the square of their number. */
export const MOST_STRANDS = 48;
export const TO_ROW: usize = 0;
export const TO_PATCH: usize = 1;
/** Chains may be out of order by this much of a pixel, so that rounding does not braid those that run together. */
const SLACK: f32 = 1.0 / 512;

/** The part of a chain that lies between the heights being untangled. */
@unmanaged
class Strand {
  /** The start of the segment at the current height. */
  cursor: Vertex;
  direction: i32;
  bottom: f32;
  /** Since `stretchTop`, on the segment from `stretchStart`: 1 if it opens the fill, -1 if it closes it, or 0. */
  sign: f32;
  stretchTop: f32;
  stretchStart: Vertex;
  /** The right neighbour for which `crossesAt` holds. */
  neighbour: usize;
  crossesAt: f32;
}

const strands = memory.data(MOST_STRANDS * 32, 16);
/** The strands as entries, to be sorted by their tops. */
const waiting = memory.data(MOST_STRANDS * 16, 16);
/** The strands at the current height, from left to right. */
const order = memory.data(MOST_STRANDS * 4, 16);

@unmanaged
class Tangle {
  total: i32;
  /** Where the stretches go: to the row, to the patch, or into the KeptOutline at this address. */
  sink: usize;
}
const tangle = changetype<Tangle>(memory.data(offsetof<Tangle>(), 16));

// @inline
function strandAt(index: i32): Strand {
  return load<Strand>(order + (index << 2));
}

// @inline
function place(index: i32, strand: Strand): void {
  store<Strand>(order + (index << 2), strand);
}

/**
 * The first height from `from` at which `left` belongs on the right of `right`. It never gives `from` for both orders
 * of a pair, so the swaps at one height come to an end.
 */
function crossing(left: Strand, right: Strand, from: f32): f32 {
  const end = least(left.bottom, right.bottom);
  let a = left.cursor;
  let b = right.cursor;
  let y = from;
  let lead = a.xAt(y) - b.xAt(y);
  while (y < end) {
    const nextY = least(end, least(a.next.y, b.next.y));
    const nextLead = a.xAt(nextY) - b.xAt(nextY);
    if (most(lead, nextLead) > SLACK) {
      if (least(lead, nextLead) >= 0) return y;
      const level = least(nextY, y + (nextY - y) * (lead / (lead - nextLead)));
      if (nextLead > 0) return level;
      if (level > y) return y;
    }
    const gap = a.next.yBits - b.next.yBits;
    a = a.advance(gap <= 0);
    b = b.advance(gap >= 0);
    y = nextY;
    lead = nextLead;
  }
  return Infinity;
}

// @inline
function endStretch(strand: Strand, y: f32): void {
  if (strand.sign !== 0 && strand.stretchTop < y) {
    if (tangle.sink === TO_PATCH) addStretchToPatch(strand.stretchStart, strand.stretchTop, y, strand.sign);
    else if (tangle.sink === TO_ROW) addStretchToRow(strand.stretchStart, strand.stretchTop, y, strand.sign);
    else keepStretch(changetype<KeptOutline>(tangle.sink), strand.stretchStart, strand.stretchTop, y, strand.sign);
  }
  strand.stretchTop = y;
  strand.stretchStart = strand.cursor;
}

/** Moves the strands down to `y`, and gives how many go on from there. */
// @inline
function descend(count: i32, y: f32): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const strand = strandAt(i);
    if (strand.bottom <= y) endStretch(strand, y);
    else {
      strand.cursor = strand.cursor.segmentBelow(y);
      place(kept++, strand);
    }
  }
  return kept;
}

// @inline
function insert(strand: Strand, count: i32, y: f32): void {
  const x = strand.cursor.xAt(y);
  let index = count;
  for (; index > 0; index--) {
    const other = strandAt(index - 1);
    const otherX = other.cursor.xAt(y);
    if (otherX < x || (otherX === x && other.cursor.slope <= strand.cursor.slope)) break;
    place(index, other);
  }
  place(index, strand);
}

/** Enlists what lies between two heights of a chain for the next `untangle`. */
export function addStrand(chain: Chain, from: f32, to: f32): void {
  if (!chain.direction) return;
  const strand = changetype<Strand>(strands + tangle.total * offsetof<Strand>());
  strand.stretchTop = most(from, chain.top);
  strand.cursor = chain.cursor.segmentBelow(strand.stretchTop);
  strand.direction = chain.direction;
  strand.bottom = least(to, chain.bottom);
  strand.sign = 0;
  strand.neighbour = 0;
  putEntry(waiting, tangle.total++, strand.stretchTop, changetype<usize>(strand));
}

/** Hands each stretch to a sink. `entering` is the winding number on the left of all the strands. */
export function untangle(entering: i32, sink: usize): void {
  tangle.sink = sink;
  sortEntries(waiting, tangle.total);
  let started = 0;
  let count = 0;
  for (let y: f32 = 0; count || started < tangle.total; ) {
    count = descend(count, y);
    let nextY: f32 = Infinity;
    for (; started < tangle.total; started++) {
      const strand = changetype<Strand>(payloadAt(waiting, started));
      if (strand.stretchTop > y) {
        nextY = strand.stretchTop;
        break;
      }
      insert(strand, count++, y);
    }
    let winding = entering;
    let swapped = -1;
    let swapY: f32 = Infinity;
    for (let i = 0; i < count; i++) {
      const strand = strandAt(i);
      const sign = filled(winding + strand.direction) - filled(winding);
      winding += strand.direction;
      if (sign !== strand.sign) endStretch(strand, y);
      strand.sign = sign;
      nextY = least(nextY, strand.bottom);
      if (i + 1 === count) break;
      const right = strandAt(i + 1);
      if (strand.neighbour !== changetype<usize>(right)) strand.crossesAt = crossing(strand, right, y);
      strand.neighbour = changetype<usize>(right);
      if (strand.crossesAt >= swapY) continue;
      swapY = strand.crossesAt;
      swapped = i;
    }
    y = least(nextY, swapY);
    if (swapY >= nextY) continue;
    const left = strandAt(swapped);
    left.neighbour = 0;
    place(swapped, strandAt(swapped + 1));
    place(swapped + 1, left);
  }
  tangle.total = 0;
}
