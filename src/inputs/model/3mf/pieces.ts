import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { sequence } from '../../../geometry/3d/corners.js';
import type { Mat4 } from '../../../geometry/3d/mat4.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { colorBytes } from '../common/colors.js';
import { allFinite, finitePrimitives } from '../common/non-finite.js';
import { UNSET } from './attributes.js';
import { mixtureWith } from './brush-strokes.js';
import type { MeshData } from './mesh-data.js';
import type { SlicedMesh } from './negative-volumes.js';
import { type Paint, type Painter, UNPAINTED } from './paint.js';
import type { Volume } from './slicer-settings.js';

/** The triangles of an object that share a paint. */
export interface Piece {
  mesh: Mesh;
  paint: Paint;
  objectFromMesh: Mat4;
}

export interface Pieces {
  pieces: Piece[];
  /** Of the triangles that a slicer painted with several filaments. */
  mixtures: Set<number>;
}

/** The single-precision copy, the lists of triangles, and the meshes made of them. */
const BYTES_A_TRIANGLE = 48;

/** Splits an object's mesh by paint, leaving out unprinted volumes and triangles with a non-finite vertex. */
export async function piecesOf(
  { data, volumes }: SlicedMesh,
  painterFor: (groupId: number) => Promise<Painter>,
  { budget, warnings }: Context,
): Promise<Pieces> {
  budget.reserve(data.triangleCount * BYTES_A_TRIANGLE, 'meshes');
  const indices = data.corners.view();
  const { positions, worldFromMesh: objectFromMesh } = recentre(data.positions.view(), indices);
  const whole: Mesh = { kind: 'triangles', positions, indices };
  const isSound = allFinite(positions);
  const finite = isSound ? sequence(data.triangleCount) : finitePrimitives(whole, warnings);

  const painters = new Map<number, Painter>();
  const byPaint = new Map<Paint, Runs>();
  const byFilament = new Map([[0, UNPAINTED]]);
  const mixtures = new Set<number>();
  const volumeOf = volumeFinder(volumes);
  for (let start = 0, end = 0; start < finite.length; start = end) {
    const triangle = finite[start];
    const volume = volumeOf(triangle);
    end = endOfRun(data, finite, start, volume, volumeOf);
    if (volume && volume.role !== 'part') continue;
    const groupId = groupIdAt(data, triangle);
    const painter = painters.get(groupId) ?? (await painterFor(groupId));
    painters.set(groupId, painter);
    let paint = painter(indexAt(data, triangle, 0), indexAt(data, triangle, 1), indexAt(data, triangle, 2));
    if (!paint) warnings.add('bad_material', `Some 3MF triangles refer to what property group ${groupId} lacks.`);
    paint ??= UNPAINTED;
    if (paint === UNPAINTED) {
      const strokes = data.strokesOf(triangle);
      if (strokes?.mixture) mixtures.add(mixtureWith(strokes.mixture, volume?.filament ?? 0));
      const filament = strokes?.filament || volume?.filament || 0;
      paint = cached(byFilament, filament, () => ({ ...UNPAINTED, filament }));
    }
    const runs = cached(byPaint, paint, (): Runs => []);
    if (runs.at(-1) === start) runs[runs.length - 1] = end;
    else runs.push(start, end);
  }

  const lastCopy = new Int32Array(data.vertexCount).fill(-1);
  const pieces = [...byPaint].map(([paint, runs]) => {
    const triangles = inRuns(finite, runs);
    const isWhole = isSound && triangles.length === data.triangleCount && !paint.colorAt && !paint.uvAt;
    return { mesh: isWhole ? whole : extract(data, positions, triangles, paint, lastCopy), paint, objectFromMesh };
  });
  return { pieces, mixtures };
}

/** Stretches of a list, as a start and an end each. */
type Runs = number[];

function inRuns(list: Uint32Array, runs: Runs): Uint32Array {
  if (runs.length === 2) return list.subarray(runs[0], runs[1]);
  const picked = new Uint32Array(runs.reduce((sum, at, i) => sum + (i % 2 ? at : -at), 0));
  for (let i = 0, to = 0; i < runs.length; i += 2)
    for (let at = runs[i]; at < runs[i + 1]; at++) picked[to++] = list[at];
  return picked;
}

/** Where the triangles that are sure to share the paint of the one at `start` end. */
function endOfRun(
  data: MeshData,
  triangles: Uint32Array,
  start: number,
  volume: Volume | undefined,
  volumeOf: VolumeFinder,
): number {
  let end = start + 1;
  while (data.isUniform && end < triangles.length && volumeOf(triangles[end]) === volume) end++;
  return end;
}

function overridesDefault({ properties }: MeshData, triangle: number): boolean {
  return triangle * 4 < properties.length && properties.values[triangle * 4] !== UNSET;
}

function groupIdAt(data: MeshData, triangle: number): number {
  return overridesDefault(data, triangle) ? data.properties.values[triangle * 4] : data.defaultProperty.groupId;
}

function indexAt(data: MeshData, triangle: number, corner: number): number {
  return overridesDefault(data, triangle)
    ? data.properties.values[triangle * 4 + 1 + corner]
    : data.defaultProperty.index;
}

/** Finds the volume of each triangle, as long as they are asked for in rising order. */
type VolumeFinder = (triangle: number) => Volume | undefined;

function volumeFinder(volumes: Volume[]): VolumeFinder {
  const sorted = volumes.toSorted((a, b) => a.first - b.first);
  let next = 0;
  return (triangle) => {
    while (next < sorted.length && sorted[next].last < triangle) next++;
    return next < sorted.length && triangle >= sorted[next].first ? sorted[next] : undefined;
  };
}

/**
 * Copies triangles out with vertices of their own. A vertex is copied again when its property changes.
 * `lastCopy` is all -1, on entry and on return: one array serves every piece of a mesh.
 */
function extract(
  data: MeshData,
  source: Float32Array,
  triangles: Uint32Array,
  paint: Paint,
  lastCopy: Int32Array,
): Mesh {
  const { colorAt, uvAt } = paint;
  const indices = new Uint32Array(triangles.length * 3);
  const originals: number[] = [];
  const properties: number[] = [];
  for (let at = 0; at < indices.length; at++) {
    const triangle = triangles[Math.floor(at / 3)];
    const vertex = data.corners.values[triangle * 3 + (at % 3)];
    const property = colorAt || uvAt ? indexAt(data, triangle, at % 3) : 0;
    if (lastCopy[vertex] < 0 || properties[lastCopy[vertex]] !== property) {
      lastCopy[vertex] = originals.length;
      originals.push(vertex);
      properties.push(property);
    }
    indices[at] = lastCopy[vertex];
  }
  const positions = new Float32Array(originals.length * 3);
  originals.forEach((vertex, copy) => {
    lastCopy[vertex] = -1;
    for (let axis = 0; axis < 3; axis++) positions[copy * 3 + axis] = source[vertex * 3 + axis];
  });
  const mesh: Mesh = { kind: 'triangles', positions, indices };
  if (colorAt) mesh.colors = colorBytes(new Uint32Array(properties).map(colorAt));
  if (uvAt) mesh.uvs = new Float32Array(properties.length * 2).map((_, at) => uvAt(properties[at >> 1], at & 1));
  return mesh;
}
