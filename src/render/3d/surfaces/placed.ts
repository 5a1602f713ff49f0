// Cylinders as a matrix places them, and those of them that fit one inside another.
import { cached } from '../../../base/cached.js';
import { type Mat4, transformDirection, transformPoint } from '../../../geometry/3d/mat4.js';
import { cross, dot, length, normalize, perpendicular, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Cylinder } from './cylinders.js';
import { areCoaxial, levelOf, type Round, radialOf, sagittaOf } from './round-fit.js';
import type { Surfaces } from './surfaces.js';

/** Two radii at right angles, which a matrix turns into those of an ellipse. */
export function radiiOf({ axis, radius }: Round, matrix: Mat4): [Vec3, Vec3] {
  const u = perpendicular(axis);
  return [transformDirection(matrix, times(u, radius)), transformDirection(matrix, times(cross(axis, u), radius))];
}

/** Undefined if it is no longer round. */
export function placedCylinder(cylinder: Cylinder, matrix: Mat4): Cylinder | undefined {
  const [u, v] = radiiOf(cylinder, matrix);
  const [along, radius] = [transformDirection(matrix, cylinder.axis), length(u)];
  const [axis, stretch] = [normalize(along), length(along)];
  const errors = [length(v) - radius, dot(u, v) / radius, dot(u, axis), dot(v, axis)];
  if (!errors.every((error) => Math.abs(error) < radius * 1e-3)) return undefined;
  const center = transformPoint(matrix, cylinder.center);
  return { ...cylinder, center, axis, radius, low: cylinder.low * stretch, high: cylinder.high * stretch };
}

/** A cylinder that lies against another, as a bolt does in its hole. Their facets pass in and out of each other. */
export interface Fit {
  /** The indices of the bodies that it touches. */
  bodies: Set<number>;
  /** How deep the facets may overlap. */
  depth: number;
}

const MOST_COMPARED = 64;
/** Any direction that rows of holes are unlikely to be square to. */
export const ASKEW: Vec3 = normalize([0.53, 0.31, 0.79]);

/** For each body, the fits of its mesh's cylinders. */
export function fitsOf(bodies: { surfaces: Surfaces | undefined; matrix: Mat4 }[]): Map<Cylinder, Fit>[] {
  const fits = bodies.map(() => new Map<Cylinder, Fit>());
  const all = bodies.flatMap(({ surfaces, matrix }, body) =>
    (surfaces?.cylinders ?? []).flatMap((own) => {
      const placed = placedCylinder(own, matrix);
      return placed ? [{ own, placed, body }] : [];
    }),
  );
  // Cylinders on one axis come together in this order.
  const sorted = all
    .map((each) => ({ ...each, key: dot(radialOf(each.placed, all[0].placed.center), ASKEW) + each.placed.radius }))
    .sort((a, b) => a.key - b.key);
  for (const [i, a] of sorted.entries()) {
    const sagitta = sagittaOf(a.placed.radius, a.placed.step);
    for (const b of sorted.slice(i + 1, i + MOST_COMPARED)) {
      const depth = sagitta + sagittaOf(b.placed.radius, b.placed.step);
      if (a.own.isConcave === b.own.isConcave || Math.abs(a.placed.radius - b.placed.radius) > depth) continue;
      const reach = length(subtract(a.placed.center, b.placed.center));
      if (!areCoaxial(a.placed, b.placed, depth + reach * 1e-4)) continue;
      const turn = dot(a.placed.axis, b.placed.axis);
      const ends = [b.placed.low, b.placed.high].map((end) => levelOf(a.placed, b.placed.center) + end * turn);
      if (Math.min(...ends) > a.placed.high + depth || Math.max(...ends) < a.placed.low - depth) continue;
      cached(fits[a.body], a.own, () => ({ bodies: new Set<number>(), depth })).bodies.add(b.body);
      cached(fits[b.body], b.own, () => ({ bodies: new Set<number>(), depth })).bodies.add(a.body);
    }
  }
  return fits;
}
