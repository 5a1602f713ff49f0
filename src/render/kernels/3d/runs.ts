// Runs of pixels that one plain facet covers whole. Along them only the way to the eye changes, and slowly, so they are
// shaded at steps and interpolated. A step whose ends differ by more than a little is shaded in full.
import { add, all, div, dot, first, least, most, scale, sub, truncate } from '../lanes';
import { facetWords, VARIES, variesSlowly } from './facets';
import { rays } from './rays';
import { instance, selectInstance } from './records';
import { headOf } from './samples';
import { shadeAt, shaded } from './shading/shade';
import { addShadingPoint, beginPixel } from './shading-queue';
import { encode } from './srgb';

const SHORTEST_RUN = 4;
/** In radians. In a surface that is not smooth, lights look far wider than this, so none can hide between two steps. */
const STEP_ANGLE: f32 = 0.03;
const LONGEST_STEP: f32 = 64;
/** Between the square roots of two colours: about two levels of 255. */
const SMALL_CHANGE: f32 = 0.007;

const four = memory.data(16, 16);
/** The colours at the ends of three steps. */
const ends = memory.data(64, 16);

/** How many pixels from this one on are covered whole by one plain facet; 0 if too few. */
export function runAt(pixel: usize, stop: usize): i32 {
  const ids = v128.load32_splat(pixel, 16);
  const id = i32x4.extract_lane(ids, 0);
  if (!id || v128.any_true(v128.xor(v128.load(pixel, 16), ids)) || facetWords(id) !== VARIES) return 0;
  selectInstance(id);
  if (!variesSlowly(instance)) return 0;
  let end = pixel;
  while (end < stop && !v128.any_true(v128.xor(v128.load(end, 16), ids)) && !headOf(end)) end += 32;
  const count = i32(end - pixel) >> 5;
  return count < SHORTEST_RUN ? 0 : count;
}

/** In pixels. The view turns fastest in its middle, where a ray is as long as its depth. */
function stepLength(): i32 {
  const turn =
    Mathf.sqrt(first(dot(rays.directionPerX, rays.directionPerX))) / abs(f32x4.extract_lane(rays.direction, 2));
  return truncate(most(1, least(LONGEST_STEP, STEP_ANGLE / turn)));
}

// @inline
function interpolate(target: usize, count: i32, from: v128, to: v128): void {
  const start = encode(from) | 0xff000000;
  if (start === (encode(to) | 0xff000000)) {
    for (let i = 0; i < count; i++) store<u32>(target + (i << 2), start);
    return;
  }
  const step = div(sub(to, from), all(f32(count)));
  for (let i = 0; i < count; i++) store<u32>(target + (i << 2), encode(add(from, scale(step, f32(i)))) | 0xff000000);
}

/** `x` and `y` are the middle of the first pixel's samples. */
export function resolveRun(id: i32, x: f32, y: f32, count: i32, target: usize): void {
  const step = stepLength();
  v128.store(four, i32x4.splat(id));
  for (let done = 0; done < count; ) {
    selectInstance(id);
    const places = i32x4.min_s(
      i32x4.splat(count),
      i32x4.add(i32x4.splat(done), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3))),
    );
    shadeAt(instance, four, add(all(x), f32x4.convert_i32x4_s(places)), all(y));
    memory.copy(ends, shaded, 64);
    for (let end = ends; end < ends + 48 && done < count; end += 16) {
      const from = v128.load(end);
      const to = v128.load(end, 16);
      const stop = min(count, done + step);
      if (v128.any_true(f32x4.gt(f32x4.abs(sub(f32x4.sqrt(from), f32x4.sqrt(to))), all(SMALL_CHANGE)))) {
        for (let i = done; i < stop; i++) {
          beginPixel(target + (i << 2));
          addShadingPoint(id, x + f32(i), y, 15);
        }
      } else interpolate(target + (done << 2), stop - done, from, to);
      done = stop;
    }
  }
}
