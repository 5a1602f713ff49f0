// What there is to measure on a model.
import { type Bounds, centerOf, sizeOf } from '../../../geometry/3d/bounds.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { bodiesOf } from '../../3d/edges/bodies.js';
import { sagittaOf } from '../../3d/surfaces/round-fit.js';
import { boundsOf, type Instance } from '../../3d/world.js';
import { type Barrel, barrelsOf, NEARLY_WHOLE } from './barrels.js';
import { axisAlong, Body } from './body.js';
import { type Hole, holesAlong } from './holes.js';
import { withWalls } from './walls.js';

/** The part's outline is a circle when it is seen along this axis. */
export interface Roundness {
  axis: number;
  center: Vec3;
  radius: number;
}

export interface Features {
  bodies: Body[];
  bounds: Bounds;
  barrels: Barrel[];
  holes: Hole[];
  round: Roundness | undefined;
}

const SECTORS = 12;

/** Facets stop short of the true side of a cylinder, unless a vertex happens to lie there. */
function trueBounds({ min, max }: Bounds, barrels: Barrel[]): Bounds {
  const sideOf = (reached: number, k: number, sign: number): number =>
    barrels.reduce((side, { isConcave, center, axis, radius, step, turn }) => {
      const beyond = (center[k] + radius * sign - reached) * sign;
      const isCrest =
        !isConcave &&
        turn > 0.45 &&
        axis[k] === 0 &&
        beyond > radius * 1e-5 &&
        beyond <= sagittaOf(radius, step) * 1.01;
      return isCrest ? center[k] + radius * sign : side;
    }, reached);
  const sides = (corner: Vec3, sign: number): Vec3 => [
    sideOf(corner[0], 0, sign),
    sideOf(corner[1], 1, sign),
    sideOf(corner[2], 2, sign),
  ];
  return { min: sides(min, -1), max: sides(max, 1) };
}

/** For a ball, a cone or a gear, which have no cylinder to tell by: the outermost vertices lie on a circle, all round. */
function roundOutlineOf(bodies: Body[], { axis, center, radius }: Roundness): Roundness[] {
  const reached = new Set<number>();
  let farthest = radius;
  for (const body of bodies) {
    for (let corner = 0; corner < body.surfaces.facets.count * 3; corner++) {
      const point = body.pointAt(corner);
      const [x, y] = [1, 2].map((turn) => point[(axis + turn) % 3] - center[(axis + turn) % 3]);
      farthest = Math.max(farthest, Math.hypot(x, y));
      if (farthest > radius * 1.003) return [];
      if (Math.hypot(x, y) > radius * 0.997)
        reached.add(Math.floor((Math.atan2(y, x) / Math.PI + 1.01) * SECTORS) % (SECTORS * 2));
    }
  }
  return reached.size >= SECTORS * 1.5 ? [{ axis, center, radius: farthest }] : [];
}

function roundnessOf(bodies: Body[], barrels: Barrel[], bounds: Bounds): Roundness | undefined {
  const size = sizeOf(bounds);
  for (const { isConcave, turn, center, axis: direction, radius } of barrels) {
    const axis = axisAlong(direction);
    const holds = (k: number): boolean =>
      k === axis || Math.max(bounds.max[k] - center[k], center[k] - bounds.min[k]) < radius * 1.002;
    if (!isConcave && turn >= NEARLY_WHOLE && axis >= 0 && [0, 1, 2].every(holds)) return { axis, center, radius };
  }
  return [1, 0, 2]
    .filter((axis) => Math.abs(size[(axis + 1) % 3] / size[(axis + 2) % 3] - 1) < 0.003)
    .map((axis) => ({
      axis,
      center: centerOf(bounds),
      radius: Math.max(size[(axis + 1) % 3], size[(axis + 2) % 3]) / 2,
    }))
    .flatMap((round) => roundOutlineOf(bodies, round))[0];
}

export function cylindricalFeaturesOf(instances: Instance[]): Pick<Features, 'bodies' | 'barrels' | 'holes'> {
  const bodies = bodiesOf(instances).flatMap((instance) => Body.of(instance) ?? []);
  const axes = bodies.flatMap(barrelsOf);
  return { bodies, barrels: axes.flat(), holes: axes.flatMap(holesAlong) };
}

export function featuresOf(instances: Instance[]): Features {
  const { bodies, barrels, holes } = cylindricalFeaturesOf(instances);
  const bounds = trueBounds(boundsOf(instances), barrels);
  return { bodies, bounds, barrels, holes: withWalls(holes, bodies), round: roundnessOf(bodies, barrels, bounds) };
}
