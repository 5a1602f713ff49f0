// Queues what one pixel's samples see. Each primitive is shaded once in a pixel.
import { Primitive, Shading } from '../constants';
import { add, all, allW, allX, allY, allZ, mix, mul, saturate, scale, withW } from '../lanes';
import { payloadAt, putEntry, sortEntries } from '../sort';
import { colorFacets, colorOfWords, facetColors, facetWords, VARIES } from './facets';
import { forgetInstance, selectInstance, stage } from './records';
import { type Fragment, fragments, headOf, tile, trimRows } from './samples';
import { lighting } from './shading/lighting';
import { vertexColor } from './shading/material-sample';
import { addColor, addShadingPoint, beginPixel, isTranslucent } from './shading-queue';
import { addEyeRay } from './tracing/ray-stack';

const offsets = memory.data(32, 16);
/** For each set of samples, as a mask, the x and y of their middle: shading there stays inside the triangle. */
const middles = memory.data(16 * 8, 16);

@unmanaged
class Resolving {
  /** With ray tracing, how many of the samples are distinct; else 0. */
  tracedSamples: i32;
}
const resolving = changetype<Resolving>(memory.data(offsetof<Resolving>(), 16));

export function beginResolve(traced: i32): void {
  resolving.tracedSamples = traced;
  forgetInstance();
  trimRows();
  colorFacets(traced !== 0);
  v128.store(offsets, tile.offsetX);
  v128.store(offsets, tile.offsetY, 16);
  for (let mask = 1; mask < 16; mask++) {
    for (let axis = 0; axis < 2; axis++) {
      let sum: f32 = 0;
      for (let left = mask; left; left &= left - 1) sum += load<f32>(offsets + (axis << 4) + (ctz(left) << 2));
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
function addPrimitive(id: i32, x: i32, y: i32, mask: i32, takesBackground: bool): void {
  const words = facetColors.hasEvenFacets ? facetWords(id) : VARIES;
  if (words === VARIES) addShadingPoint(id, middleX(x, mask), middleY(y, mask), mask);
  else addColor(colorOfWords(words), mask, takesBackground);
}

function addRays(pixel: usize, colors: usize, x: i32, y: i32): void {
  for (let lane = 0, done = 0; lane < resolving.tracedSamples; lane++) {
    const id = load<i32>(pixel + (lane << 2), 16);
    if (!id || done & (1 << lane)) continue;
    // The last distinct sample stands for those that repeat it.
    let mask = lane === resolving.tracedSamples - 1 ? 16 - (1 << lane) : 1 << lane;
    selectInstance(id);
    const isGround = stage.instance.material.isGroundShadow !== 0;
    // The ground's shadow mirrors nothing, and has no sharp edges unless rays find it.
    if (isGround && !lighting.tracesShadows) mask = i32x4.bitmask(i32x4.eq(v128.load(pixel, 16), i32x4.splat(id)));
    done |= mask;
    if (isGround || stage.instance.mesh.kind !== Primitive.Triangles)
      addShadingPoint(id, middleX(x, mask), middleY(y, mask), mask);
    else addEyeRay(id, middleX(x, mask), middleY(y, mask), colors, mask);
  }
}

/** Of the selected instance's line segment. */
function lineColor(fragment: Fragment): v128 {
  const mesh = stage.instance.mesh;
  let color = stage.instance.material.color;
  if (mesh.colors) {
    const corner = (fragment.id - stage.instance.firstId) * 2;
    const start = vertexColor(mesh, mesh.vertexAt(corner));
    color = mul(color, mix(start, vertexColor(mesh, mesh.vertexAt(corner + 1)), all(f32(fragment.along) / 65535)));
  }
  return scale(
    mul(withW(saturate(add(color, stage.instance.material.emissive)), all(1)), allW(color)),
    f32(fragment.coverage) / 255,
  );
}

/** From the farthest to the nearest. */
function addFragments(head: usize, x: i32, y: i32): void {
  let count = 0;
  for (let at = head; at; at = changetype<Fragment>(at).next)
    putEntry(fragments.order, count++, changetype<Fragment>(at).depth, at);
  sortEntries(fragments.order, count);
  for (let i = 0; i < count; i++) {
    const fragment = changetype<Fragment>(payloadAt(fragments.order, i));
    selectInstance(fragment.id);
    if (stage.instance.mesh.kind === Primitive.Lines) addColor(lineColor(fragment), fragment.mask, false);
    else addPrimitive(fragment.id, x, y, fragment.mask, isTranslucent(stage.instance));
  }
}

/** An id that two of the pixel's samples share, if there is one. */
// @inline
function leadingId(pixel: usize): i32 {
  const ids = v128.load(pixel, 16);
  const next = i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 1, 2, 3, 0));
  const shared = i32x4.bitmask(v128.or(next, i32x4.eq(ids, v128.shuffle<i32>(ids, ids, 2, 3, 0, 1))));
  return load<i32>(pixel + ((ctz(shared) & 3) << 2), 16);
}

/** Of the samples in `others`, those on a smooth mesh's triangles that share a vertex with this one, and so its shading. */
function samplesAlike(id: i32, pixel: usize, others: i32): i32 {
  selectInstance(id);
  const mesh = stage.instance.mesh;
  const material = stage.instance.material;
  if (!mesh.indices || !mesh.normals || mesh.kind !== Primitive.Triangles || material.shading === Shading.Flat)
    return 0;
  // Shading once would move a texel or a colour's edge by a part of a pixel, which shows.
  if (material.mapCount || mesh.colors) return 0;
  const own = v128.load(mesh.indices + (id - stage.instance.firstId) * 12);
  let alike = 0;
  for (let left = others; left; left &= left - 1) {
    const other = load<i32>(pixel + (ctz(left) << 2), 16) - stage.instance.firstId;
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
function samplesOf(id: i32, pixel: usize, waiting: i32): i32 {
  let mask = i32x4.bitmask(i32x4.eq(v128.load(pixel, 16), i32x4.splat(id)));
  if (id && mask !== 15 && popcnt(mask) > 1) mask |= samplesAlike(id, pixel, waiting & ~mask);
  return mask & waiting;
}

// @inline
function nextId(pixel: usize, waiting: i32): i32 {
  return load<i32>(pixel + ((ctz(waiting) & 3) << 2), 16);
}

export function queuePixel(pixel: usize, x: i32, y: i32, target: usize): void {
  const colors = beginPixel(target);
  if (resolving.tracedSamples) addRays(pixel, colors, x, y);
  else {
    for (let waiting = 15, id = leadingId(pixel); waiting; id = nextId(pixel, waiting)) {
      const mask = samplesOf(id, pixel, waiting);
      if (id) addPrimitive(id, x, y, mask, false);
      waiting &= ~mask;
    }
  }
  if (headOf(pixel)) addFragments(headOf(pixel), x, y);
}
