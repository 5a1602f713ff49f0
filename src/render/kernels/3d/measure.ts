// The extents of a mesh under a matrix. Vertices are boxed in clusters, and only those near an extreme are looked into.
import { add, all, allW, div, mul, scale, sub } from '../lanes';
import { allocate } from '../memory';
import type { Matrix } from './matrix';
import type { Mesh } from './records';

const CLUSTER_BYTES = 96 * 12;

// @inline
function endOfCluster(mesh: Mesh, start: usize): usize {
  return min(start + CLUSTER_BYTES, mesh.positions + mesh.vertexCount * 12);
}

/** Sets the mesh's box, and those of its clusters. */
export function boxVertices(address: usize): void {
  const mesh = changetype<Mesh>(address);
  const bytes = usize(mesh.vertexCount * 12);
  mesh.box = allocate(32 + (bytes / CLUSTER_BYTES + 1) * 32);
  let least = v128.load(mesh.positions);
  let greatest = least;
  for (
    let start = mesh.positions, box = mesh.box + 32;
    start < mesh.positions + bytes;
    start += CLUSTER_BYTES, box += 32
  ) {
    const last = endOfCluster(mesh, start) - 12;
    let low = v128.load(last);
    let high = low;
    for (let at = start; at < last; at += 24) {
      const a = v128.load(at);
      const b = v128.load(at, 12);
      low = f32x4.pmin(low, f32x4.pmin(a, b));
      high = f32x4.pmax(high, f32x4.pmax(a, b));
    }
    v128.store(box, low);
    v128.store(box, high, 12);
    least = f32x4.pmin(least, low);
    greatest = f32x4.pmax(greatest, high);
  }
  v128.store(mesh.box, least);
  v128.store(mesh.box, greatest, 12);
}

@unmanaged
class Measured {
  /** What was last measured: the least and the greatest x / w, y / w and z. */
  low: v128;
  high: v128;
}
const measured = changetype<Measured>(memory.data(offsetof<Measured>(), 16));

// @inline
function divided(point: v128, by: v128): v128 {
  return v128.shuffle<u64>(div(point, allW(by)), point, 0, 3);
}

// @inline
function measurePoints(m: Matrix, start: usize, end: usize): void {
  const x = m.x;
  const y = m.y;
  const z = m.z;
  const w = m.w;
  let least = measured.low;
  let greatest = measured.high;
  for (let at = start; at < end; at += 12) {
    const point = add(
      add(mul(x, v128.load32_splat(at)), mul(y, v128.load32_splat(at, 4))),
      add(mul(z, v128.load32_splat(at, 8)), w),
    );
    const projected = divided(point, point);
    least = f32x4.pmin(least, projected);
    greatest = f32x4.pmax(greatest, projected);
  }
  measured.low = least;
  measured.high = greatest;
}

/** Bounds a box by the intervals of its coordinates. One that reaches behind the eye has no bounds. */
// @inline
function measureBox(m: Matrix, box: usize, to: usize): void {
  const half = sub(scale(v128.load(box, 12), 0.5), scale(v128.load(box), 0.5));
  const middle = m.move(add(v128.load(box), half));
  const x = f32x4.abs(mul(m.x, v128.shuffle<f32>(half, half, 0, 0, 0, 0)));
  const y = f32x4.abs(mul(m.y, v128.shuffle<f32>(half, half, 1, 1, 1, 1)));
  const reach = add(add(x, y), f32x4.abs(mul(m.z, v128.shuffle<f32>(half, half, 2, 2, 2, 2))));
  const from = sub(middle, reach);
  const until = add(middle, reach);
  const isAhead = f32x4.gt(allW(from), all(0));
  v128.store(to, v128.bitselect(f32x4.pmin(divided(from, from), divided(from, until)), all(-Infinity), isAhead));
  v128.store(to, v128.bitselect(f32x4.pmax(divided(until, from), divided(until, until)), all(Infinity), isAhead), 16);
}

function measureClusters(m: Matrix, mesh: Mesh): void {
  const end = mesh.positions + mesh.vertexCount * 12;
  const bounds = allocate((f64(mesh.vertexCount * 12) / CLUSTER_BYTES + 1) * 32);
  // Some vertex is sure to lie at least this far out.
  let sureLow = all(Infinity);
  let sureHigh = all(-Infinity);
  for (let start = mesh.positions, at: usize = 0; start < end; start += CLUSTER_BYTES, at += 32) {
    measureBox(m, mesh.box + 32 + at, bounds + at);
    sureLow = f32x4.pmin(sureLow, v128.load(bounds + at, 16));
    sureHigh = f32x4.pmax(sureHigh, v128.load(bounds + at));
  }
  for (let start = mesh.positions, at = bounds; start < end; start += CLUSTER_BYTES, at += 32) {
    const isInner = v128.and(
      f32x4.gt(v128.load(at), f32x4.pmin(sureLow, measured.low)),
      f32x4.lt(v128.load(at, 16), f32x4.pmax(sureHigh, measured.high)),
    );
    if (~i32x4.bitmask(isInner) & 7) measurePoints(m, start, endOfCluster(mesh, start));
  }
}

// @inline
function nonZero(column: v128): i32 {
  return i32x4.bitmask(f32x4.ne(column, all(0)));
}

/** `block` holds a Matrix, and after it gets the least and then the greatest x / w, y / w and z of the vertices. */
export function measureMesh(address: usize, block: usize): void {
  const mesh = changetype<Mesh>(address);
  const m = changetype<Matrix>(block);
  const isAffine = ((nonZero(m.x) | nonZero(m.y) | nonZero(m.z)) & 8) === 0;
  // If no row mixes two axes, the mesh's box maps onto the answer.
  const keepsAxes = isAffine && !((nonZero(m.x) & nonZero(m.y)) | (nonZero(m.z) & (nonZero(m.x) | nonZero(m.y))));
  measured.low = all(Infinity);
  measured.high = all(-Infinity);
  if (keepsAxes) measurePoints(m, mesh.box, mesh.box + 24);
  else measureClusters(m, mesh);
  v128.store(block, measured.low, 64);
  v128.store(block, measured.high, 80);
}
