// Models made for rasterisers often smooth a glass's normals over its lip. Traced as they are, such normals make a prism
// of a plain wall, and trap light in it.
import { add, all, allW, dot, first, least, most, normalize, scale, sub, withW } from '../../lanes';

/** In radians: how far a wall's two normals may differ, and how much farther for each length of a triangle between them. */
const LEAST_WEDGE: f32 = 0.02;
const WEDGE_A_TRIANGLE: f32 = 1.3;

// @inline
function distanceBetween(a: v128, b: v128): f32 {
  return Mathf.sqrt(first(dot(sub(a, b), sub(a, b))));
}

/** What a ray carries into glass: the normal there, and as w how far that strays from its face's. */
// @inline
export function entryOf(normal: v128, faceNormal: v128): v128 {
  return withW(normal, all(distanceBetween(normal, faceNormal)));
}

/** The normal at which it leaves, `triangles` lengths of a triangle farther on. Only what smoothing added is taken back. */
export function exitNormal(entry: v128, normal: v128, faceNormal: v128, triangles: f32): v128 {
  const wedge = distanceBetween(entry, normal);
  const smoothing = first(allW(entry)) + distanceBetween(normal, faceNormal);
  const excess = least(smoothing, wedge - LEAST_WEDGE - triangles * WEDGE_A_TRIANGLE);
  if (!(excess > 0) || first(allW(entry)) < 0) return normal;
  return normalize(add(normal, scale(withW(sub(entry, normal), all(0)), excess / most(wedge, 1e-6))));
}
