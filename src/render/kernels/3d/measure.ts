import { add, all, allW, div, mul } from '../lanes';
import type { Matrix, Mesh } from './records';

// @inline
function nonZero(column: v128): i32 {
  return i32x4.bitmask(f32x4.ne(column, all(0)));
}

/** `block` holds a Matrix, and after it gets the least and then the greatest x / w, y / w and z of the vertices. */
export function measureMesh(address: usize, block: usize): void {
  const mesh = changetype<Mesh>(address);
  const m = changetype<Matrix>(block);
  const x = m.x;
  const y = m.y;
  const z = m.z;
  const w = m.w;
  const isAffine = ((nonZero(x) | nonZero(y) | nonZero(z)) & 8) === 0;
  // If no row mixes two axes, the mesh's box maps onto the answer.
  const keepsAxes = isAffine && !((nonZero(x) & nonZero(y)) | (nonZero(z) & (nonZero(x) | nonZero(y))));
  const start = keepsAxes ? mesh.box : mesh.positions;
  let low = all(Infinity);
  let high = all(-Infinity);
  for (let at = start, end = at + (keepsAxes ? 2 : mesh.vertexCount) * 12; at < end; at += 12) {
    let point = add(
      add(mul(x, v128.load32_splat(at)), mul(y, v128.load32_splat(at, 4))),
      add(mul(z, v128.load32_splat(at, 8)), w),
    );
    if (!isAffine) point = v128.shuffle<u64>(div(point, allW(point)), point, 0, 3);
    low = f32x4.pmin(low, point);
    high = f32x4.pmax(high, point);
  }
  v128.store(block, low, 64);
  v128.store(block, high, 80);
}
