// A material's values at four points, once vertex colours and maps are applied.
import { Alpha, Feature } from '../../constants';
import { add, all, mul, sub } from '../../lanes';
import type { Instance, Material, MaterialMap, Mesh } from '../records';
import { decode } from '../srgb';
import { type Footprints, forgetTaps } from '../textures/taps';
import { sample } from '../textures/texels';
import { mappedU, mappedV, type Texture } from '../textures/texture';
import type { Vectors } from './vectors';

/** The rows of a Material, and then the u and v of a triangle's first edge and of its second. */
const ROWS = 11;
/** Each row, with a point in each lane. */
const lanes = memory.data(ROWS * 64, 16);
export const baseColor = changetype<Vectors>(lanes);
export const emission = changetype<Vectors>(lanes + 64);
export const pbrFactors = changetype<Vectors>(lanes + 128);
export const bump = changetype<Vectors>(lanes + 192);
export const specular = changetype<Vectors>(lanes + 256);
export const sheen = changetype<Vectors>(lanes + 320);
export const coatings = changetype<Vectors>(lanes + 384);
export const coatBump = changetype<Vectors>(lanes + 448);
export const anisotropy = changetype<Vectors>(lanes + 512);
export const translucency = changetype<Vectors>(lanes + 576);
export const uvEdges = changetype<Vectors>(lanes + 640);

/** For the first set of coordinates, and then the second. */
const footprints = memory.data(2 * 96, 16);
/** For each of those, the u and v of the triangles' first edges, and of their second. */
const edges = memory.data(2 * 64, 16);
const texel = changetype<Vectors>(memory.data(64, 16));

// @inline
function rowsOf(material: Material): i32 {
  return material.features > Feature.Bump ? ROWS - 1 : 3 + material.features;
}

/** The shares are those of the second and third corners, each in every lane. */
// @inline
export function blendOf(a: v128, b: v128, c: v128, share1: v128, share2: v128): v128 {
  return add(a, add(mul(sub(b, a), share1), mul(sub(c, a), share2)));
}

// @inline
export function vertexColor(mesh: Mesh, vertex: i32): v128 {
  return decode(load<u32>(mesh.colors + (vertex << 2)));
}

/** The u of one corner of the four triangles, and then the v. */
// @inline
function gatherCorner(uvs: usize, vertices: usize, corner: usize, to: usize): void {
  const at = vertices + corner * 4;
  const low = v128.load64_lane(uvs + (load<i32>(at, 16) << 3), v128.load64_zero(uvs + (load<i32>(at) << 3)), 1);
  const high = v128.load64_lane(uvs + (load<i32>(at, 48) << 3), v128.load64_zero(uvs + (load<i32>(at, 32) << 3)), 1);
  v128.store(to, v128.shuffle<f32>(low, high, 0, 2, 4, 6));
  v128.store(to, v128.shuffle<f32>(low, high, 1, 3, 5, 7), 16);
}

function findFootprints(uvs: usize, vertices: usize, shares: usize, set: usize): void {
  const to = footprints + set * 96;
  const own = edges + set * 64;
  if (!uvs) {
    memory.fill(to, 0, 96);
    memory.fill(own, 0, 64);
    return;
  }
  gatherCorner(uvs, vertices, 0, to);
  gatherCorner(uvs, vertices, 1, own);
  gatherCorner(uvs, vertices, 2, own + 32);
  for (let axis: usize = 0; axis < 32; axis += 16) {
    const start = v128.load(to + axis);
    const first = sub(v128.load(own + axis), start);
    const second = sub(v128.load(own + axis, 32), start);
    v128.store(own + axis, first);
    v128.store(own + axis, second, 32);
    v128.store(to + axis, add(start, add(mul(first, v128.load(shares)), mul(second, v128.load(shares, 16)))));
    v128.store(to + axis, add(mul(first, v128.load(shares, 32)), mul(second, v128.load(shares, 48))), 32);
    v128.store(to + axis, add(mul(first, v128.load(shares, 64)), mul(second, v128.load(shares, 80))), 64);
  }
}

// @inline
function applyMap(map: MaterialMap, row: usize): void {
  for (let at = changetype<usize>(map), to = row; to < row + 64; at += 4, to += 16) {
    const source = load<i32>(at);
    if (source < 0) continue;
    const channel = v128.load(changetype<usize>(texel) + (source << 4));
    v128.store(to, mul(v128.load(to), add(mul(channel, v128.load32_splat(at + 16)), v128.load32_splat(at + 32))));
  }
}

function applyVertexColors(mesh: Mesh, vertices: usize, shares: usize, color: Vectors): void {
  for (let lane: usize = 0; lane < 4; lane++) {
    const three = vertices + (lane << 4);
    const blend = blendOf(
      vertexColor(mesh, load<i32>(three)),
      vertexColor(mesh, load<i32>(three, 4)),
      vertexColor(mesh, load<i32>(three, 8)),
      v128.load32_splat(shares + (lane << 2)),
      v128.load32_splat(shares + (lane << 2), 16),
    );
    v128.store(changetype<usize>(texel) + (lane << 4), blend);
  }
  texel.scatter(changetype<usize>(texel));
  color.multiply(texel);
  color.w = mul(color.w, texel.w);
}

/** Writes the first `count` rows. `vertices` and `shares` are laid out as those of `triangles.ts` are. */
export function sampleRows(instance: Instance, vertices: usize, shares: usize, rows: usize, count: i32): void {
  const mesh = instance.mesh;
  const material = instance.material;
  spreadRows(material, rows, count);
  const color = changetype<Vectors>(rows);
  if (mesh.colors) applyVertexColors(mesh, vertices, shares, color);
  if (material.mapCount || material.has(Feature.Anisotropy)) findFootprints(mesh.uvs, vertices, shares, 0);
  if (material.mapCount && mesh.secondUvs) findFootprints(mesh.secondUvs, vertices, shares, 1);
  forgetTaps();
  for (let i = 0, last: usize = 0; i < material.mapCount; i++) {
    const map = changetype<MaterialMap>(material.maps + i * offsetof<MaterialMap>());
    if (map.row >= count) continue;
    // Occlusion, roughness and metalness are often one image.
    if (changetype<usize>(map.texture) !== last)
      sample(map.texture, changetype<Footprints>(footprints + setOf(mesh, map.texture) * 96), texel);
    last = changetype<usize>(map.texture);
    applyMap(map, rows + (map.row << 6));
  }
  color.w = settledAlpha(material, color.w);
}

// @inline
function setOf(mesh: Mesh, texture: Texture): usize {
  return usize(texture.usesSecondUvs !== 0 && mesh.secondUvs !== 0);
}

export function sampleMaterial(instance: Instance, vertices: usize, shares: usize): void {
  sampleRows(instance, vertices, shares, lanes, rowsOf(instance.material));
  const frame = instance.material.tangentTexture;
  const isMapped = changetype<usize>(frame) !== 0;
  const own = changetype<Vectors>(edges + (isMapped ? setOf(instance.mesh, frame) * 64 : 0));
  if (isMapped) {
    uvEdges.set(mappedU(frame, own.x, own.y), mappedV(frame, own.x, own.y), mappedU(frame, own.z, own.w));
    uvEdges.w = mappedV(frame, own.z, own.w);
  } else if (instance.material.features) {
    uvEdges.copy(own);
    uvEdges.w = own.w;
  }
}

// @inline
function settledAlpha(material: Material, alpha: v128): v128 {
  if (material.alpha === Alpha.Blend) return alpha;
  return material.alpha === Alpha.Opaque ? all(1) : v128.and(all(1), f32x4.ge(alpha, all(material.alphaCutoff)));
}

// @inline
function spreadRows(material: Material, rows: usize, count: i32): void {
  for (let row = 0; row < count; row++)
    changetype<Vectors>(rows + (row << 6)).spreadAll(changetype<usize>(material) + (row << 4));
}

/** For a material that is the same everywhere. */
export function spreadMaterial(material: Material): void {
  spreadRows(material, lanes, rowsOf(material));
  baseColor.w = settledAlpha(material, baseColor.w);
}
