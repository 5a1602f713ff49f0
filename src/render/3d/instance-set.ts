import { RequestError } from '../../base/errors.js';
import { type Bounds, joinBounds, NO_BOUNDS } from '../../geometry/3d/bounds.js';
import { type Mat4, multiply } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { add, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import type { ResourceCache } from './resource-cache.js';
import type { Instance } from './world.js';

/** Past this, the squares of lengths overflow. */
const FARTHEST = 1e100;

/** Instances whose meshes are in a workspace, and which can therefore be measured quickly. */
export class InstanceSet {
  readonly instances: Instance[];
  /** Of each instance, in the world. */
  readonly boxes: Bounds[];
  readonly bounds: Bounds;

  constructor(
    readonly resources: ResourceCache,
    instances: Instance[],
  ) {
    this.instances = instances.filter(({ mesh }) => primitiveCount(mesh) > 0);
    this.boxes = this.instances.map((instance) => {
      // The translation is added in double precision, and the rest is scaled into the range of single.
      const m = instance.worldFromMesh;
      const size = m.slice(0, 12).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0) || 1;
      const { min, max } = this.measure(
        instance,
        m.map((entry, i) => (i < 12 ? entry / size : Number(i === 15))),
      );
      const placed = (corner: Vec3): Vec3 => add(times(corner, size), vec3At(m, 4));
      return { min: placed(min), max: placed(max) };
    });
    this.bounds = this.instances.length ? this.boxes.reduce(joinBounds) : { min: [0, 0, 0], max: [0, 0, 0] };
    if (![...this.bounds.min, ...this.bounds.max].every((value) => Math.abs(value) < FARTHEST)) {
      throw new RequestError(
        422,
        'limit_exceeded',
        'The coordinates, once transformed, are too large to compute with.',
      );
    }
  }

  /** The range of x / w, y / w and z over every vertex. */
  extents(fromWorld: Mat4): Bounds {
    return this.instances.reduce((all, instance) => joinBounds(all, this.extentsOf(instance, fromWorld)), NO_BOUNDS);
  }

  extentsOf(instance: Instance, fromWorld: Mat4): Bounds {
    return this.measure(instance, multiply(fromWorld, instance.worldFromMesh));
  }

  private measure({ mesh }: Instance, matrix: Mat4): Bounds {
    const { workspace } = this.resources;
    const address = this.resources.mesh(mesh);
    return workspace.scoped(() => {
      const at = workspace.kernels.allocate(96) / 4;
      workspace.f32.set(matrix, at);
      workspace.kernels.measureMesh(address, at * 4);
      // Measuring allocates, which may have detached any earlier view.
      const floats = workspace.f32;
      return {
        min: [floats[at + 16], floats[at + 17], floats[at + 18]],
        max: [floats[at + 20], floats[at + 21], floats[at + 22]],
      };
    });
  }
}
