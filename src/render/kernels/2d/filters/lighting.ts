// Lights a surface whose height is the input's alpha.
import { add, all, allX, allY, allZ, dot, first, most, normalize, scale, sub, withW } from '../../lanes';
import { offsetOf, write } from './texels';

// @shared
@unmanaged
class FilterLight {
  color: v128;
  /** A position; or if the last lane is 0, the way to it. */
  place: v128;
  /** Of a spot, with the cosine of its cone last. */
  axis: v128;
}

/** How wide the soft edge of a spot's cone is, as a cosine. */
const CONE_EDGE: f32 = 0.016;

// @inline
function alphaAt(from: usize, x: i32, y: i32): f32 {
  return f32(load<u16>(from + offsetOf(x, y), 6)) / 65535;
}

/** Sobel's differences, which at an edge take only the neighbours that there are. */
// @inline
function normalAt(from: usize, x: i32, y: i32, x0: i32, y0: i32, x1: i32, y1: i32, relief: f32): v128 {
  let slopes = f32x4(
    (alphaAt(from, x1, y) - alphaAt(from, x0, y)) * 2,
    (alphaAt(from, x, y1) - alphaAt(from, x, y0)) * 2,
    0,
    0,
  );
  const a = alphaAt(from, x0, y0);
  const b = alphaAt(from, x1, y0);
  const c = alphaAt(from, x0, y1);
  const d = alphaAt(from, x1, y1);
  slopes = add(slopes, f32x4((b - a) * f32(y - y0), (c - a) * f32(x - x0), 0, 0));
  slopes = add(slopes, f32x4((d - c) * f32(y1 - y), (d - b) * f32(x1 - x), 0, 0));
  const shares = f32x4(f32(max(1, x1 - x0) * (2 + y1 - y0)), f32(max(1, y1 - y0) * (2 + x1 - x0)), 1, 1);
  return normalize(add(f32x4.div(scale(slopes, -2 * relief), shares), f32x4(0, 0, 1, 0)));
}

/** Within a box. A `focus` of 0 is no spot, and a `shininess` of 0 is diffuse light. */
export function filterLighting(
  from: usize,
  to: usize,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  light: usize,
  focus: f32,
  relief: f32,
  strength: f32,
  shininess: f32,
): void {
  const place = changetype<FilterLight>(light).place;
  const axis = normalize(changetype<FilterLight>(light).axis);
  const cone = f32x4.extract_lane(changetype<FilterLight>(light).axis, 3);
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const normal = normalAt(
        from,
        x,
        y,
        max(x - 1, left),
        max(y - 1, top),
        min(x + 1, right - 1),
        min(y + 1, bottom - 1),
        relief,
      );
      const point = f32x4(f32(x), f32(y), alphaAt(from, x, y) * relief, 0);
      const toLight = normalize(sub(place, scale(point, f32x4.extract_lane(place, 3))));
      let level = strength;
      if (focus > 0) {
        const along = -first(dot(toLight, axis));
        level *= along > most(cone, 0) ? Mathf.pow(along, focus) * min<f32>(1, (along - cone) / CONE_EDGE) : 0;
      }
      if (shininess === 0) level *= first(dot(normal, toLight));
      else level *= Mathf.pow(most(0, first(dot(normal, normalize(add(toLight, f32x4(0, 0, 1, 0)))))), shininess);
      const color = scale(changetype<FilterLight>(light).color, level);
      const brightest = f32x4.pmax(f32x4.pmax(allX(color), allY(color)), allZ(color));
      write(to + offsetOf(x, y), withW(color, shininess === 0 ? all(1) : brightest));
    }
  }
}
