// A material's values at four points, once vertex colours and maps are applied.
import { Alpha, Feature } from '../../constants';
import { add, all, allW, allX, allY, allZ, mul, sub } from '../../lanes';
import { type Instance, MAP_BYTES, type Material, type MaterialMap, type Mesh } from '../records';
import { decode } from '../srgb';
import { forgetTaps, mapped, sample } from '../texture';
import type { Vectors } from './vectors';

/** The rows of a Material, and then the u and v of a triangle's first edge and of its second. */
const ROWS = 11;
const POINT_BYTES = ROWS * 16;
/** Each row, with a point in each lane. */
const lanes = memory.data(ROWS * 64, 16);
export const baseColor = changetype<Vectors>(lanes);
export const emission = changetype<Vectors>(lanes + 64);
export const finish = changetype<Vectors>(lanes + 128);
export const bump = changetype<Vectors>(lanes + 192);
export const specular = changetype<Vectors>(lanes + 256);
export const sheen = changetype<Vectors>(lanes + 320);
export const coatings = changetype<Vectors>(lanes + 384);
export const coatBump = changetype<Vectors>(lanes + 448);
export const grain = changetype<Vectors>(lanes + 512);
export const translucency = changetype<Vectors>(lanes + 576);
export const uvEdges = changetype<Vectors>(lanes + 640);

/** The same, a point at a time. */
const points = memory.data(4 * POINT_BYTES, 16);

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

// @inline
function uvsAt(mesh: Mesh, vertex: i32): v128 {
  const uv = mesh.uvs ? v128.load64_splat(mesh.uvs + (vertex << 3)) : all(0);
  return mesh.secondUvs ? v128.load64_lane(mesh.secondUvs + (vertex << 3), uv, 1) : uv;
}

/**
 * Writes one point's rows, and gives their address. `corners` is that of its three vertices. `slopes` holds how the two
 * shares change to the next pixel across, and then down.
 */
export function samplePoint(
  instance: Instance,
  lane: i32,
  corners: usize,
  share1: v128,
  share2: v128,
  slopes: v128,
): usize {
  const mesh = instance.mesh;
  const material = instance.material;
  const point = points + lane * POINT_BYTES;
  const a = load<i32>(corners);
  const b = load<i32>(corners, 4);
  const c = load<i32>(corners, 8);
  for (let at = 0, end = rowsOf(material) << 4; at < end; at += 16)
    v128.store(point + at, v128.load(changetype<usize>(material) + at));
  if (mesh.colors)
    v128.store(
      point,
      mul(material.color, blendOf(vertexColor(mesh, a), vertexColor(mesh, b), vertexColor(mesh, c), share1, share2)),
    );
  const start = uvsAt(mesh, a);
  const uv1 = sub(uvsAt(mesh, b), start);
  const uv2 = sub(uvsAt(mesh, c), start);
  const frame = material.tangentTexture;
  const edges = changetype<usize>(frame)
    ? v128.shuffle<u64>(mapped(frame, uv1), mapped(frame, uv2), 0, 2)
    : v128.shuffle<u64>(uv1, uv2, 0, 2);
  v128.store(point, edges, POINT_BYTES - 16);
  const uv = add(start, add(mul(uv1, share1), mul(uv2, share2)));
  const perX = add(mul(uv1, allX(slopes)), mul(uv2, allY(slopes)));
  const perY = add(mul(uv1, allZ(slopes)), mul(uv2, allW(slopes)));
  forgetTaps();
  let texel = all(0);
  for (let i = 0, last: usize = 0; i < material.mapCount; i++) {
    const map = changetype<MaterialMap>(material.maps + i * MAP_BYTES);
    // Occlusion, roughness and metalness are often one image.
    if (changetype<usize>(map.texture) !== last) texel = sample(map.texture, uv, perX, perY);
    last = changetype<usize>(map.texture);
    v128.store(
      point + map.row,
      mul(v128.load(point + map.row), add(mul(i8x16.swizzle(texel, map.shuffle), map.gain), map.offset)),
    );
  }
  return point;
}

// @inline
export function settledAlpha(material: Material, alpha: v128): v128 {
  if (material.alpha === Alpha.Blend) return alpha;
  return material.alpha === Alpha.Opaque ? all(1) : v128.and(all(1), f32x4.ge(alpha, all(material.alphaCutoff)));
}

/** Takes the four points that have been sampled. */
export function gatherPoints(material: Material): void {
  for (let row = 0, end = rowsOf(material); row < end; row++)
    changetype<Vectors>(lanes + (row << 6)).gatherAll(points + (row << 4), POINT_BYTES);
  if (material.features) uvEdges.gatherAll(points + POINT_BYTES - 16, POINT_BYTES);
  baseColor.w = settledAlpha(material, baseColor.w);
}

/** For a material that is the same everywhere. */
export function spreadMaterial(material: Material): void {
  for (let row = 0, end = rowsOf(material); row < end; row++)
    changetype<Vectors>(lanes + (row << 6)).spreadAll(changetype<usize>(material) + (row << 4));
  baseColor.w = settledAlpha(material, baseColor.w);
}
