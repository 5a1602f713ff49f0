// Ambient occlusion is the shadow of the whole sky. The world is turned into evenly spaced points once, and those are
// dropped into a small depth map for each of many directions: Ritschel's imperfect shadow maps.
import { Primitive } from '../../constants';
import { add, all, allX, allY, allZ, div, dot, first, mix, most, mul, roundToInt, scale, sub } from '../../lanes';
import { allocate, allocateZeroed } from '../../memory';
import { instanceAt } from '../records';
import type { Vectors } from '../shading/vectors';

/** The points lie in a cube of this many cells each way, one to a cell. */
const CELLS = 128;
const MOST_POINTS = 300_000;
/** In cells. A texel is wide enough that points leave no holes between them. */
const TEXEL: f32 = 1.45;
/** A map spans the ball around the cube, and a margin. */
const SIDE = 160;
/** A height is a byte, so that all the maps stay in the cache. */
const MAP_BYTES = SIDE * SIDE;
const LEVELS_A_TEXEL: f32 = 255.0 / 160;
/** In texels: how far a point is lifted off its own surface. */
const LIFT: f32 = 1.7;

@unmanaged
class Occluders {
  /** From stage space to cells, about the middle of the cube. */
  middle: v128;
  cellsPerUnit: f32;
  taken: usize;
  /** In fours: the x, y and z of each, in texels. */
  points: usize;
  pointCount: i32;
  /** For each map: three unit vectors, across, down and towards its sky. */
  frames: usize;
  maps: usize;
  mapCount: i32;
}
export const occluders = changetype<Occluders>(memory.data(offsetof<Occluders>(), 16));

const lookedFrom = changetype<Vectors>(memory.data(64, 16));

export function forgetOcclusion(): void {
  occluders.mapCount = 0;
}

export function beginOccluders(x: f32, y: f32, z: f32, side: f32): void {
  occluders.middle = f32x4(x, y, z, 0);
  occluders.cellsPerUnit = f32(CELLS - 1) / side;
  occluders.points = allocate(MOST_POINTS * 12 + 48);
  occluders.taken = allocateZeroed((CELLS * CELLS * CELLS) >> 3);
  occluders.pointCount = 0;
}

// @inline
function putPoint(index: i32, point: v128): void {
  const at = occluders.points + (index >> 2) * 48 + ((index & 3) << 2);
  v128.store32_lane(at, point, 0);
  v128.store32_lane(at + 16, point, 1);
  v128.store32_lane(at + 32, point, 2);
}

// @inline
function addPoint(point: v128): void {
  const cell = roundToInt(f32x4.floor(add(point, all(f32(CELLS / 2)))));
  if (i32x4.bitmask(i32x4.ge_u(cell, i32x4.splat(CELLS))) & 7) return;
  const bit = (i32x4.extract_lane(cell, 2) * CELLS + i32x4.extract_lane(cell, 1)) * CELLS + i32x4.extract_lane(cell, 0);
  const byte = i32(load<u8>(occluders.taken + (bit >> 3)));
  store<u8>(occluders.taken + (bit >> 3), byte | (1 << (bit & 7)));
  // It is written even if its cell is taken, since a branch on that could not be foreseen.
  putPoint(occluders.pointCount, scale(point, 1 / TEXEL));
  occluders.pointCount = min(MOST_POINTS, occluders.pointCount + (~(byte >> (bit & 7)) & 1));
}

// @inline
function squaredLength(from: v128, to: v128): f32 {
  return first(dot(sub(to, from), sub(to, from)));
}

/** In cells. A triangle that reaches far beyond the cube, as a floor does, is halved until its parts can be left out. */
function addTriangle(a: v128, b: v128, c: v128, depth: i32): void {
  const ab = squaredLength(a, b);
  const bc = squaredLength(b, c);
  const ca = squaredLength(c, a);
  const longest = most(ab, most(bc, ca));
  if (longest < 4) {
    const half = scale(add(add(a, b), c), 1.0 / 6);
    if (longest < 1) addPoint(add(half, half));
    else {
      addPoint(add(half, scale(a, 0.5)));
      addPoint(add(half, scale(b, 0.5)));
      addPoint(add(half, scale(c, 0.5)));
    }
    return;
  }
  const isOutside = v128.or(
    f32x4.gt(f32x4.pmin(a, f32x4.pmin(b, c)), all(f32(CELLS / 2))),
    f32x4.lt(f32x4.pmax(a, f32x4.pmax(b, c)), all(f32(-CELLS / 2))),
  );
  if (i32x4.bitmask(isOutside) & 7 || depth > 80) return;
  // The corner opposite the longest edge comes first.
  if (ab > bc || ca > bc) addTriangle(b, c, a, depth + 1);
  else if (!(bc < f32(CELLS * CELLS * 4))) {
    const half = scale(add(b, c), 0.5);
    addTriangle(a, b, half, depth + 1);
    addTriangle(a, half, c, depth + 1);
  } else {
    const rows = Mathf.ceil(Mathf.sqrt(ab) * 1.3 + 0.01);
    const columns = Mathf.ceil(Mathf.sqrt(ca) * 1.3 + 0.01);
    const down = scale(sub(b, a), 1 / rows);
    const across = scale(sub(c, a), 1 / columns);
    for (let row: f32 = 0.33; row < rows; row++)
      for (let column: f32 = 0.33, end = columns * (1 - row / rows); column < end; column++)
        addPoint(add(add(a, scale(down, row)), scale(across, column)));
  }
}

export function addOccluder(index: i32): void {
  const instance = instanceAt(index);
  const mesh = instance.mesh;
  const matrix = instance.stageFromMesh;
  for (let corner = 0; mesh.kind === Primitive.Triangles && corner < mesh.primitiveCount * 3; corner += 3) {
    const a = scale(
      sub(matrix.move(v128.load(mesh.positions + mesh.vertexAt(corner) * 12)), occluders.middle),
      occluders.cellsPerUnit,
    );
    const b = scale(
      sub(matrix.move(v128.load(mesh.positions + mesh.vertexAt(corner + 1) * 12)), occluders.middle),
      occluders.cellsPerUnit,
    );
    addTriangle(
      a,
      b,
      scale(
        sub(matrix.move(v128.load(mesh.positions + mesh.vertexAt(corner + 2) * 12)), occluders.middle),
        occluders.cellsPerUnit,
      ),
      0,
    );
  }
}

// @inline
function heightOf(place: Vectors, frame: usize): v128 {
  return roundToInt(
    f32x4.pmin(all(255), f32x4.pmax(all(0), add(scale(place.dotOne(frame + 32, 4), LEVELS_A_TEXEL), all(128)))),
  );
}

/** `directions` holds a frame for each map. */
export function drawSkyMaps(directions: usize, count: i32): void {
  occluders.frames = directions;
  occluders.maps = allocateZeroed(count * MAP_BYTES);
  occluders.mapCount = occluders.pointCount ? count : 0;
  for (let index = occluders.pointCount; index & 3; index++)
    putPoint(index, changetype<Vectors>(occluders.points).lane(0));
  for (let map = 0; map < occluders.mapCount; map++) {
    const frame = occluders.frames + map * 48;
    const centre = i32x4.splat(i32(occluders.maps) + map * MAP_BYTES + (SIDE / 2) * (SIDE + 1));
    for (
      let at = occluders.points, end = occluders.points + ((occluders.pointCount + 3) >> 2) * 48;
      at < end;
      at += 48
    ) {
      const four = changetype<Vectors>(at);
      const rows = scale(f32x4.nearest(four.dotOne(frame + 16, 4)), f32(SIDE));
      const texels = i32x4.add(centre, roundToInt(add(rows, f32x4.nearest(four.dotOne(frame, 4)))));
      const heights = heightOf(four, frame);
      raise(i32x4.extract_lane(texels, 0), i32x4.extract_lane(heights, 0));
      raise(i32x4.extract_lane(texels, 1), i32x4.extract_lane(heights, 1));
      raise(i32x4.extract_lane(texels, 2), i32x4.extract_lane(heights, 2));
      raise(i32x4.extract_lane(texels, 3), i32x4.extract_lane(heights, 3));
    }
  }
}

// @inline
function raise(texel: usize, height: i32): void {
  store<u8>(texel, max(i32(load<u8>(texel)), height));
}

/** For each lane, the two by two texels from its address, as four bytes. */
// @inline
function quadsAt(texels: v128): v128 {
  const a = i32x4.extract_lane(texels, 0);
  const b = i32x4.extract_lane(texels, 1);
  const c = i32x4.extract_lane(texels, 2);
  const d = i32x4.extract_lane(texels, 3);
  const upper = v128.load32_lane(d, v128.load32_lane(c, v128.load32_lane(b, v128.load32_zero(a), 1), 2), 3);
  const lower = v128.load32_lane(
    d + SIDE,
    v128.load32_lane(c + SIDE, v128.load32_lane(b + SIDE, v128.load32_zero(a + SIDE), 1), 2),
    3,
  );
  return v128.or(v128.and(upper, i32x4.splat(0xffff)), i32x4.shl(lower, 16));
}

/** The share of two texels side by side whose bytes, the first of which ends `shift` bits from the top, are set. */
// @inline
function openAlongRow(flags: v128, shift: i32, share: v128): v128 {
  const left = v128.and(sub(all(1), share), i32x4.shr_s(i32x4.shl(flags, shift), 31));
  return add(left, v128.and(share, i32x4.shr_s(i32x4.shl(flags, shift - 8), 31)));
}

// @inline
function onMap(coordinate: v128): v128 {
  return f32x4.pmin(all(f32(SIDE / 2 - 2)), f32x4.pmax(all(f32(-SIDE / 2)), coordinate));
}

/** The share of the sky that each of four surfaces sees, weighted by the cosine. */
export function openness(position: Vectors, normal: Vectors): v128 {
  lookedFrom.set(
    sub(position.x, allX(occluders.middle)),
    sub(position.y, allY(occluders.middle)),
    sub(position.z, allZ(occluders.middle)),
  );
  lookedFrom.setScaled(lookedFrom, all(occluders.cellsPerUnit / TEXEL));
  lookedFrom.addScaled(normal, all(LIFT));
  let open = all(1e-9);
  let total = all(1e-9);
  for (let map = 0; map < occluders.mapCount; map++) {
    const frame = occluders.frames + map * 48;
    const weight = f32x4.pmax(all(0), normal.dotOne(frame + 32, 4));
    if (!v128.any_true(weight)) continue;
    const x = onMap(lookedFrom.dotOne(frame, 4));
    const y = onMap(lookedFrom.dotOne(frame + 16, 4));
    const corner = roundToInt(add(scale(f32x4.floor(y), f32(SIDE)), f32x4.floor(x)));
    const texels = i32x4.add(i32x4.splat(i32(occluders.maps) + map * MAP_BYTES + (SIDE / 2) * (SIDE + 1)), corner);
    const heights = i8x16.swizzle(
      heightOf(lookedFrom, frame),
      i8x16(0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12),
    );
    const flags = i8x16.ge_u(heights, quadsAt(texels));
    const across = sub(x, f32x4.floor(x));
    open = add(
      open,
      mul(weight, mix(openAlongRow(flags, 24, across), openAlongRow(flags, 8, across), sub(y, f32x4.floor(y)))),
    );
    total = add(total, weight);
  }
  return div(open, total);
}
