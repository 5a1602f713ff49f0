// The normals, tangents and material where the rays have met their triangles.
import { Feature, Primitive, Shading } from '../../constants';
import { add, all, mul, scale, sub } from '../../lanes';
import type { Instance } from '../records';
import { anisotropy, blendOf, bump, coatBump, sampleMaterial, spreadMaterial, uvEdges } from './material-sample';
import { across, edge1, edge2, findSlopes, rayDirection, shares, vertices } from './triangles';
import { flipped, type Vectors } from './vectors';

/** Unit vectors. The normals are on the side that the ray came from. */
export const toEye = changetype<Vectors>(memory.data(64, 16));
export const faceNormal = changetype<Vectors>(memory.data(64, 16));
export const normal = changetype<Vectors>(memory.data(64, 16));
export const coatNormal = changetype<Vectors>(memory.data(64, 16));
/** The direction in which an anisotropic surface is roughest. */
export const anisotropyDirection = changetype<Vectors>(memory.data(64, 16));

@unmanaged
class SeenSide {
  /** Its sign bit is set where the back of the triangle is seen. */
  backness: v128;
}
export const seenSide = changetype<SeenSide>(memory.data(offsetof<SeenSide>(), 16));

const tangent = changetype<Vectors>(memory.data(64, 16));
const bitangent = changetype<Vectors>(memory.data(64, 16));
const scratch = changetype<Vectors>(memory.data(64, 16));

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
function gatherAttribute(to: Vectors, values: usize, stride: i32): void {
  to.gather(
    attributeAt(values, stride, 0),
    attributeAt(values, stride, 1),
    attributeAt(values, stride, 2),
    attributeAt(values, stride, 3),
  );
}

/** At the current shares. Normals are turned to the side that is seen, whichever way the file has them. */
export function smoothNormals(instance: Instance): void {
  normal.copy(faceNormal);
  if (!instance.mesh.normals) return;
  gatherAttribute(scratch, instance.mesh.normals, 12);
  scratch.turnBy(instance.normalsFromMesh);
  const hasLength = f32x4.gt(scratch.dot(scratch), all(1e-20));
  scratch.setScaled(scratch, flipped(scratch.inverseLength(), scratch.dot(faceNormal)));
  normal.take(scratch, hasLength);
}

// @inline
function handednessOf(tangents: usize, lane: usize): f32 {
  return load<f32>(tangents + (load<i32>(vertices + (lane << 4)) << 4), 12);
}

function findTangents(instance: Instance): void {
  const tangents = instance.mesh.tangents;
  let isLeftHanded = all(0);
  if (tangents) {
    gatherAttribute(tangent, tangents, 16);
    tangent.turnBy(instance.stageFromMesh);
    const given = f32x4(
      handednessOf(tangents, 0),
      handednessOf(tangents, 1),
      handednessOf(tangents, 2),
      handednessOf(tangents, 3),
    );
    isLeftHanded = f32x4.lt(given, all(0));
  } else if (instance.mesh.uvs) {
    // Green points up the image, where v is less.
    const isReversed = f32x4.lt(mul(uvEdges.x, uvEdges.w), mul(uvEdges.z, uvEdges.y));
    tangent.setScaled(edge1, flipped(uvEdges.w, isReversed));
    tangent.addScaled(edge2, flipped(f32x4.neg(uvEdges.y), isReversed));
    isLeftHanded = v128.not(isReversed);
  } else {
    // As if it had been turned on a lathe about its y axis.
    scratch.set(all(0.001), all(1), all(0));
    scratch.turnBy(instance.stageFromMesh);
    tangent.setCross(scratch, normal);
  }
  tangent.addScaled(normal, f32x4.neg(tangent.dot(normal)));
  tangent.setScaled(tangent, flipped(tangent.inverseLength(), seenSide.backness));
  // Seen from behind, the whole frame is reversed.
  bitangent.setCross(normal, tangent);
  const isMirrored = i32x4.splat(-i32(instance.isMirrored !== 0));
  bitangent.setScaled(bitangent, flipped(all(1), v128.xor(v128.xor(isLeftHanded, isMirrored), seenSide.backness)));
}

function bend(to: Vectors, by: Vectors): void {
  to.setScaled(to, by.z);
  to.addScaled(tangent, by.x);
  to.addScaled(bitangent, by.y);
  to.normalize();
  // A real bump would hide the slope that faces away; left so, it would flare as if seen edge on.
  to.addScaled(toEye, f32x4.pmax(all(0), sub(f32x4.pmin(all(0.35), faceNormal.dot(toEye)), to.dot(toEye))));
  to.normalize();
}

/** Whether it is the same all over each triangle, so that nothing need be interpolated. */
// @inline
export function isPlain(instance: Instance): bool {
  const normals: usize = instance.material.shading === Shading.Flat ? 0 : instance.mesh.normals;
  return !(instance.mesh.colors | normals | instance.material.mapCount) && !instance.material.has(Feature.Anisotropy);
}

/** Unless the instance is plain, the rays must have been met, and with maps their steps must be set. */
export function findSurface(instance: Instance): void {
  const material = instance.material;
  const along = f32x4.neg(across.dot(rayDirection));
  toEye.setScaled(rayDirection, f32x4.neg(rayDirection.inverseLength()));
  if (instance.mesh.kind === Primitive.Points) faceNormal.copy(toEye);
  else faceNormal.setScaled(across, flipped(across.inverseLength(), along));
  seenSide.backness = instance.isMirrored ? f32x4.neg(along) : along;
  if (material.shading === Shading.Flat) normal.copy(faceNormal);
  else smoothNormals(instance);
  if (material.mapCount) findSlopes();
  if (instance.mesh.colors | material.mapCount || material.has(Feature.Anisotropy))
    sampleMaterial(instance, vertices, shares);
  else spreadMaterial(material);
  if (!material.features) return;
  coatNormal.copy(normal);
  if (material.has(Feature.Bump | Feature.CoatBump | Feature.Anisotropy)) findTangents(instance);
  if (material.has(Feature.CoatBump)) bend(coatNormal, coatBump);
  if (material.has(Feature.Bump)) bend(normal, bump);
  if (!material.has(Feature.Anisotropy)) return;
  anisotropyDirection.setScaled(
    tangent,
    sub(scale(anisotropy.x, material.anisotropyCosine), scale(anisotropy.y, material.anisotropySine)),
  );
  anisotropyDirection.addScaled(
    bitangent,
    add(scale(anisotropy.x, material.anisotropySine), scale(anisotropy.y, material.anisotropyCosine)),
  );
  anisotropyDirection.addScaled(normal, f32x4.neg(anisotropyDirection.dot(normal)));
  anisotropyDirection.normalize();
}
