// The flat faces that are square to an axis: the steps, shoulders and pocket floors of a part.
import { cached } from '../../../base/cached.js';
import { type Bounds, radiusOf, sizeOf } from '../../../geometry/3d/bounds.js';
import { cross, dot, length, subtract, type Vec3 } from '../../../geometry/3d/vec3.js';
import { axisAlong, type Body } from './body.js';
import type { Hole } from './holes.js';

/** Of the part's outline, seen along the axis. A smaller flat is a facet of something curved. */
const SMALLEST = 1e-3;
const MOST_HOLES_TRIED = 200;

/** The note on a hole gives the depth of its floors already. */
function isFloorOf({ position, direction, depth, diameter, counterbores, grooves }: Hole, corners: Vec3[]): boolean {
  const radius = Math.max(diameter, ...[...counterbores, ...grooves].map((each) => each.diameter)) / 2;
  return corners.every((corner) => {
    const offset = subtract(corner, position);
    const along = dot(offset, direction);
    return along > 0 && along < depth + radius * 1e-3 && length(cross(offset, direction)) < radius * 1.01;
  });
}

/** For each axis, the coordinates of its flats, the largest first. */
export function levelsOf(bodies: Body[], holes: Hole[], bounds: Bounds): number[][] {
  const tolerance = radiusOf(bounds) * 2e-5;
  const floored = holes.filter((hole) => !hole.through || hole.counterbores.length || hole.grooves.length);
  const holesAlong = [0, 1, 2].map((k) =>
    floored.filter(({ direction }) => axisAlong(direction) === k).slice(0, MOST_HOLES_TRIED),
  );
  const levels = [0, 1, 2].map(() => new Map<number, { value: number; area: number }>());
  for (const body of bodies) {
    for (let triangle = 0; triangle < body.surfaces.facets.count; triangle++) {
      const k = axisAlong(body.normalOf(triangle));
      if (k < 0 || body.surfaces.cylinderAt(triangle)) continue;
      const corners = body.cornersOf(triangle);
      if (holesAlong[k].some((hole) => isFloorOf(hole, corners))) continue;
      const [a, b, c] = corners;
      const level = cached(levels[k], Math.round(a[k] / tolerance), () => ({ value: a[k], area: 0 }));
      level.area += length(cross(subtract(b, a), subtract(c, a))) / 2;
    }
  }
  const size = sizeOf(bounds);
  return levels.map((found, k) =>
    [...found.values()]
      .filter(({ area }) => area > size[(k + 1) % 3] * size[(k + 2) % 3] * SMALLEST)
      .sort((a, b) => b.area - a.area)
      .map(({ value }) => value),
  );
}
