import type { Rgb } from '../base/color.js';
import type { Mat4 } from '../geometry/mat4.js';
import type { Mesh } from '../geometry/mesh.js';
import type { Vec3 } from '../geometry/vec3.js';
import type { Material } from './material.js';

/** One placement of a mesh. Meshes and materials are shared by identity, and stored once. */
export interface Instance {
  mesh: Mesh;
  material: Material;
  /** Affine. A mirror is fine: the pipeline keeps front faces in front. */
  worldFromMesh: Mat4;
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
