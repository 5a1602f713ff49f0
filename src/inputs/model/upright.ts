import type { Up } from '../../../schemas/objects.js';
import { IDENTITY, type Mat4, rotation } from '../../geometry/3d/mat4.js';
import type { Mesh } from '../../geometry/3d/mesh.js';
import { withSmoothNormals } from '../../geometry/3d/normals.js';
import { type Instance, moved } from '../../render/3d/world.js';
import type { Model, ModelFormat } from './model.js';

/** With z up, the file's -y faces the front, as in CAD tools and slicers. */
export const UPRIGHT: Record<Up, Mat4> = {
  y: IDENTITY,
  z: rotation([1, 0, 0], -90),
  x: rotation([0, 0, 1], 90),
  '-y': rotation([1, 0, 0], 180),
  '-z': rotation([1, 0, 0], 90),
  '-x': rotation([0, 0, 1], -90),
};

const Z_UP: ModelFormat[] = ['stl', '3mf', 'step', 'iges', 'gcode'];

/** What stands a model on y. */
export const standingOf = ({ format, uprightFromFile }: Model, up: Up | undefined): Mat4 =>
  up ? UPRIGHT[up] : (uprightFromFile ?? UPRIGHT[Z_UP.includes(format) ? 'z' : 'y']);

/** A model's instances, standing on y, and smoothed if that is asked for. */
export function upright(model: Model, { up, smooth }: { up?: Up; smooth?: number }): Instance[] {
  const smoothed = new Map<Mesh, Mesh>();
  const meshOf = (mesh: Mesh): Mesh => {
    if (smooth === undefined || mesh.kind !== 'triangles') return mesh;
    if (!smoothed.has(mesh))
      smoothed.set(mesh, smooth ? { ...mesh, ...withSmoothNormals(mesh, smooth) } : { ...mesh, normals: undefined });
    return smoothed.get(mesh) as Mesh;
  };
  return moved(
    model.instances.map((instance) => ({ ...instance, mesh: meshOf(instance.mesh) })),
    standingOf(model, up),
  );
}
