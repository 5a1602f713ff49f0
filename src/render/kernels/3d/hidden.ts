// Puts off quartets that face away until the front of their mesh is drawn, which then hides most of them whole.
// Culling would be quicker still, but many files do not keep their winding, and open meshes show their backs.
import { all, allY, first } from '../lanes';
import { allocate } from '../memory';
import { packet } from './packet';
import { pixelAt, tile } from './samples';

@unmanaged
class Deferred {
  /** The number of its first triangle. */
  start: i32;
  nearest: f32;
  /** In cells of 4 by 4 pixels. */
  left: u16;
  top: u16;
  right: u16;
  bottom: u16;
}

@unmanaged
class DeferredList {
  address: usize;
  count: i32;
  /** The least left and top of them all, and the least of minus their right and bottom. */
  reach: v128;
  /** For each cell, the farthest depth among its samples. */
  cells: usize;
  cellsPerRow: i32;
}
export const deferred = changetype<DeferredList>(memory.data(offsetof<DeferredList>(), 16));

export function beginDeferring(triangles: i32): void {
  deferred.address = allocate(f64((triangles + 3) >> 2) * offsetof<Deferred>());
  deferred.count = 0;
  deferred.reach = i32x4.splat(i32.MAX_VALUE);
}

// @inline
export function deferredAt(index: i32): Deferred {
  return changetype<Deferred>(deferred.address + index * offsetof<Deferred>());
}

/** Halves two vectors by taking minima: a, b, a, b. */
// @inline
function pairwiseLeast(a: v128, b: v128): v128 {
  return i32x4.min_s(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
}

/** All four triangles must be on the tile. */
// @inline
export function deferQuartet(start: i32): void {
  const low = pairwiseLeast(packet.left, packet.top);
  const high = pairwiseLeast(i32x4.neg(packet.right), i32x4.neg(packet.bottom));
  const box = i32x4.min_s(v128.shuffle<u64>(low, high, 0, 2), v128.shuffle<u64>(low, high, 1, 3));
  deferred.reach = i32x4.min_s(deferred.reach, box);
  let nearest = f32x4.pmax(f32x4.pmax(packet.z0, packet.z1), packet.z2);
  nearest = f32x4.pmax(nearest, v128.shuffle<f32>(nearest, nearest, 2, 3, 0, 1));
  const entry = deferredAt(deferred.count++);
  entry.start = start;
  entry.nearest = first(f32x4.pmax(nearest, allY(nearest)));
  const inCells = i32x4.shr_s(i32x4.abs(box), 2);
  v128.store64_lane(changetype<usize>(entry), i16x8.narrow_i32x4_u(inCells, inCells), 0, 8);
}

// @inline
function farthestInRow(pixel: usize): v128 {
  return f32x4.pmin(
    f32x4.pmin(v128.load(pixel), v128.load(pixel, 32)),
    f32x4.pmin(v128.load(pixel, 64), v128.load(pixel, 96)),
  );
}

/** Call it once the front is drawn. */
export function measureCells(): void {
  deferred.cellsPerRow = (tile.width + 3) >> 2;
  deferred.cells = allocate(f64(deferred.cellsPerRow * ((tile.height + 3) >> 2)) * 4);
  const rowBytes = tile.width << 5;
  for (let y = i32x4.extract_lane(deferred.reach, 1) >> 2; y <= -i32x4.extract_lane(deferred.reach, 3) >> 2; y++) {
    for (let x = i32x4.extract_lane(deferred.reach, 0) >> 2; x <= -i32x4.extract_lane(deferred.reach, 2) >> 2; x++) {
      let farthest = all(0);
      // A cell that the tile's edge cuts hides nothing.
      if (x * 4 + 4 <= tile.width && y * 4 + 4 <= tile.height) {
        const corner = pixelAt(x * 4, y * 4);
        farthest = f32x4.pmin(
          f32x4.pmin(farthestInRow(corner), farthestInRow(corner + rowBytes)),
          f32x4.pmin(farthestInRow(corner + rowBytes * 2), farthestInRow(corner + rowBytes * 3)),
        );
        farthest = f32x4.pmin(farthest, v128.shuffle<f32>(farthest, farthest, 2, 3, 0, 1));
      }
      store<f32>(deferred.cells + ((y * deferred.cellsPerRow + x) << 2), first(f32x4.pmin(farthest, allY(farthest))));
    }
  }
}

// @inline
export function isHidden(entry: Deferred): bool {
  const nearest = all(entry.nearest);
  let shows = 0;
  for (let y = i32(entry.top); y <= i32(entry.bottom); y++) {
    for (let x = i32(entry.left); x <= i32(entry.right); x += 4) {
      const beaten = i32x4.bitmask(
        f32x4.ge(nearest, v128.load(deferred.cells + ((y * deferred.cellsPerRow + x) << 2))),
      );
      shows |= beaten & ((2 << min(3, i32(entry.right) - x)) - 1);
    }
    if (shows) return false;
  }
  return true;
}
