// Worked examples, which are model-labelled, and checks against brute force.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { draw, expectClose, randomFrom, sorted } from '../../support.js';
import { column, result } from './support.js';

const { whole, list, pick } = randomFrom(24);

describe('pixels', () => {
  it("has Bresenham's own decisions, and the midpoint method's pixels", async () => {
    expect(await column('circle-bresenham', { radius: 10 }, 'decision')).toEqual([-17, -11, -1, 13, -5, 17, 11, 13]);
    expect(await column('circle-bresenham', { radius: 5, crude: true }, 'y')).toEqual([5, 5, 4, 4, 4]);
    for (let radius = 0; radius < 60; radius++)
      expect(await result('circle-bresenham', { radius })).toEqual(await result('circle-midpoint', { radius }));
  });

  it.each(listed('1 30, 1 8, 2 40, 3 60'))(
    'draws an ellipse of %i by %i as the transpose of its twin',
    async (rx, ry) => {
      const twin = (await result('ellipse-midpoint', { rx: ry, ry: rx })).pixels.map(([x, y]) => [y, x]);
      expect(sorted((await result('ellipse-midpoint', { rx, ry })).pixels)).toEqual(sorted(twin));
    },
  );

  it('shares ink between two rows, or counts subsamples', async () => {
    const { pixels } = await result('line-antialiased', { from: [0, 0], to: [4, 1] });
    expect(pixels.filter(([, y]) => y === 1).map(([, , ink]) => ink)).toEqual([0.25, 0.5, 0.75, 1]);
    const counted = (await result('line-antialiased', { from: [0, 0], to: [-29, 40], samples: 16 })).pixels;
    expectClose(
      counted.reduce((sum, [, , ink]) => sum + ink, 0),
      (Math.hypot(29, 40) * 41) / 40,
      0.1,
    );
  });

  it('convolves as sharp does', async () => {
    const kernel = listed('1 2 1, 2 4 2, 1 2 1');
    expect(
      (await result('convolve', { grid: listed('0 0 0, 0 160 160, 0 160 160'), kernel, divisor: 16 })).grid[1][1],
    ).toBe(90);
    const [grid, uneven] = [list(6, () => list(7, () => whole(0, 255))), listed('1 0 3, 0 2 0, 2 0 0')];
    const theirs = await sharp(Buffer.from(grid.flat()), { raw: { width: 7, height: 6, channels: 1 } })
      .convolve({ width: 3, height: 3, kernel: uneven.flat() })
      .toColourspace('b-w')
      .raw()
      .toBuffer();
    expectClose((await result('convolve', { grid, kernel: uneven, divisor: 8, edge: 'clamp' })).grid, [...theirs], 1);
  });

  it('fills from a quadrilateral', async () => {
    const { pixels } = await result('fill-bilinear', {
      polygon: listed('0 0, 4 0, 4 2, 0 2'),
      top: listed('0 0, 8 0'),
      bottom: listed('2 4, 6 4'),
    });
    expect([pixels.length, pixels.find(({ pixel }) => `${pixel}` === '1,1').uv]).toEqual([15, [2.5, 2]]);
  });

  it('copies a block as if from a spare copy', async () => {
    for (let round = 0; round < 50; round++) {
      const [grid, [x, y, dx, dy]] = [list(5, () => list(5, () => whole(0, 99))), list(4, () => whole(-2, 2))];
      const sourceOf = (i, j) => (i >= x && i < x + 4 && j >= y && j < y + 4 ? (grid[j]?.[i] ?? 0) : 0);
      const copied = await result('bit-blit', {
        grid,
        rectangle: { x, y, width: 4, height: 4 },
        offset: [dx, dy],
        mode: 'xor',
      });
      expect(copied.grid).toEqual(grid.map((row, j) => row.map((value, i) => value ^ sourceOf(i - dx, j - dy))));
    }
  });

  it('cycles a palette, and shows bit planes', async () => {
    const framesOf = async (input) =>
      (await result('palette-animation', { palette: ['red', 'green', 'blue'], ...input })).frames.map(([row]) =>
        row.map((color) => color[0]).join(''),
      );
    expect(await framesOf({ indices: [[0, 1, 2]] })).toEqual(['rgb', 'brg', 'gbr']);
    expect(await framesOf({ indices: [[5]], mode: 'planes' })).toEqual(['g', 'r', 'g']);
    expect(await framesOf({ indices: [[1]], mode: 'swap', tables: [['red', 'white']] })).toEqual(['g', 'w']);
  });

  it('combines trees as their cells combine, and rebuilds a shape from its axis', async () => {
    const noise = () => list(8, () => list(8, () => pick('###.')).join(''));
    for (const metric of ['taxicab', 'max']) {
      const [first, second] = [noise(), noise()];
      const grid = first.map((row, y) => [...row].map((cell, x) => (second[y][x] === '#' ? '#' : cell)).join(''));
      expect((await result('tree-boolean', { first, second, operation: 'union' })).tree).toEqual(
        (await result('quadtree', { grid })).tree,
      );
      const rebuilt = await result('medial-rebuild', {
        cells: (await result('medial-axis', { grid, metric })).cells,
        metric,
      });
      expect(rebuilt.grid).toEqual(grid);
    }
    expect((await result('tree-boolean', { first: [['#.'], ['#.']], second: [['.#']] })).tree).toEqual({
      state: 'empty',
      at: [0, 0, 0],
      size: 2,
    });
  });

  it('takes HSV wherever it takes a colour', async () => {
    for (const background of ['hsv(210, 50%, 80%)', 'hsv(210deg 50% 80% / 100%)'])
      expect((await draw([], { background })).at(0, 0)).toEqual([102, 153, 204, 255]);
  });
});
