import type { Rgb } from '../../base/color.js';
import { IDENTITY, type Mat4, multiply, transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import type { Mesh } from '../../geometry/3d/mesh.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import type { Material } from './material.js';

/** One placement of a mesh. Meshes and materials are shared by identity, and stored once. */
export interface Instance {
  mesh: Mesh;
  material: Material;
  /** Affine. A mirror is fine: the pipeline keeps front faces in front. */
  worldFromMesh: Mat4;
  /** Of the part that it is, or is a body of, where the file names its parts. */
  name?: string;
}

interface Lamp {
  /** Linear, with the intensity multiplied in. */
  color: Rgb;
  /** Unless it is said, a lamp casts shadows only when rays are traced. */
  castsShadow?: boolean;
}

/** Directions are the way the light travels. Angles are radians from the axis. */
export type Light =
  | { type: 'hemisphere'; sky: Rgb; ground: Rgb; up: Vec3 }
  | (Lamp & { type: 'directional'; direction: Vec3 })
  | (Lamp & { type: 'point'; position: Vec3; decay: number })
  | (Lamp & { type: 'spot'; position: Vec3; decay: number; direction: Vec3; innerAngle: number; outerAngle: number });

export const moved = (instances: Instance[], matrix: Mat4): Instance[] =>
  matrix === IDENTITY
    ? instances
    : instances.map((instance) => ({ ...instance, worldFromMesh: multiply(matrix, instance.worldFromMesh) }));

export function movedLight(light: Light, matrix: Mat4): Light {
  return {
    ...light,
    ...('position' in light && { position: transformPoint(matrix, light.position) }),
    ...('direction' in light && { direction: transformDirection(matrix, light.direction) }),
    ...('up' in light && { up: transformDirection(matrix, light.up) }),
  };
}
