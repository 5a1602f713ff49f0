import type { Budget } from '../../../base/limits.js';
import { type Mat4, normalMatrix, transformDirection } from '../../../geometry/3d/mat4.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import type { Layer, Surface } from './surface.js';

/** Poses a surface by linear blend skinning. */
export class Skin {
  /** A weighted sum of matrices for each vertex. Since they are affine, the last entry is the sum of the weights. */
  private readonly sums: Float64Array;

  constructor(
    private readonly surface: Surface,
    budget: Budget,
  ) {
    const vertices = Math.floor(surface.positions.length / 3);
    budget.reserve(vertices * 152 + surface.corners.length * 16, 'a skin');
    this.sums = new Float64Array(vertices * 16);
  }

  bind(vertex: number, posedFromMesh: Mat4 | undefined, weight: number): void {
    if (!posedFromMesh || !(weight > 0)) return;
    for (let k = 0; k < 16; k++) this.sums[vertex * 16 + k] += posedFromMesh[k] * weight;
  }

  /** `unbound` moves the vertices that no joint does. */
  posed(unbound: Mat4): Surface {
    const { sums, surface } = this;
    const positions = new Float64Array((sums.length / 16) * 3);
    for (let vertex = 0; vertex < sums.length / 16; vertex++) {
      const at = vertex * 16;
      if (!sums[at + 15]) sums.set(unbound, at);
      const [x, y, z] = vec3At(surface.positions, vertex);
      for (let k = 0; k < 3; k++) {
        positions[vertex * 3 + k] =
          (sums[at + k] * x + sums[at + 4 + k] * y + sums[at + 8 + k] * z + sums[at + 12 + k]) / sums[at + 15];
      }
    }
    return { ...surface, positions, normals: surface.normals?.size === 3 ? this.turned(surface.normals) : undefined };
  }

  /** A corner shares the result of the last one at its vertex, if they had the same normal. */
  private turned({ values, indices }: Layer): Layer {
    const { corners } = this.surface;
    const turned: number[] = [];
    const entries = new Int32Array(corners.length);
    const latest = new Int32Array(this.sums.length / 16).fill(-1);
    for (let corner = 0; corner < corners.length; corner++) {
      const vertex = corners[corner];
      const before = latest[vertex];
      if (before >= 0 && indices[before] === indices[corner]) {
        entries[corner] = entries[before];
        continue;
      }
      const matrix = normalMatrix([...this.sums.subarray(vertex * 16, vertex * 16 + 16)]);
      entries[corner] = turned.push(...transformDirection(matrix, vec3At(values, indices[corner]))) / 3 - 1;
      latest[vertex] = corner;
    }
    return { values: turned, size: 3, indices: entries };
  }
}
