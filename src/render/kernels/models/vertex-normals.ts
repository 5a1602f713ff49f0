// The averaged normals of a large mesh. Positions take three floats each, and normals four. Faces come in runs, as two
// lists with an entry for each corner: its vertex, and the place that it shares with the vertices that lie on it.
import { add, all, allX, allY, allZ, cross, div, dot, first, mul, scale, sub } from '../lanes';

const UNITS_A_RADIAN: f32 = 20000;

// @inline
function cornerAt(positions: usize, vertex: usize): v128 {
  // The fourth lane would hold the next vertex's x.
  return v128.and(v128.load(positions + load<u32>(vertex) * 12), i32x4(-1, -1, -1, 0));
}

// @inline
function normalAt(normals: usize, place: usize): usize {
  return normals + (load<u32>(place) << 4);
}

/** The weights that geometry/3d/face-measures.ts gives, so that creased and smooth places agree. */
// @inline
function anglesOf(sine: v128, cosines: v128): v128 {
  const size = f32x4.abs(cosines);
  const ratio = div(f32x4.pmin(sine, size), f32x4.pmax(sine, size));
  const small = mul(ratio, add(all(Mathf.PI / 4), mul(sub(all(1), ratio), add(all(0.2447), scale(ratio, 0.0663)))));
  const acute = v128.bitselect(small, sub(all(Mathf.PI / 2), small), f32x4.lt(sine, size));
  const angles = v128.bitselect(sub(all(Mathf.PI), acute), acute, f32x4.lt(cosines, all(0)));
  return f32x4.floor(add(scale(angles, UNITS_A_RADIAN), all(1.5)));
}

// @inline
function addTo(at: usize, vector: v128): void {
  v128.store(at, add(v128.load(at), vector));
}

/** Adds each face's normal to its three places, weighted by its angle there. */
export function sumFaceNormals(positions: usize, vertices: usize, places: usize, corners: i32, sums: usize): void {
  for (let at: usize = 0, end = usize(corners) << 2; at < end; at += 12) {
    const origin = cornerAt(positions, vertices + at);
    const u = sub(cornerAt(positions, vertices + at + 4), origin);
    const v = sub(cornerAt(positions, vertices + at + 8), origin);
    const across = cross(u, v);
    const area = f32x4.sqrt(dot(across, across));
    if (!(first(area) > 0)) continue;
    const along = dot(u, v);
    const firstTwo = v128.shuffle<f32>(along, sub(dot(u, u), along), 0, 4, 1, 5);
    const angles = anglesOf(area, v128.shuffle<f32>(firstTwo, sub(dot(v, v), along), 0, 1, 4, 5));
    const normal = div(across, area);
    addTo(normalAt(sums, places + at), mul(normal, allX(angles)));
    addTo(normalAt(sums, places + at + 4), mul(normal, allY(angles)));
    addTo(normalAt(sums, places + at + 8), mul(normal, allZ(angles)));
  }
}

/** A sum of nothing becomes NaN. */
export function normalizeSums(sums: usize, count: i32): void {
  for (let at = sums, end = sums + (usize(count) << 4); at < end; at += 16) {
    const sum = v128.load(at);
    v128.store(at, div(sum, f32x4.sqrt(dot(sum, sum))));
  }
}

/** Marks, in a byte for each, the places where a face leans too far from the average or has no area. */
export function markCreases(
  positions: usize,
  vertices: usize,
  places: usize,
  corners: i32,
  normals: usize,
  leastCosine: f32,
  isCreased: usize,
): void {
  for (let at: usize = 0, end = usize(corners) << 2; at < end; at += 12) {
    const origin = cornerAt(positions, vertices + at);
    const across = cross(
      sub(cornerAt(positions, vertices + at + 4), origin),
      sub(cornerAt(positions, vertices + at + 8), origin),
    );
    const least = Mathf.sqrt(first(dot(across, across))) * leastCosine;
    for (let place = places + at; place < places + at + 12; place += 4) {
      const isNear = least > 0 && first(dot(across, v128.load(normalAt(normals, place)))) >= least;
      if (!isNear) store<u8>(isCreased + load<u32>(place), 1);
    }
  }
}

/** From four floats each to three, in place. */
export function packNormals(normals: usize, count: i32): void {
  for (let i = 0; i < count; i++) v128.store(normals + i * 12, v128.load(normals + (i << 4)));
}
