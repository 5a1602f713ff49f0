// Shades each facet of one colour once, and remembers it. A row's new facets are found first and shaded together,
// so that their vertices are fetched side by side and the resolve finds every colour waiting.

import { Alpha, Feature, LONGEST_TILE_SIDE, Output, Primitive, Shading } from '../constants';
import { all, allW, allY, allZ, first } from '../lanes';
import { type Instance, instance, selectInstance } from './records';
import { lighting } from './shading/lighting';
import { spreadMaterial } from './shading/material-sample';
import { isGlass, output, shaded, shadeSurface } from './shading/shade';
import { findSurface, isPlain } from './shading/surface';
import { aimAtCentres, loadTriangles } from './shading/triangles';

/** In pixels. A soft highlight moves too little across a small facet to be seen, and so does anything across a tiny one. */
const SMALL_FACET: f32 = 24;
const TINY_FACET: f32 = 4;
/** A surface that is rougher than this blurs whatever it mirrors. */
const SMOOTH: f32 = 0.25;
const SLOTS = 4096;
/** In place of a colour: so far below zero that a sum of four samples still shows it. */
const VARIES: f32 = -16;

/** Each primitive goes in the slot that the low bits of its id pick. */
const ids = memory.data(SLOTS * 4, 16);
const colors = memory.data(SLOTS * 16, 16);
const newIds = memory.data(LONGEST_TILE_SIDE * 16 + 16, 16);
/** What is read only to bring it into the cache is written here, or the compiler would drop the read. */
const touched = memory.data(4);

const four = memory.data(16, 16);

export function forgetFacets(): void {
  memory.fill(ids, 0, SLOTS * 4);
  v128.store(colors, all(0));
}

/** Zero if the slot of this id is its own. */
// @inline
export function slotMismatch(id: i32): i32 {
  return load<i32>(ids + ((id & (SLOTS - 1)) << 2)) ^ id;
}

/** Negative for a primitive whose colour varies. */
// @inline
export function slotColor(id: i32): v128 {
  return v128.load(colors + ((id & (SLOTS - 1)) << 4));
}

// @inline
function remember(id: i32, color: v128): void {
  store<i32>(ids + ((id & (SLOTS - 1)) << 2), id);
  v128.store(colors + ((id & (SLOTS - 1)) << 4), color);
}

// @inline
function isBlurry(owner: Instance): bool {
  return first(allY(owner.material.finish)) > SMOOTH && !owner.material.has(Feature.Coat);
}

/** Whether its facets are opaque, and change only gradually from pixel to pixel. */
// @inline
export function variesSlowly(owner: Instance): bool {
  const isSolid = owner.mesh.kind === Primitive.Triangles && owner.material.alpha === Alpha.Opaque && !isGlass(owner);
  return isSolid && lighting.isEven !== 0 && isPlain(owner) && isBlurry(owner);
}

/** The size up to which a facet of this instance has one colour. */
function largestEven(owner: Instance): f32 {
  const material = owner.material;
  if (owner.mesh.kind !== Primitive.Triangles || owner.mesh.colors | material.mapCount || isGlass(owner)) return 0;
  if (material.shading === Shading.Unlit && output === Output.Color) return Infinity;
  if (!isPlain(owner) || material.shading === Shading.Gouraud) return 0;
  if (!lighting.isEven) return TINY_FACET;
  return material.shading === Shading.Flat ? Infinity : isBlurry(owner) ? SMALL_FACET : TINY_FACET;
}

/** Remembers the first of the ids, and as many of the next three as are of its instance. Gives their number. */
function rememberFacets(from: usize, most: i32): i32 {
  const id = load<i32>(from);
  if (!id) {
    remember(0, all(0));
    return 1;
  }
  selectInstance(id);
  const owner = instance;
  const own = v128.load(from);
  const isOurs = i32x4.lt_u(i32x4.sub(own, i32x4.splat(owner.firstId)), i32x4.splat(owner.mesh.primitiveCount));
  const count = min(most, ctz(~i32x4.bitmask(isOurs)));
  v128.store(four, v128.bitselect(own, i32x4.splat(id), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count))));
  const largest = largestEven(owner);
  let even = 0;
  if (largest > 0) {
    loadTriangles(owner, four);
    const sizes = aimAtCentres();
    even = largest === Infinity ? 15 : i32x4.bitmask(f32x4.lt(sizes, all(largest * largest)));
  }
  if (even) {
    if (isPlain(owner)) findSurface(owner);
    else spreadMaterial(owner.material);
    shadeSurface(owner, all(1));
  }
  for (let lane = 0; lane < count; lane++)
    remember(load<i32>(four + (lane << 2)), even & (1 << lane) ? v128.load(shaded + (lane << 4)) : all(VARIES));
  return count;
}

/** Negative if its colour varies. */
// @inline
export function facetColor(id: i32): v128 {
  if (slotMismatch(id)) {
    store<i32>(four, id);
    rememberFacets(four, 1);
  }
  return slotColor(id);
}

/** For each set of lanes, as a mask, the shuffle that moves them to the front. */
const packings = memory.data(16 * 16, 16);
for (let mask = 0; mask < 16; mask++) {
  for (let left = mask, to = packings + (mask << 4); left; left &= left - 1, to += 4)
    store<i32>(to, 0x03020100 + ctz(left) * 0x04040404);
}

/** Lists the row's ids, less most of those that a sample just before has too. Gives the end of the list. */
function listIds(start: usize, stop: usize): usize {
  let end = newIds;
  let before = i32x4.splat(0);
  for (let pixel = start; pixel < stop; pixel += 32) {
    const own = v128.load(pixel, 16);
    const inBefore = v128.or(i32x4.eq(own, allZ(before)), i32x4.eq(own, allW(before)));
    const inOwn = v128.or(
      i32x4.eq(own, v128.shuffle<i32>(before, own, 3, 4, 5, 6)),
      i32x4.eq(own, v128.shuffle<i32>(before, own, 2, 3, 4, 5)),
    );
    const kept = i32x4.bitmask(v128.or(inBefore, inOwn)) ^ 15;
    v128.store(end, i8x16.swizzle(own, v128.load(packings + (kept << 4))));
    end += popcnt(kept) << 2;
    before = own;
  }
  return end;
}

/** Shortens the list to the ids that have no slot yet, with no branch, and claims their slots. */
function keepNewIds(end: usize): usize {
  let to = newIds;
  for (let from = newIds; from < end; from += 4) {
    const id = load<i32>(from);
    store<i32>(to, id);
    to += usize(slotMismatch(id) !== 0) << 2;
    store<i32>(ids + ((id & (SLOTS - 1)) << 2), id);
  }
  return to;
}

function fetchVertices(end: usize): void {
  let bits = 0;
  for (let at = newIds; at < end; at += 4) {
    const id = load<i32>(at);
    if (!id) continue;
    selectInstance(id);
    const mesh = instance.mesh;
    if (mesh.kind !== Primitive.Triangles) continue;
    const corner = (id - instance.firstId) * 3;
    bits |=
      load<i32>(mesh.positions + mesh.vertexAt(corner) * 12) |
      load<i32>(mesh.positions + mesh.vertexAt(corner + 2) * 12, 12);
  }
  store<i32>(touched, bits);
}

/** Remembers what the samples from the pixel `start` to before the pixel `stop` see. */
export function rememberRow(start: usize, stop: usize): void {
  const end = keepNewIds(listIds(start, stop));
  fetchVertices(end);
  for (let at = newIds; at < end; ) at += rememberFacets(at, min(4, i32(end - at) >> 2)) << 2;
}
