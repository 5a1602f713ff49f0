// A world as one camera sees it: its instances in the kernels' table, in stage space.
import { type Bounds, radiusOf } from '../../geometry/3d/bounds.js';
import {
  determinant,
  IDENTITY,
  type Mat4,
  multiply,
  normalMatrix,
  scaling,
  translation,
} from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import type { Workspace } from '../kernels/host/workspace.js';
import type { InstanceSet } from './instance-set.js';
import type { Material } from './material.js';
import type { Instance } from './world.js';

export interface StagedInstance extends Instance {
  /** Its place in the kernels' table. */
  index: number;
  firstId: number;
  box: Bounds;
  /** Whether what lies behind it can show. */
  isTranslucent: boolean;
  /** Helpers, such as the grid and the ground's shadow, cast no shadows. */
  isHelper: boolean;
}

const isTranslucent = ({ alphaMode, transmission }: Material): boolean => alphaMode !== 'opaque' || transmission > 0;

export class Stage {
  readonly workspace: Workspace;
  readonly instances: StagedInstance[] = [];
  readonly stageFromWorld: Mat4;
  readonly viewFromStage: Mat4;
  /** Lengths in the world for one in stage space. */
  readonly unit: number;
  /** Whether the world is seen in a level mirror. */
  readonly isReflected: boolean;

  /** Stage space starts `depth` ahead of the eye, so that a far-off subject keeps its precision. */
  constructor(
    readonly world: InstanceSet,
    helpers: InstanceSet | undefined,
    viewFromWorld: Mat4 = IDENTITY,
    depth = 0,
  ) {
    const { resources } = world;
    const { workspace } = resources;
    this.workspace = workspace;
    this.unit = radiusOf(world.bounds);
    this.isReflected = determinant(viewFromWorld) < 0;
    const scale = (factor: number): Mat4 => scaling([factor, factor, factor]);
    this.stageFromWorld = multiply(scale(1 / this.unit), translation([0, 0, depth]), viewFromWorld);
    this.viewFromStage = multiply(translation([0, 0, -depth]), scale(this.unit));
    const groups = helpers ? [world, helpers] : [world];
    workspace.kernels.reserveInstances(world.instances.length + (helpers?.instances.length ?? 0));
    let firstId = 1;
    for (const group of groups) {
      for (const [i, { mesh, material, worldFromMesh }] of group.instances.entries()) {
        const stageFromMesh = multiply(this.stageFromWorld, worldFromMesh);
        const matrices = workspace.kernels.allocate(256);
        workspace.f64.set(stageFromMesh, matrices / 8);
        workspace.f32.set(stageFromMesh, matrices / 4 + 32);
        workspace.f32.set(normalMatrix(stageFromMesh), matrices / 4 + 48);
        workspace.kernels.addInstance(
          resources.mesh(mesh),
          resources.material(material),
          firstId,
          determinant(worldFromMesh) < 0 !== this.isReflected,
          group === helpers,
          matrices,
        );
        this.instances.push({
          mesh,
          material,
          worldFromMesh,
          index: this.instances.length,
          firstId,
          box: group.boxes[i],
          isTranslucent: isTranslucent(material),
          isHelper: group === helpers,
        });
        firstId += primitiveCount(mesh);
      }
    }
  }

  get triangleCount(): number {
    return this.instances.reduce((sum, { mesh }) => sum + (mesh.kind === 'triangles' ? primitiveCount(mesh) : 0), 0);
  }

  /** Makes this the matrix that the vertex stage applies. */
  project(tileFromStage: Mat4): void {
    this.workspace.kernels.setProjection(this.workspace.upload(Float64Array.from(tileFromStage)));
  }
}
