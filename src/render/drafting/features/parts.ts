// The separate solids of an assembly, with like ones counted together.
import { cached } from '../../../base/cached.js';
import { transformPoint } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import { cross, dot, length, subtract, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import { bodiesOf } from '../../3d/edges/bodies.js';
import { edgeTableOf } from '../../3d/edges/edge-table.js';
import type { Instance } from '../../3d/world.js';

export interface Part {
  name: string | undefined;
  instances: Instance[];
}

/** Two meshings of one solid agree on their area and volume to about this share. */
const ALIKE = 2e-3;
/** A list of the solids would mislead if they were less than this much of the model. */
const MOSTLY = 0.9;
const MOST_COMPARED = 200;

export function* trianglesOf({ mesh, worldFromMesh }: Instance): Generator<Vec3[]> {
  if (mesh.kind !== 'triangles') return;
  for (let first = 0, end = primitiveCount(mesh) * 3; first < end; first += 3)
    yield [0, 1, 2].map((k) =>
      transformPoint(worldFromMesh, vec3At(mesh.positions, mesh.indices?.[first + k] ?? first + k)),
    );
}

/** Its area and its volume, which do not change as it is moved. */
function measuresOf(instance: Instance): number[] {
  let [area, volume] = [0, 0];
  let origin: Vec3 | undefined;
  for (const [a, b, c] of trianglesOf(instance)) {
    origin ??= a;
    const normal = cross(subtract(b, a), subtract(c, a));
    area += length(normal) / 2;
    volume += dot(normal, subtract(a, origin)) / 6;
  }
  return [area, Math.abs(volume)];
}

/** Empty unless there are several solids. Loose surfaces are not parts. */
export function partsOf(instances: Instance[]): Part[] {
  const solids = bodiesOf(instances).filter(
    ({ mesh, name }) =>
      mesh.kind === 'triangles' && (edgeTableOf(mesh).orientation || (name && mesh.faceIds?.some((id) => id > 2))),
  );
  const countOf = (list: Instance[]): number => list.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  if (solids.length < 2 || countOf(solids) < countOf(instances) * MOSTLY) return [];
  const byName = new Map<string | undefined, (Part & { measures: number[] })[]>();
  for (const solid of solids) {
    const [named, measures] = [cached(byName, solid.name, () => []), measuresOf(solid)];
    const like = named
      .slice(-MOST_COMPARED)
      .find((part) => part.measures.every((value, i) => Math.abs(value - measures[i]) <= value * ALIKE));
    if (like) like.instances.push(solid);
    else named.push({ name: solid.name, instances: [solid], measures });
  }
  return [...byName.values()].flat().sort((a, b) => b.measures[0] - a.measures[0]);
}
