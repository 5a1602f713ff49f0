// Exact-area coverage that also honours the fill rule.
//
// Summing signed areas is fast, but wrong wherever windings mix inside a pixel: stroke pieces that overlap, and
// self-crossings. So only those stretches of an outline that open or close the fill may add their area. A small shape
// is untangled into them as a whole. A large or crowded one is swept, and untangled only where its edges meet.
import { mark, release } from '../memory';
import { pointCount } from '../path/polygons';
import { buildChains, chainAt, outline, vertexCount } from './chains';
import { beginPatch, recordPatch } from './patch';
import { sweep } from './sweep';
import { addStrand, MOST_STRANDS, untangle } from './untangle';

/** Untangling costs up to the square of this. */
const MOST_VERTICES = 1024;

/** Records the polygons that were last made as filled by the next draw. */
export function fillPolygons(isEvenOdd: bool): void {
  if (!pointCount()) return;
  const before = mark();
  buildChains(isEvenOdd);
  if (vertexCount() <= MOST_VERTICES && outline.chainCount <= MOST_STRANDS && beginPatch()) {
    for (let i = 0; i < outline.chainCount; i++) addStrand(chainAt(i), 0, Infinity);
    untangle(0, true);
    recordPatch();
  } else sweep();
  release(before);
}
