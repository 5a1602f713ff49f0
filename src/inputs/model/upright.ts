import type { Up } from '../../../schemas/objects.js';
import { IDENTITY, type Mat4, rotation } from '../../geometry/3d/mat4.js';
import type { Mesh } from '../../geometry/3d/mesh.js';
import { withSmoothNormals } from '../../geometry/3d/normals.js';
import { type Instance, moved } from '../../render/3d/world.js';
import type { Model } from './model.js';

/** With z up, the file's -y faces the front, as in CAD tools and slicers. */
const UPRIGHT: Record<Up, Mat4> = {
  y: IDENTITY,
  z: rotation([1, 0, 0], -90),
  x: rotation([0, 0, 1], 90),
  '-y': rotation([1, 0, 0], 180),
  '-z': rotation([1, 0, 0], 90),
  '-x': rotation([0, 0, 1], -90),
};

/** A model's instances, standing on y, and smoothed if that is asked for. */
export function upright({ format, instances }: Model, { up, smooth }: { up?: Up; smooth?: number }): Instance[] {
  const smoothed = new Map<Mesh, Mesh>();
  const meshOf = (mesh: Mesh): Mesh => {
    if (smooth === undefined || mesh.kind !== 'triangles') return mesh;
    if (!smoothed.has(mesh))
      smoothed.set(mesh, smooth ? withSmoothNormals(mesh, smooth) : { ...mesh, normals: undefined });
    return smoothed.get(mesh) as Mesh;
  };
  const standing = UPRIGHT[up ?? (format === 'stl' || format === '3mf' ? 'z' : 'y')];
  return moved(
    instances.map((instance) => ({ ...instance, mesh: meshOf(instance.mesh) })),
    standing,
  );
}
