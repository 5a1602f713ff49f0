// The tile being drawn. A pixel takes 32 bytes: the depths of four samples, then the ids of what they see.
// Depth runs from 1 at the near plane to 0 at the far one, where floats are finest. Id 0 is nothing.
import { Sink, SUBPIXELS } from '../constants';
import { all, allW, allY, allZ, first, most, scale } from '../lanes';
import { allocate, allocateZeroed } from '../memory';

export let samples: usize = 0;
export let tileWidth = 0;
export let tileHeight = 0;
/** Where the four samples lie in a pixel, in subpixels. */
export let sampleX = i32x4.splat(0);
export let sampleY = i32x4.splat(0);
/** The same, with x and y as the two 16-bit words of a lane. */
export let samplePlaces = i32x4.splat(0);
/** The same, in pixels. */
export let offsetX = all(0);
export let offsetY = all(0);
/** In every lane, how many subpixels lie between a pixel's border and the nearest sample. */
export let sampleMargin = i32x4.splat(0);
export let sink = Sink.Depth;

/** Part of a translucent triangle or of a line, in one pixel. */
@unmanaged
export class Fragment {
  next: usize;
  id: i32;
  depth: f32;
  /** One bit for each sample that it covers. */
  mask: u8;
  /** A line's: how much of the pixel it covers, and how far along it the pixel is, from 0 to 255 and 65,535. */
  coverage: u8;
  along: u16;
}

/** For each pixel, its latest fragment; 0 while the tile has no lists. */
export let fragmentHeads: usize = 0;
/** Room to sort the longest possible list. */
export let fragmentOrder: usize = 0;
export let firstFragment: usize = 0;
export let endOfFragments: usize = 0;
let endOfRoom: usize = 0;
/** For each row, once it has been trimmed: its first pixel that may see something, and the one after its last. */
let rows: usize = 0;

/** `offsets` holds the four x and then the four y of the samples, in subpixels. Returns the address of the samples. */
export function beginTile(width: i32, height: i32, offsets: usize): usize {
  tileWidth = width;
  tileHeight = height;
  sampleX = v128.load(offsets);
  sampleY = v128.load(offsets, 16);
  samplePlaces = v128.or(sampleX, i32x4.shl(sampleY, 16));
  offsetX = scale(f32x4.convert_i32x4_s(sampleX), 1.0 / f32(SUBPIXELS));
  offsetY = scale(f32x4.convert_i32x4_s(sampleY), 1.0 / f32(SUBPIXELS));
  let margin = SUBPIXELS;
  for (let at = offsets; at < offsets + 32; at += 4)
    margin = min(margin, min(load<i32>(at), SUBPIXELS - load<i32>(at)));
  sampleMargin = i32x4.splat(margin);
  samples = allocateZeroed(f64(width) * f64(height) * 32);
  fragmentHeads = 0;
  sink = Sink.Depth;
  return samples;
}

export function setSink(to: Sink): void {
  sink = to;
}

export function beginFragments(capacity: i32): void {
  fragmentHeads = allocateZeroed(f64(tileWidth * tileHeight) * 4);
  firstFragment = allocate(f64(capacity) * offsetof<Fragment>());
  endOfFragments = firstFragment;
  endOfRoom = firstFragment + capacity * offsetof<Fragment>();
  fragmentOrder = allocate(f64(capacity) * 16);
  sink = Sink.Fragments;
}

/** Then some were lost, and the host must draw the tile again in halves. */
export function areFragmentsFull(): bool {
  return endOfFragments === endOfRoom;
}

export function addFragment(pixel: usize, id: i32, depth: f32, mask: i32, coverage: i32, along: i32): void {
  if (areFragmentsFull()) return;
  const head = fragmentHeads + ((pixel - samples) >> 3);
  const fragment = changetype<Fragment>(endOfFragments);
  fragment.next = load<usize>(head);
  fragment.id = id;
  fragment.depth = depth;
  fragment.mask = u8(mask);
  fragment.coverage = u8(coverage);
  fragment.along = u16(along);
  store<usize>(head, endOfFragments);
  endOfFragments += offsetof<Fragment>();
}

// @inline
export function pixelAt(x: i32, y: i32): usize {
  return samples + ((y * tileWidth + x) << 5);
}

/** The pixel's latest fragment, or 0. */
// @inline
export function headOf(pixel: usize): usize {
  return fragmentHeads ? load<usize>(fragmentHeads + ((pixel - samples) >> 3)) : 0;
}

// @inline
function areFourEmpty(pixel: usize): bool {
  const ids = v128.or(
    v128.or(v128.load(pixel, 16), v128.load(pixel, 48)),
    v128.or(v128.load(pixel, 80), v128.load(pixel, 112)),
  );
  return !v128.any_true(fragmentHeads ? v128.or(ids, v128.load(fragmentHeads + ((pixel - samples) >> 3))) : ids);
}

export function trimRows(): void {
  rows = allocate(tileHeight << 3);
  for (let y = 0; y < tileHeight; y++) {
    let start = pixelAt(0, y);
    let end = pixelAt(tileWidth, y);
    while (start + 128 <= end && areFourEmpty(start)) start += 128;
    while (start + 128 <= end && areFourEmpty(end - 128)) end -= 128;
    store<usize>(rows + (y << 3), start);
    store<usize>(rows + (y << 3), end, 4);
  }
}

// @inline
export function rowStart(y: i32): usize {
  return load<usize>(rows + (y << 3));
}

// @inline
export function rowEnd(y: i32): usize {
  return load<usize>(rows + (y << 3), 4);
}

/** The z-buffer. Depths are compared as integers, so a sample whose depth has its sign bit set never wins. */
// @inline
export function keepNearest(pixel: usize, depth: v128, id: v128): void {
  const before = v128.load(pixel);
  const idBefore = v128.load(pixel, 16);
  v128.store(pixel, i32x4.max_s(depth, before));
  v128.store(pixel, v128.xor(idBefore, v128.and(v128.xor(idBefore, id), i32x4.gt_s(depth, before))), 16);
}

/** Sends the samples in `inside` to the current sink, if they are nearer than what is there. */
// @inline
export function plot(pixel: usize, inside: v128, depth: v128, id: v128): void {
  const wins = v128.and(inside, f32x4.gt(depth, v128.load(pixel)));
  if (sink === Sink.Depth) keepNearest(pixel, v128.and(depth, wins), id);
  else if (v128.any_true(wins)) {
    const won = v128.and(depth, wins);
    const nearest = most(most(first(won), first(allY(won))), most(first(allZ(won)), first(allW(won))));
    addFragment(pixel, i32x4.extract_lane(id, 0), nearest, i32x4.bitmask(wins), 255, 0);
  }
}
