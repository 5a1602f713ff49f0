// The vertex stage. A projected vertex is x and y in pixels of the tile, depth, and the w that they were divided by.
import { LONGEST_TILE_SIDE } from '../constants';
import { add, allW, div, mul, withW } from '../lanes';
import type { Matrix } from './matrix';
import type { Instance } from './records';

/** Triangles that stay within this many pixels of the tile's corner are not clipped at its sides. */
export const GUARD_BAND: f32 = f32(LONGEST_TILE_SIDE) * 2;

@unmanaged
class Projection {
  /** Sixteen doubles, column by column. */
  tileFromStage: usize;
  /** Whether all of the instance lies between the planes and within the guard band. */
  needsNoClipping: bool;
}
export const projection = changetype<Projection>(memory.data(offsetof<Projection>(), 16));

export const exactTileFromMesh = memory.data(128, 16);
export const tileFromMesh = memory.data(64, 16);
const bounds = memory.data(32, 16);

export function setProjection(matrix: usize): void {
  projection.tileFromStage = matrix;
}

export function aimAt(instance: Instance): void {
  for (let entry = 0; entry < 16; entry++) {
    let sum: f64 = 0;
    for (let k = 0; k < 4; k++) {
      sum +=
        load<f64>(projection.tileFromStage + ((k * 4 + (entry & 3)) << 3)) *
        load<f64>(instance.exactStageFromMesh + (((entry & 12) + k) << 3));
    }
    store<f64>(exactTileFromMesh + (entry << 3), sum);
    store<f32>(tileFromMesh + (entry << 2), f32(sum));
  }
  projection.needsNoClipping = true;
  for (let corner = 0, box = instance.mesh.box; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++)
      store<f32>(bounds + (axis << 2), load<f32>(box + ((corner >> axis) & 1) * 12 + (axis << 2)));
    projectVertices(bounds, 1, bounds + 16);
    const isInside = v128.and(
      f32x4.gt(v128.load(bounds, 16), f32x4(1 - GUARD_BAND, 1 - GUARD_BAND, 1e-4, 1e-4)),
      f32x4.lt(v128.load(bounds, 16), f32x4(GUARD_BAND - 1, GUARD_BAND - 1, 0.9999, Infinity)),
    );
    if (!i32x4.all_true(isInside)) projection.needsNoClipping = false;
  }
}

export function projectVertices(positions: usize, count: i32, out: usize): void {
  const m = changetype<Matrix>(tileFromMesh);
  const x = m.x;
  const y = m.y;
  const z = m.z;
  const w = m.w;
  for (let from = positions, to = out, end = positions + count * 12; from < end; from += 12, to += 16) {
    const clip = add(
      add(mul(x, v128.load32_splat(from)), mul(y, v128.load32_splat(from, 4))),
      add(mul(z, v128.load32_splat(from, 8)), w),
    );
    v128.store(to, withW(div(clip, allW(clip)), clip));
  }
}
