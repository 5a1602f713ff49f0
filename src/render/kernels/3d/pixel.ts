// The colours of one pixel's samples, in linear light. Each primitive is shaded once in a pixel.
import { Primitive, Shading } from '../constants';
import { add, all, allW, allX, allY, allZ, mul, sub } from '../lanes';
import { payloadAt, putEntry, sortEntries } from '../sort';
import { forgetFacets } from './facets';
import { forgetHit, instance, material, selectInstance } from './hit';
import { lineColor, primitiveColor } from './primitive-color';
import { type Fragment, fragmentOrder, headOf, offsetX, offsetY } from './samples';
import { traceSample } from './trace';

/** The colour of each of the current pixel's samples. */
export const colors = memory.data(64, 16);
/** For each set of samples, as a mask, the x and y of their middle: shading there stays inside the triangle. */
const middles = memory.data(16 * 8, 16);
/** With ray tracing, how many of the samples are distinct; else 0. */
export let tracedSamples = 0;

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
export function middleX(x: i32, mask: i32): f32 {
  return f32(x) + load<f32>(middles + (mask << 3));
}

// @inline
export function middleY(y: i32, mask: i32): f32 {
  return f32(y) + load<f32>(middles + (mask << 3), 4);
}

// @inline
export function colorAt(id: i32, x: i32, y: i32, mask: i32): v128 {
  return primitiveColor(id, middleX(x, mask), middleY(y, mask));
}

function traceSamples(pixel: usize, x: i32, y: i32): void {
  let color = all(0);
  for (let lane = 0; lane < 4; lane++) {
    const id = load<i32>(pixel + (lane << 2), 16);
    if (id) selectInstance(id);
    if (!id) color = all(0);
    else if (instance.mesh.kind !== Primitive.Triangles) color = colorAt(id, x, y, 1 << lane);
    else if (lane < tracedSamples) color = traceSample(id, middleX(x, 1 << lane), middleY(y, 1 << lane));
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

/** An id that two of the pixel's samples share, if there is one. */
// @inline
export function leadingId(pixel: usize): i32 {
  const ids = v128.load(pixel, 16);
  const next = i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 1, 2, 3, 0));
  const shared = i32x4.bitmask(v128.or(next, i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 2, 3, 0, 1))));
  return load<i32>(pixel + ((ctz(shared) & 3) << 2), 16);
}

/** Of the samples in `others`, those on a smooth mesh's triangles that share a vertex with this one, and so its shading. */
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

/** Those of the `waiting` samples that take the colour of this id. */
// @inline
export function samplesOf(id: i32, pixel: usize, waiting: i32): i32 {
  let mask = i32x4.bitmask(i32x4.eq(v128.load(pixel, 16), i32x4.splat(id)));
  if (id && mask !== 15 && popcnt(mask) > 1) mask |= samplesAlike(id, pixel, waiting & ~mask);
  return mask & waiting;
}

// @inline
export function nextId(pixel: usize, waiting: i32): i32 {
  return load<i32>(pixel + ((ctz(waiting) & 3) << 2), 16);
}

export function shadeSamples(pixel: usize, x: i32, y: i32): void {
  if (tracedSamples) traceSamples(pixel, x, y);
  else {
    let waiting = 15;
    for (let id = leadingId(pixel); waiting; id = nextId(pixel, waiting)) {
      const mask = samplesOf(id, pixel, waiting);
      const color = id ? colorAt(id, x, y, mask) : all(0);
      for (let left = mask; left; left &= left - 1) v128.store(colors + (ctz(left) << 4), color);
      waiting &= ~mask;
    }
  }
  if (headOf(pixel)) blendFragments(headOf(pixel), x, y);
}
