import type { Rgb } from '../../base/color.js';
import type { Bounds } from '../../geometry/3d/bounds.js';
import { IDENTITY, type Mat4, multiply, transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import { type Mesh, vertexCount } from '../../geometry/3d/mesh.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import type { Material } from './material.js';

/** One placement of a mesh. Meshes and materials are shared by identity, and stored once. */
export interface Instance {
  mesh: Mesh;
  material: Material;
  /** Affine. A mirror is fine: the pipeline keeps front faces in front. */
  worldFromMesh: Mat4;
  /** It closes the cut of a section. */
  isCap?: boolean;
  /** Of the part that it is, or is a body of, where the file names its parts. */
  name?: string;
}

interface Lamp {
  /** Linear, with the intensity multiplied in. */
  color: Rgb;
  /** Unless it is said, a lamp casts shadows only when rays are traced. */
  castsShadow?: boolean;
  /** Half the angle that it spans, in radians, seen from the world's middle. Its shadows soften by that. */
  softness?: number;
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

/** In double precision, over the vertices that are used. */
export function boundsOf(instances: Instance[]): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { mesh, worldFromMesh: m } of instances) {
    const { positions, indices } = mesh;
    const corners = indices?.length ?? vertexCount(mesh);
    for (let axis = 0; axis < 3; axis++) {
      const [a, b, c] = [m[axis], m[4 + axis], m[8 + axis]];
      let [low, high] = [Infinity, -Infinity];
      for (let corner = 0; corner < corners; corner++) {
        const at = (indices ? indices[corner] : corner) * 3;
        const value = a * positions[at] + b * positions[at + 1] + c * positions[at + 2];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      min[axis] = Math.min(min[axis], low + m[12 + axis]);
      max[axis] = Math.max(max[axis], high + m[12 + axis]);
    }
  }
  return min[0] <= max[0] ? { min, max } : { min: [0, 0, 0], max: [0, 0, 0] };
}

export function movedLight(light: Light, matrix: Mat4): Light {
  return {
    ...light,
    ...('position' in light && { position: transformPoint(matrix, light.position) }),
    ...('direction' in light && { direction: transformDirection(matrix, light.direction) }),
    ...('up' in light && { up: transformDirection(matrix, light.up) }),
  };
}
