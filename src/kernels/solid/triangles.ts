// Triangle set-up, four at a time: most triangles of a dense mesh face away or miss the tile, and end here.
import { SUBPIXELS } from '../constants';
import { all, mul, roundToInt, scale } from '../lanes';
import { allocate, mark, release } from '../memory';
import { fillClipped, setCorner } from './clip';
import { fillTriangle } from './fill';
import { aimAt, GUARD_BAND, projectVertices } from './project';
import { instanceAt, type Mesh } from './records';
import { tileHeight, tileWidth } from './samples';

/** A mesh that shares no vertices is projected this many triangles at a time, which stay in the cache. */
const BATCH = 256;

/** For each of three corners, the x, y and depth of four triangles. */
const corners = memory.data(3 * 48, 16);
let mesh = changetype<Mesh>(0);
/** The projected vertex 0, whether or not it is in the current batch. */
let projected: usize = 0;
let showsClockwise = false;
let showsCounterclockwise = false;
/** The lanes whose triangles have a corner beyond the near or far plane or the guard band. */
let needsClipping = all(0);

// @inline
function projectedAt(triangle: i32, corner: i32): usize {
  return projected + (mesh.vertexAt(triangle * 3 + corner) << 4);
}

// @inline
function gather(start: i32, last: i32, corner: i32): void {
  const a = v128.load(projectedAt(start, corner));
  const b = v128.load(projectedAt(min(start + 1, last), corner));
  const c = v128.load(projectedAt(min(start + 2, last), corner));
  const d = v128.load(projectedAt(min(start + 3, last), corner));
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const x = v128.shuffle<f32>(abLow, cdLow, 0, 1, 4, 5);
  const y = v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7);
  const z = v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5);
  const w = v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7);
  const isInBand = v128.and(f32x4.le(f32x4.abs(x), all(GUARD_BAND)), f32x4.le(f32x4.abs(y), all(GUARD_BAND)));
  const isInDepth = v128.and(v128.and(f32x4.ge(z, all(0)), f32x4.le(z, all(1))), f32x4.gt(w, all(0)));
  needsClipping = v128.or(needsClipping, v128.not(v128.and(isInBand, isInDepth)));
  v128.store(corners + corner * 48, roundToInt(scale(x, f32(SUBPIXELS))));
  v128.store(corners + corner * 48, roundToInt(scale(y, f32(SUBPIXELS))), 16);
  v128.store(corners + corner * 48, z, 32);
}

// @inline
function overlaps(a: v128, b: v128, c: v128, pixels: i32): v128 {
  const reachesStart = i32x4.gt_s(i32x4.max_s(i32x4.max_s(a, b), c), i32x4.splat(0));
  return v128.and(reachesStart, i32x4.lt_s(i32x4.min_s(i32x4.min_s(a, b), c), i32x4.splat(pixels * SUBPIXELS)));
}

// @inline
function product(a: v128, b: v128, c: v128, d: v128): v128 {
  return mul(f32x4.convert_i32x4_s(i32x4.sub(a, b)), f32x4.convert_i32x4_s(i32x4.sub(c, d)));
}

function fillLanes(lanes: i32, firstId: i32, second: usize, third: usize): void {
  for (let left = lanes; left; left &= left - 1) {
    const a = corners + (ctz(left) << 2);
    const b = a + second;
    const c = a + third;
    fillTriangle(
      firstId + ctz(left),
      load<i32>(a),
      load<i32>(a, 16),
      load<f32>(a, 32),
      load<i32>(b),
      load<i32>(b, 16),
      load<f32>(b, 32),
      load<i32>(c),
      load<i32>(c, 16),
      load<f32>(c, 32),
    );
  }
}

function setUp(from: i32, end: i32, firstId: i32): void {
  for (let start = from; start < end; start += 4) {
    needsClipping = all(0);
    gather(start, end - 1, 0);
    gather(start, end - 1, 1);
    gather(start, end - 1, 2);
    const x0 = v128.load(corners);
    const y0 = v128.load(corners, 16);
    const x1 = v128.load(corners, 48);
    const y1 = v128.load(corners, 64);
    const x2 = v128.load(corners, 96);
    const y2 = v128.load(corners, 112);
    const present = (1 << min(4, end - start)) - 1;
    const clipped = i32x4.bitmask(needsClipping) & present;
    const direct =
      i32x4.bitmask(v128.and(overlaps(x0, x1, x2, tileWidth), overlaps(y0, y1, y2, tileHeight))) & present & ~clipped;
    // Rounding may make the two products equal, but never reverses them; the fill then decides exactly.
    const forward = product(x1, x0, y2, y0);
    const backward = product(x2, x0, y1, y0);
    if (showsClockwise) fillLanes(direct & i32x4.bitmask(f32x4.ge(forward, backward)), firstId + start, 48, 96);
    if (showsCounterclockwise) fillLanes(direct & i32x4.bitmask(f32x4.le(forward, backward)), firstId + start, 96, 48);
    for (let left = clipped; left; left &= left - 1) {
      const triangle = start + ctz(left);
      for (let corner = 0; corner < 3; corner++) {
        setCorner(corner, mesh.positions + mesh.vertexAt(triangle * 3 + corner) * 12, projectedAt(triangle, corner));
      }
      fillClipped(firstId + triangle, showsClockwise, showsCounterclockwise);
    }
  }
}

/** Sends an instance's triangles to the current sink. Shadows are cast by both sides. */
export function drawTriangles(index: i32, showsBothSides: bool): void {
  const instance = instanceAt(index);
  const before = mark();
  mesh = instance.mesh;
  const isDoubleSided = showsBothSides || instance.material.isDoubleSided !== 0;
  showsClockwise = isDoubleSided || instance.isMirrored !== 0;
  showsCounterclockwise = isDoubleSided || !instance.isMirrored;
  aimAt(instance);
  const count = mesh.primitiveCount;
  const scratch = allocate(f64(mesh.indices ? mesh.vertexCount : BATCH * 3) * 16);
  if (mesh.indices) {
    projected = scratch;
    projectVertices(mesh.positions, mesh.vertexCount, scratch);
    setUp(0, count, instance.firstId);
  } else {
    for (let start = 0; start < count; start += BATCH) {
      projected = scratch - start * 48;
      projectVertices(mesh.positions + start * 36, min(BATCH, count - start) * 3, scratch);
      setUp(start, min(start + BATCH, count), instance.firstId);
    }
  }
  release(before);
}
