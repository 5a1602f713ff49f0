// Finds the primitives that the tile shows, and shades once each that has a single colour. They are taken in the order
// of their ids, which is that of their vertices in memory.
import { Alpha, Feature, Output, Primitive, Shading } from '../constants';
import { add, all, allY, first, roundToInt, saturate, scale } from '../lanes';
import { allocate, allocateZeroed } from '../memory';
import { type Instance, instanceAt, stage } from './records';
import { type Fragment, fragments, rowEnd, rowStart, tile } from './samples';
import { isEvenlyLit } from './shading/lamps';
import { lighting } from './shading/lighting';
import { spreadMaterial } from './shading/material-sample';
import { isGlass, output, shaded, shadeSurface } from './shading/shade';
import { keepFacets, STUDIO_BATCH, shadeInStudio, suitsStudio } from './shading/studio';
import { faceNormal, findSurface, isPlain } from './shading/surface';
import { aimAtCentres, edge1, edge2, loadTriangles, origin } from './shading/triangles';
import { FULL_WORD } from './srgb';

/** In pixels. A soft highlight moves too little across a small facet to be seen, and so does anything across a tiny one. */
const SMALL_FACET: f32 = 24;
const TINY_FACET: f32 = 4;
/** Occlusion is not known more finely than this. */
const OCCLUDED_FACET: f32 = 8;
/** A surface that is rougher than this blurs whatever it mirrors. */
const SMOOTH: f32 = 0.25;
/** In place of a colour: red with no alpha, which cannot be premultiplied. */
export const VARIES: u64 = 0x3fff;
const BLOCK_BITS = 7;

@unmanaged
class FacetColors {
  /** Without it, every primitive varies, and `facetWords` must not be asked. */
  hasEvenFacets: bool;
  /** A byte for each id: 0 if it is not seen, and else its place among those of its block that are. */
  ranks: usize;
  /** For each block of ids, the address before that of its first colour. */
  blocks: usize;
}
export const facetColors = changetype<FacetColors>(memory.data(offsetof<FacetColors>(), 16));

const batch = memory.data(STUDIO_BATCH * 4 + 16, 16);
const batchColors = memory.data(STUDIO_BATCH * 16, 16);
/** For each facet of the batch, the square of its size in pixels. */
const batchSizes = memory.data(STUDIO_BATCH * 4, 16);

/** Of a primitive that is seen: four words up to FULL_WORD, linear and premultiplied, or else VARIES. */
// @inline
export function facetWords(id: i32): u64 {
  return load<u64>(
    load<usize>(facetColors.blocks + ((id >>> BLOCK_BITS) << 2)) + (usize(load<u8>(facetColors.ranks + id)) << 3),
  );
}

// @inline
export function colorOfWords(words: u64): v128 {
  return scale(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i64x2.splat(words))), 1 / f32(FULL_WORD));
}

// @inline
function isBlurry(owner: Instance): bool {
  return first(allY(owner.material.pbrFactors)) > SMOOTH && !owner.material.has(Feature.Coat);
}

/** Whether its facets are opaque, and change only gradually from pixel to pixel, shadows apart. */
// @inline
export function variesSlowly(owner: Instance): bool {
  const isSolid = owner.mesh.kind === Primitive.Triangles && owner.material.alpha === Alpha.Opaque && !isGlass(owner);
  return isSolid && lighting.isParallel !== 0 && isPlain(owner) && isBlurry(owner);
}

/** The size up to which a facet of this instance has one colour. */
function largestEven(owner: Instance): f32 {
  const material = owner.material;
  if (owner.mesh.kind !== Primitive.Triangles || owner.mesh.colors | material.mapCount || isGlass(owner)) return 0;
  if (material.shading === Shading.Unlit && output.kind === Output.Color) return Infinity;
  if (!isPlain(owner) || material.shading === Shading.Gouraud) return 0;
  if (!lighting.isEven) return lighting.isParallel && isBlurry(owner) ? OCCLUDED_FACET : TINY_FACET;
  return material.shading === Shading.Flat ? Infinity : isBlurry(owner) ? SMALL_FACET : TINY_FACET;
}

/** Gives an endless size to each of the four facets in hand that is not tiny, and that a shadow's edge crosses. */
function dropUnevenlyLit(sizes: usize): void {
  for (let lane = 0; lane < 4; lane++) {
    const size = load<f32>(sizes + (lane << 2));
    if (size < TINY_FACET * TINY_FACET || size > OCCLUDED_FACET * OCCLUDED_FACET) continue;
    const corner = origin.lane(lane);
    if (!isEvenlyLit(corner, add(corner, edge1.lane(lane)), add(corner, edge2.lane(lane)), faceNormal.lane(lane), true))
      store<f32>(sizes + (lane << 2), Infinity);
  }
}

function shadeFacets(owner: Instance, count: i32, largest: f32): void {
  for (let i = 0; i < count; i += 4) {
    loadTriangles(owner, batch + (i << 2));
    const sizes = aimAtCentres();
    v128.store(batchSizes + (i << 2), sizes);
    if (i32x4.all_true(f32x4.gt(sizes, all(largest * largest)))) continue;
    if (isPlain(owner)) findSurface(owner);
    else spreadMaterial(owner.material);
    if (lighting.hasShadows && isPlain(owner) && largest === OCCLUDED_FACET) dropUnevenlyLit(batchSizes + (i << 2));
    shadeSurface(owner, all(1));
    for (let at = 0; at < 64; at += 16) v128.store(batchColors + (i << 4) + at, v128.load(shaded + at));
  }
}

/** Writes the colours of the ids in `batch`, which are all of one instance. */
function colorBatch(owner: Instance, count: i32, colors: usize): void {
  const largest = largestEven(owner);
  if (!largest) {
    for (let i = 0; i < count; i++) store<u64>(colors + (i << 3), VARIES);
    return;
  }
  v128.store(batch + (count << 2), v128.load32_splat(batch));
  if (suitsStudio(owner) && lighting.isEven) {
    keepFacets(owner, batch, count, batchSizes);
    shadeInStudio(owner, count, batchColors);
  } else shadeFacets(owner, count, largest);
  for (let i = 0; i < count; i++) {
    const words = roundToInt(scale(saturate(v128.load(batchColors + (i << 4))), f32(FULL_WORD)));
    v128.store64_lane(colors + (i << 3), i16x8.narrow_i32x4_u(words, words), 0);
    if (load<f32>(batchSizes + (i << 2)) > largest * largest) store<u64>(colors + (i << 3), VARIES);
  }
}

function markSeen(): void {
  const marks = facetColors.ranks;
  for (let y = 0; y < tile.height; y++) {
    for (let pixel = rowStart(y), end = rowEnd(y); pixel < end; pixel += 32) {
      store<u8>(marks + load<i32>(pixel, 16), 255);
      store<u8>(marks + load<i32>(pixel, 20), 255);
      store<u8>(marks + load<i32>(pixel, 24), 255);
      store<u8>(marks + load<i32>(pixel, 28), 255);
    }
  }
  for (let at = fragments.first; fragments.heads && at < fragments.end; at += offsetof<Fragment>())
    store<u8>(marks + changetype<Fragment>(at).id, 255);
  store<u8>(marks, 0);
}

/** Gives the address of the first colour. The one before it is that of id 0, which is clear. */
function placeColors(blockCount: i32): usize {
  let seen = 0;
  facetColors.blocks = allocate(blockCount << 2);
  for (let block = 0, at = facetColors.ranks; block < blockCount; block++) {
    store<i32>(facetColors.blocks + (block << 2), seen << 3);
    for (const end = at + (1 << BLOCK_BITS); at < end; at += 16) seen += popcnt(i8x16.bitmask(v128.load(at)));
  }
  const colors = allocate(f64(seen + 1) * 8);
  store<u64>(colors, 0);
  for (let at = facetColors.blocks; at < facetColors.blocks + (blockCount << 2); at += 4)
    store<usize>(at, load<usize>(at) + colors);
  return colors + 8;
}

export function colorFacets(isTraced: bool): void {
  facetColors.hasEvenFacets = false;
  for (let index = 0; index < stage.instanceCount && !isTraced; index++)
    if (largestEven(instanceAt(index))) facetColors.hasEvenFacets = true;
  if (!facetColors.hasEvenFacets) return;
  const last = instanceAt(stage.instanceCount - 1);
  const blockCount = ((last.firstId + last.mesh.primitiveCount) >>> BLOCK_BITS) + 1;
  facetColors.ranks = allocateZeroed(blockCount << BLOCK_BITS);
  markSeen();
  let next = placeColors(blockCount);
  for (let index = 0; index < stage.instanceCount; index++) {
    const owner = instanceAt(index);
    let count = 0;
    for (let start = owner.firstId, end = start + owner.mesh.primitiveCount; start < end; start += 16) {
      for (
        let left = i8x16.bitmask(v128.load(facetColors.ranks + start)) & ((1 << min(16, end - start)) - 1);
        left;
        left &= left - 1
      ) {
        const id = start + ctz(left);
        store<u8>(
          facetColors.ranks + id,
          ((next - load<usize>(facetColors.blocks + ((id >>> BLOCK_BITS) << 2))) >> 3) + count,
        );
        store<i32>(batch + (count++ << 2), id);
      }
      if (!count || (count <= STUDIO_BATCH - 16 && start + 16 < end)) continue;
      colorBatch(owner, count, next);
      next += count << 3;
      count = 0;
    }
  }
}
