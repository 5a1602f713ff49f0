// The paths of flat entities, in their own planes.
import type { Point } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { radians } from '../../geometry/angle.js';
import type { DxfRecord } from './record.js';

export interface Vertex {
  x: number;
  y: number;
  /** The tangent of a quarter of the angle of the arc to the next vertex. */
  bulge: number;
  startWidth: number;
  endWidth: number;
}

export interface Polyline {
  vertices: Vertex[];
  isClosed: boolean;
}

export const TURN = Math.PI * 2;
export const PolylineFlag = { closed: 1, spatial: 8, grid: 16, closedAcross: 32, polyface: 64, unbrokenDashes: 128 };
/** A vertex that steers a smoothed polyline, and does not lie on it. */
export const CONTROL_VERTEX = 16;
const LEAST_BULGE = 1e-7;

/** Counter-clockwise. Angles that differ by whole turns give a whole turn. */
export function sweepBetween(start: number, end: number): number {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  return sweep < 1e-9 ? TURN : sweep;
}

/** The points centre + u cos(a) + v sin(a). */
export function arcPath([x, y]: Point, u: Point, v: Point, start: number, sweep: number): Path {
  const at = (angle: number): Point => [
    x + u[0] * Math.cos(angle) + v[0] * Math.sin(angle),
    y + u[1] * Math.cos(angle) + v[1] * Math.sin(angle),
  ];
  const isWhole = Math.abs(sweep) > TURN - 1e-9;
  const path = new Path().moveTo(...at(start % TURN));
  path.arcTo([x, y], u, v, start % TURN, sweep, ...at((start % TURN) + (isWhole ? 0 : sweep)));
  return isWhole ? path.close() : path;
}

export const circlePath = (center: Point, radius: number, start = 0, sweep = TURN): Path =>
  arcPath(center, [radius, 0], [0, radius], start, sweep);

/** The arc of a segment, unless it is straight. */
export function bulgeArc(
  { x, y, bulge }: Vertex,
  to: Vertex,
): { center: Point; radius: number; start: number; sweep: number } | undefined {
  const [dx, dy] = [to.x - x, to.y - y];
  if (Math.abs(bulge) < LEAST_BULGE || (!dx && !dy)) return undefined;
  const aside = (1 / bulge - bulge) / 4;
  const [u, v] = [dx / 2 - dy * aside, dy / 2 + dx * aside];
  return { center: [x + u, y + v], radius: Math.hypot(u, v), start: Math.atan2(-v, -u), sweep: 4 * Math.atan(bulge) };
}

export function polylinePath({ vertices, isClosed }: Polyline): Path {
  const path = new Path();
  if (!vertices.length) return path;
  path.moveTo(vertices[0].x, vertices[0].y);
  for (let i = 0; i < vertices.length - (isClosed ? 0 : 1); i++) {
    const to = vertices[(i + 1) % vertices.length];
    const arc = vertices[i].bulge ? bulgeArc(vertices[i], to) : undefined;
    if (arc) path.arcTo(arc.center, [arc.radius, 0], [0, arc.radius], arc.start, arc.sweep, to.x, to.y);
    else if (i + 1 < vertices.length) path.lineTo(to.x, to.y);
  }
  return isClosed ? path.close() : path;
}

/** Vertices that are tags of one record, as in an LWPOLYLINE or the boundary of a hatch. */
export function listedVertices({ tags, from, to }: DxfRecord, width = 0): Vertex[] {
  const vertices: Vertex[] = [];
  let vertex: Vertex | undefined;
  for (let i = from; i < to; i++) {
    const code = tags.codes[i];
    if (code === 10) {
      vertex = { x: tags.number(i), y: 0, bulge: 0, startWidth: width, endWidth: width };
      vertices.push(vertex);
    } else if (!vertex) continue;
    else if (code === 20) vertex.y = tags.number(i);
    else if (code === 40) vertex.startWidth = tags.number(i) || width;
    else if (code === 41) vertex.endWidth = tags.number(i) || width;
    else if (code === 42) vertex.bulge = tags.number(i);
  }
  return vertices;
}

/** An LWPOLYLINE, or a flat POLYLINE. */
export function polylineOf(entity: DxfRecord): Polyline {
  const isClosed = Boolean(entity.number(70) & PolylineFlag.closed);
  if (entity.type === 'LWPOLYLINE') return { vertices: listedVertices(entity, entity.number(43)), isClosed };
  const [startWidth, endWidth] = [entity.number(40), entity.number(41)];
  const vertices = (entity.children ?? [])
    .filter((vertex) => !(vertex.number(70) & CONTROL_VERTEX))
    .map((vertex) => ({
      x: vertex.number(10),
      y: vertex.number(20),
      bulge: vertex.number(42),
      startWidth: vertex.number(40, startWidth),
      endWidth: vertex.number(41, endWidth),
    }));
  return { vertices, isClosed };
}

/** Its height above its plane. Early files give that apart from the points. */
export const elevationOf = (entity: DxfRecord): number =>
  (entity.type === 'LWPOLYLINE' ? 0 : entity.number(30)) || entity.number(38);

/** Undefined for an entity that is no circle, arc, flat polyline or filled quadrilateral. */
export function flatOutlineOf(entity: DxfRecord): Path | undefined {
  const { type } = entity;
  const pointAt = (code: number): Point => [entity.number(code), entity.number(code + 10)];
  if (type === 'CIRCLE') return circlePath(pointAt(10), Math.abs(entity.number(40)));
  if (type === 'ARC') {
    const [start, end] = [radians(entity.number(50)), radians(entity.number(51, 360))];
    return circlePath(pointAt(10), Math.abs(entity.number(40)), start, start === end ? 0 : sweepBetween(start, end));
  }
  // Their corners come in the order of a Z.
  if (type === 'SOLID' || type === 'TRACE')
    return new Path().polygon((entity.has(13) ? [10, 11, 13, 12] : [10, 11, 12]).map(pointAt));
  const isFlat =
    type === 'POLYLINE' && !(entity.number(70) & (PolylineFlag.spatial | PolylineFlag.grid | PolylineFlag.polyface));
  return isFlat || type === 'LWPOLYLINE' ? polylinePath(polylineOf(entity)) : undefined;
}
