// Meshes taken apart into whole vertices, for the operations that cut and bend them.

import { determinant, type Mat4, normalMatrix, transformDirection, transformPoint } from './mat4.js';
import { CORNERS, type Mesh, primitiveCount, vertexCount } from './mesh.js';
import { normalize, vec3At } from './vec3.js';

/** Position, normal, u and v, and colour bytes. What a mesh lacks is zero, or white. */
export type Vertex = number[];
export const VERTEX_SIZE = 12;

export const mixVertices = (a: Vertex, b: Vertex, t: number): Vertex => a.map((value, k) => value + (b[k] - value) * t);

/** Visits each triangle, segment or point, moved by the matrix, and still wound with its front outwards. */
export function forEachPrimitive(mesh: Mesh, matrix: Mat4, visit: (corners: Vertex[]) => void): void {
  const { positions, indices, normals, uvs, colors } = mesh;
  const turn = normalMatrix(matrix);
  const vertexAt = (i: number): Vertex => [
    ...transformPoint(matrix, vec3At(positions, i)),
    ...(normals ? normalize(transformDirection(turn, vec3At(normals, i))) : [0, 0, 0]),
    ...(uvs ? uvs.subarray(i * 2, i * 2 + 2) : [0, 0]),
    ...(colors ? colors.subarray(i * 4, i * 4 + 4) : [255, 255, 255, 255]),
  ];
  const shared = indices && Array.from({ length: vertexCount(mesh) }, (_, i) => vertexAt(i));
  const [size, isMirrored] = [CORNERS[mesh.kind], determinant(matrix) < 0];
  for (let first = 0; first < primitiveCount(mesh) * size; first += size) {
    const corners: Vertex[] = [];
    for (let corner = first; corner < first + size; corner++)
      corners.push(shared ? shared[indices[corner]] : vertexAt(corner));
    visit(isMirrored ? corners.reverse() : corners);
  }
}

/** Collects vertices, one after another. */
export class Soup {
  private values = new Float32Array(VERTEX_SIZE * 256);
  count = 0;

  add(...vertices: Vertex[]): void {
    for (const vertex of vertices) {
      if (this.count * VERTEX_SIZE === this.values.length) {
        const larger = new Float32Array(this.values.length * 2);
        larger.set(this.values);
        this.values = larger;
      }
      this.values.set(vertex, this.count++ * VERTEX_SIZE);
    }
  }

  get interleaved(): Float32Array {
    return this.values.subarray(0, this.count * VERTEX_SIZE);
  }
}

/** A mesh of interleaved vertices, with the kind and the attributes of `like`. */
export function meshFrom(interleaved: Float32Array, like: Mesh): Mesh {
  const column = (start: number, size: number): Float32Array => {
    const values = new Float32Array((interleaved.length / VERTEX_SIZE) * size);
    for (let from = start, to = 0; to < values.length; from += VERTEX_SIZE)
      for (let k = 0; k < size; k++) values[to++] = interleaved[from + k];
    return values;
  };
  return {
    kind: like.kind,
    positions: column(0, 3),
    normals: like.normals && column(3, 3),
    uvs: like.uvs && column(6, 2),
    colors: like.colors && new Uint8Array(new Uint8ClampedArray(column(8, 4)).buffer),
  };
}
