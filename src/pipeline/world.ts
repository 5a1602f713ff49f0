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

/** Colours are linear, with intensity multiplied in. Directions are the way the light travels. */
export type Light =
  | { type: 'hemisphere'; sky: Rgb; ground: Rgb; up: Vec3 }
  | { type: 'directional'; color: Rgb; direction: Vec3 }
  | { type: 'point'; color: Rgb; position: Vec3; decay: number }
  | {
      type: 'spot';
      color: Rgb;
      position: Vec3;
      decay: number;
      direction: Vec3;
      innerAngle: number;
      outerAngle: number;
    };

export interface World {
  instances: Instance[];
  /** Without them, the studio rig lights the world, and turns with the camera. */
  lights?: Light[];
}
