import type { Up, UpChoice } from '../../../schemas/objects.js';
import { IDENTITY, type Mat4, rotation } from '../../geometry/3d/mat4.js';
import type { Mesh } from '../../geometry/3d/mesh.js';
import { withSmoothNormals } from '../../geometry/3d/normals.js';
import { type Instance, moved } from '../../render/3d/world.js';
import type { Model, ModelFormat } from './model.js';
import { likelyUp } from './orientation/likely-up.js';

/** With z up, the file's -y faces the front, as in CAD tools and slicers. */
export const UPRIGHT: Record<Up, Mat4> = {
  y: IDENTITY,
  z: rotation([1, 0, 0], -90),
  x: rotation([0, 0, 1], 90),
  '-y': rotation([1, 0, 0], 180),
  '-z': rotation([1, 0, 0], 90),
  '-x': rotation([0, 0, 1], -90),
};

const Z_UP: ModelFormat[] = ['stl', '3mf', 'step', 'iges', 'gcode', 'dxf'];
/** These formats leave the upward axis to whoever writes them. */
const UNORIENTED: ModelFormat[] = ['stl', 'obj', 'ply', 'off', 'step', 'iges', 'dxf'];

/** What stands a model on y. */
export function standingOf({ format, uprightFromFile, instances }: Model, up: UpChoice | undefined): Mat4 {
  if (up && up !== 'auto') return UPRIGHT[up];
  const usual = Z_UP.includes(format) ? 'z' : 'y';
  return uprightFromFile ?? UPRIGHT[up && UNORIENTED.includes(format) ? likelyUp(instances, usual) : usual];
}

/** A model's instances, standing on y, and smoothed if that is asked for. */
export function upright(instances: Instance[], standing: Mat4, smooth: number | undefined): Instance[] {
  const smoothed = new Map<Mesh, Mesh>();
  const meshOf = (mesh: Mesh): Mesh => {
    if (smooth === undefined || mesh.kind !== 'triangles') return mesh;
    if (!smoothed.has(mesh))
      smoothed.set(mesh, smooth ? { ...mesh, ...withSmoothNormals(mesh, smooth) } : { ...mesh, normals: undefined });
    return smoothed.get(mesh) as Mesh;
  };
  return moved(
    instances.map((instance) => ({ ...instance, mesh: meshOf(instance.mesh) })),
    standing,
  );
}
