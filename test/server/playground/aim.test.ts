import { expect, it } from 'vitest';
import { renderScene } from '../../../src/index.js';
import { aimAfter } from '../../../src/server/pages/playground/aim.js';
import { meanDifference, pixelsOf } from '../../support.js';

const objects = [{ type: 'box' }, { type: 'cone', transform: [{ translate: [1, 0.5, 0] }] }];

it.each([
  [{ position: [3, 4, -9], target: [1, 0, 0], fov: 20 }, {}],
  [{ position: [3, -9, 4], up: [0, 0, 1], zoom: 2 }, {}],
  [{ azimuth: 200, elevation: -10 }, {}],
  [{ view: 'dimetric' }, {}],
  [{ projection: 'cabinet' }, {}],
  [{ vpn: [1, 1, 1], prp: [0, 0, 9], window: [-2, 2, -2, 2] }, {}],
  [{ position: [3, 4, -9] }, { view: 'isometric' }],
])('the least drag from %j with %j changes little, and many add up', async (camera, start) => {
  const scene = { width: 48, camera, objects };
  const moved = (query, move) =>
    Object.fromEntries(
      Object.entries({ ...query, ...aimAfter({ kind: 'scene', text: JSON.stringify(scene), query }, move) }).filter(
        ([, value]) => value,
      ),
    );
  const drawn = async (query) => (await pixelsOf((await renderScene(scene, { ...query, strict: true })).bytes)).data;
  const slowly = Array(100).fill([-0.2, -0.1, 1]).reduce(moved, start);
  const [first, nudged, far, atOnce] = await Promise.all(
    [start, moved(moved(start, [0.1, 0.1, 1]), [0, 0, 1.001]), slowly, moved(start, [-20, -10, 1])].map(drawn),
  );
  expect(Math.max(meanDifference(first, nudged), meanDifference(far, atOnce))).toBeLessThan(0.5);
  expect(meanDifference(first, far)).toBeGreaterThan(2);
});
