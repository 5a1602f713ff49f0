// Runs of pixels that one plain facet covers whole. Along them only the way to the eye changes, and slowly, so they are
// shaded at steps and interpolated. So is the ground's soft shadow, where nothing else is seen.
// A step whose ends differ by more than a little is shaded in full.
import { sourceOver } from '../2d/blend';
import { add, all, allW, div, dot, first, least, most, roundToInt, scale, sub, truncate, withW } from '../lanes';
import { facetWords, VARIES, variesSlowly } from './facets';
import { rays } from './rays';
import { selectInstance, stage } from './records';
import { type Fragment, headOf } from './samples';
import { isEvenlyLit } from './shading/lamps';
import { lighting } from './shading/lighting';
import { findSurfaceAt, shaded, shadeSurface } from './shading/shade';
import { isShadowCatcher } from './shading/shadow-catcher';
import { faceNormal } from './shading/surface';
import { position } from './shading/triangles';
import { addShadingPoint, beginPixel } from './shading-queue';
import { encode } from './srgb';

const SHORTEST_RUN = 4;
/** In radians. In a surface that is not smooth, lights look far wider than this, so none can hide between two steps. */
const STEP_ANGLE: f32 = 0.03;
const LONGEST_STEP: f32 = 64;
/** Where occlusion or shadows are drawn. */
const SHORT_STEP = 4;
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
  if (!variesSlowly(stage.instance)) return 0;
  let end = pixel;
  while (end < stop && !v128.any_true(v128.xor(v128.load(end, 16), ids)) && !headOf(end)) end += 32;
  const count = i32(end - pixel) >> 5;
  return count < SHORTEST_RUN ? 0 : count;
}

// @inline
function loneFragmentAt(pixel: usize): i32 {
  const fragment = changetype<Fragment>(headOf(pixel));
  const isAlone = headOf(pixel) !== 0 && !fragment.next && fragment.mask === 15 && !v128.any_true(v128.load(pixel, 16));
  return isAlone ? fragment.id : 0;
}

/** Resolves the pixels from this one on that see only one triangle of the ground's shadow. Gives their number, or 0. */
export function resolveGround(pixel: usize, stop: usize, x: f32, y: f32, target: usize): i32 {
  const id = loneFragmentAt(pixel);
  if (!id) return 0;
  selectInstance(id);
  if (!stage.instance.material.isGroundShadow) return 0;
  let end = pixel;
  while (end < stop && loneFragmentAt(end) === id) end += 32;
  resolveRun(id, x, y, i32(end - pixel) >> 5, target);
  return i32(end - pixel) >> 5;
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

/** Lays black over at most four pixels. */
// @inline
function darken(target: usize, count: i32, from: f32, to: f32): void {
  const alphas = roundToInt(scale(add(all(from), scale(f32x4(0, 1, 2, 3), (to - from) / f32(count))), 255));
  const black = v128.and(i32x4.shl(alphas, 24), i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3)));
  v128.store(target, sourceOver(black, v128.load(target)));
}

/** `x` and `y` are the middle of the first pixel's samples. */
export function resolveRun(id: i32, x: f32, y: f32, count: i32, target: usize): void {
  selectInstance(id);
  const isGround = stage.instance.material.isGroundShadow !== 0;
  const step = lighting.isEven && !isGround ? stepLength() : min(SHORT_STEP, stepLength());
  v128.store(four, i32x4.splat(id));
  for (let done = 0; done < count; ) {
    selectInstance(id);
    const places = i32x4.min_s(
      i32x4.splat(count),
      i32x4.add(i32x4.splat(done), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3))),
    );
    findSurfaceAt(stage.instance, four, add(all(x), f32x4.convert_i32x4_s(places)), all(y));
    shadeSurface(stage.instance, all(1));
    for (let at = 0; at < 64; at += 16) v128.store(ends + at, v128.load(shaded + at));
    const isLit =
      (isGround && !isShadowCatcher(stage.instance)) ||
      !lighting.hasShadows ||
      (lighting.isParallel !== 0 &&
        isEvenlyLit(position.lane(0), position.lane(3), position.lane(3), faceNormal.lane(0), false));
    for (let end = ends; end < ends + 48 && done < count; end += 16) {
      const from = v128.load(end);
      const to = v128.load(end, 16);
      const stop = min(count, done + step);
      const change = withW(sub(f32x4.sqrt(from), f32x4.sqrt(to)), scale(sub(from, to), 0.3));
      if (!isLit || v128.any_true(f32x4.gt(f32x4.abs(change), all(SMALL_CHANGE)))) {
        for (let i = done; i < stop; i++) {
          beginPixel(target + (i << 2));
          addShadingPoint(id, x + f32(i), y, 15);
        }
      } else if (isGround) darken(target + (done << 2), stop - done, first(allW(from)), first(allW(to)));
      else interpolate(target + (done << 2), stop - done, from, to);
      done = stop;
    }
  }
}
