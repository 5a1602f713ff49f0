import type { Context } from '../../../../base/context.js';
import type { Budget } from '../../../../base/limits.js';
import { CORNERS, type Mesh, primitiveCount, vertexCount } from '../../../../geometry/3d/mesh.js';
import { cross, normalize, subtract, vec3At } from '../../../../geometry/3d/vec3.js';
import { allFinite } from '../../common/non-finite.js';
import { allocate } from '../data/allocate.js';

/** The mesh with only finite numbers in it, or undefined if nothing of it is left. `label` names it in warnings. */
export function repair(stored: Mesh, label: string, { budget, warnings }: Context): Mesh | undefined {
  let mesh = stored;
  if (!allFinite(mesh.positions)) {
    warnings.add('non_finite_vertex', `${label} has vertices that are not finite. What uses them is left out.`);
    mesh = withFinitePositions(mesh, budget);
    if (primitiveCount(mesh) === 0) return undefined;
  }
  const finiteUvs = (uvs?: Float32Array): Float32Array | undefined => {
    if (!uvs || allFinite(uvs)) return uvs;
    warnings.add('non_finite_vertex', `${label} has texture coordinates that are not finite. They are read as 0.`);
    budget.spend('unpackedBytes', uvs.byteLength);
    return uvs.map((value) => (Number.isFinite(value) ? value : 0));
  };
  const normals = soundNormals(mesh, budget);
  const tangents = normals && mesh.tangents && allFinite(mesh.tangents) ? mesh.tangents : undefined;
  return { ...mesh, normals, tangents, uvs: finiteUvs(mesh.uvs), secondUvs: finiteUvs(mesh.secondUvs) };
}

function withFinitePositions(mesh: Mesh, budget: Budget): Mesh {
  const { positions: stored } = mesh;
  const isSound = (vertex: number): boolean =>
    Number.isFinite(stored[vertex * 3] + stored[vertex * 3 + 1] + stored[vertex * 3 + 2]);
  const corners = CORNERS[mesh.kind];
  const indices = allocate(budget, Uint32Array, primitiveCount(mesh) * corners);
  let kept = 0;
  for (let first = 0; first < indices.length; first += corners) {
    let isWhole = true;
    for (let k = 0; k < corners; k++) {
      indices[kept + k] = mesh.indices?.[first + k] ?? first + k;
      isWhole &&= isSound(indices[kept + k]);
    }
    if (isWhole) kept += corners;
  }
  // Vertices that nothing uses any more are parked on one that is drawn, so they do not widen the bounds.
  const positions = allocate(budget, Float32Array, stored.length);
  const isUsed = new Uint8Array(vertexCount(mesh));
  for (let i = 0; i < kept; i++) isUsed[indices[i]] = 1;
  for (let vertex = 0; vertex < isUsed.length; vertex++) {
    const source = isUsed[vertex] ? vertex : indices[0];
    for (let k = 0; k < 3; k++) positions[vertex * 3 + k] = stored[source * 3 + k];
  }
  return { ...mesh, positions, indices: indices.subarray(0, kept) };
}

/** A normal that is zero or not finite is replaced by that of a face around its vertex. */
function soundNormals(mesh: Mesh, budget: Budget): Float32Array | undefined {
  const { normals: stored, positions, indices } = mesh;
  if (!stored) return undefined;
  const count = vertexCount(mesh);
  let broken = 0;
  for (let vertex = 0; vertex < count; vertex++) if (!hasDirection(stored, vertex)) broken++;
  if (broken === 0) return stored;
  if (broken === count || mesh.kind !== 'triangles') return undefined;

  const normals = allocate(budget, Float32Array, stored.length);
  normals.set(stored);
  const vertexAt = (corner: number): number => indices?.[corner] ?? corner;
  for (let corner = 0, corners = primitiveCount(mesh) * 3; corner < corners; corner++) {
    if (hasDirection(normals, vertexAt(corner))) continue;
    const [a, b, c] = [0, 1, 2].map((k) => vec3At(positions, vertexAt(corner - (corner % 3) + k)));
    normals.set(normalize(cross(subtract(b, a), subtract(c, a))), vertexAt(corner) * 3);
  }
  // What is left has no face with an area, so any direction will do.
  for (let vertex = 0; vertex < count; vertex++) if (!hasDirection(normals, vertex)) normals.set([0, 0, 1], vertex * 3);
  return normals;
}

function hasDirection(normals: Float32Array, vertex: number): boolean {
  const size = Math.abs(normals[vertex * 3]) + Math.abs(normals[vertex * 3 + 1]) + Math.abs(normals[vertex * 3 + 2]);
  return size > 1e-12 && size < 1e12;
}
