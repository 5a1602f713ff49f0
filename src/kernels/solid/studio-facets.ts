// Shades four facets of one opaque, physical material under the studio's lights, one in each lane. It is what an
// uploaded part spends its time on; `shade.ts` gives the same colours one at a time, and covers every other case.
import { add, all, allX, allY, allZ, div, mix, mul, saturate, scale, sub } from '../lanes';
import { ambient, groupAt, type LightGroup } from './lights';
import { rays } from './rays';
import type { Instance, Matrix } from './records';
import { ceilingShare, mirrored, ROOM, sheenShare, softBox, specularResponse, toneMapped } from './response';

/** Four vectors, or the colours of four facets. */
@unmanaged
class Vectors {
  x: v128;
  y: v128;
  z: v128;

  // @inline
  set(x: v128, y: v128, z: v128): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  // @inline
  dot(other: Vectors): v128 {
    return add(add(mul(this.x, other.x), mul(this.y, other.y)), mul(this.z, other.z));
  }

  /** With the one vector at `address`, whose parts lie `stride` bytes apart. */
  // @inline
  dotOne(address: usize, stride: usize): v128 {
    const xy = add(mul(this.x, v128.load32_splat(address)), mul(this.y, v128.load32_splat(address + stride)));
    return add(xy, mul(this.z, v128.load32_splat(address + stride * 2)));
  }

  // @inline
  scaleBy(factor: v128): void {
    this.set(mul(this.x, factor), mul(this.y, factor), mul(this.z, factor));
  }

  /** Takes four vectors as they are usually held, and turns them. */
  // @inline
  gather(matrix: Matrix, a: v128, b: v128, c: v128, d: v128): void {
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const z = v128.shuffle<u64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
    this.set(v128.shuffle<u64>(abLow, cdLow, 0, 2), v128.shuffle<u64>(abLow, cdLow, 1, 3), z);
    const m = changetype<usize>(matrix);
    this.set(this.dotOne(m, 16), this.dotOne(m + 4, 16), this.dotOne(m + 8, 16));
  }
}

const centre = changetype<Vectors>(memory.data(48, 16));
const edge1 = changetype<Vectors>(memory.data(48, 16));
const edge2 = changetype<Vectors>(memory.data(48, 16));
const normal = changetype<Vectors>(memory.data(48, 16));
const toEye = changetype<Vectors>(memory.data(48, 16));
const reflected = changetype<Vectors>(memory.data(48, 16));
const color = changetype<Vectors>(memory.data(48, 16));
/** For each of three lights, the cosine to the normals and the glow of its soft box. */
const direct = changetype<Vectors>(memory.data(48, 16));
const glow = changetype<Vectors>(memory.data(48, 16));
/** For each facet, its centre and two of its edges, and afterwards its colour. */
const facets = memory.data(4 * 48, 16);

// @inline
export function studioColor(lane: i32): v128 {
  return v128.load(facets + lane * 48);
}

// @inline
function gatherPart(to: Vectors, matrix: Matrix, part: usize): void {
  to.gather(
    matrix,
    v128.load(facets + part),
    v128.load(facets + part, 48),
    v128.load(facets + part, 96),
    v128.load(facets + part, 144),
  );
}

// @inline
function inverseLength(vectors: Vectors): v128 {
  return div(all(1), f32x4.sqrt(f32x4.pmax(all(1e-37), vectors.dot(vectors))));
}

/** Loads the triangles of four ids, and gives the square of each one's longer edge over that of its pixel. */
export function loadFacets(instance: Instance, ids: usize): v128 {
  const mesh = instance.mesh;
  for (let lane = 0; lane < 4; lane++) {
    const corner = (load<i32>(ids + (lane << 2)) - instance.firstId) * 3;
    const start = v128.load(mesh.positions + mesh.vertexAt(corner) * 12);
    const along1 = sub(v128.load(mesh.positions + mesh.vertexAt(corner + 1) * 12), start);
    const along2 = sub(v128.load(mesh.positions + mesh.vertexAt(corner + 2) * 12), start);
    v128.store(facets + lane * 48, add(start, scale(add(along1, along2), 1.0 / 3)));
    v128.store(facets + lane * 48, along1, 16);
    v128.store(facets + lane * 48, along2, 32);
  }
  const matrix = instance.stageFromMesh;
  gatherPart(centre, matrix, 0);
  gatherPart(edge1, matrix, 16);
  gatherPart(edge2, matrix, 32);
  centre.set(add(centre.x, allX(matrix.w)), add(centre.y, allY(matrix.w)), add(centre.z, allZ(matrix.w)));
  const pixel = add(allX(rays.originPerX), mul(allX(rays.directionPerX), div(centre.z, allZ(rays.direction))));
  return div(f32x4.pmax(edge1.dot(edge1), edge2.dot(edge2)), mul(pixel, pixel));
}

/** Gives the cosines between the two. */
// @inline
function findNormalAndEye(): v128 {
  const perspective = all(rays.isPerspective);
  toEye.set(
    add(allX(rays.fromEye), mul(centre.x, perspective)),
    add(allY(rays.fromEye), mul(centre.y, perspective)),
    add(allZ(rays.fromEye), mul(centre.z, perspective)),
  );
  toEye.scaleBy(f32x4.neg(inverseLength(toEye)));
  normal.set(
    sub(mul(edge1.y, edge2.z), mul(edge1.z, edge2.y)),
    sub(mul(edge1.z, edge2.x), mul(edge1.x, edge2.z)),
    sub(mul(edge1.x, edge2.y), mul(edge1.y, edge2.x)),
  );
  const along = normal.dot(toEye);
  const factor = v128.xor(inverseLength(normal), v128.and(along, i32x4.splat(0x80000000)));
  normal.scaleBy(factor);
  return saturate(mul(along, factor));
}

// @inline
function toned(channel: v128, lowest: v128, highest: v128): v128 {
  return saturate(toneMapped(channel, lowest, highest));
}

/** Shades the loaded facets, for `studioColor`. */
export function shadeFacets(instance: Instance): void {
  const material = instance.material;
  const roughness = material.roughness;
  const facing = findNormalAndEye();
  reflected.set(
    mirrored(normal.x, toEye.x, facing, roughness),
    mirrored(normal.y, toEye.y, facing, roughness),
    mirrored(normal.z, toEye.z, facing, roughness),
  );
  const lights = changetype<usize>(groupAt(0));
  for (let light: usize = 0; light < 3; light++) {
    v128.store(changetype<usize>(direct) + (light << 4), saturate(normal.dotOne(lights + (light << 2), 16)));
    v128.store(changetype<usize>(glow) + (light << 4), softBox(reflected.dotOne(lights + (light << 2), 16), roughness));
  }
  const height = ceilingShare(reflected.y, roughness);
  for (let channel: usize = 0; channel < 12; channel += 4) {
    const own = changetype<usize>(material) + channel;
    const lamps = lights + offsetof<LightGroup>('color0') + channel;
    const around = changetype<usize>(ambient) + channel;
    const base = v128.load32_splat(own);
    const matte = add(scale(base, f32(1) - material.metallic), mul(v128.load32_splat(own, 32), sheenShare(facing)));
    const diffuse = add(add(v128.load32_splat(around), normal.dotOne(around + 16, 16)), direct.dotOne(lamps, 16));
    const room = mix(v128.load32_splat(ROOM + channel), v128.load32_splat(ROOM + channel, 16), height);
    const response = specularResponse(mix(all(0.04), base, all(material.metallic)), facing, roughness);
    const glossy = mul(response, add(room, glow.dotOne(lamps, 16)));
    v128.store(
      changetype<usize>(color) + (channel << 2),
      add(add(mul(matte, diffuse), glossy), v128.load32_splat(own, 16)),
    );
  }
  const lowest = f32x4.pmin(f32x4.pmin(color.x, color.y), color.z);
  const highest = f32x4.pmax(f32x4.pmax(color.x, color.y), color.z);
  color.set(toned(color.x, lowest, highest), toned(color.y, lowest, highest), toned(color.z, lowest, highest));
  const redGreenLow = v128.shuffle<f32>(color.x, color.y, 0, 4, 1, 5);
  const redGreenHigh = v128.shuffle<f32>(color.x, color.y, 2, 6, 3, 7);
  const blueAlphaLow = v128.shuffle<f32>(color.z, all(1), 0, 4, 1, 5);
  const blueAlphaHigh = v128.shuffle<f32>(color.z, all(1), 2, 6, 3, 7);
  v128.store(facets, v128.shuffle<u64>(redGreenLow, blueAlphaLow, 0, 2));
  v128.store(facets, v128.shuffle<u64>(redGreenLow, blueAlphaLow, 1, 3), 48);
  v128.store(facets, v128.shuffle<u64>(redGreenHigh, blueAlphaHigh, 0, 2), 96);
  v128.store(facets, v128.shuffle<u64>(redGreenHigh, blueAlphaHigh, 1, 3), 144);
}
