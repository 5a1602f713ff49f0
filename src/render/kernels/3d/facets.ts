// Shades each facet of one colour once, and remembers it. A row's new facets are found first and shaded together,
// so that their vertices are fetched side by side and the resolve finds every colour waiting.

import { Alpha, LONGEST_TILE_SIDE, Output, Primitive, Shading } from '../constants';
import { all, allW, allZ, div, dot, first, most } from '../lanes';
import { centroid, edge1, edge2, hitCentroid, instance, material, selectInstance, selectTriangle } from './hit';
import { groupAt, groupCount, hasShadows, isStudio } from './lights';
import { directionTo, rays, stepAcross } from './rays';
import { output, shadeBlended } from './shade';
import { skyMapCount } from './shadow-map';
import { studioColor } from './wide/studio';
import { loadTriangles, measureFacets, shadeFacets } from './wide/triangles';

/** The highlight moves too little across a facet of up to this many pixels to be seen, so it is shaded once. */
const SMALL_FACET: f32 = 24;
const SLOTS = 4096;
/** In place of a colour: so far below zero that a sum of four samples still shows it. */
const VARIES: f32 = -16;

/** Each primitive goes in the slot that the low bits of its id pick. */
const ids = memory.data(SLOTS * 4, 16);
const colors = memory.data(SLOTS * 16, 16);
const newIds = memory.data(LONGEST_TILE_SIDE * 16 + 16, 16);
/** What is read only to bring it into the cache is written here, or the compiler would drop the read. */
const touched = memory.data(4);

/** Whether light is the same all over a facet. */
let isLightEven = false;
let isPlainStudio = false;

export function forgetFacets(): void {
  memory.fill(ids, 0, SLOTS * 4);
  v128.store(colors, all(0));
  isLightEven = !hasShadows && !skyMapCount && output !== Output.Depth;
  for (let index = 0; index < groupCount; index++) isLightEven = isLightEven && !v128.any_true(groupAt(index).isLocal);
  isPlainStudio = isStudio && isLightEven && output === Output.Color;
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
function isSmall(): bool {
  const pixel = stepAcross(allZ(div(centroid(), rays.direction)));
  return (
    most(first(dot(edge1, edge1)), first(dot(edge2, edge2))) < first(dot(pixel, pixel)) * SMALL_FACET * SMALL_FACET
  );
}

// @inline
function facetColor(id: i32): v128 {
  selectInstance(id);
  const mesh = instance.mesh;
  if (mesh.kind !== Primitive.Triangles || mesh.colors || material.isTextured) return all(VARIES);
  const isUnlit = material.shading === Shading.Unlit && output === Output.Color;
  const isFlat = material.shading === Shading.Flat;
  if (!isUnlit && (!isLightEven || (mesh.normals && !isFlat) || material.shading === Shading.Gouraud))
    return all(VARIES);
  selectTriangle(id);
  if (!isUnlit && !isFlat && !isSmall()) return all(VARIES);
  hitCentroid(directionTo(centroid()));
  return shadeBlended();
}

// @inline
function remember(id: i32, color: v128): void {
  store<i32>(ids + ((id & (SLOTS - 1)) << 2), id);
  v128.store(colors + ((id & (SLOTS - 1)) << 4), color);
}

export function rememberFacet(id: i32): void {
  remember(id, id ? facetColor(id) : all(0));
}

/** Whether `wide/` can shade the selected instance. */
// @inline
function suitsWide(): bool {
  if (!isPlainStudio || instance.mesh.kind !== Primitive.Triangles) return false;
  return material.shading === Shading.Pbr && material.alpha === Alpha.Opaque && !(material.transmission > 0);
}

/** Whether each triangle of the selected instance has one colour and one normal. */
// @inline
export function isPlain(): bool {
  return !(instance.mesh.colors | instance.mesh.normals | material.isTextured);
}

/** Whether this primitive has no one colour, and `wide/` can shade it. */
// @inline
export function isWide(id: i32): bool {
  if (slotMismatch(id)) rememberFacet(id);
  if (!(first(slotColor(id)) < 0)) return false;
  selectInstance(id);
  return suitsWide();
}

/** False, with nothing done, unless the four ids are all plain facets of one instance that `wide/` can shade. */
function rememberFourFacets(four: usize): bool {
  if (!load<i32>(four)) return false;
  selectInstance(load<i32>(four));
  const mesh = instance.mesh;
  const numbers = i32x4.sub(v128.load(four), i32x4.splat(instance.firstId));
  if (!i32x4.all_true(i32x4.lt_u(numbers, i32x4.splat(mesh.primitiveCount)))) return false;
  if (!suitsWide() || !isPlain()) return false;
  loadTriangles(instance, four);
  const small = i32x4.bitmask(f32x4.lt(measureFacets(), all(SMALL_FACET * SMALL_FACET)));
  if (small) shadeFacets(instance);
  for (let lane = 0; lane < 4; lane++)
    remember(load<i32>(four + (lane << 2)), small & (1 << lane) ? studioColor(lane) : all(VARIES));
  return true;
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
  v128.store(end, v128.load32_splat(end - 4));
  for (let at = newIds; at < end; at += 16) {
    if (rememberFourFacets(at)) continue;
    for (let one = at; one < min(at + 16, end); one += 4) rememberFacet(load<i32>(one));
  }
}
