import { describe, expect, it } from 'vitest';
import { Figure } from '../../../src/inputs/algorithms/figures/figure.js';
import { named } from '../../../src/inputs/algorithms/figures/style.js';
import { expectClose } from '../../support.js';
import { result } from './support.js';

describe('extremes', () => {
  it('finds a point in the wedges of a thin polygon, or beside a straight run', async () => {
    const inside = async (text, point) =>
      (await result('point-in-polygon', { polygon: JSON.parse(text), point, method: 'wedges' })).inside;
    expect(await inside('[[0,0],[9999999,10000000],[1,1]]', [1, 1])).toBe(true);
    expect(await inside('[[0,0],[9999999,10000000],[1,1]]', [2, 2])).toBe(false);
    expect(await inside('[[0,0],[9999998,10000000],[2,2]]', [2, 2 + 2 ** -23])).toBe(true);
    expect(await inside('[[0,0],[0.1,0.3],[0.3,0.9],[-1,1]]', [0.6, 1.8])).toBe(false);
  });

  it('counts z² / 4 + c as z² + c, four times as large', async () => {
    const countsOf = async (size) => {
      const window = { xMin: -2.5 * size, xMax: size, yMin: -size, yMax: size };
      return (
        await result('escape-time', { set: 'mandelbrot', polynomial: [1 / size, 0, 0], window, width: 20, height: 9 })
      ).counts;
    };
    expect(await countsOf(4)).toEqual(await countsOf(1));
  });

  it.each([0, -5, 1e7])('graphs the constant %d across the middle of a window of its own size', async (y) => {
    const { window, polylines } = await result('function-graph', { samples: [0, 1].map((x) => [x, y]) });
    expectClose(polylines[0][0], [0, 240], 1e-6);
    expect(window.yMax - window.yMin).toBeGreaterThan(Math.abs(y) / 10);
  });

  it('writes ticks and points with the digits that tell them apart', () => {
    const points = [100_000, 100_004].map((x) => [x, x / 1e5]);
    const { elements } = new Figure(named(points[1]), { isStretched: true }).dots(points, 'red').toDrawing('');
    expect(elements.map(({ text }) => text)).toEqual(
      expect.arrayContaining(['100001', '100003', '1.00001', '1.00003', '(100004, 1)']),
    );
  });
});
