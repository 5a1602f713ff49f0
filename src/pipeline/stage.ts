// A subject as one camera sees it: its instances in the kernels' table, in stage space.
import { type Bounds, radiusOf } from '../geometry/bounds.js';
import { determinant, IDENTITY, type Mat4, multiply, normalMatrix, scaling, translation } from '../geometry/mat4.js';
import { primitiveCount } from '../geometry/mesh.js';
import type { Workspace } from '../raster/workspace.js';
import type { Material } from './material.js';
import type { Subject } from './subject.js';
import type { Instance } from './world.js';

export interface Actor extends Instance {
  /** Its place in the kernels' table. */
  index: number;
  firstId: number;
  box: Bounds;
  /** Whether what lies behind it can show. */
  isTranslucent: boolean;
  /** Props, such as the grid and the ground's shadow, cast no shadows. */
  isProp: boolean;
}

const isTranslucent = ({ alphaMode, transmission }: Material): boolean => alphaMode !== 'opaque' || transmission > 0;

export class Stage {
  readonly workspace: Workspace;
  readonly actors: Actor[] = [];
  readonly stageFromWorld: Mat4;
  readonly viewFromStage: Mat4;
  /** Lengths in the world for one in stage space. */
  readonly unit: number;

  /** Stage space starts `depth` ahead of the eye, so that a far-off subject keeps its precision. */
  constructor(
    readonly subject: Subject,
    props: Subject | undefined,
    viewFromWorld: Mat4 = IDENTITY,
    depth = 0,
  ) {
    const { depot } = subject;
    const { workspace } = depot;
    this.workspace = workspace;
    this.unit = radiusOf(subject.bounds);
    const scale = (factor: number): Mat4 => scaling([factor, factor, factor]);
    this.stageFromWorld = multiply(scale(1 / this.unit), translation([0, 0, depth]), viewFromWorld);
    this.viewFromStage = multiply(translation([0, 0, -depth]), scale(this.unit));
    const groups = props ? [subject, props] : [subject];
    workspace.kernels.reserveInstances(subject.instances.length + (props?.instances.length ?? 0));
    let firstId = 1;
    for (const group of groups) {
      for (const [i, { mesh, material, worldFromMesh }] of group.instances.entries()) {
        const stageFromMesh = multiply(this.stageFromWorld, worldFromMesh);
        const matrices = workspace.kernels.allocate(256);
        workspace.f64.set(stageFromMesh, matrices / 8);
        workspace.f32.set(stageFromMesh, matrices / 4 + 32);
        workspace.f32.set(normalMatrix(stageFromMesh), matrices / 4 + 48);
        workspace.kernels.addInstance(
          depot.mesh(mesh),
          depot.material(material),
          firstId,
          determinant(worldFromMesh) < 0,
          matrices,
        );
        this.actors.push({
          mesh,
          material,
          worldFromMesh,
          index: this.actors.length,
          firstId,
          box: group.boxes[i],
          isTranslucent: isTranslucent(material),
          isProp: group === props,
        });
        firstId += primitiveCount(mesh);
      }
    }
  }

  get triangleCount(): number {
    return this.actors.reduce((sum, { mesh }) => sum + (mesh.kind === 'triangles' ? primitiveCount(mesh) : 0), 0);
  }

  /** Makes this the matrix that the vertex stage applies. */
  project(tileFromStage: Mat4): void {
    this.workspace.kernels.setProjection(this.workspace.upload(Float64Array.from(tileFromStage)));
  }
}
