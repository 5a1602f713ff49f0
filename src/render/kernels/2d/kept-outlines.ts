// Reuse of glyphs that are too large for stencils. What is kept is the outline once it has been flattened and untangled,
// which holds wherever the glyph is put, so its coverage is still exact.
import type { Vertex } from './chains';
import { addStretchToPatch, layPatch, recordPatch } from './patch';

/** Its stretches follow it. */
@unmanaged
export class KeptOutline {
  /** In pixels, from the corner that its vertices are measured from. */
  width: f32;
  height: f32;
  bytes: usize;
  /** While it is being made, the room that it has; it is then too small if `bytes` is more. */
  room: usize;
}

/** Its vertices follow it. */
@unmanaged
class Stretch {
  from: f32;
  to: f32;
  sign: f32;
  vertexCount: i32;
}

/** The longest stretch is one chain of a shape that is untangled whole. */
const moved = memory.data(1026 * 12, 16);

export function keepStretch(kept: KeptOutline, start: Vertex, from: f32, to: f32, sign: f32): void {
  let count = 2;
  for (let vertex = start.next; vertex.y < to; vertex = vertex.next) count++;
  const at = changetype<usize>(kept) + kept.bytes;
  kept.bytes += offsetof<Stretch>() + count * offsetof<Vertex>();
  if (kept.bytes > kept.room) return;
  const stretch = changetype<Stretch>(at);
  stretch.from = from;
  stretch.to = to;
  stretch.sign = sign;
  stretch.vertexCount = count;
  memory.copy(at + offsetof<Stretch>(), changetype<usize>(start), count * offsetof<Vertex>());
}

/** With its corner at (x, y) from that of the scissor box, which must hold it all. */
export function recordKeptOutline(address: usize, x: f32, y: f32): void {
  const kept = changetype<KeptOutline>(address);
  layPatch(f32x4(x, y, x + kept.width, y + kept.height));
  for (let at = address + offsetof<KeptOutline>(); at < address + kept.bytes; ) {
    const stretch = changetype<Stretch>(at);
    let from = changetype<Vertex>(at + offsetof<Stretch>());
    for (let i = 0, to = changetype<Vertex>(moved); i < stretch.vertexCount; i++, from = from.next, to = to.next) {
      to.x = from.x + x;
      to.y = from.y + y;
      to.slope = from.slope;
    }
    // Rounding may flatten a segment that was nearly level, and its slope would then carry it far.
    for (let i = 1, to = changetype<Vertex>(moved); i < stretch.vertexCount; i++, to = to.next)
      if (abs(to.slope) > 16) to.slope = to.next.y > to.y ? (to.next.x - to.x) / (to.next.y - to.y) : 0;
    const top = stretch.from + y;
    if (top < stretch.to + y)
      addStretchToPatch(changetype<Vertex>(moved).segmentBelow(top), top, stretch.to + y, stretch.sign);
    at = changetype<usize>(from);
  }
  recordPatch();
}
