import { cached } from '../../../../base/cached.js';
import type { Budget } from '../../../../base/limits.js';
import { type Mat4, multiply, translation } from '../../../../geometry/3d/mat4.js';
import type { Mesh } from '../../../../geometry/3d/mesh.js';
import { farOrigin, subtractOrigin } from '../../../../geometry/3d/recentre.js';
import type { Vec3 } from '../../../../geometry/3d/vec3.js';
import { allocate } from '../data/allocate.js';

/**
 * Moves the distance of far-off meshes into their matrices.
 * Meshes under one matrix move together or not at all: they may be one solid, split by material.
 */
export function recentreAll<Placed extends { mesh: Mesh; worldFromMesh: Mat4 }>(
  placed: Placed[],
  budget: Budget,
): Placed[] {
  const ownOrigins = new Map<Mesh, Vec3 | undefined>();
  const originOf = ({ mesh }: Placed): Vec3 | undefined => cached(ownOrigins, mesh, () => farOrigin(mesh.positions));
  if (!placed.some(originOf)) return placed;

  const keys = placed.map(({ worldFromMesh }) => worldFromMesh.join());
  const bodies = new Map<string, (Vec3 | undefined)[]>();
  for (const [i, item] of placed.entries()) cached(bodies, keys[i], () => []).push(originOf(item));
  const origins = new Map([...bodies].map(([key, own]) => [key, sharedOrigin(own)]));

  const copies = new Map<Mesh, Map<string, Mesh>>();
  return placed.map((item, i) => {
    const origin = origins.get(keys[i]);
    if (!origin) return item;
    const byOrigin = cached(copies, item.mesh, () => new Map<string, Mesh>());
    const mesh = cached(byOrigin, origin.join(), () => movedTo(origin, item.mesh, budget));
    return { ...item, mesh, worldFromMesh: multiply(item.worldFromMesh, translation(origin)) };
  });
}

/** Only if all are far off, and near one another. */
function sharedOrigin(origins: (Vec3 | undefined)[]): Vec3 | undefined {
  return origins.every((origin) => origin !== undefined) ? farOrigin(Float64Array.from(origins.flat())) : undefined;
}

function movedTo(origin: Vec3, mesh: Mesh, budget: Budget): Mesh {
  const positions = allocate(budget, Float32Array, mesh.positions.length);
  subtractOrigin(mesh.positions, origin, positions);
  return { ...mesh, positions };
}
