import { smoothCorners } from './corner-normals.js';
import { gather, mergeCorners, sequence } from './corners.js';
import { type Mesh, primitiveCount, vertexCount } from './mesh.js';

/**
 * The mesh with new normals, smooth across edges that bend by no more than the crease angle, whichever way the faces
 * are wound. Vertices are split only at creases. Lines and points come back as they are.
 */
export function withSmoothNormals(mesh: Mesh, creaseDegrees: number, smoothingGroups?: Uint32Array): Mesh {
  if (mesh.kind !== 'triangles') return mesh;
  const cornerCount = primitiveCount(mesh) * 3;
  const vertices = mesh.indices?.subarray(0, cornerCount) ?? sequence(cornerCount);
  const smooth = smoothCorners(mesh.positions, vertices, creaseDegrees, smoothingGroups);
  const { tangents, uvs, secondUvs, colors } = mesh;
  if (!(tangents || uvs || secondUvs || colors)) {
    // With nothing else to tell vertices apart, all that share a normal become one.
    const positions = gather(mesh.positions, 3, smooth.sources);
    return { kind: 'triangles', positions, indices: smooth.indices, normals: smooth.normals };
  }
  const { indices, samples } = mergeCorners(vertices, vertexCount(mesh), [smooth.indices]);
  const sources = gather(vertices, 1, samples);
  return {
    kind: 'triangles',
    indices,
    positions: gather(mesh.positions, 3, sources),
    normals: gather(smooth.normals, 3, gather(smooth.indices, 1, samples)),
    ...(tangents && { tangents: gather(tangents, 4, sources) }),
    ...(uvs && { uvs: gather(uvs, 2, sources) }),
    ...(secondUvs && { secondUvs: gather(secondUvs, 2, sources) }),
    ...(colors && { colors: gather(colors, 4, sources) }),
  };
}
