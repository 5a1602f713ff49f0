import type { Point } from '../2d/affine.js';
import type { Mat4 } from './mat4.js';
import type { Mesh } from './mesh.js';
import { recentre } from './recentre.js';
import type { Vec3 } from './vec3.js';

/** A mesh in an object's own space. */
export interface Solid {
  mesh: Mesh;
  objectFromMesh: Mat4;
  /** A surface with no inside is seen from both sides, unless its material says otherwise. */
  isOpen?: boolean;
}

function holding<T extends Float64Array | Float32Array | Uint32Array>(values: T, length: number): T {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (length: number) => T)(Math.max(length, values.length * 2));
  larger.set(values);
  return larger;
}

export class MeshBuilder {
  private positions: Float64Array = new Float64Array(0);
  private normals: Float32Array = new Float32Array(0);
  private uvs: Float32Array = new Float32Array(0);
  private indices: Uint32Array = new Uint32Array(0);
  private hasNormals = false;
  private cornerCount = 0;
  vertexCount = 0;

  /** Give every vertex a normal, or none. */
  vertex(point: Vec3, uv: Point, normal?: Vec3): number {
    this.makeRoom(1, 0);
    const at = this.vertexCount * 3;
    for (let k = 0; k < 3; k++) {
      // Adding zero turns -0 into 0, so that seams weld.
      this.positions[at + k] = point[k] + 0;
      if (normal) this.normals[at + k] = normal[k];
    }
    this.hasNormals = normal !== undefined;
    this.uvs[this.vertexCount * 2] = uv[0];
    this.uvs[this.vertexCount * 2 + 1] = uv[1];
    return this.vertexCount++;
  }

  private makeRoom(vertices: number, triangles: number): void {
    const count = this.vertexCount + vertices;
    this.positions = holding(this.positions, count * 3);
    this.normals = holding(this.normals, count * 3);
    this.uvs = holding(this.uvs, count * 2);
    this.indices = holding(this.indices, this.cornerCount + triangles * 3);
  }

  /** One that has collapsed, as at a pole, is left out. */
  triangle(a: number, b: number, c: number): void {
    const p = this.positions;
    const same = (i: number, j: number): boolean =>
      p[i * 3] === p[j * 3] && p[i * 3 + 1] === p[j * 3 + 1] && p[i * 3 + 2] === p[j * 3 + 2];
    if (same(a, b) || same(b, c) || same(a, c)) return;
    this.makeRoom(0, 1);
    this.indices[this.cornerCount++] = a;
    this.indices[this.cornerCount++] = b;
    this.indices[this.cornerCount++] = c;
  }

  /** A sheet of quads, whose front is the side from which columns run right and rows run up. */
  sheet(rows: number, columns: number, addVertex: (row: number, column: number) => void): void {
    const first = this.vertexCount;
    this.makeRoom(rows * columns, (rows - 1) * (columns - 1) * 2);
    for (let row = 0; row < rows; row++) for (let column = 0; column < columns; column++) addVertex(row, column);
    for (let row = 1; row < rows; row++) {
      for (let column = 1; column < columns; column++) {
        const corner = first + row * columns + column;
        this.triangle(corner - columns - 1, corner - columns, corner);
        this.triangle(corner - columns - 1, corner, corner - 1);
      }
    }
  }

  finish(isOpen = false): Solid {
    const { positions, worldFromMesh } = recentre(this.positions.subarray(0, this.vertexCount * 3));
    const normals = this.hasNormals ? this.normals.subarray(0, this.vertexCount * 3) : undefined;
    return {
      mesh: {
        kind: 'triangles',
        positions,
        indices: this.indices.subarray(0, this.cornerCount),
        normals,
        uvs: this.uvs.subarray(0, this.vertexCount * 2),
      },
      objectFromMesh: worldFromMesh,
      isOpen,
    };
  }
}
