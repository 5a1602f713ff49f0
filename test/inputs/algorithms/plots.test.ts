import { describe, expect, it } from 'vitest';
import { result } from './support.js';

describe('plots', () => {
  it('hides what lies between the horizons', async () => {
    const { polylines } = await result('floating-horizon', {
      heights: [
        [0, 0, 0, 0, 0],
        [5, 5, 5, 5, 5],
        [2, 2, 2, 2, 2],
      ],
      rise: 0,
    });
    expect(polylines.map((line) => line[0][1])).toEqual([0, 5, 2]);
    expect(polylines[2][0][0]).toBeGreaterThanOrEqual(4);
  });

  it('keeps the chaos game out of the middle triangle, and repeats by seed', async () => {
    const input = {
      corners: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      count: 500,
    };
    const { points } = await result('chaos-game', input);
    expect(points.filter(([x, y]) => x < 0.5 && y < 0.5 && x + y > 0.5)).toEqual([]);
    expect((await result('chaos-game', input)).points).toEqual(points);
    expect((await result('chaos-game', { ...input, seed: 2 })).points).not.toEqual(points);
  });

  it('keeps given points, maps graphs, and knows the Julia set of z²', async () => {
    const [line] = (
      await result('midpoint-displacement', {
        polyline: [
          [0, 0],
          [4, 0],
          [4, 4],
        ],
        levels: 3,
      })
    ).polylines;
    expect([line.length, line[8], line[16]]).toEqual([17, [4, 0], [4, 4]]);
    const graph = await result('function-graph', { samples: [[0, 0], [5, 10], [7], [10, 5]], width: 100, height: 100 });
    expect(graph.polylines).toEqual([
      [
        [0, 100],
        [50, 0],
      ],
      [[100, 50]],
    ]);
    const { counts } = await result('escape-time', {
      polynomial: [1, 0, 0],
      window: { xMin: 0, xMax: 2, yMin: -0.1, yMax: 0.1 },
      width: 4,
      height: 1,
    });
    expect(counts).toEqual([[100, 100, 2, 1]]);
  });
});
