// Sutherland-Hodgman in homogeneous space, against the near and far planes and the four sides of the guard band.
// It works in doubles from the mesh's own positions: a floor may be a million times larger than the part that is seen.
import { SUBPIXELS } from '../constants';
import { fillTriangle } from './fill';
import { exactTileFromMesh, GUARD_BAND } from './project';

/** x, y, depth and w as doubles, and then the projected vertex that it came from, or 0. */
const CORNER = 40;
const polygons = memory.data(CORNER * 32, 16);

function distanceTo(plane: i32, corner: usize): f64 {
  const w = load<f64>(corner, 24);
  if (plane < 2) return plane === 0 ? w - load<f64>(corner, 16) : load<f64>(corner, 16);
  const along = load<f64>(corner + (plane < 4 ? 0 : 8));
  return f64(GUARD_BAND) * w + (plane & 1 ? along : -along);
}

function clipAgainst(plane: i32, from: usize, count: i32, to: usize): i32 {
  let kept = 0;
  let previous = from + (count - 1) * CORNER;
  for (let corner = from; corner < from + count * CORNER && kept < 14; previous = corner, corner += CORNER) {
    const isInside = distanceTo(plane, corner) >= 0;
    if (isInside !== distanceTo(plane, previous) >= 0) {
      // Always from the inside out, so that the two triangles on an edge agree to the last bit.
      const inner = isInside ? corner : previous;
      const outer = isInside ? previous : corner;
      const t = distanceTo(plane, inner) / (distanceTo(plane, inner) - distanceTo(plane, outer));
      const crossing = to + kept++ * CORNER;
      for (let k: usize = 0; k < 32; k += 8)
        store<f64>(crossing + k, load<f64>(inner + k) + (load<f64>(outer + k) - load<f64>(inner + k)) * t);
      store<usize>(crossing, 0, 32);
    }
    if (isInside) memory.copy(to + kept++ * CORNER, corner, CORNER);
  }
  return kept;
}

export function setCorner(index: i32, position: usize, projected: usize): void {
  const corner = polygons + index * CORNER;
  for (let k: usize = 0; k < 32; k += 8) {
    const m = exactTileFromMesh + k;
    const xy = load<f64>(m) * load<f32>(position) + load<f64>(m, 32) * load<f32>(position, 4);
    store<f64>(corner + k, xy + load<f64>(m, 64) * load<f32>(position, 8) + load<f64>(m, 96));
  }
  store<usize>(corner, projected, 32);
}

/** A corner that was not clipped keeps the place that its unclipped neighbours use. */
function divided(corner: usize, axis: usize): f32 {
  const projected = load<usize>(corner, 32);
  return projected ? load<f32>(projected + (axis << 2)) : f32(load<f64>(corner + (axis << 3)) / load<f64>(corner, 24));
}

function snapped(corner: usize, axis: usize): i32 {
  return i32(nearest(min(max(divided(corner, axis), -GUARD_BAND), GUARD_BAND) * f32(SUBPIXELS)));
}

function fillCorners(id: i32, a: usize, b: usize, c: usize): void {
  fillTriangle(
    id,
    snapped(a, 0),
    snapped(a, 1),
    divided(a, 2),
    snapped(b, 0),
    snapped(b, 1),
    divided(b, 2),
    snapped(c, 0),
    snapped(c, 1),
    divided(c, 2),
  );
}

/** Clips and fills the triangle that `setCorner` has set. */
export function fillClipped(id: i32, showsClockwise: bool, showsCounterclockwise: bool): void {
  const spare = polygons + CORNER * 16;
  let count = 3;
  for (let plane = 0; plane < 6 && count > 2; plane += 2) {
    count = clipAgainst(plane, polygons, count, spare);
    if (count > 2) count = clipAgainst(plane + 1, spare, count, polygons);
  }
  for (let corner = polygons + CORNER; corner < polygons + (max(count, 1) - 1) * CORNER; corner += CORNER) {
    if (showsClockwise) fillCorners(id, polygons, corner, corner + CORNER);
    if (showsCounterclockwise) fillCorners(id, polygons, corner + CORNER, corner);
  }
}
