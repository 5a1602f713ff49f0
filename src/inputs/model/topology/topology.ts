import type { Budget } from '../../../base/limits.js';
import { type Mesh, vertexCount } from '../../../geometry/3d/mesh.js';
import { linkHalfEdges, nextCorner, previousCorner } from './edges.js';
import { findShells } from './shells.js';
import { weldSurface } from './surface.js';
import { enclosedVolume } from './volume.js';

export interface Topology {
  vertices: number;
  shells: number;
  /** Some edge has more than two triangles. */
  branches: boolean;
  /** Only if every edge has exactly two triangles, and there is an inside. */
  solid?: { volume: number; genus: number };
}

/** The half-edges and their order, and the copies of the positions that welding takes. */
const [BYTES_A_CORNER, BYTES_A_VERTEX] = [16, 20];

function bytesFor(mesh: Mesh): number {
  const corners = mesh.indices?.length ?? vertexCount(mesh);
  return corners * BYTES_A_CORNER + Math.min(corners, vertexCount(mesh)) * BYTES_A_VERTEX;
}

/** Of meshes that share one coordinate system, taken together. */
export function topologyOf(meshes: Mesh[], budget?: Budget): Topology {
  budget?.reserve(
    meshes.reduce((total, mesh) => total + bytesFor(mesh), 0),
    'measuring a mesh',
  );
  const surface = weldSurface(meshes);
  const ring = linkHalfEdges(surface);
  const shells = findShells(surface, ring);
  let [branches, hasBorder] = [false, false];
  for (let half = 0; half < ring.length; half++) {
    if (ring[half] === half) hasBorder = true;
    else if (ring[ring[half]] !== half) branches = true;
  }
  const topology = { vertices: surface.usedVertices, shells: shells.starts.length - 1, branches };
  if (branches || hasBorder || !shells.orientable) return topology;
  const eulerCharacteristic = countFans(surface.corners, ring) - ring.length / 2 + ring.length / 3;
  const genus = topology.shells - eulerCharacteristic / 2;
  return { ...topology, solid: { volume: enclosedVolume(surface, shells), genus } };
}

/** Vertices as Euler's formula needs them: a point where surfaces only touch counts once for each fan around it. */
function countFans(corners: Uint32Array, ring: Uint32Array): number {
  const seen = new Uint8Array(corners.length);
  let fans = 0;
  for (let first = 0; first < corners.length; first++) {
    if (seen[first]) continue;
    fans++;
    for (let corner = first, exit = first; !seen[corner]; ) {
      seen[corner] = 1;
      const entry = ring[exit];
      const leavesVertex = corners[entry] === corners[first];
      corner = leavesVertex ? entry : nextCorner(entry);
      exit = leavesVertex ? previousCorner(corner) : corner;
    }
  }
  return fans;
}
