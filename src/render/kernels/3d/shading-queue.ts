// Pixels that wait for their shading, so that it can be done four points at a time. A shading point is one triangle in one pixel.
import { add, mul } from '../lanes';
import { instance, selectInstance } from './hit';
import { shadeHits } from './wide/hits';
import { studioColor } from './wide/studio';
import { loadTriangles } from './wide/triangles';
import { writePixel } from './write';

/** Few enough to stay in the nearest cache. */
const MOST_PIXELS = 128;
/** Four to a pixel, and room to fill up the last four. */
const MOST_POINTS = MOST_PIXELS * 4 + 4;

/** For each pixel: its colour so far, and where it goes. */
const sums = memory.data(MOST_PIXELS * 16, 16);
const targets = memory.data(MOST_PIXELS * 4, 16);
/** For each point: its triangle, its place in the tile, its share of the pixel, and the address of the pixel's sum. */
const ids = memory.data(MOST_POINTS * 4, 16);
const xs = memory.data(MOST_POINTS * 4, 16);
const ys = memory.data(MOST_POINTS * 4, 16);
const weights = memory.data(MOST_POINTS * 4, 16);
const owners = memory.data(MOST_POINTS * 4, 16);
const four = memory.data(16, 16);
let pixelCount = 0;
let pointCount = 0;

/** Its pixel is the next to be added. */
// @inline
export function addShadingPoint(id: i32, x: f32, y: f32, weight: f32): void {
  const at = pointCount++ << 2;
  store<i32>(ids + at, id);
  store<f32>(xs + at, x);
  store<f32>(ys + at, y);
  store<f32>(weights + at, weight);
  store<usize>(owners + at, sums + (pixelCount << 4));
}

/** `color` is the part of it that needs no shading. */
// @inline
export function addPixel(target: usize, color: v128): void {
  v128.store(sums + (pixelCount << 4), color);
  store<usize>(targets + (pixelCount << 2), target);
  if (++pixelCount === MOST_PIXELS) finishPixels();
}

// @inline
function repeatLast(values: usize): void {
  v128.store(values + (pointCount << 2), v128.load32_splat(values + ((pointCount - 1) << 2)));
}

export function finishPixels(): void {
  // What an earlier request left in the spare lanes could turn a branch, and with it the rounding of the others.
  repeatLast(ids);
  repeatLast(xs);
  repeatLast(ys);
  for (let point = 0; point < pointCount; ) {
    const at = point << 2;
    selectInstance(load<i32>(ids + at));
    const own = v128.load(ids + at);
    const isOurs = i32x4.lt_u(i32x4.sub(own, i32x4.splat(instance.firstId)), i32x4.splat(instance.mesh.primitiveCount));
    const count = min(pointCount - point, ctz(~i32x4.bitmask(isOurs)));
    v128.store(four, v128.bitselect(own, v128.load32_splat(ids + at), isOurs));
    loadTriangles(instance, four);
    shadeHits(instance, v128.load(xs + at), v128.load(ys + at));
    for (let lane = 0; lane < count; lane++, point++) {
      const sum = load<usize>(owners + (point << 2));
      v128.store(sum, add(v128.load(sum), mul(studioColor(lane), v128.load32_splat(weights + (point << 2)))));
    }
  }
  for (let pixel = 0; pixel < pixelCount; pixel++)
    writePixel(load<usize>(targets + (pixel << 2)), v128.load(sums + (pixel << 4)));
  pixelCount = 0;
  pointCount = 0;
}
