import { describe, expect, it } from 'vitest';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { signedArea } from '../../../src/inputs/algorithms/plane.js';
import { boxOf } from '../../../src/inputs/algorithms/solids/polyhedron.js';
import { expectClose, randomFrom } from '../../support.js';
import { result } from './support.js';

const { real, whole, list } = randomFrom(24);

describe('visibility', () => {
  it("hides by Roberts' method what a line of sight finds hidden", async () => {
    const bodies = [boxOf([-1, -1, -1], [1, 1, 1])];
    const visible = async (edge, eye) => (await result('roberts', { bodies, edges: [edge], eye })).edges[0].visible;
    expectClose(await visible(listed('-6 0 -5, 6 0 -5'), [0, 0, 5]), [
      [0, 7 / 24],
      [17 / 24, 1],
    ]);
    expect(
      (await result('roberts', { bodies, eye: [3, 4, 5] })).edges.filter((edge) => edge.visible.length),
    ).toHaveLength(9);
    for (let round = 0; round < 100; round++) {
      const [[a, b], eye, t] = [
        list(2, () => list(3, () => real(-2.5, 2.5))),
        [real(-3, 3), real(-3, 3), 3],
        real(0, 1),
      ];
      const point = a.map((value, k) => value + (b[k] - value) * t);
      const slabs = point.map((value, k) =>
        [-1, 1].map((side) => (side - value) / (eye[k] - value)).sort((p, q) => p - q),
      );
      const isHidden = Math.max(0, ...slabs.map(([low]) => low)) < Math.min(1, ...slabs.map(([, high]) => high));
      expect((await visible([a, b], eye)).some(([start, end]) => t >= start && t <= end)).toBe(!isHidden);
    }
  });

  it.each(['z-buffer', 'painter', 'bsp', 'warnock'])(
    'shows the nearest triangle at each pixel, by %s',
    async (name) => {
      for (let round = 0; round < 10; round++) {
        const polygons = list(5, () => list(3, () => [whole(0, 16) + 0.25, whole(0, 16) + 0.125, real(0, 9)]));
        const nearestAt = (x, y) => {
          const depths = polygons.map((corners) => {
            const weights = corners.map(
              (_, i) => signedArea(corners.with(i, [x + 0.5, y + 0.5])) / signedArea(corners),
            );
            return weights.includes(0)
              ? Number.NaN
              : weights.every((weight) => weight > 0)
                ? weights.reduce((sum, weight, i) => sum + weight * corners[i][2], 0)
                : -1;
          });
          return depths.includes(Number.NaN)
            ? undefined
            : Math.max(...depths) < 0
              ? null
              : depths.indexOf(Math.max(...depths));
        };
        const { shown } = await result(name, { polygons });
        expect(
          shown.flatMap((row, y) => row.filter((index, x) => ![index, undefined].includes(nearestAt(x, y)))),
        ).toEqual([]);
      }
    },
  );

  it('hides a row behind the side of those before it', async () => {
    const { polylines } = await result('floating-horizon', { heights: listed('0 0 0, 1 1 1, 0.5 0.5 0.5'), rise: 0 });
    expectClose(polylines[2][0][0], 2.1875);
  });
});
