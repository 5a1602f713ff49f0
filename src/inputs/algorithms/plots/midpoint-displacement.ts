import { Type } from '@sinclair/typebox';
import { Fraction, optional, record, required, whole } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import { seededRandom } from '../../../base/random.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { counted, DASHED, INK } from '../figures/style.js';
import { PointField, seedField } from '../inputs.js';
import { method } from '../method.js';

const MOST_POINTS = 100_000;

export const midpointDisplacement = method({
  summary: 'Roughens a polyline by moving the middle of each segment sideways, less at each level.',
  input: record({
    polyline: required(Type.Array(PointField, { minItems: 2, maxItems: 1000 }), 'Its points stay where they are.'),
    levels: optional(whole(0, 16), 'How often each segment is halved. Default 7.'),
    roughness: optional(Fraction, "The greatest move, as a share of the segment's length. Default 0.2."),
    seed: seedField,
  }),
  example: {
    polyline: [
      [0, 0],
      [5, 3],
      [12, 0],
    ],
    seed: 4,
  },
  run({ polyline, levels = 7, roughness = 0.2, seed }, steps) {
    const total = (polyline.length - 1) * 2 ** levels + 1;
    if (total > MOST_POINTS) throw overFixedLimit('points', total, MOST_POINTS, 'Use fewer levels.');
    const random = seededRandom(seed);
    let points: Point[] = polyline;
    for (let level = 1; level <= levels; level++) {
      points = points.flatMap((to, i, all): Point[] => {
        if (!i) return [to];
        const [from, share] = [all[i - 1], (random() * 2 - 1) * roughness];
        const middle: Point = [
          (from[0] + to[0]) / 2 - (to[1] - from[1]) * share,
          (from[1] + to[1]) / 2 + (to[0] - from[0]) * share,
        ];
        steps.add({ level, from, to, share, middle });
        return [middle, to];
      });
    }
    return { polylines: [points] };
  },
  figure: ({ polyline }, { polylines }) =>
    new Figure(counted(polylines[0].length, 'point'))
      .lines([polyline], INK.input, 'given', DASHED)
      .lines(polylines, INK.result, 'displaced'),
});
