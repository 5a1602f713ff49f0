import type { Budget } from '../../../base/limits.js';
import type { Mat4 } from '../../../geometry/3d/mat4.js';
import { LinearBlend } from '../common/skinning.js';
import type { Layer, Surface } from './surface.js';

/** Poses a surface, whose normals belong to its corners. */
export class Skin {
  private readonly blend: LinearBlend;
  private readonly vertices: number;

  constructor(
    private readonly surface: Surface,
    budget: Budget,
  ) {
    this.vertices = Math.floor(surface.positions.length / 3);
    budget.reserve(this.vertices * 156 + surface.corners.length * 16, 'a skin');
    this.blend = new LinearBlend(this.vertices);
  }

  bind(vertex: number, posedFromMesh: Mat4 | undefined, weight: number): void {
    this.blend.add(vertex, posedFromMesh, weight);
  }

  /** `unbound` moves the vertices that no joint does. */
  posed(unbound: Mat4): Surface {
    const { blend, surface } = this;
    const positions = new Float64Array(this.vertices * 3);
    for (let vertex = 0; vertex < this.vertices; vertex++) {
      blend.select(vertex, unbound);
      blend.movePoint(surface.positions, positions, vertex * 3);
    }
    const normals = surface.normals?.size === 3 ? this.turned(surface.normals, unbound) : undefined;
    return { ...surface, positions, normals };
  }

  /** A corner shares the result of the last one at its vertex, if they had the same normal. */
  private turned({ values, indices }: Layer, unbound: Mat4): Layer {
    const { corners } = this.surface;
    const turned = new Float32Array(corners.length * 3);
    const entries = new Int32Array(corners.length);
    const latest = new Int32Array(this.vertices).fill(-1);
    let count = 0;
    for (let corner = 0; corner < corners.length; corner++) {
      const vertex = corners[corner];
      const before = latest[vertex];
      if (before >= 0 && indices[before] === indices[corner]) {
        entries[corner] = entries[before];
        continue;
      }
      this.blend.select(vertex, unbound);
      this.blend.turnNormal(values, indices[corner] * 3, turned, count * 3);
      entries[corner] = count++;
      latest[vertex] = corner;
    }
    return { values: turned.subarray(0, count * 3), size: 3, indices: entries };
  }
}
