// Solids of revolution about the y axis.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { MeshBuilder, type Solid } from '../../../geometry/3d/mesh-builder.js';
import { triangulateFace } from '../../../geometry/3d/triangulate.js';
import { normalize, type Vec3 } from '../../../geometry/3d/vec3.js';
import { cosSin, radians } from '../../../geometry/angle.js';
import { contoursOfData } from './outline.js';

const DEFAULT_SEGMENTS = 64;
export const CREASE_DEGREES = 32;

/** Radius and y, and the same two parts of the normal. A profile runs with the solid on its left. */
type Station = [number, number, number, number];

function stationsOf(profile: Point[], isLoop: boolean): Station[] {
  const normals = profile.slice(1).map(([r, y], i) => normalize([y - profile[i][1], profile[i][0] - r, 0]));
  const beside = (own: Vec3, other: Vec3 | undefined): [number, number] =>
    other && own[0] * other[0] + own[1] * other[1] > Math.cos(radians(CREASE_DEGREES))
      ? [own[0] + other[0], own[1] + other[1]]
      : [own[0] * 2, own[1] * 2];
  const stations = normals.flatMap((normal, i): Station[] => [
    [...profile[i], ...beside(normal, normals[i - 1] ?? (isLoop ? normals.at(-1) : undefined))],
    [...profile[i + 1], ...beside(normal, normals[i + 1] ?? (isLoop ? normals[0] : undefined))],
  ]);
  return stations.filter((station, i) => !i || station.some((value, k) => value !== stations[i - 1][k]));
}

function turned([r, y]: readonly number[], degrees: number): Vec3 {
  const [cos, sin] = cosSin(degrees);
  return [r * sin, y, r * cos];
}

/** A whole turn has its seam at the back, so that the middle of a texture faces +z. Part of one starts at +x. */
const degreesAt = (column: number, segments: number, angle: number): number =>
  (angle === 360 ? 180 : 90) + (((angle * column) / segments) % 360);

function lathe(stations: Station[], segments: number, budget: Budget, angle = 360): MeshBuilder {
  budget.spendMesh((stations.length - 1) * segments * 2);
  const lengths = [0];
  for (const [i, [r, y]] of stations.slice(1).entries())
    lengths.push(lengths[i] + Math.hypot(r - stations[i][0], y - stations[i][1]));
  const builder = new MeshBuilder();
  builder.sheet(stations.length, segments + 1, (row, column) => {
    const degrees = degreesAt(column, segments, angle);
    const uv: Point = [column / segments, 1 - lengths[row] / lengths[lengths.length - 1]];
    builder.vertex(turned(stations[row], degrees), uv, normalize(turned(stations[row].slice(2), degrees)));
  });
  return builder;
}

/** Part of a circle in the profile's plane, counter-clockwise. */
function arc(offset: number, radius: number, start: number, sweep: number, steps: number): Station[] {
  return Array.from({ length: steps + 1 }, (_, i) => {
    const [cos, sin] = cosSin(start + (sweep * i) / steps);
    return [offset + radius * cos, radius * sin, cos, sin];
  });
}

export function sphere({ radius = 1, segments = DEFAULT_SEGMENTS }: ObjectOf<'sphere'>, budget: Budget): Solid {
  return lathe(arc(0, radius, -90, 180, Math.ceil(segments / 2)), segments, budget).finish();
}

export function torus(
  { radius = 1, tube = radius * 0.3, segments = DEFAULT_SEGMENTS }: ObjectOf<'torus'>,
  budget: Budget,
): Solid {
  return lathe(arc(radius, tube, 0, 360, Math.max(3, Math.ceil(segments / 2))), segments, budget).finish();
}

export function cylinder(object: ObjectOf<'cylinder' | 'cone'>, budget: Budget): Solid {
  const { radius = 1, height = 2, segments = DEFAULT_SEGMENTS } = object;
  const top = object.type === 'cone' ? 0 : (object.radiusTop ?? radius);
  // One band of triangles would shade a cone in streaks, since its tip has no single normal.
  const bands = top === radius ? [0, 1] : [0, 0.5, 0.75, 0.88, 0.95, 1];
  const side = bands.map(
    (t): Station => [t === 1 ? top : radius + (top - radius) * t, (t - 0.5) * height, height, radius - top],
  );
  const [low, high] = [-height / 2, height / 2];
  return lathe(
    [[0, low, 0, -1], [radius, low, 0, -1], ...side, [top, high, 0, 1], [0, high, 0, 1]],
    segments,
    budget,
  ).finish();
}

export function revolve(object: ObjectOf<'revolve'>, budget: Budget, pointer: string): Solid {
  const { points, d, angle = 360, segments = Math.max(3, Math.ceil((DEFAULT_SEGMENTS * angle) / 360)) } = object;
  if (!points === (d === undefined)) throw invalid(pointer, 'Needs either points or d.');
  const field = `${pointer}/${points ? 'points' : 'd'}`;
  const contours = points ? [points] : contoursOfData(d ?? '', field);
  const given: Point[] = (contours[0] ?? []).filter((point, i, all) => !i || `${point}` !== `${all[i - 1]}`);
  if (contours.length !== 1 || given.length < 2)
    throw invalid(field, 'Must be one outline with at least two distinct points.');
  if (given.some(([r]) => r < 0)) throw invalid(field, 'Must not cross the axis: every radius is at least 0.');
  const [first, last] = [given[0], given[given.length - 1]];
  const endsMeet = `${first}` === `${last}`;
  const isLoop = endsMeet || (object.closed ?? /z\s*$/i.test(d ?? ''));
  const ring = endsMeet ? given.slice(1) : given;
  const profile = isLoop ? [...ring, ring[0]] : [...given];
  // Joined to the axis at both ends, any profile encloses an area, whose sign tells which way it runs.
  if (profile.reduce((sum, [r, y], i) => sum + (i ? (r + profile[i - 1][0]) * (y - profile[i - 1][1]) : 0), 0) < 0)
    profile.reverse();
  const builder = lathe(stationsOf(profile, isLoop), segments, budget, angle);
  const isSolid = isLoop || (first[0] === 0 && last[0] === 0);
  const face = isLoop ? profile.slice(1) : profile;
  for (const end of isSolid && angle < 360 && face.length > 2 ? [0, 1] : []) {
    const degrees = degreesAt(end * segments, segments, angle);
    const corners = face.map((point) =>
      builder.vertex(turned(point, degrees), [end, 0], turned([end ? 1 : -1, 0], degrees + 90)),
    );
    const order = triangulateFace(
      face.flatMap((point) => [...point, 0]),
      face.map((_, i) => i),
    );
    for (let i = 0; i < order.length; i += 3)
      builder.triangle(corners[order[i]], corners[order[i + 1 + end]], corners[order[i + 2 - end]]);
  }
  return builder.finish(!isSolid);
}
