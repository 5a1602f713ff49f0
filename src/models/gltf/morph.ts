import type { Budget } from '../../base/limits.js';
import type { Mesh } from '../../geometry/mesh.js';
import type { Accessors } from './accessors.js';
import { allocate } from './allocate.js';
import type { Entry } from './entry.js';
import type { Vertices } from './vertices.js';

/** The mesh with its morph targets added by weight. A target of no weight is not even read. */
export function morph(
  mesh: Mesh,
  targets: Entry[],
  weights: number[],
  vertices: Vertices,
  accessors: Accessors,
  budget: Budget,
): Mesh {
  const active = targets.flatMap((target, i) => (weights[i] ? { target, weight: weights[i] } : []));

  const displaced = (base: Float32Array, name: string, width: number, offsetWidth = width): Float32Array => {
    let sum: Float32Array | undefined;
    for (const { target, weight } of active) {
      const accessor = target.link(name, 'accessors');
      const offsets = vertices.take(accessor && accessors.attribute(accessor), offsetWidth, target, name);
      if (!offsets) continue;
      // Any number of targets can name one accessor, so each pass over it is charged as if it were a copy.
      if (sum) budget.spend('unpackedBytes', offsets.byteLength);
      else {
        sum = allocate(budget, Float32Array, base.length);
        sum.set(base);
      }
      for (let vertex = 0; vertex < vertices.count; vertex++) {
        for (let k = 0; k < offsetWidth; k++) sum[vertex * width + k] += weight * offsets[vertex * offsetWidth + k];
      }
    }
    return sum ?? base;
  };

  return {
    ...mesh,
    positions: displaced(mesh.positions, 'POSITION', 3),
    normals: mesh.normals && displaced(mesh.normals, 'NORMAL', 3),
    tangents: mesh.tangents && displaced(mesh.tangents, 'TANGENT', 4, 3),
  };
}
