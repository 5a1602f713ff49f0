import type { Budget } from '../../base/limits.js';
import { sizeOf } from '../../geometry/3d/bounds.js';
import { determinant, type Mat4 } from '../../geometry/3d/mat4.js';
import { type Mesh, primitiveCount, vertexCount } from '../../geometry/3d/mesh.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { boundsOf, type Instance } from '../../render/3d/world.js';
import { NO_CONTENTS, type SceneContents } from './choices.js';
import type { Model, ModelFormat } from './model.js';
import { type Topology, topologyOf } from './topology/topology.js';

/** Counts and measures take every instance into account, in the file's own axes and units. */
export interface ModelFacts extends SceneContents {
  format: ModelFormat;
  triangles: number;
  /** The distinct positions that triangles and lines use, and the points. */
  vertices: number;
  points: number;
  bounds: { min: Vec3; max: Vec3 };
  size: Vec3;
  unit: string | null;
  surfaceArea: number;
  volume: number | null;
  watertight: boolean;
  shells: number;
  genus: number | null;
  materials: string[];
}

export function inspectModel({ format, instances, unit, materials, contents }: Model, budget?: Budget): ModelFacts {
  const count = (kind: Mesh['kind']): number =>
    sum(instances, ({ mesh }) => (mesh.kind === kind ? primitiveCount(mesh) : 0));
  const [triangles, points] = [count('triangles'), count('points')];
  // The lines of a print overlap, and those inside it may have been dropped, so they enclose nothing to measure.
  const isPrint = format === 'gcode';
  const bodies = isPrint ? [] : bodiesOf(instances, budget);
  const shells = sum(bodies, ({ topology }) => topology.shells);
  const watertight = shells > 0 && bodies.every(({ topology }) => topology.solid);
  const bounds = boundsOf(instances);
  // Single precision leaves noise in the eighth figure.
  const [width, depth, height] = sizeOf(bounds).map((side) => Number(side.toPrecision(7)));
  return {
    format,
    triangles,
    vertices: isPrint
      ? sum(instances, ({ mesh }) => vertexCount(mesh))
      : points + sum(bodies, ({ topology }) => topology.vertices),
    points,
    bounds,
    size: [width, depth, height],
    unit: unit ?? null,
    surfaceArea: sum(instances, areaOf),
    volume: watertight
      ? sum(bodies, ({ topology, matrix }) => (topology.solid?.volume ?? 0) * Math.abs(determinant(matrix)))
      : null,
    watertight,
    shells,
    genus: watertight ? sum(bodies, ({ topology }) => topology.solid?.genus ?? 0) : null,
    materials,
    ...(contents?.() ?? NO_CONTENTS),
  };
}

function sum<Item>(items: Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

/** Meshes under one matrix are one body, since readers split a solid by material. A repeated body is analysed once. */
function bodiesOf(instances: Instance[], budget?: Budget): { topology: Topology; matrix: Mat4 }[] {
  const meshIds = new Map<Mesh, number>();
  const places = new Map<string, { meshes: Mesh[]; matrix: Mat4 }>();
  for (const { mesh, worldFromMesh } of instances) {
    if (mesh.kind === 'points') continue;
    if (!meshIds.has(mesh)) meshIds.set(mesh, meshIds.size);
    const key = worldFromMesh.join();
    const place = places.get(key) ?? { meshes: [], matrix: worldFromMesh };
    place.meshes.push(mesh);
    places.set(key, place);
  }
  const known = new Map<string, Topology>();
  const analyse = (meshes: Mesh[]): Topology => {
    const key = meshes.map((mesh) => meshIds.get(mesh)).join();
    const topology = known.get(key) ?? topologyOf(meshes, budget);
    known.set(key, topology);
    return topology;
  };
  return [...places.values()].flatMap(({ meshes, matrix }) => {
    const whole = analyse(meshes);
    if (!whole.branches || meshes.length === 1) return [{ topology: whole, matrix }];
    // Solids that touch, as the colours of a print do, share edges once welded: each closed mesh stands alone.
    const closed = meshes.map((mesh) => analyse([mesh])).filter((topology) => topology.solid);
    const rest = analyse(meshes.filter((mesh) => !analyse([mesh]).solid));
    return [...closed, rest].map((topology) => ({ topology, matrix }));
  });
}

function areaOf({ mesh, worldFromMesh: m }: Instance): number {
  if (mesh.kind !== 'triangles') return 0;
  const { positions: p, indices } = mesh;
  // The cofactors of a matrix carry cross products, and so areas.
  const cofactor = (row: number, column: number): number => {
    const [r1, r2, c1, c2] = [(row + 1) % 3, (row + 2) % 3, ((column + 1) % 3) * 4, ((column + 2) % 3) * 4];
    return m[c1 + r1] * m[c2 + r2] - m[c2 + r1] * m[c1 + r2];
  };
  const k = Float64Array.from({ length: 9 }, (_, i) => cofactor(Math.floor(i / 3), i % 3));
  let doubled = 0;
  for (let corner = 0, end = primitiveCount(mesh) * 3; corner < end; corner += 3) {
    const a = (indices ? indices[corner] : corner) * 3;
    const b = (indices ? indices[corner + 1] : corner + 1) * 3;
    const c = (indices ? indices[corner + 2] : corner + 2) * 3;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    doubled += Math.sqrt(
      (k[0] * x + k[1] * y + k[2] * z) ** 2 +
        (k[3] * x + k[4] * y + k[5] * z) ** 2 +
        (k[6] * x + k[7] * y + k[8] * z) ** 2,
    );
  }
  return doubled / 2;
}
