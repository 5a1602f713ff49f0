import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import type { Mat4 } from '../../../geometry/3d/mat4.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { colorBytes } from '../common/colors.js';
import { allFinite, finitePrimitives } from '../common/non-finite.js';
import { UNSET } from './attributes.js';
import type { MeshData } from './mesh-data.js';
import { type Paint, type Painter, UNPAINTED } from './paint.js';
import type { Volume } from './slicer-settings.js';

/** The triangles of an object that share a paint. */
export interface Piece {
  mesh: Mesh;
  paint: Paint;
  objectFromMesh: Mat4;
}

/** Splits an object's mesh by paint, leaving out hidden volumes and triangles with a non-finite vertex. */
export async function piecesOf(
  data: MeshData,
  volumes: Volume[],
  painterFor: (groupId: number) => Promise<Painter>,
  { warnings }: Context,
): Promise<Piece[]> {
  const indices = data.corners.view();
  const { positions, worldFromMesh: objectFromMesh } = recentre(data.positions.view(), indices);
  const whole: Mesh = { kind: 'triangles', positions, indices };
  const isSound = allFinite(positions);
  const finite = isSound ? new Uint32Array(data.triangleCount).map((_, i) => i) : finitePrimitives(whole, warnings);

  const painters = new Map<number, Painter>();
  const byPaint = new Map<Paint, number[]>();
  const byFilament = new Map([[0, UNPAINTED]]);
  const volumeOf = volumeFinder(volumes);
  for (let at = 0; at < finite.length; at++) {
    const triangle = finite[at];
    const volume = volumeOf(triangle);
    if (volume?.isHidden) continue;
    const groupId = groupIdAt(data, triangle);
    const painter = painters.get(groupId) ?? (await painterFor(groupId));
    painters.set(groupId, painter);
    let paint = painter(indexAt(data, triangle, 0), indexAt(data, triangle, 1), indexAt(data, triangle, 2));
    if (!paint) warnings.add('bad_material', `Some 3MF triangles refer to what property group ${groupId} lacks.`);
    paint ??= UNPAINTED;
    const filament = paint === UNPAINTED && (data.filamentOf(triangle) || volume?.filament);
    if (filament) paint = cached(byFilament, filament, () => ({ ...UNPAINTED, filament }));
    cached(byPaint, paint, () => []).push(triangle);
  }

  const lastCopy = new Int32Array(data.vertexCount).fill(-1);
  return [...byPaint].map(([paint, triangles]) => {
    const isWhole = isSound && triangles.length === data.triangleCount && !paint.colorAt && !paint.uvAt;
    return { mesh: isWhole ? whole : extract(data, positions, triangles, paint, lastCopy), paint, objectFromMesh };
  });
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
function volumeFinder(volumes: Volume[]): (triangle: number) => Volume | undefined {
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
function extract(data: MeshData, source: Float32Array, triangles: number[], paint: Paint, lastCopy: Int32Array): Mesh {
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
