// Flat entities have coordinates in a plane of their own, which DXF calls the object coordinate system.
import type { Affine, Point } from '../../geometry/2d/affine.js';
import { IDENTITY, type Mat4, multiply } from '../../geometry/3d/mat4.js';
import { cross, length, normalize, type Vec3 } from '../../geometry/3d/vec3.js';
import { type DxfRecord, ORIGIN } from './record.js';

export const X_AXIS: Vec3 = [1, 0, 0];
export const Z_AXIS: Vec3 = [0, 0, 1];

export const fromAxes = (x: Vec3, y: Vec3, z: Vec3, origin = ORIGIN): Mat4 => [...x, 0, ...y, 0, ...z, 0, ...origin, 1];

export function normalOf(entity: DxfRecord, code = 210): Vec3 {
  const normal = entity.point(code, Z_AXIS);
  return length(normal) ? normalize(normal) : Z_AXIS;
}

/** By the format's arbitrary axis algorithm. */
export function planeAcross(normal: Vec3): Mat4 {
  const isNearZ = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64;
  const x = normalize(cross(isNearZ ? [0, 1, 0] : Z_AXIS, normal));
  return fromAxes(x, cross(normal, x), normal);
}

export const planeOf = (entity: DxfRecord): Mat4 => (entity.has(230) ? planeAcross(normalOf(entity)) : IDENTITY);

/** A plane at `origin` whose x axis runs along `direction`. */
export function planeAlong(origin: Vec3, direction: Vec3, normal: Vec3): Mat4 {
  const x = length(direction) ? normalize(direction) : X_AXIS;
  return fromAxes(x, normalize(cross(normal, x)), normal, origin);
}

/** What a matrix does to the plane z = `elevation`, seen from above. */
export const flattened = (m: Mat4, elevation = 0): Affine => [
  m[0],
  m[1],
  m[4],
  m[5],
  m[12] + m[8] * elevation,
  m[13] + m[9] * elevation,
];

export const flatPlaneOf = (entity: DxfRecord, viewFromWorld: Mat4, elevation: number): Affine =>
  flattened(entity.has(230) ? multiply(viewFromWorld, planeOf(entity)) : viewFromWorld, elevation);

/** A point seen from above. */
export const projected = (m: Mat4, [x, y, z]: Vec3): Point => [
  m[0] * x + m[4] * y + m[8] * z + m[12],
  m[1] * x + m[5] * y + m[9] * z + m[13],
];
