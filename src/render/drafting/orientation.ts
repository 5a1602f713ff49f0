// How a part is turned for its drawing: square to the sheet, with the side that shows most as its front.
import { cached } from '../../base/cached.js';
import type { Warnings } from '../../base/warnings.js';
import { sizeOf } from '../../geometry/3d/bounds.js';
import { fromRows, IDENTITY, type Mat4 } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { cross, dot, length, normalize, perpendicular, subtract, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { bodiesOf } from '../3d/edges/bodies.js';
import { chordsOf } from '../3d/edges/tracing.js';
import { placedCylinder } from '../3d/surfaces/placed.js';
import type { Instance } from '../3d/world.js';
import { AXES, axisAlong, Body } from './features/body.js';
import type { Features } from './features/features.js';
import { type Sight, sightFrom, viewOf } from './views.js';

/** The turn from the world to the drawing, and the directions in the drawing that its other two views look from. */
export interface Orientation {
  turn: Mat4;
  side: Vec3;
  plan: Vec3;
  isometric: Sight;
}

/** In order of preference. */
export const SIDES = {
  front: [0, 0, 1],
  top: [0, 1, 0],
  right: [1, 0, 0],
  left: [-1, 0, 0],
  back: [0, 0, -1],
  bottom: [0, -1, 0],
} as const;

/** A side is passed over for a later one only if that shows this much more. */
const CLEARLY_MORE = 1.08;
/** Only holes are a good reason to show a thing from below. */
const FAR_MORE = 1.6;
const MOST_TRIANGLES_PROBED = 60_000;
const PROBE_PIXELS = 600;

const turnTo = (x: Vec3, y: Vec3, z: Vec3): Mat4 => fromRows([...x, 0], [...y, 0], [...z, 0], [0, 0, 0, 1]);

/** A part that was saved askew, as it lay in its assembly, is turned so that its main faces are square to the axes. */
export function squaringOf(instances: Instance[]): Mat4 {
  const directions = new Map<string, { direction: Vec3; area: number; largest: number }>();
  let total = 0;
  for (const body of bodiesOf(instances).flatMap((instance) => Body.of(instance) ?? [])) {
    const axes = new Map(body.surfaces.cylinders.map((each) => [each, placedCylinder(each, body.matrix)?.axis]));
    for (let triangle = 0; triangle < body.surfaces.facets.count; triangle++) {
      const [[a, b, c], cylinder] = [body.cornersOf(triangle), body.surfaces.cylinderAt(triangle)];
      const normal = cross(subtract(b, a), subtract(c, a));
      const [found, area] = [(cylinder && axes.get(cylinder)) ?? normalize(normal), length(normal)];
      const direction = times(found, dot(found, [0.8, 0.5, 0.3]) < 0 ? -1 : 1);
      const entry = cached(directions, direction.map((value) => Math.round(value * 500)).join(), () => ({
        direction,
        area: 0,
        largest: 0,
      }));
      if (area > entry.largest) Object.assign(entry, { direction, largest: area });
      entry.area += area;
      total += area;
    }
  }
  const sorted = [...directions.values()].sort((a, b) => b.area - a.area).slice(0, 64);
  if (!(sorted[0]?.area > total * 0.15)) return IDENTITY;
  const first = sorted[0].direction;
  const other =
    sorted.find(({ direction }) => Math.abs(dot(direction, first)) < 1e-4)?.direction ?? perpendicular(first);
  const third = normalize(cross(first, other));
  const frame = [first, cross(third, first), third];
  const areaAlong = (axes: Vec3[]): number =>
    sorted.reduce(
      (sum, { direction, area }) => sum + (axes.some((axis) => Math.abs(dot(axis, direction)) > 1 - 5e-7) ? area : 0),
      0,
    );
  if (areaAlong(frame) < areaAlong(AXES) * 1.8) return IDENTITY;
  const nearest = (to: Vec3, among: Vec3[]): Vec3 =>
    among
      .flatMap((axis) => [axis, times(axis, -1)])
      .reduce((best, axis) => (dot(axis, to) > dot(best, to) ? axis : best));
  const y = nearest(AXES[1], frame);
  const x = nearest(
    AXES[0],
    frame.filter((axis) => Math.abs(dot(axis, y)) < 0.5),
  );
  return turnTo(x, y, cross(x, y));
}

/** `front` is the side that was asked for, if any. */
export function orientationOf(
  instances: Instance[],
  { bounds, round, holes }: Features,
  front: Vec3 | undefined,
  isFirstAngle: boolean,
  warnings: Warnings,
): Orientation {
  const size = sizeOf(bounds);
  const extentAlong = (direction: Vec3): number => Math.abs(dot(size, direction));
  const isProbed = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0) <= MOST_TRIANGLES_PROBED;
  const scores = new Map<string, number>();
  /** The length of the lines that a side shows, weighted by its size and by the holes that are made from it. */
  const scoreOf = (back: Vec3): number =>
    cached(scores, back.map(Math.round).join(), () => {
      const sight = sightFrom(back);
      const chains = isProbed
        ? viewOf(instances, bounds, sight, { pixels: PROBE_PIXELS, keepsHidden: false, skipsCrossings: true, warnings })
            .lines.visible
        : [];
      const drawn = chains
        .flatMap(({ pieces }) => pieces.flatMap(chordsOf))
        .reduce((sum, { from, to }) => sum + Math.hypot(to[0] - from[0], to[1] - from[1]), 0);
      const hasMouths = holes.some(
        (hole) =>
          dot(hole.direction, back) < -0.99 &&
          (!hole.through || hole.isOneWall || hole.counterbores.length || hole.countersinks.length),
      );
      return (drawn || 1) * Math.sqrt(extentAlong(sight.right) * extentAlong(sight.up)) * (hasMouths ? 1.15 : 1);
    });
  const bestOf = (sides: Vec3[], margin: (side: Vec3) => number = () => CLEARLY_MORE): Vec3 =>
    sides.reduce((best, side) => (scoreOf(side) > scoreOf(best) * margin(side) ? side : best));
  // A shaft is known by its profile, however many circles its end shows.
  const isShaft = round && size[round.axis] > round.radius * 1.5;
  let sight: Sight = sightFrom(
    front ??
      bestOf(
        Object.values(SIDES).filter((side) => !isShaft || axisAlong(side) !== round.axis),
        (side) => (side[1] < 0 && !holes.length ? FAR_MORE : CLEARLY_MORE),
      ),
  );
  // A turned part lies as in the lathe. Any other stays upright, unless it is very tall or is seen from above.
  const tallness = extentAlong(sight.up) / extentAlong(sight.right);
  const isLaidDown = !front && (isShaft ? axisAlong(sight.up) === round.axis : tallness > (sight.back[1] ? 1.05 : 2.2));
  if (isLaidDown) sight = sightFrom(sight.back, times(sight.right, -1));
  const { right, up, back } = sight;
  const usualSide = times(right, isFirstAngle ? -1 : 1);
  const across = Math.sign(dot(bestOf([usualSide, times(usualSide, -1)]), right));
  // Seen from above, a part has its natural front towards the foot of the sheet.
  const usualPlan = times(up, back[1] > 0.5 ? -1 : 1);
  return {
    turn: turnTo(right, up, back),
    side: [across, 0, 0],
    plan: [0, dot(bestOf([usualPlan, times(usualPlan, -1)]), up), 0],
    // A part whose front is its top is still shown lying down.
    isometric: back[1] > 0.5 && !isShaft ? sightFrom([across, -1, 1], AXES[2]) : sightFrom([across, 1, 1], AXES[1]),
  };
}
