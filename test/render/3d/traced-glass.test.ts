import { expect, it } from 'vitest';
import { linearFromSrgb } from '../../../src/base/color.js';
import { expectClose, shoot } from '../../support.js';

const clear = { color: 'white', transmission: 1, roughness: 0 };
const traced = { width: 64, height: 64, visibility: 'raytrace', camera: { view: 'front', height: 2 } };
const ball = [{ type: 'sphere', material: clear }];

it("gives a clear ball a dark rim on white, and passes what Fresnel's law leaves through its middle", async () => {
  const { at } = await shoot(ball, { ...traced, background: 'white' });
  for (const [x, y] of [
    [4, 32],
    [59, 32],
    [32, 4],
    [32, 59],
  ])
    expect(at(x, y)[1]).toBeLessThan(170);
  expectClose(linearFromSrgb(at(32, 32)[1] / 255), 0.96 ** 2 + 0.04, 0.045);
});

it('shows the studio in it on black, and on a clear background', async () => {
  const onBlack = await shoot(ball, { ...traced, background: 'black' });
  expect(onBlack.where(([, green]) => green > 100).length).toBeGreaterThan(60);
  expect(onBlack.at(32, 32)[1]).toBeLessThan(70);
  const { at } = await shoot(ball, traced);
  expect([at(32, 32)[3] < 60, at(3, 32)[3] > 200]).toEqual([true, true]);
});

it('makes no prism of a thin wall whose normals are smoothed over its lip', async () => {
  const face = (z, way) => ({
    positions: [-1, -1, z, 1, -1, z, 1, 1, z, -1, 1, z],
    normals: [0, 0, way, 0, 0, way, 0, 0.6, way * 0.8, 0, 0.6, way * 0.8],
  });
  const [front, back] = [face(0.01, 1), face(-0.01, -1)];
  const wall = {
    type: 'mesh',
    positions: [...front.positions, ...back.positions],
    normals: [...front.normals, ...back.normals],
    faces: [
      [0, 1, 2, 3],
      [7, 6, 5, 4],
    ],
    material: clear,
  };
  const image = await shoot([wall], { ...traced, background: 'white' });
  expect(image.where(([, green]) => green < 235)).toEqual([]);
});

it('gives flat polished gold a range of tones, and amber in its darks', async () => {
  const { at, where } = await shoot([{ type: 'box', material: { color: 'gold', metallic: 1, roughness: 0.1 } }]);
  const side = where(([, , , alpha]) => alpha === 255).filter(([x, y]) => x < 70 && y > 60);
  const tones = side.map(([x, y]) => at(x, y)).sort((a, b) => a[0] - b[0]);
  const [dark, bright] = [tones[20], tones[tones.length - 20]];
  expect(bright[0] - dark[0]).toBeGreaterThan(50);
  // Gold's own green is 0.84 of its red.
  expect(dark[1] / dark[0]).toBeLessThan(0.77);
});
