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

export class MeshBuilder {
  private readonly positions: number[] = [];
  private readonly normals: number[] = [];
  private readonly uvs: number[] = [];
  private readonly indices: number[] = [];

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  /** Give every vertex a normal, or none. */
  vertex([x, y, z]: Vec3, uv: Point, normal?: Vec3): number {
    // Adding zero turns -0 into 0, so that seams weld.
    this.positions.push(x + 0, y + 0, z + 0);
    this.uvs.push(...uv);
    if (normal) this.normals.push(...normal);
    return this.vertexCount - 1;
  }

  /** One that has collapsed, as at a pole, is left out. */
  triangle(a: number, b: number, c: number): void {
    const p = this.positions;
    const same = (i: number, j: number): boolean =>
      p[i * 3] === p[j * 3] && p[i * 3 + 1] === p[j * 3 + 1] && p[i * 3 + 2] === p[j * 3 + 2];
    if (!same(a, b) && !same(b, c) && !same(a, c)) this.indices.push(a, b, c);
  }

  /** A sheet of quads, whose front is the side from which columns run right and rows run up. */
  sheet(rows: number, columns: number, addVertex: (row: number, column: number) => void): void {
    const first = this.vertexCount;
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
    const { positions, worldFromMesh } = recentre(Float64Array.from(this.positions));
    const normals = this.normals.length ? Float32Array.from(this.normals) : undefined;
    return {
      mesh: {
        kind: 'triangles',
        positions,
        indices: Uint32Array.from(this.indices),
        normals,
        uvs: Float32Array.from(this.uvs),
      },
      objectFromMesh: worldFromMesh,
      isOpen,
    };
  }
}
