// A flat region carried through space: straight along z for `extrude`, and along a path for `sweep`.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { contoursOf } from '../../../geometry/2d/polygons.js';
import { rotation, transformDirection } from '../../../geometry/3d/mat4.js';
import { MeshBuilder, type Solid } from '../../../geometry/3d/mesh-builder.js';
import { withSmoothNormals } from '../../../geometry/3d/normals.js';
import {
  add,
  cross,
  dot,
  length,
  lerp,
  normalize,
  perpendicular,
  subtract,
  times,
  type Vec3,
} from '../../../geometry/3d/vec3.js';
import { cosSin, degrees } from '../../../geometry/angle.js';
import type { Region } from '../../../geometry/manifold.js';
import type { FontBook } from '../../../text/font-book.js';
import { CREASE_DEGREES } from './lathe.js';
import { outlineOf } from './outline.js';

/** Where the region's origin and its two axes are at one station. */
interface Frame {
  origin: Vec3;
  x: Vec3;
  y: Vec3;
}

const TWIST_PER_STATION = 4;
const LONGEST_MITER = 4;
const KNOT_TOLERANCE = 1e-4;

function loft({ contours, triangles }: Region, frames: Frame[], hasCaps: boolean, budget: Budget): Solid {
  const points = contours.flat();
  budget.spendMesh(points.length * (frames.length - 1) * 2 + (triangles.length / 3) * 2);
  const builder = new MeshBuilder();
  const placed = ({ origin, x, y }: Frame, point: Point): Vec3 =>
    add(origin, add(times(x, point[0]), times(y, point[1])));
  for (const contour of contours) {
    builder.sheet(frames.length, contour.length + 1, (row, column) =>
      builder.vertex(placed(frames[row], contour[column % contour.length]), [
        column / contour.length,
        row / (frames.length - 1),
      ]),
    );
  }
  const { left, top, right, bottom } = boxAround(points);
  for (const end of hasCaps ? [0, 1] : []) {
    const first = builder.vertexCount;
    for (const [x, y] of points)
      builder.vertex(placed(frames[end * (frames.length - 1)], [x, y]), [
        (x - left) / (right - left),
        (bottom - y) / (bottom - top),
      ]);
    for (let i = 0; i < triangles.length; i += 3)
      builder.triangle(first + triangles[i], first + triangles[i + 2 - end], first + triangles[i + 1 + end]);
  }
  const solid = builder.finish();
  return { ...solid, mesh: withSmoothNormals(solid.mesh, CREASE_DEGREES) };
}

export async function extrude(
  object: ObjectOf<'extrude'>,
  budget: Budget,
  pointer: string,
  fonts: () => Promise<FontBook>,
): Promise<Solid> {
  const { text, fontSize = 1, depth = 1 } = object;
  let glyphs: Point[][] | undefined;
  if (text !== undefined) {
    const { textPath } = await import('../../../text/layout.js');
    const path = textPath(
      text,
      { ...object, fontSize, textAnchor: 'middle', dominantBaseline: 'central' },
      await fonts(),
      [1, 0, 0, -1, 0, 0],
    );
    glyphs = contoursOf(path, fontSize * 1e-3);
  }
  const frames = [-depth / 2, depth / 2].map((z): Frame => ({ origin: [0, 0, z], x: [1, 0, 0], y: [0, 1, 0] }));
  return loft(await outlineOf(object, pointer, 'text', glyphs), frames, true, budget);
}

/** Carries a vector round a bend with no roll: it is mirrored in the plane that halves the bend. */
function carried(vector: Vec3, from: Vec3, to: Vec3): Vec3 {
  const halfway = normalize(add(from, to));
  return subtract(vector, times(halfway, 2 * dot(vector, halfway)));
}

/**
 * The path in at least `least` steps, with a station wherever two of its `spans` of equal length meet. A share says how
 * far along each lies, from 0 to 1.
 */
function stationsAlong(path: Vec3[], least: number, spans: number): { point: Vec3; share: number }[] {
  const lengths = path.slice(1).map((point, i) => length(subtract(point, path[i])));
  const total = lengths.reduce((sum, value) => sum + value);
  const stations = [{ point: path[0], share: 0 }];
  for (const [i, value] of lengths.entries()) {
    const [start, extent] = [stations[stations.length - 1].share, value / total];
    // As shares of this leg. A knot that all but meets a point of the path is left to that point.
    const stops = [0];
    for (
      let knot = Math.floor(start * spans + KNOT_TOLERANCE) + 1;
      knot < (start + extent) * spans - KNOT_TOLERANCE;
      knot++
    )
      stops.push((knot / spans - start) / extent);
    for (const [k, from] of stops.entries()) {
      const to = stops[k + 1] ?? 1;
      const steps = Math.max(1, Math.ceil(least * extent * (to - from) - 1e-9));
      for (let step = 1; step <= steps; step++) {
        const t = from + ((to - from) * step) / steps;
        stations.push({ point: lerp(path[i], path[i + 1], t), share: start + extent * t });
      }
    }
  }
  return stations;
}

export async function sweep(object: ObjectOf<'sweep'>, budget: Budget, pointer: string): Promise<Solid> {
  const { radius, closed = false, twist = 0, scale = 1 } = object;
  const path = [...object.path, ...(closed ? [object.path[0]] : [])].filter(
    (point, i, all) => !i || `${point}` !== `${all[i - 1]}`,
  );
  if (path.length < (closed ? 4 : 2))
    throw invalid(`${pointer}/path`, `Needs at least ${closed ? 3 : 2} distinct points.`);
  const circle = radius
    ? [Array.from({ length: 32 }, (_, i): Point => [radius * cosSin(i * 11.25)[0], radius * cosSin(i * 11.25)[1]])]
    : undefined;
  const scales = typeof scale === 'number' ? [1, scale] : scale;
  const stations = stationsAlong(path, Math.abs(twist) / TWIST_PER_STATION, scales.length - 1);
  const headings = stations.slice(1).map(({ point }, i) => normalize(subtract(point, stations[i].point)));
  const sideways = [perpendicular(times(headings[0], -1))];
  for (let i = 1; i <= headings.length; i++)
    sideways.push(carried(sideways[i - 1], headings[i - 1], headings[i % headings.length]));
  // A closed path comes back rolled, and the roll is taken out evenly along it.
  const returned = sideways[headings.length];
  const roll = closed
    ? degrees(Math.atan2(dot(cross(returned, sideways[0]), headings[0]), dot(returned, sideways[0])))
    : 0;
  const frames = stations.map(({ point, share }, i): Frame => {
    const own = Math.min(i, headings.length - 1);
    const heading = headings[own];
    const other =
      i === own
        ? (headings[i - 1] ?? (closed ? headings[headings.length - 1] : heading))
        : closed
          ? headings[0]
          : heading;
    const miter = normalize(add(heading, other));
    const place = Math.min(share * (scales.length - 1), scales.length - 1 - 1e-12);
    const size = scales[Math.floor(place)] + (scales[Math.floor(place) + 1] - scales[Math.floor(place)]) * (place % 1);
    const x = transformDirection(
      rotation(heading, (twist + roll) * share),
      times(sideways[own], size < 1e-9 ? 0 : size),
    );
    const onMiter = (axis: Vec3): Vec3 =>
      subtract(axis, times(heading, dot(axis, miter) / Math.max(1 / LONGEST_MITER, dot(heading, miter))));
    return { origin: point, x: onMiter(x), y: onMiter(cross(heading, x)) };
  });
  const isSeamless = closed && twist % 360 === 0 && scales[0] === scales[scales.length - 1];
  if (isSeamless) frames[frames.length - 1] = frames[0];
  return loft(await outlineOf(object, pointer, 'radius', circle), frames, !isSeamless, budget);
}
