// A bounding-volume hierarchy over all the triangles in stage space, split by the surface-area heuristic in bins.
// A node has four children, and a leaf four triangles, so that a ray is tested against them all at once.
import { Primitive } from '../../constants';
import { add, all, allX, allY, allZ, dot, first, most, scale, sub, truncate, withW } from '../../lanes';
import { allocate } from '../../memory';
import { instanceAt, stage } from '../records';

const BINS = 12;
const LEAF_SIZE: usize = 4;
/** Below this depth nodes are halved whatever their shape, which bounds the stack. */
const DEEPEST_CHOICE = 30;

/** The fourth lanes hold words: the id, and which side may be seen (1 the front, -1 the back, 0 both). */
@unmanaged
class Triangle {
  origin: v128;
  edge1: v128;
  edge2: v128;
}

/** Four children, with one in each lane. A lane that has none has a box that no ray can enter. */
@unmanaged
export class Node {
  lowX: v128;
  highX: v128;
  lowY: v128;
  highY: v128;
  lowZ: v128;
  highZ: v128;
  /** The address of a Node; or that of the first of some triangles, plus how many they are. */
  children: v128;
  /** Where each child's triangles end, while it is being built. */
  ends: v128;
}

@unmanaged
class Hierarchy {
  /** 0 if there are no triangles. */
  root: usize;
  nextNode: usize;
}
export const hierarchy = changetype<Hierarchy>(memory.data(offsetof<Hierarchy>(), 16));

/** For each bin: its bounds, its count, and the cost of everything from it on. */
const bins = memory.data(BINS * 48, 16);
/** For each child of the node in hand: the least and the greatest sum of a triangle's two corners. */
const middles = memory.data(4 * 32, 16);

// @inline
function lowOf(at: usize): v128 {
  return add(
    withW(v128.load(at), all(0)),
    f32x4.pmin(all(0), withW(f32x4.pmin(v128.load(at, 16), v128.load(at, 32)), all(0))),
  );
}

// @inline
function highOf(at: usize): v128 {
  return add(
    withW(v128.load(at), all(0)),
    f32x4.pmax(all(0), withW(f32x4.pmax(v128.load(at, 16), v128.load(at, 32)), all(0))),
  );
}

// @inline
function halfArea(low: v128, high: v128): f32 {
  const size = f32x4.pmax(all(0), sub(high, low));
  return first(dot(size, v128.shuffle<f32>(size, size, 1, 2, 0, 3)));
}

// @inline
function binOf(at: usize, start: v128, perUnit: v128): i32 {
  return min(BINS - 1, max(0, truncate(first(dot(sub(add(lowOf(at), highOf(at)), start), perUnit)))));
}

/** Sorts the triangles into the two cheapest sides along the longest axis, and returns where the second starts. */
function partition(from: usize, end: usize, start: v128, size: v128): usize {
  const longest = f32x4.pmax(f32x4.pmax(allX(size), allY(size)), allZ(size));
  const axis =
    first(size) === first(longest)
      ? f32x4(1, 0, 0, 0)
      : first(allY(size)) === first(longest)
        ? f32x4(0, 1, 0, 0)
        : f32x4(0, 0, 1, 0);
  const perUnit = scale(axis, f32(BINS) / most(1e-30, first(longest)));
  for (let bin = bins; bin < bins + BINS * 48; bin += 48) {
    v128.store(bin, all(Infinity));
    v128.store(bin, all(-Infinity), 16);
    store<f32>(bin, 0, 32);
  }
  for (let at = from; at < end; at += 48) {
    const bin = bins + binOf(at, start, perUnit) * 48;
    v128.store(bin, f32x4.pmin(v128.load(bin), lowOf(at)));
    v128.store(bin, f32x4.pmax(v128.load(bin, 16), highOf(at)), 16);
    store<f32>(bin, load<f32>(bin, 32) + 1, 32);
  }
  let best = 1;
  let cheapest: f32 = Infinity;
  for (let sweep = 0; sweep < 2; sweep++) {
    let low = all(Infinity);
    let high = all(-Infinity);
    let count: f32 = 0;
    for (let step = 0; step < BINS - 1; step++) {
      const bin = bins + (sweep ? step : BINS - 1 - step) * 48;
      low = f32x4.pmin(low, v128.load(bin));
      high = f32x4.pmax(high, v128.load(bin, 16));
      count += load<f32>(bin, 32);
      const cost = halfArea(low, high) * count;
      if (!sweep) store<f32>(bin, cost, 36);
      else if (cost + load<f32>(bin, 84) < cheapest) {
        cheapest = cost + load<f32>(bin, 84);
        best = step + 1;
      }
    }
  }
  let middle = from;
  for (let at = from; at < end; at += 48) {
    if (binOf(at, start, perUnit) >= best) continue;
    for (let k: usize = 0; k < 48; k += 16) {
      const moved = v128.load(at + k);
      v128.store(at + k, v128.load(middle + k));
      v128.store(middle + k, moved);
    }
    middle += 48;
  }
  return middle;
}

function setChild(node: usize, lane: usize, from: usize, end: usize): void {
  let low = all(Infinity);
  let high = all(-Infinity);
  let lowMiddle = low;
  let highMiddle = high;
  for (let at = from; at < end; at += 48) {
    low = f32x4.pmin(low, lowOf(at));
    high = f32x4.pmax(high, highOf(at));
    lowMiddle = f32x4.pmin(lowMiddle, add(lowOf(at), highOf(at)));
    highMiddle = f32x4.pmax(highMiddle, add(lowOf(at), highOf(at)));
  }
  v128.store(middles + (lane << 5), lowMiddle);
  v128.store(middles + (lane << 5), highMiddle, 16);
  const margin = from < end ? scale(add(f32x4.abs(low), f32x4.abs(high)), 1e-6) : all(0);
  const own = node + (lane << 2);
  v128.store32_lane(own, sub(low, margin), 0);
  v128.store32_lane(own + 16, add(high, margin), 0);
  v128.store32_lane(own + 32, sub(low, margin), 1);
  v128.store32_lane(own + 48, add(high, margin), 1);
  v128.store32_lane(own + 64, sub(low, margin), 2);
  v128.store32_lane(own + 80, add(high, margin), 2);
  store<usize>(own, from, offsetof<Node>('children'));
  store<usize>(own, end, offsetof<Node>('ends'));
}

/** Splits the child with the most triangles until there are four, or all are leaves. */
function buildNode(from: usize, end: usize, depth: i32): usize {
  const node = hierarchy.nextNode;
  hierarchy.nextNode += offsetof<Node>();
  const starts = node + offsetof<Node>('children');
  const ends = node + offsetof<Node>('ends');
  for (let lane: usize = 0; lane < 4; lane++) setChild(node, lane, from, lane ? from : end);
  for (let added: usize = 1; added < 4; added++) {
    let largest: usize = 0;
    for (let at: usize = 4; at < 16; at += 4)
      if (
        load<usize>(ends + at) - load<usize>(starts + at) >
        load<usize>(ends + largest) - load<usize>(starts + largest)
      )
        largest = at;
    const start = load<usize>(starts + largest);
    const last = load<usize>(ends + largest);
    if (last - start <= LEAF_SIZE * 48) break;
    const lowMiddle = v128.load(middles + (largest << 3));
    const size = sub(v128.load(middles + (largest << 3), 16), lowMiddle);
    let middle = depth < DEEPEST_CHOICE ? partition(start, last, lowMiddle, size) : start;
    if (middle === start || middle === last) middle = start + ((last - start) / 96) * 48;
    setChild(node, largest >> 2, start, middle);
    setChild(node, added, middle, last);
  }
  for (let at: usize = 0; at < 16; at += 4) {
    const start = load<usize>(starts + at);
    const count = (load<usize>(ends + at) - start) / 48;
    store<usize>(starts + at, count > LEAF_SIZE ? buildNode(start, load<usize>(ends + at), depth + 1) : start + count);
  }
  return node;
}

export function buildHierarchy(triangleCount: i32): void {
  const triangles = allocate(f64(triangleCount + 3) * 48);
  let at = triangles;
  for (let index = 0; index < stage.instanceCount; index++) {
    const instance = instanceAt(index);
    if (instance.mesh.kind !== Primitive.Triangles) continue;
    const side = instance.material.isDoubleSided ? 0 : instance.isMirrored ? -1 : 1;
    for (let id = instance.firstId; id < instance.firstId + instance.mesh.primitiveCount; id++, at += 48) {
      const mesh = instance.mesh;
      const corner = (id - instance.firstId) * 3;
      const start = v128.load(mesh.positions + mesh.vertexAt(corner) * 12);
      const origin = instance.stageFromMesh.move(start);
      const edge1 = instance.stageFromMesh.turn(sub(v128.load(mesh.positions + mesh.vertexAt(corner + 1) * 12), start));
      const edge2 = instance.stageFromMesh.turn(sub(v128.load(mesh.positions + mesh.vertexAt(corner + 2) * 12), start));
      changetype<Triangle>(at).origin = i32x4.replace_lane(origin, 3, id);
      changetype<Triangle>(at).edge1 = f32x4.replace_lane(edge1, 3, f32(side));
      changetype<Triangle>(at).edge2 = edge2;
    }
  }
  // A leaf is always read as four triangles.
  memory.fill(at, 0, 3 * 48);
  hierarchy.nextNode = allocate((f64(triangleCount) / 3 + 1) * offsetof<Node>());
  hierarchy.root = at > triangles ? buildNode(triangles, at, 0) : 0;
}
