// Where faces are flush, cross each other, or meet at a shallow angle.
import { expect, it } from 'vitest';
import { largestDifference, meanDifference, randomFrom, shoot } from '../../support.js';

const lines = { style: 'hidden-line', background: 'white', lineWidth: 2 };
const front = { position: [0, 0, 5], target: [0, 0, 0], projection: 'orthographic', height: 4 };
const triangle = (positions, color) => ({
  type: 'mesh',
  positions,
  material: { color, shading: 'unlit', doubleSided: true },
});
const union = (children) => [{ type: 'csg', operation: 'union', children }];

it.each(['scanline', 'painter', 'bsp', 'warnock', 'raytrace'])(
  '%s gives flush faces to the first',
  async (visibility) => {
    const objects = [
      triangle([-3, -0.4, 0, 3, -1.1, 0, 2, 1.2, 0], 'red'),
      triangle([-4, -3, 0, 4, -3, 0, 0, 4, 0], 'blue'),
    ];
    const view = { camera: { position: [0, 0, 4], target: [0, 0, 0], fov: 90 }, samples: 1 };
    const [ours, alone] = [
      await shoot(objects, { ...view, visibility }),
      await shoot([objects[0]], { ...view, visibility }),
    ];
    expect(ours.where(([red]) => red === 255)).toEqual(alone.where());
  },
);

it('paints many triangles that all cross', async () => {
  const { real, list } = randomFrom(5);
  const objects = list(120, (_, i) =>
    triangle(
      list(9, () => real(-2, 2)),
      `hsl(${i * 47} 70% 50%)`,
    ),
  );
  const [painted, buffered] = [
    await shoot(objects, { visibility: 'painter', samples: 1 }),
    await shoot(objects, { samples: 1 }),
  ];
  expect(meanDifference(painted.data, buffered.data)).toBeLessThan(0.2);
});

it('hides edges behind a back face', async () => {
  const away = { type: 'mesh', positions: [-1, -1, 1, 0, 1, 1, 1, -1, 1] };
  const { at } = await shoot([away, { type: 'box', size: [3, 0.5, 0.5] }], { ...lines, camera: front });
  expect([at(64, 72)[0], at(25, 72)[0] < 60]).toEqual([255, true]);
});

it.each([
  [{ type: 'cylinder', radius: 0.5 }],
  [{ type: 'sphere', radius: 0.7, transform: [{ translate: [0, 0.5, 0] }] }],
  [{ type: 'box', size: [0.5, 3, 0.5], transform: [{ rotate: 40, axis: [1, 0, 1] }] }],
])('draws the curve where %j enters a box, as in their union', async (other) => {
  const objects = [{ type: 'box', size: [3, 1, 2] }, other];
  const view = { ...lines, camera: { position: [3, 4, 6], target: [0, 0, 0], near: 1, far: 20 } };
  expect(largestDifference((await shoot(objects, view)).data, (await shoot(union(objects), view)).data)).toBeLessThan(
    110,
  );
});

it('closes the foot of a ramp, and leaves the facets of a coarse cylinder alone', async () => {
  const ramp = union([
    { type: 'box', size: [4, 0.4, 3], transform: [{ translate: [0, -0.2, 0] }] },
    {
      type: 'extrude',
      points: [
        [-1, 0],
        [1, 0],
        [1, 0.3],
      ],
      depth: 0.8,
    },
  ]);
  const above = { ...lines, camera: { ...front, position: [0, 5, 0], up: [0, 0, -1] } };
  expect((await shoot(ramp, above)).at(32, 64)[0]).toBeLessThan(60);
  const cylinder = [{ type: 'cylinder', segments: 16 }];
  expect((await shoot(cylinder, lines)).data).toEqual((await shoot(cylinder, { ...lines, creaseAngle: 30 })).data);
});
