// Worked examples, which are model-labelled, and checks against brute force.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { renderAlgorithm } from '../../../src/index.js';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { expectClose, randomFrom } from '../../support.js';
import { box, result } from './support.js';

const { real, list } = randomFrom(24);

describe('motion', () => {
  it('folds a turtle over the edges of a cube', async () => {
    const { polyline, heading } = await result('turtle-on-cube', {
      start: [0.5, 0.25, 1],
      heading: [0.8, 0.6, 0],
      commands: [{ forward: 1 }],
    });
    expectClose([polyline, heading], [listed('0.5 0.25 1, 1 0.625 1, 1 0.85 0.7'), [0, 0.6, -0.8]]);
    const walk = (way) => result('turtle-on-cube', { start: [0.5, 0.5, 1], heading: way, commands: [{ forward: 4 }] });
    expectClose((await walk([1, 0, 0])).position, [0.5, 0.5, 1]);
    expect((await walk([1, 1, 0])).stoppedAtCorner).toBe(true);
  });

  it('follows a field, a grammar and a path', async () => {
    const { polyline } = await result('integral-curve', {
      field: { x: [0, 0, -1], y: [0, 1] },
      start: [1, 0],
      step: 0.5,
      count: 3,
    });
    expect(polyline).toEqual(listed('1 0, 1 0.5, 0.75 1, 0.25 1.375'));
    const { segments } = await result('l-system', { axiom: 'F', rules: { F: 'F[+F]F' }, depth: 2 });
    expect([segments.length, segments[8][1]]).toEqual([9, [0, 4]]);
    const { poses } = await result('follow-path', { path: listed('0 0, 2 0, 2 2'), speed: 1 });
    expectClose(
      poses.slice(1, 4).map(({ position, heading }) => [position, heading]),
      listed('1 0 0, 2 0 45, 2 1 90'),
    );
  });

  it('plays billiards, and no ball ever overlaps another or a cushion', async () => {
    const { events } = await result('billiards', {
      table: box(0, 0, 10, 4),
      balls: [[2, 2]],
      shot: [6, 0],
      deceleration: 1.5,
    });
    expectClose(
      events.map(({ time, position }) => [time, position[0]]),
      [
        [1.418, 9],
        [4, 4],
      ],
      1e-3,
    );
    const split = await result('billiards', {
      table: box(-99, -99, 99, 99),
      balls: listed('0 0, 5 1, 5 -1'),
      shot: [6, 0],
      deceleration: 1,
    });
    const way = (36 - 2 * (5 - Math.sqrt(3))) / 8;
    expectClose(
      split.resting,
      [[5 - Math.sqrt(3), 0], ...[1, -1].map((side) => [5 + (way * Math.sqrt(3)) / 2, side * (1 + way / 2)])],
      1e-4,
    );
    for (let round = 0; round < 30; round++) {
      const balls = list(8, (_, i) => [2 + (i % 4) * 3 + real(0, 1), 2 + (i >> 2) * 3 + real(0, 1)]);
      const { frames } = await result('billiards', {
        table: box(0, 0, 14, 8),
        balls,
        shot: [real(-20, 20), real(-20, 20)],
        deceleration: 1,
      });
      const gaps = frames.flatMap(({ balls: now }) =>
        now.flatMap(([x, y], i) => [
          x - 1,
          13 - x,
          y - 1,
          7 - y,
          ...now.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v) - 2),
        ]),
      );
      expect(Math.min(...gaps)).toBeGreaterThan(-0.02);
    }
  });

  it.each(['billiards', 'follow-path', 'palette-animation'])('moves the figure of %s', async (name) => {
    const { bytes } = await renderAlgorithm(name, METHODS[name].example, { format: 'gif', scale: 0.15 });
    const frame = (page) => sharp(bytes, { page }).raw().toBuffer();
    expect((await frame(0)).equals(await frame(3))).toBe(false);
  });
});
