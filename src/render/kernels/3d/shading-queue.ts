// Pixels that wait for their shading, so that it can be done four points at a time. A point is one primitive in one
// pixel. Points are shaded in any order, and then laid over their samples in the order in which they were added.
import { Alpha } from '../constants';
import { add, all, allW, first, scale } from '../lanes';
import { onBackground, over, throughGlass } from './layers';
import { type Instance, instance, owns, selectInstance } from './records';
import { findPanes, PANE_BYTES, type Pane } from './shading/glass';
import { isGlass, shadeAt, shaded } from './shading/shade';
import { finishRays } from './trace';
import { writePixel } from './write';

/** Few enough to stay in the nearest cache. */
const MOST_PIXELS = 64;
const MOST_POINTS = 256;
/** How far ahead points of the same instance are sought, to fill the four lanes. */
const LOOKAHEAD = 24;

enum Layer {
  Unshaded,
  /** Laid over its samples. */
  Plain,
  /** The same, once they have taken the background. */
  Translucent,
  Glass,
}

@unmanaged
class Point {
  color: v128;
  id: i32;
  x: f32;
  y: f32;
  /** Its pixel's place in the queue, and a bit for each sample that it covers. */
  pixel: u8;
  mask: u8;
  layer: u16;
}

/** For each pixel: its four samples, where it goes, and a bit for each sample that has glass over it. */
const samples = memory.data(MOST_PIXELS * 64, 16);
const targets = memory.data(MOST_PIXELS * 4, 16);
const glazed = memory.data(MOST_PIXELS);
const points = memory.data(MOST_POINTS * 32, 16);
const panes = memory.data(MOST_POINTS * PANE_BYTES, 16);
/** Of the four points in hand: their ids, x, y, places in the queue, and panes. */
const four = memory.data(64 + 4 * PANE_BYTES, 16);
let pixelCount = 0;
let pointCount = 0;

/** While it is 0, pixels are written to a surface. Else it is what `setFilter` was given. */
let weights: usize = 0;
let sumsStride = 0;

/**
 * Targets are then sums, a vector for each pixel, in rows of `stride` bytes. `filter` holds, for each of the nine pixels
 * around a sample's own, a float for each of the four samples.
 */
export function setFilter(filter: usize, stride: i32): void {
  weights = filter;
  sumsStride = stride;
}

// @inline
function pointAt(index: i32): Point {
  return changetype<Point>(points + (index << 5));
}

/** Starts a pixel, whose samples are clear. Gives their address. */
// @inline
export function beginPixel(target: usize): usize {
  if (pixelCount === MOST_PIXELS) finishPixels();
  const at = samples + (pixelCount << 6);
  for (let lane = 0; lane < 64; lane += 16) v128.store(at + lane, all(0));
  store<u8>(glazed + pixelCount, 0);
  store<usize>(targets + (pixelCount++ << 2), target);
  return at;
}

// @inline
function addPoint(mask: i32, layer: Layer): Point {
  if (pointCount === MOST_POINTS) finishPoints();
  const point = pointAt(pointCount++);
  point.pixel = u8(pixelCount - 1);
  point.mask = u8(mask);
  point.layer = u16(layer);
  return point;
}

/** These two add to the pixel that was begun last. */
// @inline
export function addShadingPoint(id: i32, x: f32, y: f32, mask: i32): void {
  const point = addPoint(mask, Layer.Unshaded);
  point.id = id;
  point.x = x;
  point.y = y;
}

// @inline
export function addColor(color: v128, mask: i32, takesBackground: bool): void {
  addPoint(mask, takesBackground ? Layer.Translucent : Layer.Plain).color = color;
}

// @inline
export function isTranslucent(owner: Instance): bool {
  return owner.material.alpha === Alpha.Blend && !owner.isHelper;
}

function shadeFrom(start: i32): void {
  selectInstance(pointAt(start).id);
  const owner = instance;
  let count = 0;
  for (let index = start, end = min(pointCount, start + LOOKAHEAD); count < 4; index++) {
    // Spare lanes repeat the first point: what an earlier request left there could turn a branch.
    const point = pointAt(index < end ? index : start);
    if (point.layer !== Layer.Unshaded || !owns(owner, point.id)) continue;
    const at = four + (count++ << 2);
    store<i32>(at, point.id);
    store<f32>(at, point.x, 16);
    store<f32>(at, point.y, 32);
    store<i32>(at, index < end ? index : start, 48);
  }
  shadeAt(owner, four, v128.load(four, 16), v128.load(four, 32));
  const layer = isGlass(owner) ? Layer.Glass : isTranslucent(owner) ? Layer.Translucent : Layer.Plain;
  if (layer === Layer.Glass) findPanes(owner, four + 64);
  for (let lane = 0; lane < 4; lane++) {
    const index = load<i32>(four + (lane << 2), 48);
    pointAt(index).color = v128.load(shaded + (lane << 4));
    pointAt(index).layer = u16(layer);
    if (layer === Layer.Glass) memory.copy(panes + index * PANE_BYTES, four + 64 + lane * PANE_BYTES, PANE_BYTES);
  }
}

/** The farthest glass over a sample shows the backdrop. Nearer glass only tints that, unless it is frosted. */
function layGlass(point: Point, pane: Pane): void {
  const before = i32(load<u8>(glazed + point.pixel));
  for (let left = i32(point.mask); left; left &= left - 1) {
    const at = samples + (i32(point.pixel) << 6) + (ctz(left) << 4);
    v128.store(
      at,
      throughGlass(point.color, pane, v128.load(at), pane.distortion > i32((before & left & -left) !== 0)),
    );
  }
  if (pane.distortion) store<u8>(glazed + point.pixel, before | point.mask);
}

function finishPoints(): void {
  finishRays();
  for (let index = 0; index < pointCount; index++) {
    const point = pointAt(index);
    if (point.layer === Layer.Unshaded) shadeFrom(index);
    if (point.layer === Layer.Glass) {
      layGlass(point, changetype<Pane>(panes + index * PANE_BYTES));
      continue;
    }
    const takesBackground = point.layer === Layer.Translucent && first(allW(point.color)) > 0;
    for (let left = i32(point.mask); left; left &= left - 1) {
      const at = samples + (i32(point.pixel) << 6) + (ctz(left) << 4);
      v128.store(at, over(point.color, takesBackground ? onBackground(v128.load(at)) : v128.load(at)));
    }
  }
  pointCount = 0;
}

function accumulate(colors: usize, sums: usize): void {
  for (let neighbour = 0; neighbour < 9; neighbour++) {
    const shares = weights + (neighbour << 4);
    if (!v128.any_true(v128.load(shares))) continue;
    const at = sums + (neighbour / 3) * sumsStride + ((neighbour % 3) << 4);
    let sum = v128.load(at);
    for (let lane = 0; lane < 4; lane++)
      sum = add(sum, scale(v128.load(colors + (lane << 4)), load<f32>(shares + (lane << 2))));
    v128.store(at, sum);
  }
}

export function finishPixels(): void {
  finishPoints();
  for (let pixel = 0; pixel < pixelCount; pixel++) {
    const at = samples + (pixel << 6);
    const target = load<usize>(targets + (pixel << 2));
    if (weights) accumulate(at, target);
    else
      writePixel(
        target,
        scale(add(add(v128.load(at), v128.load(at, 16)), add(v128.load(at, 32), v128.load(at, 48))), 0.25),
      );
  }
  pixelCount = 0;
}
