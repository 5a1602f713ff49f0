import { type Mesh, primitiveCount } from '../../../geometry/3d/mesh.js';
import type { Instance } from '../world.js';
import { edgeTableOf } from './edge-table.js';

/** Kept by its first part, for the other views and frames. */
const joinedMeshes = new WeakMap<Mesh, { parts: Mesh[]; whole: Mesh }>();

/** Renumbered, so that no two parts share a face. */
function joinedFaceIds(parts: Mesh[], triangles: number): Uint32Array | undefined {
  if (!parts.some(({ faceIds }) => faceIds)) return undefined;
  const ids = new Uint32Array(triangles);
  let [at, highest] = [0, 0];
  for (const part of parts) {
    const before = highest;
    for (const [i, id] of part.faceIds?.entries() ?? []) {
      ids[at + i] = id && before + id;
      highest = Math.max(highest, ids[at + i]);
    }
    at += primitiveCount(part);
  }
  return ids;
}

function joined(parts: Mesh[]): Mesh {
  const known = joinedMeshes.get(parts[0]);
  if (known?.parts.length === parts.length && known.parts.every((part, i) => part === parts[i])) return known.whole;
  const positions = new Float32Array(parts.reduce((sum, part) => sum + primitiveCount(part) * 9, 0));
  let at = 0;
  for (const part of parts) {
    for (let corner = 0; corner < primitiveCount(part) * 3; corner++) {
      for (let k = 0; k < 3; k++) positions[at++] = part.positions[(part.indices?.[corner] ?? corner) * 3 + k];
    }
  }
  const whole: Mesh = { kind: 'triangles', positions, faceIds: joinedFaceIds(parts, positions.length / 9) };
  joinedMeshes.set(parts[0], { parts, whole });
  return whole;
}

/** Open meshes in one place are joined, since a solid is split by material and those seams are not its edges. */
export function bodiesOf(instances: Instance[]): Instance[] {
  const bodies = new Map<string | Instance, Instance[]>();
  for (const instance of instances) {
    const isPart = instance.mesh.kind === 'triangles' && !instance.isCap && !edgeTableOf(instance.mesh).orientation;
    const key = isPart ? `${instance.material.doubleSided} ${instance.worldFromMesh}` : instance;
    bodies
      .set(key, bodies.get(key) ?? [])
      .get(key)
      ?.push(instance);
  }
  return [...bodies.values()].map((parts) =>
    parts.length > 1 ? { ...parts[0], mesh: joined(parts.map(({ mesh }) => mesh)) } : parts[0],
  );
}
