import { type Mesh, primitiveCount, vertexCount } from '../../../geometry/3d/mesh.js';
import { weldPositions } from '../../../geometry/3d/weld.js';

/** The triangles of several meshes, over vertices that are one wherever their positions are equal. */
export interface Surface {
  positions: Float32Array;
  /** Three a triangle, all different: a triangle that welding collapses is left out. */
  corners: Uint32Array;
  /** How many positions the triangles and lines use. */
  usedVertices: number;
}

/** Of the largest coordinate. CAD tools write one corner as 0 in one facet and as 1e-17 in the next. */
const WELD_TOLERANCE = 2 ** -30;

export function weldSurface(meshes: Mesh[]): Surface {
  const compact = meshes.map(withoutSpareVertices);
  const joined = joinPositions(compact);
  const { ids, count } = weldPositions(withoutNoise(joined));
  const positions = new Float32Array(count * 3);
  const used = new Uint8Array(count);
  const triangles = compact.reduce((total, mesh) => total + (mesh.kind === 'triangles' ? primitiveCount(mesh) : 0), 0);
  const corners = new Uint32Array(triangles * 3);
  let [first, filled, usedVertices] = [0, 0, 0];

  const idAt = (indices: Uint32Array | undefined, corner: number): number => {
    const vertex = first + (indices ? indices[corner] : corner);
    const id = ids[vertex];
    if (used[id]) return id;
    used[id] = 1;
    usedVertices++;
    for (let axis = 0; axis < 3; axis++) positions[id * 3 + axis] = joined[vertex * 3 + axis];
    return id;
  };
  for (const mesh of compact) {
    const { kind, indices } = mesh;
    const primitives = primitiveCount(mesh);
    for (let corner = 0; kind === 'lines' && corner < primitives * 2; corner++) idAt(indices, corner);
    for (let corner = 0; kind === 'triangles' && corner < primitives * 3; corner += 3) {
      const a = idAt(indices, corner);
      const b = idAt(indices, corner + 1);
      const c = idAt(indices, corner + 2);
      if (a === b || b === c || c === a) continue;
      corners[filled++] = a;
      corners[filled++] = b;
      corners[filled++] = c;
    }
    first += vertexCount(mesh);
  }
  return { positions, corners: corners.subarray(0, filled), usedVertices };
}

/** Many small meshes may share one large array of positions, which must not be welded once for each. */
function withoutSpareVertices(mesh: Mesh): Mesh {
  const { kind, indices } = mesh;
  if (!indices || indices.length >= vertexCount(mesh)) return mesh;
  const positions = new Float32Array(indices.length * 3);
  for (let corner = 0; corner < indices.length; corner++) {
    for (let axis = 0; axis < 3; axis++) positions[corner * 3 + axis] = mesh.positions[indices[corner] * 3 + axis];
  }
  return { kind, positions };
}

function withoutNoise(positions: Float32Array): Float32Array {
  let largest = 0;
  for (let at = 0; at < positions.length; at++) largest = Math.max(largest, Math.abs(positions[at]));
  const step = 2 ** Math.ceil(Math.log2(largest || 1)) * WELD_TOLERANCE;
  const snapped = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at++) snapped[at] = Math.floor(positions[at] / step + 0.5) * step;
  return snapped;
}

function joinPositions(meshes: Mesh[]): Float32Array {
  if (meshes.length === 1) return meshes[0].positions;
  const joined = new Float32Array(meshes.reduce((total, mesh) => total + mesh.positions.length, 0));
  let at = 0;
  for (const { positions } of meshes) {
    joined.set(positions, at);
    at += positions.length;
  }
  return joined;
}
