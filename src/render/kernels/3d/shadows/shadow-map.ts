// Depth as a light sees it. A map is a tile whose four samples a pixel are used as two by two texels.
import { add, all, allX, allY, allZ, div, first, mix, mul, roundToInt, scale, sub } from '../../lanes';
import { allocate, create } from '../../memory';
import type { Matrix } from '../matrix';
import { pixelAt, tile } from '../samples';
import type { Vectors } from '../shading/vectors';

@unmanaged
export class ShadowMap {
  /** To x and y in texels, depth and w. */
  mapFromStage: Matrix;
  /** Rows of `side` floats. It is a multiple of four. */
  depths: usize;
  side: i32;
  /** The size of a texel in stage space, where w is 1. */
  texelSize: f32;
  /** The radius of a penumbra, in texels, for each unit of depth behind what casts it. With 0 the rest is not set. */
  spread: f32;
  planesFromStage: Matrix;
  /** The addresses of ever coarser grids of the depth nearest to the light. The last has one cell. */
  pyramid: usize;
  levelCount: i32;
}

/** In texels. A point is lifted off its own surface by more than the filter reaches. */
export const LIFT: f32 = 2.5;
const LONGEST_SEARCH: f32 = 96;

export function newShadowMap(side: i32, matrix: usize, texelSize: f32): usize {
  const map = create<ShadowMap>();
  map.mapFromStage = changetype<Matrix>(matrix);
  map.depths = allocate(f64(side * side) * 4);
  map.side = side;
  map.texelSize = texelSize;
  return changetype<usize>(map);
}

/** Copies the current tile's depths into the map, and returns where they are. */
export function captureDepths(address: usize): usize {
  const map = changetype<ShadowMap>(address);
  for (let y = 0; y < tile.height; y++) {
    const row = map.depths + ((y * map.side) << 3);
    for (
      let at = pixelAt(0, y), end = pixelAt(tile.width, y), to = row, below = map.side << 2;
      at < end;
      at += 64, to += 16
    ) {
      const left = v128.load(at);
      const right = v128.load(at, 32);
      v128.store(to, v128.shuffle<u64>(left, right, 0, 2));
      v128.store(to + below, v128.shuffle<u64>(left, right, 1, 3));
    }
  }
  return map.depths;
}

const lifted = changetype<Vectors>(memory.data(64, 16));
/** For four points: the address of the first texel, how far below it each is, and its depth. */
const taps = memory.data(48, 16);

// @inline
function rowOf(matrix: Matrix, row: usize, point: Vectors): v128 {
  const at = changetype<usize>(matrix) + row * 4;
  return add(point.dotOne(at, 16), v128.load32_splat(at + 48));
}

/** For each of the four columns, how much of it is no nearer to the light than one of the points is. */
// @inline
function openColumns(lane: usize, rowBytes: usize): v128 {
  const at = load<usize>(taps + (lane << 2));
  const depth = v128.load32_splat(taps + (lane << 2) + 32);
  const past = v128.load32_splat(taps + (lane << 2) + 16);
  const one = all(1);
  const ends = add(
    v128.and(sub(one, past), f32x4.ge(depth, v128.load(at))),
    v128.and(past, f32x4.ge(depth, v128.load(at + rowBytes * 3))),
  );
  const second = v128.and(one, f32x4.ge(depth, v128.load(at + rowBytes)));
  return add(ends, add(second, v128.and(one, f32x4.ge(depth, v128.load(at + rowBytes * 2)))));
}

/** The share of the light that reaches each of four points, over four by four texels. */
export function unshadowed(map: ShadowMap, position: Vectors, normal: Vectors): v128 {
  const matrix = map.mapFromStage;
  const lift = scale(rowOf(matrix, 3, position), map.texelSize * LIFT);
  lifted.copy(position);
  lifted.addScaled(normal, lift);
  const w = rowOf(matrix, 3, lifted);
  const x = sub(div(rowOf(matrix, 0, lifted), w), all(1.5));
  const y = sub(div(rowOf(matrix, 1, lifted), w), all(1.5));
  const isPastStart = v128.and(f32x4.gt(w, all(0)), v128.and(f32x4.ge(x, all(0)), f32x4.ge(y, all(0))));
  const isOnMap = v128.and(isPastStart, f32x4.lt(f32x4.pmax(x, y), all(f32(map.side - 3))));
  const texels = i32x4.add(i32x4.mul(roundToInt(f32x4.floor(y)), i32x4.splat(map.side)), roundToInt(f32x4.floor(x)));
  v128.store(taps, i32x4.add(i32x4.splat(i32(map.depths)), v128.and(i32x4.shl(texels, 2), isOnMap)));
  v128.store(taps, sub(y, f32x4.floor(y)), 16);
  v128.store(taps, f32x4.pmax(all(0), div(rowOf(matrix, 2, lifted), w)), 32);
  const rowBytes = usize(map.side << 2);
  lifted.set(openColumns(0, rowBytes), openColumns(1, rowBytes), openColumns(2, rowBytes));
  lifted.w = openColumns(3, rowBytes);
  lifted.scatter(changetype<usize>(lifted));
  const sum = add(add(lifted.y, lifted.z), mix(lifted.x, lifted.w, sub(x, f32x4.floor(x))));
  return v128.bitselect(div(sum, all(9)), all(1), isOnMap);
}

/** Whether no shadow's edge crosses a small triangle. The map is of a parallel light, and `normal` is on the side that is seen. */
export function isEvenlyShadowed(map: ShadowMap, a: v128, b: v128, c: v128, normal: v128): bool {
  const matrix = map.mapFromStage;
  const facing = matrix.turn(normal);
  if (first(allZ(facing)) <= 0) return true;
  const lift = scale(facing, map.texelSize * LIFT);
  const start = add(matrix.move(a), lift);
  const second = add(matrix.move(b), lift);
  const third = add(matrix.move(c), lift);
  const low = f32x4.floor(sub(f32x4.pmin(start, f32x4.pmin(second, third)), all(1.5)));
  const high = f32x4.floor(add(f32x4.pmax(start, f32x4.pmax(second, third)), all(1.5)));
  const isOnMap = v128.and(
    v128.and(f32x4.ge(low, all(0)), f32x4.lt(high, all(f32(map.side)))),
    f32x4.lt(sub(high, low), all(LONGEST_SEARCH)),
  );
  if (~i32x4.bitmask(isOnMap) & 3)
    return (i32x4.bitmask(v128.or(f32x4.lt(high, all(0)), f32x4.ge(low, all(f32(map.side))))) & 3) !== 0;
  // The texels are held against the triangle's plane, whose depth changes by this with x and with y.
  const depthAxis = add(add(mul(matrix.x, matrix.x), mul(matrix.y, matrix.y)), mul(matrix.z, matrix.z));
  const slopes = mul(facing, scale(allZ(div(depthAxis, facing)), -map.texelSize * map.texelSize));
  const toCorner = mul(sub(add(low, all(0.5)), start), slopes);
  let rowDepth = add(add(allZ(start), add(allX(toCorner), allY(toCorner))), mul(allX(slopes), f32x4(0, 1, 2, 3)));
  const step = scale(allX(slopes), 4);
  const from = roundToInt(low);
  const size = roundToInt(sub(high, low));
  const rowBytes = map.side << 2;
  let row = map.depths + i32x4.extract_lane(from, 1) * rowBytes + (i32x4.extract_lane(from, 0) << 2);
  let least = all(Infinity);
  let greatest = all(-Infinity);
  for (
    let rows = i32x4.extract_lane(size, 1);
    rows >= 0;
    rows--, row += rowBytes, rowDepth = add(rowDepth, allY(slopes))
  ) {
    for (
      let at = row, end = row + (i32x4.extract_lane(size, 0) << 2), depth = rowDepth;
      at <= end;
      at += 16, depth = add(depth, step)
    ) {
      const lead = sub(v128.load(at), f32x4.pmax(all(0), depth));
      least = f32x4.pmin(least, lead);
      greatest = f32x4.pmax(greatest, lead);
    }
  }
  return i32x4.all_true(f32x4.le(greatest, all(0))) || i32x4.all_true(f32x4.gt(least, all(0)));
}
