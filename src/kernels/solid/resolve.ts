// From samples to pixels. Each primitive is shaded once in a pixel, and samples are averaged in linear light.
// Only then is the pixel laid over the background, in sRGB, just as a page would lay a transparent picture over it.
import { Primitive } from '../constants';
import { sourceOver } from '../flat/blend';
import { add, all, allW, div, first, mul, pack, saturate, scale, sub, unpack, withW } from '../lanes';
import { payloadAt, putEntry, sortEntries } from '../sort';
import type { Surface } from '../surface';
import { instance, selectInstance } from './hit';
import { beginShading, isConstant, lineColor, primitiveColor } from './primitive-color';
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
  beginShading();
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

function shadeSamples(pixel: usize, x: i32, y: i32): void {
  const ids = v128.load(pixel, 16);
  if (tracedSamples) traceSamples(pixel, x, y);
  else {
    for (let waiting = 15; waiting; ) {
      const id = load<i32>(pixel + (ctz(waiting) << 2), 16);
      const mask = i32x4.bitmask(i32x4.eq(ids, i32x4.splat(id)));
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

/** The usual case: one pass and a box filter, straight into the surface, with the tile's corner at (left, top). */
export function resolveTile(surface: usize, left: i32, top: i32): void {
  const isSimple = !fragmentHeads && !tracedSamples;
  for (let y = 0; y < tileHeight; y++) {
    let target = changetype<Surface>(surface).at(left, top + y);
    let pixel = pixelAt(0, y);
    let runId = 0;
    for (let x = 0; x < tileWidth; x++, pixel += 32, target += 4) {
      const ids = v128.load(pixel, 16);
      const previousId = runId;
      runId = 0;
      if (!v128.any_true(ids) && !headOf(pixel)) continue;
      if (!isSimple) {
        shadeSamples(pixel, x, y);
        writePixel(
          target,
          scale(
            add(add(v128.load(colors), v128.load(colors, 16)), add(v128.load(colors, 32), v128.load(colors, 48))),
            0.25,
          ),
        );
        continue;
      }
      if (i32x4.all_true(i32x4.eq(ids, i32x4.splat(previousId)))) {
        store<u32>(target, load<u32>(target - 4));
        runId = previousId;
        continue;
      }
      let sum = all(0);
      for (let waiting = i32x4.bitmask(i32x4.ne(ids, i32x4.splat(0))); waiting; ) {
        const id = load<i32>(pixel + (ctz(waiting) << 2), 16);
        const mask = i32x4.bitmask(i32x4.eq(ids, i32x4.splat(id)));
        sum = add(sum, scale(colorAt(id, x, y, mask), f32(popcnt(mask)) * 0.25));
        if (mask === 15 && isConstant) runId = id;
        waiting &= ~mask;
      }
      writePixel(target, sum);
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
