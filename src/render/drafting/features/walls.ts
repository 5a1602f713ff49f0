// A hole in the side of a box goes through one wall only, which its note must say, or it would be drilled through both.
import { add, cross, dot, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Body } from './body.js';
import type { Hole } from './holes.js';

/** Holes times triangles. */
const MOST_TRIED = 3e6;

/** How far along a hole's axis a triangle lies, or NaN if the axis misses it. */
function hitOf({ position, direction }: Hole, [a, b, c]: Vec3[]): number {
  const [ab, ac, toStart] = [subtract(b, a), subtract(c, a), subtract(position, a)];
  const [p, q] = [cross(direction, ac), cross(toStart, ab)];
  const area = dot(ab, p);
  const [u, v] = [dot(toStart, p) / area, dot(direction, q) / area];
  return u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9 ? dot(ac, q) / area : Number.NaN;
}

/** Marks the through holes whose axes meet the part again. A plain one is turned to start on its open side. */
export function withWalls(holes: Hole[], bodies: Body[]): Hole[] {
  const open = holes.filter(({ through, opensInto }) => through && !opensInto);
  const triangles = bodies.reduce((sum, { surfaces }) => sum + surfaces.facets.count, 0);
  if (!open.length || open.length * triangles > MOST_TRIED) return holes;
  const [before, beyond] = [new Set<Hole>(), new Set<Hole>()];
  for (const body of bodies) {
    for (let triangle = 0; triangle < body.surfaces.facets.count; triangle++) {
      const corners = body.cornersOf(triangle);
      for (const hole of open) {
        const distance = hitOf(hole, corners);
        if (distance < 0) before.add(hole);
        if (distance > hole.depth) beyond.add(hole);
      }
    }
  }
  return holes.map((hole) => {
    if (!before.has(hole) && !beyond.has(hole)) return hole;
    const { position, direction, depth, counterbores, countersinks, grooves } = hole;
    const isTurned = !beyond.has(hole) && ![counterbores, countersinks, grooves].some((list) => list.length);
    return {
      ...hole,
      isOneWall: true,
      ...(isTurned && { position: add(position, times(direction, depth)), direction: times(direction, -1) }),
    };
  });
}
