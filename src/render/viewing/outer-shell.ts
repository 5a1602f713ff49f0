// STL and plain OBJ files give a room and its furniture as one mesh. This parts them, having first made sure in a few
// steps that there may be something to part, since every model comes this way.
import { boundsAround, centerOf, cornersOf, sizeOf } from '../../geometry/3d/bounds.js';
import { fromRows, multiply, transformPoint, translation } from '../../geometry/3d/mat4.js';
import { type Mesh, primitiveCount, vertexCount } from '../../geometry/3d/mesh.js';
import { length, subtract, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import type { InstanceSet } from '../3d/instance-set.js';
import type { Instance } from '../3d/world.js';

/** In a dome's radii: what it holds lies within the first, and the dome beyond the second. */
const [INNER, OUTER] = [0.25, 0.9];
const SAMPLES = 48;
const DIAGONALS = fromRows([1, 1, 1, 0], [1, 1, -1, 0], [1, -1, 1, 0], [0, 0, 0, 1]);

/** 1 if a point of the world belongs to the shell, -1 if to the contents, 0 if to either, and undefined if to neither. */
type Sorter = (point: Vec3) => number | undefined;

/** A dome is round about the middle of its box, or of its base, and there is nothing between it and what it holds. */
function domeSorter({ bounds, instances: [{ mesh, worldFromMesh }] }: InstanceSet): Sorter | undefined {
  const [x, y, z] = centerOf(bounds);
  const radius = Math.min(sizeOf(bounds)[0], sizeOf(bounds)[2]) / 2;
  const samples = Array.from({ length: SAMPLES }, (_, i) =>
    transformPoint(worldFromMesh, vec3At(mesh.positions, Math.floor(((i + 0.5) * vertexCount(mesh)) / SAMPLES))),
  );
  const sorters = [y, bounds.min[1]].map(
    (level): Sorter =>
      (point) => {
        const distance = length(subtract(point, [x, level, z])) / radius;
        return distance < INNER ? -1 : distance > OUTER ? 1 : undefined;
      },
  );
  return sorters.find((sort) => samples.every(sort) && samples.some((point) => sort(point) === -1));
}

/** A room reaches the corners of its box, and only its floor is touched by what it holds. */
function roomSorter(world: InstanceSet): Sorter | undefined {
  const { min, max } = world.bounds;
  const matrix = multiply(DIAGONALS, translation(times(centerOf(world.bounds), -1)));
  const corners = boundsAround(cornersOf(world.bounds).map((corner) => transformPoint(matrix, corner)));
  const reached = sizeOf(world.extents(matrix));
  if (!sizeOf(corners).every((side, k) => reached[k] > side * 0.999)) return undefined;
  const flush = length(sizeOf(world.bounds)) * 1e-5;
  return (point) =>
    point.some((value, k) => max[k] - value < flush || (k !== 1 && value - min[k] < flush))
      ? 1
      : point[1] - min[1] < flush
        ? 0
        : -1;
}

/** The outer shell and the rest of a world of one mesh, if no triangle joins them. */
export function partedShell(world: InstanceSet): [shell: Instance, contents: Instance] | undefined {
  const [instance] = world.instances;
  if (world.instances.length !== 1 || instance.mesh.kind !== 'triangles') return undefined;
  const sort = domeSorter(world) ?? roomSorter(world);
  if (!sort) return undefined;
  const { mesh, worldFromMesh } = instance;
  const [shell, contents]: number[][] = [[], []];
  for (let corner = 0; corner < primitiveCount(mesh) * 3; corner += 3) {
    const vertices = [0, 1, 2].map((k) => mesh.indices?.[corner + k] ?? corner + k);
    const sides = vertices.map((vertex) => sort(transformPoint(worldFromMesh, vec3At(mesh.positions, vertex))));
    if (sides.includes(undefined) || (sides.includes(1) && sides.includes(-1))) return undefined;
    (sides.includes(1) ? shell : contents).push(...vertices);
  }
  const partOf = (indices: number[]): Instance => {
    const part: Mesh = { ...mesh, indices: Uint32Array.from(indices), faceIds: undefined };
    return { ...instance, mesh: part };
  };
  return shell.length && contents.length ? [partOf(shell), partOf(contents)] : undefined;
}
