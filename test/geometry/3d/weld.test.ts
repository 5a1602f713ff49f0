import { expect, it } from 'vitest';
import { weldPositions } from '../../../src/geometry/3d/weld.js';

it('gives one id to each place, with -0 at 0', () => {
  const { ids, count } = weldPositions(Float32Array.of(9, 0, 0, 0, 1, 2, 3, -0, 0, -0, 1, 2, 3.000001).subarray(1));
  expect([[...ids], count]).toEqual([[0, 1, 0, 2], 3]);
  expect(weldPositions(new Float32Array()).count).toBe(0);
});

it('keeps its ids as the table grows', () => {
  const places = Array.from({ length: 60_000 }, (_, i) => i % 50_000);
  const { ids, count } = weldPositions(Float32Array.from(places.flatMap((i) => [i % 17, Math.floor(i / 17), 1])));
  expect([ids.join(), count]).toEqual([places.join(), 50_000]);
});
