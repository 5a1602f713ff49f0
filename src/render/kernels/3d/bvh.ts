// A bounding-volume hierarchy over all the triangles in stage space, split by the surface-area heuristic in bins.
import { Primitive } from '../constants';
import {
  add,
  all,
  allX,
  allY,
  allZ,
  cross,
  div,
  dot,
  first,
  least,
  most,
  mul,
  scale,
  sub,
  truncate,
  withW,
} from '../lanes';
import { allocate } from '../memory';
import { instanceAt, instanceCount } from './records';

const BINS = 12;
const LEAF_SIZE = 4;
/** Below this depth nodes are halved whatever their shape, which bounds the stack. */
const DEEPEST_CHOICE = 60;
/** Neighbours overlap by this share, so that no ray slips between them. */
const OVERLAP: f32 = 2e-5;
const FLUSH: f32 = 1e-5;

/** The fourth lanes hold words: the id, and which side may be seen (1 the front, -1 the back, 0 both). */
@unmanaged
class Triangle {
  origin: v128;
  edge1: v128;
  edge2: v128;
}

/** The fourth lanes hold words: the first triangle and how many; or the first of two children, and 0. */
@unmanaged
class Node {
  low: v128;
  high: v128;
}

let root: usize = 0;
let nextNode: usize = 0;
let hasTriangles = false;
/** For each bin: its bounds, its count, and the cost of everything from it on. */
const bins = memory.data(BINS * 48, 16);
const stack = memory.data(128 * 8, 16);

export let hitId = 0;
export let hitDistance: f32 = 0;
/** The shares of the second and third corners. */
export let hitShare1: f32 = 0;
export let hitShare2: f32 = 0;
let isHitFromBehind = false;
/** Faces that are nearer to each other than this, along the ray, are flush. */
let flush: f32 = 0;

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

function buildNode(address: usize, from: usize, end: usize, depth: i32): void {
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
  const count = i32((end - from) / 48);
  const margin = scale(add(f32x4.abs(low), f32x4.abs(high)), 1e-6);
  const children = nextNode;
  const node = changetype<Node>(address);
  node.low = i32x4.replace_lane(sub(low, margin), 3, count > LEAF_SIZE ? i32(children) : i32(from));
  node.high = i32x4.replace_lane(add(high, margin), 3, count > LEAF_SIZE ? 0 : count);
  if (count <= LEAF_SIZE) return;
  nextNode += 64;
  let middle = depth < DEEPEST_CHOICE ? partition(from, end, lowMiddle, sub(highMiddle, lowMiddle)) : from;
  if (middle === from || middle === end) middle = from + (count >> 1) * 48;
  buildNode(children, from, middle, depth + 1);
  buildNode(children + 32, middle, end, depth + 1);
}

export function buildHierarchy(triangleCount: i32): void {
  const triangles = allocate(f64(triangleCount) * 48);
  let at = triangles;
  for (let index = 0; index < instanceCount; index++) {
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
  root = allocate(f64(triangleCount) * 64);
  nextNode = root + 32;
  hasTriangles = at > triangles;
  if (hasTriangles) buildNode(root, triangles, at, 0);
}

/** Where the ray enters the node, or infinity. */
// @inline
function entryInto(node: usize, from: v128, inverse: v128): f32 {
  const a = mul(sub(withW(v128.load(node), from), from), inverse);
  const b = mul(sub(withW(v128.load(node, 16), from), from), inverse);
  const near = f32x4.pmin(a, b);
  const far = f32x4.pmax(a, b);
  const enter = first(f32x4.pmax(f32x4.pmax(near, allY(near)), f32x4.pmax(allZ(near), all(0))));
  const leave = first(f32x4.pmin(f32x4.pmin(far, allY(far)), f32x4.pmin(allZ(far), all(hitDistance + flush))));
  return enter <= leave * 1.000001 ? enter : Infinity;
}

/** Möller and Trumbore's test. */
// @inline
function meetTriangle(triangle: Triangle, from: v128, direction: v128, skipsBacks: bool): void {
  const p = cross(direction, triangle.edge2);
  const determinant = first(dot(triangle.edge1, p));
  const offset = sub(from, withW(triangle.origin, from));
  const u = first(dot(offset, p)) / determinant;
  if (!(u >= -OVERLAP && u <= OVERLAP + 1) || (skipsBacks && determinant * f32x4.extract_lane(triangle.edge1, 3) < 0))
    return;
  const q = cross(offset, triangle.edge1);
  const v = first(dot(direction, q)) / determinant;
  const t = first(dot(triangle.edge2, q)) / determinant;
  if (!(v >= -OVERLAP && u + v <= OVERLAP + 1 && t > 0 && t < hitDistance + flush)) return;
  const id = i32x4.extract_lane(triangle.origin, 3);
  const isBehind = determinant * f32x4.extract_lane(triangle.edge1, 3) < 0;
  // Of flush faces the z-buffer shows the first that it draws, and it culls backs.
  if (t > hitDistance - flush && (!hitId || (isBehind === isHitFromBehind ? id > hitId : isBehind))) return;
  hitDistance = t;
  hitId = id;
  hitShare1 = u;
  hitShare2 = v;
  isHitFromBehind = isBehind;
}

/** Sets `hitId` and `hitDistance` to the nearest triangle within `limit`; the id is 0 if there is none. */
export function intersect(from: v128, direction: v128, limit: f32, skipsBacks: bool): void {
  hitId = 0;
  hitDistance = limit;
  flush = (first(dot(f32x4.abs(from), all(FLUSH))) + FLUSH) / Mathf.sqrt(first(dot(direction, direction)));
  if (!hasTriangles) return;
  const inverse = div(all(1), v128.bitselect(all(1e-20), direction, f32x4.lt(f32x4.abs(direction), all(1e-20))));
  let top = stack;
  for (let node = root; ; ) {
    const start = load<usize>(node, 12);
    const count = load<i32>(node, 28);
    if (count)
      for (let i = 0; i < count; i++) meetTriangle(changetype<Triangle>(start + i * 48), from, direction, skipsBacks);
    else {
      // The nearer child is entered at once, and the farther waits only if the ray meets it too.
      const entryA = entryInto(start, from, inverse);
      const entryB = entryInto(start + 32, from, inverse);
      const isBNearer = usize(entryB < entryA);
      const farther = most(entryA, entryB);
      store<usize>(top, start + 32 - (isBNearer << 5));
      store<f32>(top, farther, 4);
      top += usize(farther < Infinity) << 3;
      node = start + (isBNearer << 5);
      if (least(entryA, entryB) < Infinity) continue;
    }
    do {
      if (top === stack) return;
      top -= 8;
    } while (!(load<f32>(top, 4) <= hitDistance + flush));
    node = load<usize>(top);
  }
}
