// Exact-area coverage that also honours the fill rule.
//
// Summing signed areas is fast, but wrong wherever windings mix inside a pixel: stroke pieces that overlap, and
// self-crossings. So only those stretches of an outline that open or close the fill may add their area. A small shape
// is untangled into them as a whole. A large or crowded one is swept, and untangled only where its edges meet.
import { scissor } from '../bands/draw';
import { mark, release } from '../memory';
import { pointCount } from '../path/polygons';
import { boxOfChains, buildChains, chainAt, outline, vertexCount } from './chains';
import type { KeptOutline } from './kept-outlines';
import { layPatch, recordPatch } from './patch';
import { sweep } from './sweep';
import { addStrand, MOST_STRANDS, TO_PATCH, untangle } from './untangle';

/** Untangling costs up to the square of this. */
const MOST_VERTICES = 1024;

// @inline
function isSimple(): bool {
  return vertexCount() <= MOST_VERTICES && outline.chainCount <= MOST_STRANDS;
}

function untangleWhole(sink: usize): void {
  for (let i = 0; i < outline.chainCount; i++) addStrand(chainAt(i), 0, Infinity);
  untangle(0, sink);
}

/** Records the polygons that were last made as filled by the next draw. */
export function fillPolygons(isEvenOdd: bool): void {
  if (!pointCount()) return;
  const before = mark();
  buildChains(isEvenOdd);
  if (isSimple() && layPatch(boxOfChains())) {
    untangleWhole(TO_PATCH);
    recordPatch();
  } else sweep();
  release(before);
}

/** Writes them, as they lie in the scissor box, as a KeptOutline. Gives its bytes, or 0 if they are too intricate or large. */
export function keepPolygons(address: usize, room: usize): usize {
  const before = mark();
  buildChains(false);
  const kept = changetype<KeptOutline>(address);
  kept.width = f32(scissor.right - scissor.left);
  kept.height = f32(scissor.bottom - scissor.top);
  kept.bytes = offsetof<KeptOutline>();
  kept.room = room;
  const fits = isSimple() && layPatch(f32x4(0, 0, kept.width + 2, kept.height + 2));
  if (fits) untangleWhole(address);
  release(before);
  return fits && kept.bytes <= room ? kept.bytes : 0;
}
