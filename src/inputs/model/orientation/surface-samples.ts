import { transformPoint } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import { add, cross, length, subtract, times, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import type { Instance } from '../../../render/3d/world.js';

/** A point of a surface. Points and lines have a normal of no length. */
export interface SurfaceSample {
  position: Vec3;
  normal: Vec3;
}

/** Of a larger mesh, only every so many primitives are looked at. */
const MOST_PRIMITIVES = 40_000;
/** The steps of Roberts's R2 sequence. */
const [ACROSS, ALONG] = [0.7548776662, 0.569840291];

interface Primitive {
  corners: Vec3[];
  /** At right angles to it, and as long as twice the area that it stands for. */
  area: Vec3;
}

function primitivesOf({ mesh, worldFromMesh }: Instance, most: number): Primitive[] {
  const count = primitiveCount(mesh);
  const taken = Math.min(count, most);
  const size = { triangles: 3, lines: 2, points: 1 }[mesh.kind];
  return Array.from({ length: taken }, (_, i) => {
    // An even step would keep in step with a mesh's own rows.
    const first = (taken < count ? Math.floor(((i + ((i * ACROSS) % 1)) * count) / taken) : i) * size;
    const corners = [0, 1, 2].map((k) => {
      const corner = first + Math.min(k, size - 1);
      return transformPoint(worldFromMesh, vec3At(mesh.positions, mesh.indices?.[corner] ?? corner));
    });
    const [a, b, c] = corners;
    return { corners, area: times(cross(subtract(b, a), subtract(c, a)), count / taken) };
  });
}

/** About `count` points that are spread evenly by area, and the corners of the primitives that they were taken from. */
export function sampleSurface(instances: Instance[], count: number): { samples: SurfaceSample[]; corners: Vec3[] } {
  const all = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  const primitives = instances.flatMap((instance) =>
    primitivesOf(instance, Math.ceil((MOST_PRIMITIVES * primitiveCount(instance.mesh)) / all)),
  );
  const total = primitives.reduce((sum, { area }) => sum + length(area), 0);
  const samples: SurfaceSample[] = [];
  let due = 0.5;
  for (const { corners, area } of primitives) {
    const [a, b, c] = corners;
    const size = length(area);
    for (due += count * (total ? size / total : 1 / primitives.length); due >= 1; due--) {
      const [u, v] = [(samples.length * ACROSS) % 1, (samples.length * ALONG) % 1];
      const [s, t] = u + v > 1 ? [1 - u, 1 - v] : [u, v];
      const position = add(a, add(times(subtract(b, a), s), times(subtract(c, a), t)));
      samples.push({ position, normal: times(area, size ? 1 / size : 0) });
    }
  }
  return { samples, corners: primitives.flatMap(({ corners }) => corners) };
}
