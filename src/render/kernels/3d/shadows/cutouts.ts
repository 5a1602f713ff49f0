// The shadows of leaves and lace: a map takes only those fragments of a material whose alpha is at least a half.
import { add, all } from '../../lanes';
import { instanceOf, owns } from '../records';
import { type Fragment, fragments, headOf, keepNearest, pixelAt, tile } from '../samples';
import { baseColor } from '../shading/material-sample';
import { findSurfaceAt } from '../shading/shade';
import { laneOf } from '../shading/vectors';

/** The ids of four fragments, then their x, and then their y. */
const hand = memory.data(48, 16);

/** Replaces each fragment's link by the number of its pixel, so that they can be taken in the order of drawing. */
function unlinkFragments(): void {
  for (let index = 0; index < tile.width * tile.height; index++) {
    for (let at = headOf(pixelAt(index, 0)); at; ) {
      const fragment = changetype<Fragment>(at);
      at = fragment.next;
      fragment.next = index;
    }
  }
}

/** Writes the depths of the tile's opaque fragments into its samples. Its rays must have been set. */
export function keepOpaqueFragments(): void {
  const size = i32(offsetof<Fragment>());
  unlinkFragments();
  for (let at = fragments.first; at < fragments.end; ) {
    const owner = instanceOf(changetype<Fragment>(at).id);
    let count = 1;
    while (count < 4 && at + count * size < fragments.end && owns(owner, changetype<Fragment>(at + count * size).id))
      count++;
    for (let lane = 0; lane < 4; lane++) {
      const fragment = changetype<Fragment>(at + min(lane, count - 1) * size);
      store<i32>(hand + (lane << 2), fragment.id);
      store<f32>(hand + (lane << 2), f32(i32(fragment.next) % tile.width), 16);
      store<f32>(hand + (lane << 2), f32(i32(fragment.next) / tile.width), 32);
    }
    findSurfaceAt(owner, hand, add(v128.load(hand, 16), all(0.5)), add(v128.load(hand, 32), all(0.5)));
    for (let lane = 0; lane < count; lane++, at += size) {
      if (laneOf(baseColor.w, lane) < 0.5) continue;
      const fragment = changetype<Fragment>(at);
      const covered = i32x4.ne(v128.and(i32x4.splat(fragment.mask), i32x4(1, 2, 4, 8)), i32x4.splat(0));
      keepNearest(pixelAt(i32(fragment.next), 0), v128.and(all(fragment.depth), covered), i32x4.splat(fragment.id));
    }
  }
}
