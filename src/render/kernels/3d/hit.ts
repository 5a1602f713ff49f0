// What a ray finds on a triangle: its place, normal and material there. Every visibility method shades through this,
// and meeting the ray with the triangle's plane makes all interpolation perspective-correct.
import { Shading } from '../constants';
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  cross,
  div,
  dot,
  first,
  mul,
  normalize,
  saturate,
  scale,
  sub,
  withW,
} from '../lanes';
import {
  blendOf,
  bump,
  bumpEdges,
  has,
  sampleMaterialAt,
  settleAlpha,
  takeMaterial,
  tint,
  vertexColor,
} from './material-sample';
import { type Instance, instanceOf, type Material } from './records';

export let instance = changetype<Instance>(0);
export let material = changetype<Material>(0);
export let position = all(0);
/** Unit vectors, on the side that the ray came from. */
export let faceNormal = all(0);
export let normal = all(0);
export let toEye = all(0);
export let isFront = true;

let currentId = 0;
let vertex0 = 0;
let vertex1 = 0;
let vertex2 = 0;
export let origin = all(0);
export let edge1 = all(0);
export let edge2 = all(0);
/** At right angles to the triangle, and as long as twice its area. */
let across = all(0);
/** The shares of the second and third corners, each in every lane. */
let share1 = all(0);
let share2 = all(0);
let gradient1 = all(0);
let gradient2 = all(0);

export function forgetHit(): void {
  currentId = 0;
  instance = changetype<Instance>(0);
}

// @inline
export function selectInstance(id: i32): void {
  if (changetype<usize>(instance) === 0 || u32(id - instance.firstId) >= u32(instance.mesh.primitiveCount)) {
    instance = instanceOf(id);
    material = instance.material;
    currentId = 0;
  }
}

export function selectTriangle(id: i32): void {
  if (id === currentId) return;
  selectInstance(id);
  currentId = id;
  const mesh = instance.mesh;
  const corner = (id - instance.firstId) * 3;
  vertex0 = mesh.vertexAt(corner);
  vertex1 = mesh.vertexAt(corner + 1);
  vertex2 = mesh.vertexAt(corner + 2);
  const start = v128.load(mesh.positions + vertex0 * 12);
  origin = instance.stageFromMesh.move(start);
  edge1 = instance.stageFromMesh.turn(sub(v128.load(mesh.positions + vertex1 * 12), start));
  edge2 = instance.stageFromMesh.turn(sub(v128.load(mesh.positions + vertex2 * 12), start));
  across = cross(edge1, edge2);
}

// @inline
export function blend(a: v128, b: v128, c: v128): v128 {
  return blendOf(a, b, c, share1, share2);
}

// @inline
function tripleAt(values: usize, vertex: i32): v128 {
  return withW(v128.load(values + vertex * 12), all(0));
}

function faceTheRay(direction: v128): void {
  toEye = normalize(f32x4.neg(direction));
  const isAlong = first(dot(across, toEye)) >= 0;
  isFront = isAlong === !instance.isMirrored;
  faceNormal = normalize(isAlong ? across : f32x4.neg(across));
  normal = faceNormal;
}

/** Normals are turned to the side that is seen, whichever way the file has them. */
function shadingNormal(inMesh: v128): v128 {
  const turned = instance.normalsFromMesh.turn(inMesh);
  if (!(first(dot(turned, turned)) > 1e-20)) return faceNormal;
  return normalize(first(dot(turned, faceNormal)) < 0 ? f32x4.neg(turned) : turned);
}

export function cornerNormal(corner: i32): v128 {
  const normals = instance.mesh.normals;
  return normals
    ? shadingNormal(tripleAt(normals, corner === 0 ? vertex0 : corner === 1 ? vertex1 : vertex2))
    : faceNormal;
}

// @inline
export function centroid(): v128 {
  return add(origin, scale(add(edge1, edge2), 1.0 / 3));
}

/** The middle of a triangle that has one colour and one normal. */
export function hitCentroid(direction: v128): void {
  position = centroid();
  faceTheRay(direction);
  takeMaterial(material);
  settleAlpha(material);
}

/** A point of a cloud, which faces the eye unless it has a normal. */
export function hitPoint(vertex: i32, direction: v128): void {
  const mesh = instance.mesh;
  position = instance.stageFromMesh.move(v128.load(mesh.positions + vertex * 12));
  toEye = normalize(f32x4.neg(direction));
  faceNormal = toEye;
  normal = mesh.normals ? shadingNormal(tripleAt(mesh.normals, vertex)) : toEye;
  takeMaterial(material);
  if (mesh.colors) tint(vertexColor(mesh, vertex));
  settleAlpha(material);
}

/** How the two shares change when the ray, at this distance, is moved by `step`: in the first two lanes. */
// @inline
function slopesFor(step: v128, direction: v128): v128 {
  const onPlane = sub(step, mul(direction, div(dot(step, across), dot(direction, across))));
  return v128.shuffle<f32>(dot(onPlane, gradient1), dot(onPlane, gradient2), 0, 4, 0, 4);
}

function bendNormal(): void {
  const tangents = instance.mesh.tangents;
  const outward = isFront ? normal : f32x4.neg(normal);
  let tangent: v128;
  let handedness: f32;
  if (tangents) {
    const given = v128.load(tangents + (vertex0 << 4));
    tangent = instance.stageFromMesh.turn(
      blend(given, v128.load(tangents + (vertex1 << 4)), v128.load(tangents + (vertex2 << 4))),
    );
    handedness = first(allW(given)) < 0 === !instance.isMirrored ? -1 : 1;
  } else {
    // Green points up the image, where v is less.
    const turn = sub(mul(allX(bumpEdges), allW(bumpEdges)), mul(allZ(bumpEdges), allY(bumpEdges)));
    tangent = scale(sub(mul(edge1, allW(bumpEdges)), mul(edge2, allY(bumpEdges))), first(turn) < 0 ? -1 : 1);
    handedness = first(turn) < 0 === !instance.isMirrored ? 1 : -1;
  }
  tangent = normalize(sub(tangent, mul(outward, dot(tangent, outward))));
  const sideways = add(mul(tangent, allX(bump)), scale(mul(cross(outward, tangent), allY(bump)), handedness));
  const bent = normalize(add(scale(sideways, material.normalScale), mul(outward, allZ(bump))));
  normal = isFront ? bent : f32x4.neg(bent);
  // A real bump would hide the slope that faces away; left so, it would flare as if seen edge on.
  const shortfall = sub(f32x4.pmin(all(0.35), dot(faceNormal, toEye)), dot(normal, toEye));
  if (first(shortfall) > 0) normal = normalize(add(normal, mul(toEye, shortfall)));
}

/** How far along a ray the selected triangle's plane lies. */
// @inline
export function distanceAlong(from: v128, direction: v128): v128 {
  return div(dot(sub(origin, from), across), dot(direction, across));
}

/** `stepX` and `stepY` lead from the point to the rays of the next pixel across and down. */
export function hitAt(point: v128, direction: v128, stepX: v128, stepY: v128): void {
  const unit = div(across, f32x4.pmax(all(1e-37), dot(across, across)));
  gradient1 = cross(edge2, unit);
  gradient2 = cross(unit, edge1);
  share1 = saturate(dot(sub(point, origin), gradient1));
  share2 = saturate(dot(sub(point, origin), gradient2));
  const total = f32x4.pmax(all(1), add(share1, share2));
  share1 = div(share1, total);
  share2 = div(share2, total);
  // Rounding can put the ray's point far outside a triangle that is seen edge on.
  position =
    first(total) > 1 || !(first(mul(share1, share2)) > 0)
      ? add(origin, add(mul(edge1, share1), mul(edge2, share2)))
      : point;
  faceTheRay(direction);
  const mesh = instance.mesh;
  if (mesh.normals && material.shading !== Shading.Flat) {
    normal = shadingNormal(
      blend(tripleAt(mesh.normals, vertex0), tripleAt(mesh.normals, vertex1), tripleAt(mesh.normals, vertex2)),
    );
  }
  const slopes = material.isTextured
    ? v128.shuffle<u64>(slopesFor(stepX, direction), slopesFor(stepY, direction), 0, 2)
    : all(0);
  sampleMaterialAt(instance, vertex0, vertex1, vertex2, share1, share2, slopes);
  if (has(material.normalTexture)) bendNormal();
  settleAlpha(material);
}
