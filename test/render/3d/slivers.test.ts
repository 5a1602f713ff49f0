import { expect, it } from 'vitest';
import { largestDifference, shoot } from '../../support.js';

/** A square floor, as a fan of so many triangles to a short stretch of its far side, which lies under a block. */
function fanUnderBlock(count) {
  const rim = Array.from({ length: count + 1 }, (_, i) => [1, -0.2 + (0.4 * i) / count]);
  const points = [[-1, 0.6], [-1, -1], [1, -1], ...rim, [1, 1], [-1, 1]];
  const floor = {
    type: 'mesh',
    positions: points.flatMap(([x, z]) => [x, 0, z]),
    normals: points.flatMap(() => [0, 1, 0]),
    faces: points.slice(2).map((_, i) => [0, i + 2, i + 1]),
  };
  return [floor, { type: 'box', size: [0.6, 0.4, 0.6], transform: [{ translate: [0.9, 0.2, 0] }] }];
}

it('shades a sliver where the pixel is, and not in the dark at its far end', async () => {
  const view = { width: 200, height: 200, occlusion: true, background: 'white' };
  const [coarse, fine] = [await shoot(fanUnderBlock(1), view), await shoot(fanUnderBlock(16), view)];
  expect(new Set(coarse.data).size).toBeGreaterThan(50);
  expect(largestDifference(fine.data, coarse.data)).toBeLessThanOrEqual(3);
});
