import { type Mat4, normalMatrix, transformDirection, transformPoint } from '../../../geometry/3d/mat4.js';
import { normalize, type Vec3 } from '../../../geometry/3d/vec3.js';
import { type Surfaces, surfacesOf } from '../../3d/surfaces/surfaces.js';
import type { Instance } from '../../3d/world.js';

export const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The index of the axis that a unit vector lies along, or -1. */
export const axisAlong = (direction: Vec3): number => direction.findIndex((value) => Math.abs(value) > 1 - 5e-7);

/** The surfaces of a mesh, where an instance puts them. */
export class Body {
  private readonly forNormals: Mat4;

  private constructor(
    readonly surfaces: Surfaces,
    readonly matrix: Mat4,
  ) {
    this.forNormals = normalMatrix(matrix);
  }

  /** Undefined if it has no surfaces that can be analysed. */
  static of({ mesh, worldFromMesh }: Instance): Body | undefined {
    const surfaces = surfacesOf(mesh);
    return surfaces && new Body(surfaces, worldFromMesh);
  }

  pointAt(corner: number): Vec3 {
    return transformPoint(this.matrix, this.surfaces.facets.pointAt(corner));
  }

  cornersOf(triangle: number): Vec3[] {
    return [0, 1, 2].map((k) => this.pointAt(triangle * 3 + k));
  }

  normalOf(triangle: number): Vec3 {
    return normalize(transformDirection(this.forNormals, this.surfaces.facets.normalOf(triangle)));
  }
}
