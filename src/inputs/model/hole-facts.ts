import type { Static } from '@sinclair/typebox';
import type { ModelFacts } from '../../../schemas/answers.js';
import type { Budget } from '../../base/limits.js';
import { radiusOf } from '../../geometry/3d/bounds.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { MOST_ANALYSED } from '../../render/3d/surfaces/surfaces.js';
import { boundsOf } from '../../render/3d/world.js';
import { cylindricalFeaturesOf } from '../../render/drafting/features/features.js';
import type { Model } from './model.js';

const BYTES_A_TRIANGLE = 250;

/** In the file's own axes and units, to the figures that a mesh can be trusted with. */
export function holesOf({ instances, format }: Model, budget: Budget): Static<typeof ModelFacts>['holes'] {
  const surfaces = instances.filter(({ mesh }) => mesh.kind === 'triangles');
  const triangles = surfaces.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  if (triangles > MOST_ANALYSED || format === 'gcode') return null;
  budget.reserve(triangles * BYTES_A_TRIANGLE, 'finding holes');
  const places = Math.max(0, Math.min(20, 6 - Math.floor(Math.log10(radiusOf(boundsOf(surfaces)) * 4))));
  const rounded = (value: number, to = places): number => Number(value.toFixed(to)) + 0;
  const triple = ([x, y, z]: Vec3, to?: number): [number, number, number] => [
    rounded(x, to),
    rounded(y, to),
    rounded(z, to),
  ];
  return cylindricalFeaturesOf(surfaces)
    .holes.map((hole) => ({
      diameter: rounded(hole.diameter),
      depth: rounded(hole.depth),
      through: hole.through,
      position: triple(hole.position),
      direction: triple(hole.direction, 5),
      counterbores: hole.counterbores.map((each) => ({
        ...each,
        diameter: rounded(each.diameter),
        depth: rounded(each.depth),
      })),
      countersinks: hole.countersinks.map((each) => ({
        ...each,
        diameter: rounded(each.diameter),
        angle: rounded(each.angle, 1),
      })),
    }))
    .sort(
      (a, b) => a.diameter - b.diameter || a.position.reduce((order, value, k) => order || value - b.position[k], 0),
    );
}
