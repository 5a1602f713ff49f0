import { Type } from '@sinclair/typebox';
import { Fraction, optional, record, required, whole } from '../../../../schemas/fields.js';
import { seededRandom } from '../../../base/random.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { PointField, seedField } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';

export const chaosGame = method({
  summary: 'Jumps part of the way to a corner chosen at random, again and again.',
  input: record({
    corners: required(
      Type.Array(PointField, { minItems: 2, maxItems: 100 }),
      'The points that it jumps towards. It starts at the first.',
    ),
    count: optional(whole(1, 100_000), 'How many jumps. Default 5000.'),
    ratio: optional(Fraction, 'The share of the way that each goes. Default 0.5.'),
    seed: seedField,
  }),
  example: {
    corners: [
      [0, 0],
      [10, 0],
      [5, 8.66],
    ],
    count: 8000,
    seed: 1,
  },
  run({ corners, count = 5000, ratio = 0.5, seed }, steps) {
    const random = seededRandom(seed);
    let point: Point = corners[0];
    const points = Array.from({ length: count }, () => {
      const corner = Math.floor(random() * corners.length);
      point = pointAlong(point, corners[corner], ratio);
      steps.add({ corner, point });
      return point;
    });
    return { points };
  },
  figure: ({ corners }, { points }) =>
    new Figure(counted(points.length, 'point'))
      .dots(points, INK.result, 'points', 2)
      .dots(corners, INK.ideal, 'corners'),
});
