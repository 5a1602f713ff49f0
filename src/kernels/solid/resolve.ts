// From samples to pixels. Each primitive is shaded once in a pixel, and samples are averaged in linear light.
// Only then is the pixel laid over the background, in sRGB, just as a page would lay a transparent picture over it.
import { Primitive, Shading } from '../constants';
import { sourceOver } from '../flat/blend';
import { add, all, allW, allX, allY, allZ, div, first, mul, pack, saturate, scale, sub, unpack, withW } from '../lanes';
import { payloadAt, putEntry, sortEntries } from '../sort';
import type { Surface } from '../surface';
import { forgetFacets, rememberRow, slotColor, slotMismatch } from './facets';
import { forgetHit, instance, material, selectInstance } from './hit';
import { lineColor, primitiveColor } from './primitive-color';
import {
  type Fragment,
  fragmentHeads,
  fragmentOrder,
  offsetX,
  offsetY,
  pixelAt,
  samples,
  tileHeight,
  tileWidth,
} from './samples';
import { encode } from './srgb';
import { traceSample } from './trace';

/** The colour of each of the current pixel's samples. */
const colors = memory.data(64, 16);
/** For each set of samples, as a mask, the x and y of their middle: shading there stays inside the triangle. */
const middles = memory.data(16 * 8, 16);
/** With ray tracing, how many of the samples are distinct; else 0. */
let tracedSamples = 0;

export function beginResolve(traced: i32): void {
  tracedSamples = traced;
  forgetHit();
  forgetFacets();
  v128.store(colors, offsetX);
  v128.store(colors, offsetY, 16);
  for (let mask = 1; mask < 16; mask++) {
    for (let axis = 0; axis < 2; axis++) {
      let sum: f32 = 0;
      for (let left = mask; left; left &= left - 1) sum += load<f32>(colors + (axis << 4) + (ctz(left) << 2));
      store<f32>(middles + (mask << 3) + (axis << 2), sum / f32(popcnt(mask)));
    }
  }
}

// @inline
function colorAt(id: i32, x: i32, y: i32, mask: i32): v128 {
  return primitiveColor(id, f32(x) + load<f32>(middles + (mask << 3)), f32(y) + load<f32>(middles + (mask << 3), 4));
}

function traceSamples(pixel: usize, x: i32, y: i32): void {
  let color = all(0);
  for (let lane = 0; lane < 4; lane++) {
    const id = load<i32>(pixel + (lane << 2), 16);
    if (id) selectInstance(id);
    if (!id) color = all(0);
    else if (instance.mesh.kind !== Primitive.Triangles) color = colorAt(id, x, y, 1 << lane);
    else if (lane < tracedSamples)
      color = traceSample(id, f32(x) + load<f32>(middles + (8 << lane)), f32(y) + load<f32>(middles + (8 << lane), 4));
    v128.store(colors + (lane << 4), color);
  }
}

/** Lays the pixel's fragments over its samples, from the farthest to the nearest. */
function blendFragments(head: usize, x: i32, y: i32): void {
  let count = 0;
  for (let at = head; at; at = changetype<Fragment>(at).next)
    putEntry(fragmentOrder, count++, changetype<Fragment>(at).depth, at);
  sortEntries(fragmentOrder, count);
  for (let i = 0; i < count; i++) {
    const fragment = changetype<Fragment>(payloadAt(fragmentOrder, i));
    selectInstance(fragment.id);
    const isLine = instance.mesh.kind === Primitive.Lines;
    const color = isLine
      ? lineColor(fragment.id, f32(fragment.along) / 65535, f32(fragment.coverage) / 255)
      : colorAt(fragment.id, x, y, fragment.mask);
    for (let left = i32(fragment.mask); left; left &= left - 1) {
      const at = colors + (ctz(left) << 4);
      v128.store(at, add(color, mul(v128.load(at), sub(all(1), allW(color)))));
    }
  }
}

// @inline
function headOf(pixel: usize): usize {
  return fragmentHeads ? load<usize>(fragmentHeads + ((pixel - samples) >> 3)) : 0;
}

/** An id that two of the pixel's samples share, if there is one. */
// @inline
function leadingId(pixel: usize): i32 {
  const ids = v128.load(pixel, 16);
  const next = i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 1, 2, 3, 0));
  const shared = i32x4.bitmask(v128.or(next, i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 2, 3, 0, 1))));
  return load<i32>(pixel + ((ctz(shared) & 3) << 2), 16);
}

/** Of the samples in `others`, those on a smooth mesh's triangles that share a vertex with this one, and so its look. */
function samplesAlike(id: i32, pixel: usize, others: i32): i32 {
  selectInstance(id);
  const mesh = instance.mesh;
  if (!mesh.indices || !mesh.normals || mesh.kind !== Primitive.Triangles || material.shading === Shading.Flat)
    return 0;
  // Shading once would move a texel or a colour's edge by a part of a pixel, which shows.
  if (material.isTextured || mesh.colors) return 0;
  const own = v128.load(mesh.indices + (id - instance.firstId) * 12);
  let alike = 0;
  for (let left = others; left; left &= left - 1) {
    const other = load<i32>(pixel + (ctz(left) << 2), 16) - instance.firstId;
    if (u32(other) >= u32(mesh.primitiveCount)) continue;
    const theirs = v128.load(mesh.indices + other * 12);
    const shared = v128.or(
      v128.or(i32x4.eq(own, allX(theirs)), i32x4.eq(own, allY(theirs))),
      i32x4.eq(own, allZ(theirs)),
    );
    if (i32x4.bitmask(shared) & 7) alike |= left & -left;
  }
  return alike;
}

function shadeSamples(pixel: usize, x: i32, y: i32): void {
  const ids = v128.load(pixel, 16);
  if (tracedSamples) traceSamples(pixel, x, y);
  else {
    let waiting = 15;
    for (let id = leadingId(pixel); waiting; id = load<i32>(pixel + ((ctz(waiting) & 3) << 2), 16)) {
      let mask = i32x4.bitmask(i32x4.eq(ids, i32x4.splat(id)));
      if (id && mask !== 15 && popcnt(mask) > 1) mask |= samplesAlike(id, pixel, waiting & ~mask);
      mask &= waiting;
      const color = id ? colorAt(id, x, y, mask) : all(0);
      for (let left = mask; left; left &= left - 1) v128.store(colors + (ctz(left) << 4), color);
      waiting &= ~mask;
    }
  }
  if (headOf(pixel)) blendFragments(headOf(pixel), x, y);
}

// @inline
function writePixel(at: usize, color: v128): void {
  const alpha = first(allW(color));
  if (alpha > 0.999) store<u32>(at, encode(color) | 0xff000000);
  else if (alpha > 0.001) {
    const source = pack(mul(withW(unpack(encode(div(color, allW(color)))), all(255)), allW(color)));
    store<u32>(at, i32x4.extract_lane(sourceOver(i32x4.splat(source), v128.load32_splat(at)), 0));
  }
}

// @inline
function meanOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return scale(add(add(a, b), add(c, d)), 0.25);
}

function resolvePixel(pixel: usize, x: i32, y: i32, target: usize): void {
  shadeSamples(pixel, x, y);
  writePixel(target, meanOf(v128.load(colors), v128.load(colors, 16), v128.load(colors, 32), v128.load(colors, 48)));
}

/** Resolves pixels for as long as they see only remembered facets, and gives the one at which it stopped. */
function resolveFacets(start: usize, stop: usize, row: usize, targetRow: usize): usize {
  let pixel = start;
  for (; pixel < stop; pixel += 32) {
    const a = load<i32>(pixel, 16);
    const b = load<i32>(pixel, 20);
    const c = load<i32>(pixel, 24);
    const d = load<i32>(pixel, 28);
    if (!(a | b | c | d)) continue;
    const color = meanOf(slotColor(a), slotColor(b), slotColor(c), slotColor(d));
    if (slotMismatch(a) | slotMismatch(b) | slotMismatch(c) | slotMismatch(d) | i32(first(color) < 0)) break;
    writePixel(targetRow + ((pixel - row) >> 3), color);
  }
  return pixel;
}

// @inline
function areFourEmpty(pixel: usize): bool {
  return !v128.any_true(
    v128.or(v128.or(v128.load(pixel, 16), v128.load(pixel, 48)), v128.or(v128.load(pixel, 80), v128.load(pixel, 112))),
  );
}

/** The usual case: one pass and a box filter, straight into the surface, with the tile's corner at (left, top). */
export function resolveTile(surface: usize, left: i32, top: i32): void {
  for (let y = 0; y < tileHeight; y++) {
    const targetRow = changetype<Surface>(surface).at(left, top + y);
    const row = pixelAt(0, y);
    let start = row;
    let stop = pixelAt(tileWidth, y);
    while (!fragmentHeads && start + 128 <= stop && areFourEmpty(start)) start += 128;
    while (!fragmentHeads && start + 128 <= stop && areFourEmpty(stop - 128)) stop -= 128;
    if (!tracedSamples) rememberRow(start, stop);
    for (let pixel = start; pixel < stop; pixel += 32) {
      if (!fragmentHeads && !tracedSamples) pixel = resolveFacets(pixel, stop, row, targetRow);
      if (pixel < stop && (v128.any_true(v128.load(pixel, 16)) || headOf(pixel)))
        resolvePixel(pixel, i32(pixel - row) >> 5, y, targetRow + ((pixel - row) >> 3));
    }
  }
}

/**
 * Adds the tile's samples to `sums`, a vector for each pixel of the tile and of a border of one around it.
 * `weights` holds, for each of the nine pixels around a sample's own, a float for each of the four samples.
 */
export function accumulateTile(sums: usize, weights: usize): void {
  for (let y = 0; y < tileHeight; y++) {
    for (let x = 0; x < tileWidth; x++) {
      const pixel = pixelAt(x, y);
      if (!v128.any_true(v128.load(pixel, 16)) && !headOf(pixel)) continue;
      shadeSamples(pixel, x, y);
      for (let neighbour = 0; neighbour < 9; neighbour++) {
        const shares = weights + (neighbour << 4);
        if (!v128.any_true(v128.load(shares))) continue;
        const at = sums + (((y + neighbour / 3) * (tileWidth + 2) + x + (neighbour % 3)) << 4);
        let sum = v128.load(at);
        for (let lane = 0; lane < 4; lane++)
          sum = add(sum, scale(v128.load(colors + (lane << 4)), load<f32>(shares + (lane << 2))));
        v128.store(at, sum);
      }
    }
  }
}

/** Writes the sums out, but for `apron` pixels around the tile that were drawn only for the filter's sake. */
export function writeSums(sums: usize, surface: usize, left: i32, top: i32, apron: i32): void {
  for (let y = apron; y < tileHeight - apron; y++) {
    for (let x = apron; x < tileWidth - apron; x++) {
      writePixel(
        changetype<Surface>(surface).at(left + x, top + y),
        saturate(v128.load(sums + (((y + 1) * (tileWidth + 2) + x + 1) << 4))),
      );
    }
  }
}
