// Triangle set-up, four at a time: most triangles of a dense mesh face away, miss the tile or are hidden, and end here.
import { Sink } from '../constants';
import { mul } from '../lanes';
import { allocate, mark, release } from '../memory';
import { fillBoxes } from './boxes';
import { fillClipped, setCorner } from './clip';
import { fillTriangle } from './fill';
import { beginDeferring, deferQuartet, deferred, deferredAt, isHidden, measureCells } from './hidden';
import { firstPixel, gatherCorner, lastPixel, packet, projectQuartet } from './packet';
import { LONGEST_BOX_SIDE } from './planes';
import { aimAt, projection, projectVertices } from './project';
import { instanceAt, type Mesh } from './records';
import { tile } from './samples';

/** A mesh that shares no vertices is projected this many triangles at a time, which stay in the cache. */
const BATCH = 256;
/** Fewer triangles do not repay a look at the depths. */
const FEWEST_DEFERRED = 512;

@unmanaged
class DrawCall {
  mesh: Mesh;
  firstId: i32;
  /** The projected vertex 0, whether or not it is in the current batch. */
  projected: usize;
  /** Each is 15 or 0: a mask of lanes. */
  showsClockwise: i32;
  showsCounterclockwise: i32;
  defersClockwise: i32;
  defersCounterclockwise: i32;
}
const drawCall = changetype<DrawCall>(memory.data(offsetof<DrawCall>(), 16));

// @inline
function projectedAt(triangle: i32, corner: i32): usize {
  return drawCall.projected + (drawCall.mesh.vertexAt(triangle * 3 + corner) << 4);
}

// @inline
function gather(start: i32, last: i32, corner: i32): v128 {
  if (!drawCall.mesh.indices && start + 3 <= last) {
    const at = drawCall.projected + start * 48 + corner * 16;
    return gatherCorner(corner, at, at + 48, at + 96, at + 144);
  }
  return gatherCorner(
    corner,
    projectedAt(start, corner),
    projectedAt(min(start + 1, last), corner),
    projectedAt(min(start + 2, last), corner),
    projectedAt(min(start + 3, last), corner),
  );
}

// @inline
function product(a: v128, b: v128, c: v128, d: v128): v128 {
  return mul(f32x4.convert_i32x4_s(i32x4.sub(a, b)), f32x4.convert_i32x4_s(i32x4.sub(c, d)));
}

/** `second` and `third` are the offsets of those corners in the packet. */
function fillLanes(lanes: i32, start: i32, second: usize, third: usize): void {
  for (let left = lanes; left; left &= left - 1) {
    const a = changetype<usize>(packet) + (ctz(left) << 2);
    const b = a + second;
    const c = a + third;
    fillTriangle(
      drawCall.firstId + start + ctz(left),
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

function clipLanes(lanes: i32, start: i32): void {
  for (let left = lanes; left; left &= left - 1) {
    const triangle = start + ctz(left);
    for (let corner = 0; corner < 3; corner++) {
      setCorner(
        corner,
        drawCall.mesh.positions + drawCall.mesh.vertexAt(triangle * 3 + corner) * 12,
        projectedAt(triangle, corner),
      );
    }
    fillClipped(drawCall.firstId + triangle, drawCall.showsClockwise !== 0, drawCall.showsCounterclockwise !== 0);
  }
}

/** Gives the lanes that need no clipping, and draws the others. */
function gatherQuartet(start: i32, last: i32, present: i32): i32 {
  const whole = i32x4.bitmask(
    v128.and(v128.and(gather(start, last, 0), gather(start, last, 1)), gather(start, last, 2)),
  );
  if (whole !== 15) clipLanes(present & ~whole, start);
  return whole;
}

function setUp(from: i32, end: i32, isDirect: bool): void {
  for (let start = from; start < end; start += 4) {
    const present = (1 << min(4, end - start)) - 1;
    let whole = 15;
    if (isDirect) projectQuartet(drawCall.mesh.positions + start * 36);
    else whole = gatherQuartet(start, end - 1, present);
    const left = firstPixel(packet.x0, packet.x1, packet.x2);
    const right = lastPixel(packet.x0, packet.x1, packet.x2);
    const top = firstPixel(packet.y0, packet.y1, packet.y2);
    const bottom = lastPixel(packet.y0, packet.y1, packet.y2);
    packet.left = i32x4.max_s(left, i32x4.splat(0));
    packet.top = i32x4.max_s(top, i32x4.splat(0));
    packet.right = i32x4.min_s(right, i32x4.splat(tile.width - 1));
    packet.bottom = i32x4.min_s(bottom, i32x4.splat(tile.height - 1));
    const missed = i32x4.bitmask(v128.or(i32x4.gt_s(packet.left, packet.right), i32x4.gt_s(packet.top, packet.bottom)));
    const seen = present & whole & ~missed;
    // Rounding may make the two products equal, but never reverses them; the fill then decides exactly.
    const forward = product(packet.x1, packet.x0, packet.y2, packet.y0);
    const backward = product(packet.x2, packet.x0, packet.y1, packet.y0);
    const clockwise = seen & drawCall.showsClockwise & i32x4.bitmask(f32x4.ge(forward, backward));
    const counterclockwise = seen & drawCall.showsCounterclockwise & i32x4.bitmask(f32x4.le(forward, backward));
    if (!(clockwise | counterclockwise)) continue;
    if (((clockwise & drawCall.defersClockwise) | (counterclockwise & drawCall.defersCounterclockwise)) === 15) {
      deferQuartet(start);
      continue;
    }
    const side = i32x4.max_s(i32x4.sub(right, left), i32x4.sub(bottom, top));
    let small = i32x4.bitmask(i32x4.gt_s(i32x4.splat(LONGEST_BOX_SIDE), side));
    // Only `fillTriangle` knows an exact facing, and how to list a triangle.
    if (!(drawCall.showsClockwise & drawCall.showsCounterclockwise))
      small &= i32x4.bitmask(f32x4.ne(forward, backward));
    if (tile.sink === Sink.List) small = 0;
    if ((clockwise | counterclockwise) & small)
      fillBoxes((clockwise | counterclockwise) & small, drawCall.firstId + start);
    if (clockwise & ~small) fillLanes(clockwise & ~small, start, 48, 96);
    if (counterclockwise & ~small) fillLanes(counterclockwise & ~small, start, 96, 48);
  }
}

/** `scratch` holds all the projected vertices of an indexed mesh, and is room for a batch of any other. */
function drawRange(from: i32, end: i32, scratch: usize): void {
  drawCall.projected = drawCall.mesh.indices ? scratch : scratch - from * 48;
  const isDirect = !drawCall.mesh.indices && projection.needsNoClipping;
  if (!drawCall.mesh.indices && !isDirect)
    projectVertices(drawCall.mesh.positions + from * 36, (end - from) * 3, scratch);
  setUp(from, end, isDirect);
}

/** Sends an instance's triangles to the current sink. Shadows are cast by both sides. */
export function drawTriangles(index: i32, showsBothSides: bool): void {
  const instance = instanceAt(index);
  const before = mark();
  drawCall.mesh = instance.mesh;
  drawCall.firstId = instance.firstId;
  const count = drawCall.mesh.primitiveCount;
  const isDoubleSided = showsBothSides || instance.material.isDoubleSided !== 0;
  const defers = isDoubleSided && tile.sink === Sink.Depth && count >= FEWEST_DEFERRED;
  drawCall.showsClockwise = isDoubleSided || instance.isMirrored !== 0 ? 15 : 0;
  drawCall.showsCounterclockwise = isDoubleSided || !instance.isMirrored ? 15 : 0;
  drawCall.defersClockwise = defers && !instance.isMirrored ? 15 : 0;
  drawCall.defersCounterclockwise = defers && instance.isMirrored !== 0 ? 15 : 0;
  beginDeferring(defers ? count : 0);
  aimAt(instance);
  const scratch = allocate(f64(drawCall.mesh.indices ? drawCall.mesh.vertexCount : BATCH * 3) * 16);
  if (drawCall.mesh.indices) projectVertices(drawCall.mesh.positions, drawCall.mesh.vertexCount, scratch);
  for (let start = 0; start < count; start += BATCH) drawRange(start, min(start + BATCH, count), scratch);
  if (deferred.count) measureCells();
  drawCall.defersClockwise = 0;
  drawCall.defersCounterclockwise = 0;
  for (let i = 0; i < deferred.count; i++) {
    if (!isHidden(deferredAt(i))) drawRange(deferredAt(i).start, deferredAt(i).start + 4, scratch);
  }
  release(before);
}
