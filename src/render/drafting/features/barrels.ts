// The cylindrical faces of a body, gathered by their axes, with the pieces of each put together.
import { add, cross, dot, length, perpendicular, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Cylinder } from '../../3d/surfaces/cylinders.js';
import { ASKEW, placedCylinder } from '../../3d/surfaces/placed.js';
import { areCoaxial, levelOf, radialOf } from '../../3d/surfaces/round-fit.js';
import { AXES, axisAlong, type Body } from './body.js';

/** Those on one axis share their `center` and `axis`, so their levels can be compared. */
export interface Barrel extends Cylinder {
  body: Body;
  /** The share of a full turn that it goes round. */
  turn: number;
}

/** A bore with a keyway or a slit is still a bore, and a shaft with a flat is still a shaft. */
export const NEARLY_WHOLE = 0.7;
const SECTORS = 360;
/** Of a radius: how far apart two axes or two radii may be and still be the same. */
const SAME = 2e-3;
const MOST_COMPARED = 64;

export const pointAlong = ({ center, axis }: Pick<Cylinder, 'center' | 'axis'>, level: number): Vec3 =>
  add(center, times(axis, level));

/** With its axis pointing the way of its largest coordinate, and exactly along that if it nearly is. */
function forwards(cylinder: Cylinder): Cylinder {
  const { axis, low, high } = cylinder;
  const sign = Math.sign(axis.reduce((most, value) => (Math.abs(value) > Math.abs(most) + 1e-3 ? value : most)));
  const [from, to] = sign < 0 ? [-high, -low] : [low, high];
  return { ...cylinder, axis: AXES[axisAlong(axis)] ?? times(axis, sign), low: from, high: to };
}

function coaxialGroups(cylinders: Cylinder[]): Cylinder[][] {
  const keyed = cylinders.map((cylinder) => ({ cylinder, key: dot(radialOf(cylinder, cylinders[0].center), ASKEW) }));
  const groups: Cylinder[][] = [];
  for (const { cylinder } of keyed.sort((a, b) => a.key - b.key)) {
    const toleranceTo = (other: Cylinder): number =>
      Math.min(cylinder.radius, other.radius) * SAME + length(subtract(cylinder.center, other.center)) * 1e-4;
    const group = groups.slice(-MOST_COMPARED).find(([head]) => areCoaxial(head, cylinder, toleranceTo(head)));
    if (group) group.push(cylinder);
    else groups.push([cylinder]);
  }
  return groups;
}

function turnOf(body: Body, cylinder: Cylinder): number {
  const u = perpendicular(cylinder.axis);
  const v = cross(cylinder.axis, u);
  const isCovered = new Uint8Array(SECTORS);
  for (const triangle of cylinder.triangles) {
    const [first, ...others] = body.cornersOf(triangle).map((corner) => {
      const radial = subtract(corner, cylinder.center);
      return (Math.atan2(dot(radial, v), dot(radial, u)) / (2 * Math.PI) + 2) * SECTORS;
    });
    const sectors = [first, ...others.map((sector) => sector - Math.round((sector - first) / SECTORS) * SECTORS)];
    for (let at = Math.round(Math.min(...sectors)); at < Math.round(Math.max(...sectors)); at++)
      isCovered[at % SECTORS] = 1;
  }
  return isCovered.reduce((sum, each) => sum + each, 0) / SECTORS;
}

/** For each axis, its barrels in order along it. */
export function barrelsOf(body: Body): Barrel[][] {
  const placed = body.surfaces.cylinders.flatMap((cylinder) => placedCylinder(cylinder, body.matrix) ?? []);
  return coaxialGroups(placed.map(forwards)).map((group) => {
    const head = group.reduce((best, each) => (each.triangles.length > best.triangles.length ? each : best));
    const pieces = group.map((each) => {
      const shift = levelOf(head, each.center);
      return { ...each, center: head.center, axis: head.axis, low: each.low + shift, high: each.high + shift };
    });
    const joined: Cylinder[] = [];
    for (const piece of pieces.sort((a, b) => a.low - b.low)) {
      const slack = piece.radius * SAME;
      const same = joined
        .slice(-MOST_COMPARED)
        .find(
          (each) =>
            each.isConcave === piece.isConcave &&
            Math.abs(each.radius - piece.radius) < slack &&
            piece.low <= each.high + slack,
        );
      if (same)
        Object.assign(same, {
          high: Math.max(same.high, piece.high),
          triangles: same.triangles.concat(piece.triangles),
        });
      else joined.push(piece);
    }
    return joined.map((cylinder) => ({ ...cylinder, body, turn: turnOf(body, cylinder) }));
  });
}
