// The four ways in which DXF gives faces in space.
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { CONTROL_VERTEX, PolylineFlag } from './outlines.js';
import type { DxfRecord } from './record.js';

export interface Face {
  corners: number[];
  /** A bit for each edge that is not drawn, from the one that starts at the first corner. */
  hiddenEdges?: number;
  /** The record that gives a face of a polyface mesh a colour of its own. */
  record?: DxfRecord;
}

export interface FaceSet {
  points: Vec3[];
  faces: Face[];
  /** It was meant to have faces whose corners are not there. */
  isDamaged?: boolean;
}

const [MESH_VERTEX, POLYFACE_VERTEX] = [64, 128];

export const isMesh = (entity: DxfRecord): boolean =>
  entity.type === '3DFACE' ||
  entity.type === 'MESH' ||
  (entity.type === 'POLYLINE' && Boolean(entity.number(70) & (PolylineFlag.grid | PolylineFlag.polyface)));

function singleFace(entity: DxfRecord): FaceSet {
  const points = [entity.point(10), entity.point(11), entity.point(12)];
  const [fourth, hidden] = [entity.point(13, points[2]), entity.number(70)];
  if (fourth.some((value, axis) => value !== points[2][axis]))
    return { points: [...points, fourth], faces: [{ corners: [0, 1, 2, 3], hiddenEdges: hidden }] };
  return { points, faces: [{ corners: [0, 1, 2], hiddenEdges: (hidden & 3) | (hidden & 12 ? 4 : 0) }] };
}

function polyface(entity: DxfRecord): FaceSet {
  const set: FaceSet = { points: [], faces: [] };
  for (const record of entity.children ?? []) {
    if ((record.number(70) & (MESH_VERTEX | POLYFACE_VERTEX)) !== POLYFACE_VERTEX && !record.number(71)) {
      set.points.push(record.point(10));
      continue;
    }
    const face = { corners: [] as number[], hiddenEdges: 0, record };
    for (const code of [71, 72, 73, 74]) {
      const index = record.number(code);
      if (!index || Math.abs(index) - 1 === face.corners.at(-1)) continue;
      if (index < 0) face.hiddenEdges |= 1 << face.corners.length;
      face.corners.push(Math.abs(index) - 1);
    }
    set.faces.push(face);
  }
  return set;
}

/** A smoothed one holds the points of its surface after those that steer it. */
function grid(entity: DxfRecord): FaceSet {
  const all = entity.children ?? [];
  const fitted = all.filter((vertex) => !(vertex.number(70) & CONTROL_VERTEX));
  const isSmoothed = fitted.length > 0 && fitted.length < all.length;
  const points = (isSmoothed ? fitted : all).map((vertex) => vertex.point(10));
  const [rows, columns] = (isSmoothed ? [73, 74] : [71, 72]).map((code) => Math.floor(entity.number(code)));
  const [flags, faces] = [entity.number(70), [] as Face[]];
  if (!(rows > 0 && columns > 0 && rows * columns <= points.length)) return { points, faces, isDamaged: true };
  const at = (row: number, column: number): number => (row % rows) * columns + (column % columns);
  for (let row = 0; row < rows - (flags & PolylineFlag.closed ? 0 : 1); row++)
    for (let column = 0; column < columns - (flags & PolylineFlag.closedAcross ? 0 : 1); column++)
      faces.push({ corners: [at(row, column), at(row + 1, column), at(row + 1, column + 1), at(row, column + 1)] });
  return { points, faces };
}

function subdivisionMesh(entity: DxfRecord): FaceSet {
  const own = entity.after(71);
  const list = own
    .after(93)
    .before(94)
    .numbers(90)
    .slice(0, Math.max(0, own.number(93)));
  const faces: Face[] = [];
  for (let at = 0; at < list.length && list[at] >= 0; at += Math.floor(list[at]) + 1)
    faces.push({ corners: list.slice(at + 1, at + 1 + list[at]) });
  return { points: own.before(93).points(10), faces };
}

/** Of an entity for which `isMesh` holds. Every corner is one of the points. */
export function facesOf(entity: DxfRecord): FaceSet {
  if (entity.type === '3DFACE') return singleFace(entity);
  const set =
    entity.type === 'MESH'
      ? subdivisionMesh(entity)
      : entity.number(70) & PolylineFlag.grid
        ? grid(entity)
        : polyface(entity);
  const faces = set.faces.filter(({ corners }) => corners.every((corner) => corner in set.points));
  return { points: set.points, faces, isDamaged: set.isDamaged || faces.length < set.faces.length };
}
