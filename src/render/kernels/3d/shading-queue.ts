// Pixels that wait for their shading, so that it can be done four points at a time. A point is one primitive in one
// pixel. Points are shaded in any order, and then laid over their samples in the order in which they were added.
import { Alpha } from '../constants';
import { add, all, allW, first, scale } from '../lanes';
import { background } from './background';
import { onBackground, over, throughGlass } from './layers';
import { type Instance, owns, selectInstance, stage } from './records';
import { findPanes, PANE_BYTES, type Pane } from './shading/glass';
import { findSurfaceAt, isGlass, shaded, shadeSurface } from './shading/shade';
import { keepSurface, STUDIO_BATCH, shadeInStudio, suitsStudio } from './shading/studio';
import { finishRays } from './tracing/trace';
import { writePixel } from './write';

/** Few enough to stay in the nearest cache. */
const MOST_PIXELS = 64;
const MOST_POINTS = 256;
/** How far ahead another point of the same instance is sought. */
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
/** Of the points in hand: a list of their ids, and then of their x, their y and their places in the queue. */
const HAND_X: usize = (STUDIO_BATCH + 4) * 4;
const HAND_Y: usize = HAND_X * 2;
const HAND_INDEX: usize = HAND_X * 3;
const hand = memory.data((STUDIO_BATCH + 4) * 16, 16);
const handColors = memory.data(STUDIO_BATCH * 16, 16);
const handPanes = memory.data(4 * PANE_BYTES, 16);

@unmanaged
class Queue {
  pixelCount: i32;
  pointCount: i32;
  /** While it is 0, pixels are written to a surface. Else it is what `setFilter` was given. */
  weights: usize;
  sumsStride: i32;
}
const queue = changetype<Queue>(memory.data(offsetof<Queue>(), 16));

/**
 * Targets are then sums, a vector for each pixel, in rows of `stride` bytes. `filter` holds, for each of the nine pixels
 * around a sample's own, a float for each of the four samples.
 */
export function setFilter(filter: usize, stride: i32): void {
  queue.weights = filter;
  queue.sumsStride = stride;
}

// @inline
function pointAt(index: i32): Point {
  return changetype<Point>(points + (index << 5));
}

/** Starts a pixel, whose samples are clear. Gives their address. */
// @inline
export function beginPixel(target: usize): usize {
  if (queue.pixelCount === MOST_PIXELS) finishPixels();
  const at = samples + (queue.pixelCount << 6);
  for (let lane = 0; lane < 64; lane += 16) v128.store(at + lane, all(0));
  store<u8>(glazed + queue.pixelCount, 0);
  store<usize>(targets + (queue.pixelCount++ << 2), target);
  return at;
}

// @inline
function addPoint(mask: i32, layer: Layer): Point {
  if (queue.pointCount === MOST_POINTS) finishPoints();
  const point = pointAt(queue.pointCount++);
  point.pixel = u8(queue.pixelCount - 1);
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

/** Puts the unshaded points of an instance in hand, from `start` on, and gives their number. */
function takePoints(owner: Instance, start: i32, most: i32): i32 {
  let count = 0;
  for (let index = start, end = start + LOOKAHEAD; index < min(end, queue.pointCount) && count < most; index++) {
    const point = pointAt(index);
    if (point.layer !== Layer.Unshaded || !owns(owner, point.id)) continue;
    const at = hand + (count++ << 2);
    store<i32>(at, point.id);
    store<f32>(at, point.x, HAND_X);
    store<f32>(at, point.y, HAND_Y);
    store<i32>(at, index, HAND_INDEX);
    end = index + LOOKAHEAD;
  }
  // Spare lanes repeat the first point: what an earlier request left there could turn a branch.
  for (let field = hand; field < hand + HAND_INDEX; field += HAND_X)
    v128.store(field + (count << 2), v128.load32_splat(field));
  return count;
}

// @inline
function findInHand(owner: Instance, index: i32): void {
  const at = hand + (index << 2);
  findSurfaceAt(owner, at, v128.load(at, HAND_X), v128.load(at, HAND_Y));
}

function shadeFrom(start: i32): void {
  selectInstance(pointAt(start).id);
  const owner = stage.instance;
  const isInStudio = suitsStudio(owner);
  const count = takePoints(owner, start, isInStudio ? STUDIO_BATCH : 4);
  if (isInStudio) {
    for (let i = 0; i < count; i += 4) {
      findInHand(owner, i);
      keepSurface(i);
    }
    shadeInStudio(owner, count, handColors);
  } else {
    findInHand(owner, 0);
    shadeSurface(owner, all(1));
  }
  const layer = isGlass(owner) ? Layer.Glass : isTranslucent(owner) ? Layer.Translucent : Layer.Plain;
  if (layer === Layer.Glass) findPanes(owner, handPanes);
  for (let i = 0, colors = isInStudio ? handColors : shaded; i < count; i++) {
    const index = load<i32>(hand + (i << 2), HAND_INDEX);
    pointAt(index).color = v128.load(colors + (i << 4));
    pointAt(index).layer = u16(layer);
    if (layer === Layer.Glass) memory.copy(panes + index * PANE_BYTES, handPanes + i * PANE_BYTES, PANE_BYTES);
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

/** Replaces the samples of a mask, with no branch. */
// @inline
function cover(pixel: usize, color: v128, mask: i32): void {
  const last = 1 << (31 - clz(mask));
  const second = (mask & (mask - 1)) | last;
  const third = (second & (second - 1)) | last;
  v128.store(pixel + (ctz(mask) << 4), color);
  v128.store(pixel + (ctz(second) << 4), color);
  v128.store(pixel + (ctz(third) << 4), color);
  v128.store(pixel + (ctz(last) << 4), color);
}

function finishPoints(): void {
  finishRays();
  for (let index = 0; index < queue.pointCount; index++) {
    const point = pointAt(index);
    if (point.layer === Layer.Unshaded) shadeFrom(index);
    if (point.layer === Layer.Glass) {
      layGlass(point, changetype<Pane>(panes + index * PANE_BYTES));
      continue;
    }
    if (first(allW(point.color)) === 1) {
      cover(samples + (i32(point.pixel) << 6), point.color, point.mask);
      continue;
    }
    const takesBackground = point.layer === Layer.Translucent && first(allW(point.color)) > 0;
    for (let left = i32(point.mask); left; left &= left - 1) {
      const at = samples + (i32(point.pixel) << 6) + (ctz(left) << 4);
      v128.store(
        at,
        over(point.color, takesBackground ? onBackground(v128.load(at), background.pixel) : v128.load(at)),
      );
    }
  }
  queue.pointCount = 0;
}

function accumulate(colors: usize, sums: usize): void {
  for (let neighbour = 0; neighbour < 9; neighbour++) {
    const shares = queue.weights + (neighbour << 4);
    if (!v128.any_true(v128.load(shares))) continue;
    const at = sums + (neighbour / 3) * queue.sumsStride + ((neighbour % 3) << 4);
    let sum = v128.load(at);
    for (let lane = 0; lane < 4; lane++)
      sum = add(sum, scale(v128.load(colors + (lane << 4)), load<f32>(shares + (lane << 2))));
    v128.store(at, sum);
  }
}

export function finishPixels(): void {
  finishPoints();
  for (let pixel = 0; pixel < queue.pixelCount; pixel++) {
    const at = samples + (pixel << 6);
    const target = load<usize>(targets + (pixel << 2));
    if (queue.weights) accumulate(at, target);
    else
      writePixel(
        target,
        scale(add(add(v128.load(at), v128.load(at, 16)), add(v128.load(at, 32), v128.load(at, 48))), 0.25),
      );
  }
  queue.pixelCount = 0;
}
