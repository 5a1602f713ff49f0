// The nearest triangle along a ray.
import { add, all, allX, allY, allZ, div, dot, first, mul, scale, sub } from '../../lanes';
import type { Vectors } from '../shading/vectors';
import { hierarchy, type Node } from './bvh';

/** Neighbours overlap by this share, so that no ray slips between them. */
const OVERLAP: f32 = 2e-5;
const FLUSH: f32 = 1e-5;

@unmanaged
class Hit {
  id: i32;
  distance: f32;
  /** The shares of the second and third corners. */
  share1: f32;
  share2: f32;
  isFromBehind: bool;
  /** Faces that are nearer to each other than this, along the ray, are flush. */
  flush: f32;
}
export const hit = changetype<Hit>(memory.data(offsetof<Hit>(), 16));

/** Children that wait, each with where the ray enters it. The nearest is on top. */
const stack = memory.data(256 * 8, 16);
/** Where the ray enters four boxes; or for four triangles the distances, both shares and the determinants. */
const found = memory.data(64, 16);
/** The ray in every lane. */
const start = changetype<Vectors>(memory.data(64, 16));
const heading = changetype<Vectors>(memory.data(64, 16));
const offset = changetype<Vectors>(memory.data(64, 16));
const edge1 = changetype<Vectors>(memory.data(64, 16));
const edge2 = changetype<Vectors>(memory.data(64, 16));
const product = changetype<Vectors>(memory.data(64, 16));

// @inline
function gatherField(to: Vectors, at: usize): void {
  to.gather(v128.load(at), v128.load(at, 48), v128.load(at, 96), v128.load(at, 144));
}

/** Möller and Trumbore's test. */
function meetTriangles(triangles: usize, count: i32, skipsBacks: bool): void {
  gatherField(offset, triangles);
  gatherField(edge1, triangles + 16);
  gatherField(edge2, triangles + 32);
  offset.set(sub(start.x, offset.x), sub(start.y, offset.y), sub(start.z, offset.z));
  product.setCross(heading, edge2);
  const determinants = edge1.dot(product);
  const u = div(offset.dot(product), determinants);
  product.setCross(offset, edge1);
  const v = div(heading.dot(product), determinants);
  const t = div(edge2.dot(product), determinants);
  const isPastEdges = v128.and(f32x4.ge(u, all(-OVERLAP)), f32x4.ge(v, all(-OVERLAP)));
  const isInside = v128.and(isPastEdges, f32x4.le(add(u, v), all(1 + OVERLAP)));
  let met = i32x4.bitmask(v128.and(isInside, f32x4.gt(t, all(0)))) & ((1 << count) - 1);
  if (!met) return;
  v128.store(found, t);
  v128.store(found, u, 16);
  v128.store(found, v, 32);
  v128.store(found, determinants, 48);
  for (; met; met &= met - 1) {
    const own = found + (ctz(met) << 2);
    const distance = load<f32>(own);
    const id = load<i32>(triangles + ctz(met) * 48, 12);
    const isBehind = load<f32>(own, 48) * load<f32>(triangles + ctz(met) * 48, 28) < 0;
    if (distance >= hit.distance + hit.flush || (skipsBacks && isBehind)) continue;
    // Of flush faces the z-buffer shows the first that it draws, and it culls backs.
    if (distance > hit.distance - hit.flush && (!hit.id || (isBehind === hit.isFromBehind ? id > hit.id : isBehind)))
      continue;
    hit.distance = distance;
    hit.id = id;
    hit.share1 = load<f32>(own, 16);
    hit.share2 = load<f32>(own, 32);
    hit.isFromBehind = isBehind;
  }
}

// @inline
function distancesTo(sides: usize, from: v128, inverse: v128): v128 {
  return mul(sub(v128.load(sides), from), inverse);
}

/** Sets `hitId` and `hitDistance` to the nearest triangle within `limit`; the id is 0 if there is none. */
export function intersect(from: v128, direction: v128, limit: f32, skipsBacks: bool): void {
  hit.id = 0;
  hit.distance = limit;
  hit.flush = (first(dot(f32x4.abs(from), all(FLUSH))) + FLUSH) / Mathf.sqrt(first(dot(direction, direction)));
  if (!hierarchy.root) return;
  start.set(allX(from), allY(from), allZ(from));
  heading.set(allX(direction), allY(direction), allZ(direction));
  const inverse = div(all(1), v128.bitselect(all(1e-20), direction, f32x4.lt(f32x4.abs(direction), all(1e-20))));
  // The offsets, in a node, of the sides through which the ray enters.
  const signs = i32x4.bitmask(inverse);
  const nearX = usize(signs & 1) << 4;
  const nearY = usize(32 + ((signs & 2) << 3));
  const nearZ = usize(64 + ((signs & 4) << 2));
  let top = stack;
  for (let node = hierarchy.root; ; ) {
    if (node & 7) meetTriangles(node & ~7, i32(node & 7), skipsBacks);
    else {
      const enter = f32x4.pmax(
        f32x4.pmax(
          distancesTo(node + nearX, start.x, allX(inverse)),
          distancesTo(node + nearY, start.y, allY(inverse)),
        ),
        f32x4.pmax(distancesTo(node + nearZ, start.z, allZ(inverse)), all(0)),
      );
      const leave = f32x4.pmin(
        f32x4.pmin(
          distancesTo(node + (nearX ^ 16), start.x, allX(inverse)),
          distancesTo(node + (nearY ^ 16), start.y, allY(inverse)),
        ),
        f32x4.pmin(distancesTo(node + (nearZ ^ 16), start.z, allZ(inverse)), all(hit.distance + hit.flush)),
      );
      let met = i32x4.bitmask(f32x4.le(enter, scale(leave, 1.000001)));
      const children = node + offsetof<Node>('children');
      if (met && !(met & (met - 1))) {
        node = load<usize>(children + (ctz(met) << 2));
        continue;
      }
      v128.store(found, enter);
      for (const bottom = top; met; met &= met - 1, top += 8) {
        const entry = load<f32>(found + (ctz(met) << 2));
        let at = top;
        for (; at > bottom && load<f32>(at - 4) < entry; at -= 8) store<u64>(at, load<u64>(at - 8));
        store<usize>(at, load<usize>(children + (ctz(met) << 2)));
        store<f32>(at, entry, 4);
      }
    }
    do {
      if (top === stack) return;
      top -= 8;
    } while (!(load<f32>(top, 4) <= hit.distance + hit.flush));
    node = load<usize>(top);
  }
}
