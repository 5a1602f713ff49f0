// The tile being drawn. A pixel takes 32 bytes: the depths of four samples, then the ids of what they see.
// Depth runs from 1 at the near plane to 0 at the far one, where floats are finest. Id 0 is nothing.
import { Sink, SUBPIXELS } from '../constants';
import { allW, allY, allZ, first, most, scale } from '../lanes';
import { allocate, allocateZeroed } from '../memory';

@unmanaged
class Tile {
  samples: usize;
  width: i32;
  height: i32;
  /** Where the four samples lie in a pixel, in subpixels. */
  sampleX: v128;
  sampleY: v128;
  /** The same, with x and y as the two 16-bit words of a lane. */
  samplePlaces: v128;
  /** The same, in pixels. */
  offsetX: v128;
  offsetY: v128;
  /** In every lane, how many subpixels lie between a pixel's border and the nearest sample. */
  sampleMargin: v128;
  sink: Sink;
  /** For each row, once it has been trimmed: its first pixel that may see something, and the one after its last. */
  rows: usize;
}
export const tile = changetype<Tile>(memory.data(offsetof<Tile>(), 16));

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

@unmanaged
class FragmentLists {
  /** For each pixel, its latest fragment; 0 while the tile has no lists. */
  heads: usize;
  /** Room to sort the longest possible list. */
  order: usize;
  first: usize;
  end: usize;
  endOfRoom: usize;
}
export const fragments = changetype<FragmentLists>(memory.data(offsetof<FragmentLists>(), 16));

/** `offsets` holds the four x and then the four y of the samples, in subpixels. Returns the address of the samples. */
export function beginTile(width: i32, height: i32, offsets: usize): usize {
  tile.width = width;
  tile.height = height;
  tile.sampleX = v128.load(offsets);
  tile.sampleY = v128.load(offsets, 16);
  tile.samplePlaces = v128.or(tile.sampleX, i32x4.shl(tile.sampleY, 16));
  tile.offsetX = scale(f32x4.convert_i32x4_s(tile.sampleX), 1.0 / f32(SUBPIXELS));
  tile.offsetY = scale(f32x4.convert_i32x4_s(tile.sampleY), 1.0 / f32(SUBPIXELS));
  let margin = SUBPIXELS;
  for (let at = offsets; at < offsets + 32; at += 4)
    margin = min(margin, min(load<i32>(at), SUBPIXELS - load<i32>(at)));
  tile.sampleMargin = i32x4.splat(margin);
  tile.samples = allocateZeroed(f64(width) * f64(height) * 32);
  fragments.heads = 0;
  tile.sink = Sink.Depth;
  return tile.samples;
}

export function setSink(to: Sink): void {
  tile.sink = to;
}

export function beginFragments(capacity: i32): void {
  fragments.heads = allocateZeroed(f64(tile.width * tile.height) * 4);
  fragments.first = allocate(f64(capacity) * offsetof<Fragment>());
  fragments.end = fragments.first;
  fragments.endOfRoom = fragments.first + capacity * offsetof<Fragment>();
  fragments.order = allocate(f64(capacity) * 16);
  tile.sink = Sink.Fragments;
}

/** Then some were lost, and the host must draw the tile again in halves. */
export function areFragmentsFull(): bool {
  return fragments.end === fragments.endOfRoom;
}

export function addFragment(pixel: usize, id: i32, depth: f32, mask: i32, coverage: i32, along: i32): void {
  if (areFragmentsFull()) return;
  const head = fragments.heads + ((pixel - tile.samples) >> 3);
  const fragment = changetype<Fragment>(fragments.end);
  fragment.next = load<usize>(head);
  fragment.id = id;
  fragment.depth = depth;
  fragment.mask = u8(mask);
  fragment.coverage = u8(coverage);
  fragment.along = u16(along);
  store<usize>(head, fragments.end);
  fragments.end += offsetof<Fragment>();
}

// @inline
export function pixelAt(x: i32, y: i32): usize {
  return tile.samples + ((y * tile.width + x) << 5);
}

/** The pixel's latest fragment, or 0. */
// @inline
export function headOf(pixel: usize): usize {
  return fragments.heads ? load<usize>(fragments.heads + ((pixel - tile.samples) >> 3)) : 0;
}

// @inline
function areFourEmpty(pixel: usize): bool {
  const ids = v128.or(
    v128.or(v128.load(pixel, 16), v128.load(pixel, 48)),
    v128.or(v128.load(pixel, 80), v128.load(pixel, 112)),
  );
  return !v128.any_true(
    fragments.heads ? v128.or(ids, v128.load(fragments.heads + ((pixel - tile.samples) >> 3))) : ids,
  );
}

export function trimRows(): void {
  tile.rows = allocate(tile.height << 3);
  for (let y = 0; y < tile.height; y++) {
    let start = pixelAt(0, y);
    let end = pixelAt(tile.width, y);
    while (start + 128 <= end && areFourEmpty(start)) start += 128;
    while (start + 128 <= end && areFourEmpty(end - 128)) end -= 128;
    store<usize>(tile.rows + (y << 3), start);
    store<usize>(tile.rows + (y << 3), end, 4);
  }
}

// @inline
export function rowStart(y: i32): usize {
  return load<usize>(tile.rows + (y << 3));
}

// @inline
export function rowEnd(y: i32): usize {
  return load<usize>(tile.rows + (y << 3), 4);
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
  if (tile.sink === Sink.Depth) keepNearest(pixel, v128.and(depth, wins), id);
  else if (v128.any_true(wins)) {
    const won = v128.and(depth, wins);
    const nearest = most(most(first(won), first(allY(won))), most(first(allZ(won)), first(allW(won))));
    addFragment(pixel, i32x4.extract_lane(id, 0), nearest, i32x4.bitmask(wins), 255, 0);
  }
}
