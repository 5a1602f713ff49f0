import { expect, it } from 'vitest';
import { renderScene } from '../../../src/index.js';
import { expectClose } from '../../support.js';
import { csg, cylinder, entitiesOf } from '../drafting/parts.js';

const linesOf = async (objects, view, more = {}) =>
  entitiesOf((await renderScene({ objects, hiddenEdges: 'dashed', ...more }, { format: 'dxf', view })).bytes);
const kindsOf = (entities) => entities.map((entity) => `${entity[8]} ${entity.type}`).sort();
const plate = csg('difference', { type: 'box', size: [60, 10, 40] }, cylinder(10, 20, [0, 0, 0], { segments: 20 }));

it('draws a bolt in its hole as one circle, though their facets differ', async () => {
  const objects = [plate, cylinder(10, 30, [0, 0, 0], { segments: 31 })];
  expect(kindsOf(await linesOf(objects, 'top'))).toEqual(['VISIBLE CIRCLE', 'VISIBLE LWPOLYLINE']);
  const hidden = (await linesOf(objects, 'front')).filter((entity) => entity[8] === 'HIDDEN');
  expectClose(
    hidden.map((line) => [line[10], line[11], Math.abs(line[21] - line[20])]).sort(),
    [
      [-5, -5, 10],
      [5, 5, 10],
    ],
    0.02,
  );
  const slanted = await linesOf(objects, 'isometric', { hiddenEdges: 'none' });
  expect(slanted.filter(({ type }) => type === 'ELLIPSE').length).toBe(2);
});

it('draws only the outline of two balls in one place', async () => {
  const balls = [0, 23].map((rotate) => ({ type: 'sphere', segments: 32, transform: [{ rotate, axis: 'y' }] }));
  const starts = (await linesOf(balls, 'top', { hiddenEdges: 'none' })).map((line) => Math.hypot(line[10], line[20]));
  expectClose([Math.min(...starts), Math.max(...starts)], [1, 1], 0.01);
});

it('keeps an edge that has a triangle of no area along it', async () => {
  // A roof whose ridge, from vertex 0 to vertex 1, is split at vertex 2 on one side only.
  const positions = [-1, 1, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1];
  const lines = await linesOf([{ type: 'mesh', positions, indices: [1, 0, 3, 0, 1, 2, 0, 2, 4, 2, 1, 4] }], 'top');
  const rhombus = await linesOf([{ type: 'mesh', positions, indices: [1, 0, 3, 0, 1, 4] }], 'top');
  const sidesOf = (entities) =>
    entities.reduce((sum, entity) => sum + (entity[90] ? entity[90] - 1 + entity[70] : 1), 0);
  expect([sidesOf(lines), sidesOf(rhombus)]).toEqual([5, 5]);
});

it('closes the outline of a cylinder, whose sides touch its true ends', async () => {
  const lines = await linesOf([cylinder(20, 30, [0, 0, 0], { segments: 13 })], 'isometric', { hiddenEdges: 'none' });
  expectClose(
    lines
      .filter(({ type }) => type === 'LINE')
      .map((line) => line[10])
      .sort(),
    [-10, 10],
    1e-4,
  );
  const sweeps = lines.filter(({ type }) => type === 'ELLIPSE').map((arc) => Math.abs(arc[42] - arc[41]));
  expectClose(sweeps.sort(), [Math.PI, 2 * Math.PI], 1e-3);
});

it('keeps the corners of a polygon, and of a circle whose facets are drawn', async () => {
  expect(kindsOf(await linesOf([cylinder(10, 5, [0, 0, 0], { segments: 8 })], 'top'))).toEqual(['VISIBLE LWPOLYLINE']);
  expect(kindsOf(await linesOf([cylinder(10, 5)], 'top', { creaseAngle: 5 }))).toEqual(['VISIBLE LWPOLYLINE']);
});

it('draws a circle in perspective as the ellipse that its points fall on', async () => {
  const camera = { position: [0, 30, 40], target: [0, 0, 0], fov: 40 };
  const scene = { objects: [cylinder(20, 1e-3)], camera, style: 'hidden-line' };
  const [ellipse] = entitiesOf((await renderScene(scene, { format: 'dxf' })).bytes).filter(
    ({ type }) => type === 'ELLIPSE',
  );
  // The near and far points of the rim, on the plane of the target 50 away.
  const [nearest, farthest] = [10, -10].map((z) => (-z * 0.6 * 50) / (50 - z * 0.8));
  expectClose(2 * Math.hypot(ellipse[11], ellipse[21]) * ellipse[40], farthest - nearest, 0.01);
});
