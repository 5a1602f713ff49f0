import { expect, it } from 'vitest';
import { largestDifference, shoot } from '../../support.js';

const material = { color: 'red', shading: 'unlit' };
const camera = { position: [4, 5, 9], target: [0, 0, 0], near: 1, far: 30 };
const seen = (object, more = {}) => shoot([{ ...object, material }], { camera, ...more });
const expectAlike = async (a, b) =>
  expect(largestDifference((await seen(a)).data, (await seen(b)).data)).toBeLessThanOrEqual(255 / 3);

it('makes a box of an even tricubic lattice, and a cone of a shrinking circle', async () => {
  const points = Array.from({ length: 64 }, (_, i) => [(i & 3) - 1.5, ((i >> 2) & 3) - 1.5, (i >> 4) - 1.5]);
  const curve = Array.from({ length: 64 }, (_, i) => [Math.sin((i * Math.PI) / 32), 0, Math.cos((i * Math.PI) / 32)]);
  const transforms = [0, 1].map((v) => [{ translate: [0, 2 * v - 1, 0] }, { scale: 1 - v }]);
  for (const [made, plain] of [
    [
      { type: 'tricubic', points },
      { type: 'box', size: 3 },
    ],
    [
      { type: 'generative', curve, closed: true, transforms },
      { type: 'cone', segments: 64 },
    ],
    [
      { type: 'fractal', roughness: 0 },
      { type: 'plane', size: 2 },
    ],
  ])
    expect((await seen(made)).area / (await seen(plain)).area).toBeCloseTo(1, 2);
});

it('gives a fractal that follows its seed', async () => {
  const [a, again, b] = await Promise.all([1, 1, 2].map((seed) => seen({ type: 'fractal', seed })));
  expect([a.data.equals(again.data), a.data.equals(b.data)]).toEqual([true, false]);
});

it('moves an object along a path, facing the way that it goes', async () => {
  const [cart, path] = [
    { type: 'box', id: 'cart', size: [2, 0.5, 0.5] },
    [
      [0, 0, 0],
      [2, 0, 0],
      [2, 0, -2],
    ],
  ];
  await expectAlike(
    { ...cart, follow: { path, progress: 0.5 } },
    { ...cart, transform: [{ translate: [2, 0, 0] }, { rotate: 45 }] },
  );
  const keyframes = [0, 1].map((at) => ({ at, progress: at }));
  const sheet = await seen(
    { ...cart, follow: { path } },
    { animation: { frames: 4, tracks: [{ target: 'cart', keyframes }] } },
  );
  const still = await seen({ ...cart, transform: [{ translate: [2, 0, -1] }, { rotate: 90 }] });
  expect(sheet.where().filter(([x, y]) => x >= 128 && y >= 128)).toEqual(
    still.where().map(([x, y]) => [x + 128, y + 128]),
  );
});
