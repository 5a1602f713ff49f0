// Exact-area coverage that also honours the fill rule.
//
// Summing signed areas is fast, but wrong wherever windings mix inside a pixel: stroke pieces that overlap, and
// self-crossings. So only those stretches of an outline that open or close the fill may add their area. A small shape
// is untangled into them as a whole. A large or crowded one is swept, and untangled only where its edges meet.
import { mark, release } from '../memory';
import { buildChains, chainAt, outline, vertexCount } from './chains';
import { beginPatch, paintPatch } from './patch';
import { paintQueued } from './span';
import { sweep } from './sweep';
import { addStrand, MOST_STRANDS, untangle } from './untangle';

/** Untangling costs up to the square of this. */
const MOST_VERTICES = 1024;

/** Fills closed contours with the current paint. */
export function fillPolygons(points: usize, ends: usize, contourCount: i32, isEvenOdd: bool): void {
  const before = mark();
  buildChains(points, ends, contourCount, isEvenOdd);
  if (vertexCount() <= MOST_VERTICES && outline.chainCount <= MOST_STRANDS && beginPatch()) {
    for (let i = 0; i < outline.chainCount; i++) addStrand(chainAt(i), 0, Infinity);
    untangle(0, true);
    paintPatch();
  } else sweep();
  paintQueued();
  release(before);
}
