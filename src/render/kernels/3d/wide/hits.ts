// What four rays find on the loaded triangles: `hit.ts`, with a ray in each lane.
import { add, all, div, mul, saturate, sub } from '../../lanes';
import {
  baseColor,
  blendOf,
  bump,
  bumpEdges,
  emission,
  exposure,
  has,
  metallic,
  roughness,
  sampleMaterialAt,
} from '../material-sample';
import { type Rays, rays } from '../rays';
import type { Instance } from '../records';
import { baseColors, emissions, finishes, normal, shadeFour, spreadMaterial, toEye } from './studio';
import { across, edge1, edge2, faceRays, origin, vertices } from './triangles';
import { flipped, type Vectors } from './vectors';

const direction = changetype<Vectors>(memory.data(48, 16));
/** From each triangle's origin to where it is hit. */
const offset = changetype<Vectors>(memory.data(48, 16));
const gradient1 = changetype<Vectors>(memory.data(48, 16));
const gradient2 = changetype<Vectors>(memory.data(48, 16));
const step = changetype<Vectors>(memory.data(48, 16));
const turned = changetype<Vectors>(memory.data(48, 16));
const bitangent = changetype<Vectors>(memory.data(48, 16));
const bumps = changetype<Vectors>(memory.data(48, 16));

/** The shares of the second and third corners, then their changes across, and then down: a vector for each. */
const shares = memory.data(6 * 16, 16);
/** Rows of four vectors as they are usually held, on their way into lanes. */
const rows = memory.data(5 * 64, 16);

// @inline
function aim(to: Vectors, field: usize, x: v128, y: v128): void {
  const start = changetype<usize>(rays) + field;
  to.spread(start);
  to.addOne(start + 16, x);
  to.addOne(start + 32, y);
}

/** `axis` is 16 for a step across, and 32 for one down. */
// @inline
function findSlopes(axis: usize, t: v128, perAlong: v128): void {
  step.spread(changetype<usize>(rays) + offsetof<Rays>('origin') + axis);
  step.addOne(changetype<usize>(rays) + offsetof<Rays>('direction') + axis, t);
  step.addScaled(direction, mul(step.dot(across), perAlong));
  v128.store(shares + axis * 2, step.dot(gradient1));
  v128.store(shares + axis * 2, step.dot(gradient2), 16);
}

function findShares(x: v128, y: v128, needsSlopes: bool): void {
  aim(offset, offsetof<Rays>('origin'), x, y);
  offset.addScaled(origin, all(-1));
  const perAlong = div(all(-1), direction.dot(across));
  const t = mul(offset.dot(across), perAlong);
  offset.addScaled(direction, t);
  step.setScaled(across, div(all(1), f32x4.pmax(all(1e-37), across.dot(across))));
  gradient1.setCross(edge2, step);
  gradient2.setCross(step, edge1);
  const share1 = saturate(offset.dot(gradient1));
  const share2 = saturate(offset.dot(gradient2));
  const total = f32x4.pmax(all(1), add(share1, share2));
  v128.store(shares, div(share1, total));
  v128.store(shares, div(share2, total), 16);
  if (!needsSlopes) return;
  findSlopes(16, t, perAlong);
  findSlopes(32, t, perAlong);
}

/** One lane's value of an attribute whose vertices lie `stride` bytes apart. */
// @inline
function attributeAt(values: usize, stride: i32, lane: usize): v128 {
  const three = vertices + (lane << 4);
  return blendOf(
    v128.load(values + load<i32>(three) * stride),
    v128.load(values + load<i32>(three, 4) * stride),
    v128.load(values + load<i32>(three, 8) * stride),
    v128.load32_splat(shares + (lane << 2)),
    v128.load32_splat(shares + (lane << 2), 16),
  );
}

// @inline
function gatherAttribute(values: usize, stride: i32): void {
  turned.gather(
    attributeAt(values, stride, 0),
    attributeAt(values, stride, 1),
    attributeAt(values, stride, 2),
    attributeAt(values, stride, 3),
  );
}

function smoothNormals(instance: Instance): void {
  gatherAttribute(instance.mesh.normals, 12);
  turned.turnBy(instance.normalsFromMesh);
  const hasLength = f32x4.gt(turned.dot(turned), all(1e-20));
  turned.setScaled(turned, flipped(turned.inverseLength(), turned.dot(normal)));
  normal.take(turned, hasLength);
}

function takeLooks(instance: Instance): void {
  for (let lane = 0; lane < 4; lane++) {
    const own = shares + (lane << 2);
    const slopes = f32x4(load<f32>(own, 32), load<f32>(own, 48), load<f32>(own, 64), load<f32>(own, 80));
    const three = vertices + (lane << 4);
    sampleMaterialAt(
      instance,
      load<i32>(three),
      load<i32>(three, 4),
      load<i32>(three, 8),
      v128.load32_splat(own),
      v128.load32_splat(own, 16),
      slopes,
    );
    const row = rows + (lane << 4);
    v128.store(row, baseColor);
    v128.store(row, emission, 64);
    v128.store(row, f32x4(metallic, roughness, exposure, 0), 128);
    v128.store(row, bump, 192);
    v128.store(row, bumpEdges, 256);
  }
  baseColors.gatherAt(rows);
  emissions.gatherAt(rows + 64);
  finishes.gatherAt(rows + 128);
}

// @inline
function columnAt(row: usize): v128 {
  return f32x4(load<f32>(row), load<f32>(row, 16), load<f32>(row, 32), load<f32>(row, 48));
}

// @inline
function handednessOf(tangents: usize, lane: usize): f32 {
  return load<f32>(tangents + (load<i32>(vertices + (lane << 4)) << 4), 12);
}

/** Leaves them in `turned`, and gives a mask of the lanes whose frame is left-handed, before any mirroring. */
// @inline
function findTangents(instance: Instance): v128 {
  const tangents = instance.mesh.tangents;
  if (tangents) {
    gatherAttribute(tangents, 16);
    turned.turnBy(instance.stageFromMesh);
    const given = f32x4(
      handednessOf(tangents, 0),
      handednessOf(tangents, 1),
      handednessOf(tangents, 2),
      handednessOf(tangents, 3),
    );
    return f32x4.lt(given, all(0));
  }
  const v1 = columnAt(rows + 260);
  const v2 = columnAt(rows + 268);
  const isReversed = f32x4.lt(mul(columnAt(rows + 256), v2), mul(columnAt(rows + 264), v1));
  turned.setScaled(edge1, flipped(v2, isReversed));
  turned.addScaled(edge2, flipped(f32x4.neg(v1), isReversed));
  return v128.not(isReversed);
}

/** `along` is negative where a triangle's `across` faces away, and `facing` is the cosine from its face to the eye. */
function bendNormals(instance: Instance, along: v128, facing: v128): void {
  const isMirrored = i32x4.splat(-i32(instance.isMirrored !== 0));
  const isLeftHanded = v128.xor(findTangents(instance), isMirrored);
  bumps.gatherAt(rows + 192);
  turned.addScaled(normal, f32x4.neg(turned.dot(normal)));
  turned.normalize();
  bitangent.setCross(normal, turned);
  // Seen from behind, the bent normal is reversed, and so is the one that the bitangent was made from.
  const strength = all(instance.material.normalScale);
  normal.setScaled(normal, bumps.z);
  normal.addScaled(turned, flipped(mul(bumps.x, strength), v128.xor(along, isMirrored)));
  normal.addScaled(bitangent, flipped(mul(bumps.y, strength), isLeftHanded));
  normal.normalize();
  const shortfall = f32x4.pmax(all(0), sub(f32x4.pmin(all(0.35), facing), normal.dot(toEye)));
  if (!v128.any_true(shortfall)) return;
  turned.setScaled(normal, all(1));
  turned.addScaled(toEye, shortfall);
  turned.normalize();
  normal.take(turned, f32x4.gt(shortfall, all(0)));
}

/** Shades the loaded triangles, each at its own place in the tile. */
export function shadeHits(instance: Instance, x: v128, y: v128): void {
  const mesh = instance.mesh;
  const material = instance.material;
  const isPainted = (mesh.colors | material.isTextured) !== 0;
  aim(direction, offsetof<Rays>('direction'), x, y);
  const along = faceRays(direction);
  const facing = normal.dot(toEye);
  if (mesh.normals || isPainted) findShares(x, y, material.isTextured !== 0);
  if (mesh.normals) smoothNormals(instance);
  if (isPainted) takeLooks(instance);
  else spreadMaterial(material);
  if (has(material.normalTexture)) bendNormals(instance, along, facing);
  shadeFour(material);
}
