import type { Context } from '../../../base/context.js';
import { damagedModel, emptyModel } from '../../../base/errors.js';
import { IDENTITY, type Mat4, multiply, scaling } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import type { Material } from '../../../render/3d/material.js';
import { moved } from '../../../render/3d/world.js';
import type { Model, ModelFormat, ModelInstance } from '../model.js';
import { buildSurface, type Surface } from './surface.js';

const METERS = { micron: 1e-6, millimeter: 0.001, centimeter: 0.01, meter: 1, inch: 0.0254, foot: 0.3048 };

/** Gathers the instances of a scene graph. A mesh that recurs in the same materials is built once. */
export class SceneBuilder {
  readonly materialNames = new Set<string>();
  private readonly instances: ModelInstance[] = [];
  private readonly built = new Map<string, ModelInstance[]>();
  private readonly ids = new Map<object, number>();
  private readonly leftOut = new Set<string>();

  /** `subject` names the file in messages, as in "The FBX file". */
  constructor(
    private readonly subject: string,
    private readonly context: Context,
  ) {}

  /** `sources` are the parts of the file that decide the surface. */
  place(sources: object[], surfaceOf: () => Surface, materials: Material[], worldFromNode: Mat4): void {
    const { budget } = this.context;
    const key = [...sources, ...materials].map((source) => this.idOf(source)).join();
    const known = this.built.get(key);
    const parts = known ?? buildSurface(surfaceOf(), materials, this.subject, this.context);
    this.built.set(key, parts);
    budget.spend('elements', parts.length);
    for (const part of parts) {
      if (known) budget.spend('triangles', primitiveCount(part.mesh));
      const matrix = multiply(worldFromNode, part.worldFromMesh);
      const worldFromMesh = matrix.map((value, i) => (i % 4 === 3 ? IDENTITY[i] : value));
      if (!worldFromMesh.every((value) => Number.isFinite(Math.fround(value)))) {
        throw damagedModel(`${this.subject} has a transform that puts a mesh out of the range of numbers.`);
      }
      this.instances.push({ ...part, worldFromMesh });
    }
  }

  /** `what` is a plural noun phrase. */
  leaveOut(what: string): void {
    this.leftOut.add(what);
    this.context.warnings.add('unsupported_feature', `${this.subject} has ${what}, which are left out.`);
  }

  /** A unit that has no name is converted to metres. */
  finish(format: ModelFormat, metersAUnit: number, uprightFromFile: Mat4 | undefined): Model {
    if (this.instances.length === 0) {
      const [first] = this.leftOut;
      throw emptyModel(`${this.subject} has no mesh to draw.${first ? ` It has ${first}, which are not read.` : ''}`);
    }
    const model = { format, instances: this.instances, uprightFromFile, materials: [...this.materialNames] };
    const unit = Object.entries(METERS).find(([, meters]) => Math.abs(metersAUnit / meters - 1) < 1e-4)?.[0];
    if (unit || !(metersAUnit > 1e-9 && metersAUnit < 1e9)) return { ...model, unit };
    return {
      ...model,
      unit: 'meter',
      instances: moved(this.instances, scaling([metersAUnit, metersAUnit, metersAUnit])),
    };
  }

  private idOf(source: object): number {
    if (!this.ids.has(source)) this.ids.set(source, this.ids.size);
    return this.ids.get(source) ?? 0;
  }
}
