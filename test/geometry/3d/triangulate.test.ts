import { expect, it } from 'vitest';
import { triangulateFace } from '../../../src/geometry/3d/triangulate.js';
import { cross, subtract, vec3At } from '../../../src/geometry/3d/vec3.js';

const ELL = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];

it('fans a convex face, and makes nothing of fewer than three corners', () => {
  const square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  expect(triangulateFace(square, [3, 2, 1, 0])).toEqual([0, 1, 2, 0, 2, 3]);
  expect(triangulateFace(square, [0, 1])).toEqual([]);
});

it.each([0, 1, 2])('covers a concave face across axis %d, from any corner, wound as it is', (axis) => {
  const positions = ELL.flatMap(([u, v]) => [0, 1, 2].map((k) => [5, u, v][(k + 3 - axis) % 3] + 1e7));
  for (const winding of [1, -1]) {
    for (let first = 0; first < 6; first++) {
      const corners = ELL.map((_, i) => (6 + first + winding * i) % 6);
      const points = triangulateFace(positions, corners).map((corner) => vec3At(positions, corners[corner]));
      const areas = points.flatMap((a, i) =>
        i % 3 ? [] : (winding * cross(subtract(points[i + 1], a), subtract(points[i + 2], a))[axis]) / 2,
      );
      expect(Math.min(...areas)).toBeGreaterThanOrEqual(0);
      expect(areas.reduce((a, b) => a + b)).toBe(3);
    }
  }
});
