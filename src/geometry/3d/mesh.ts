/**
 * Triangles, line segments or points over flat, parallel vertex arrays.
 * Invariants, which the kernels rely on: positions are finite, every attribute covers every vertex, and every index
 * is in range. Positions lie near the origin; a far-off place belongs in the instance's double-precision matrix.
 */
export interface Mesh {
  kind: 'triangles' | 'lines' | 'points';
  positions: Float32Array;
  /** Three a triangle, two a segment, one a point. Without them, vertices are taken in order. */
  indices?: Uint32Array;
  /** Without them, faces are shaded as flat facets. */
  normals?: Float32Array;
  /** x, y, z and handedness, as in glTF. Without them, normal maps use the slope of the texture coordinates. */
  tangents?: Float32Array;
  /** The origin is the image's top left corner, as in glTF. */
  uvs?: Float32Array;
  secondUvs?: Float32Array;
  /** sRGB and straight alpha, four bytes a vertex. They multiply the material's colour. */
  colors?: Uint8Array;
  /** One a triangle: the face of a CAD model that it lies on, or 0 for none. The true edges run between such faces. */
  faceIds?: Uint32Array;
}

export const CORNERS = { triangles: 3, lines: 2, points: 1 } as const;

export const vertexCount = (mesh: Mesh): number => mesh.positions.length / 3;

/** How many triangles, segments or points. */
export function primitiveCount(mesh: Mesh): number {
  return Math.floor((mesh.indices?.length ?? vertexCount(mesh)) / CORNERS[mesh.kind]);
}
