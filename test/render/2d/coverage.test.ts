import { describe, expect, it } from 'vitest';
import { draw, randomFrom } from '../../support.js';
import { alphasOf } from './skia.js';

const [WIDTH, HEIGHT, LINES] = [300, 24, 256];

/** Exact along many lines through each row of pixels. */
function coverageOf(contours, isEvenOdd) {
  const coverage = new Float64Array(WIDTH * HEIGHT);
  const edges = contours.flatMap((points) => points.map((point, i) => [point, points.at(i - 1)]));
  for (let line = 0; line < HEIGHT * LINES; line++) {
    const y = (line + 0.5) / LINES;
    const crossings = edges
      .filter(([a, b]) => a[1] <= y !== b[1] <= y)
      .map(([a, b]) => [a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]), Math.sign(b[1] - a[1])])
      .sort((a, b) => a[0] - b[0]);
    let winding = 0;
    for (const [i, [from, direction]] of crossings.entries()) {
      winding += direction;
      if (!(isEvenOdd ? winding & 1 : winding)) continue;
      const to = Math.min(WIDTH, crossings[i + 1][0]);
      for (let x = Math.max(0, Math.floor(from)); x < to; x++)
        coverage[Math.floor(y) * WIDTH + x] += (Math.min(to, x + 1) - Math.max(from, x)) / LINES;
    }
  }
  return coverage;
}

const SHAPES = {
  'that cross themselves': ({ real, list }) => [list(14, () => [real(0, 60), real(0, 24)])],
  'on a grid, whose edges and corners coincide': ({ pick, list }) =>
    list(3, () => list(6, () => [pick([2, 10.5, 19, 27.5, 36]), pick([1.25, 6.5, 11.75, 17, 22.25])])),
  'that repeat a contour within rounding error': ({ real, list }) => {
    const points = list(5, () => [real(0, 60), real(0, 24)]);
    return list(3, () => points.map(([x, y]) => [x + real(0, 1e-5), y + real(0, 1e-5)]));
  },
  'with long, nearly level edges': ({ real, pick, list }) => [
    list(10, () => [real(0, 230), pick([3.3, 12, 12.6, 20.5]) + pick([0, 1e-6, 1e-3, 0.2])]),
  ],
  'that leave the canvas': ({ real, list }) => [list(9, () => [real(-40, 50), real(-20, 44)])],
  'that pass its right edge': ({ real, list }) => [list(7, () => [real(110, 340), real(-4, 28)])],
};
/** A speck in each far corner makes any shape too wide for a patch. */
const SPECKS = [0, WIDTH - 1].map((x) => [
  [x, 0],
  [x + 1, 0],
  [x, 1],
]);

describe.each([
  ['small', []],
  ['wide', SPECKS],
])('the coverage of %s polygons', (_, more) => {
  it.each(Object.entries(SHAPES))('%s is within a few levels of the true area', async (_, make) => {
    for (let seed = 1; seed <= 12; seed++) {
      const contours = [...make(randomFrom(seed)), ...more];
      const d = contours.map((points) => `M${points.join(' ')}Z`).join('');
      const fillRule = seed & 1 ? 'evenodd' : 'nonzero';
      const alphas = alphasOf((await draw([{ type: 'path', d, fillRule }], { width: WIDTH, height: HEIGHT })).data);
      const exact = coverageOf(contours, fillRule === 'evenodd');
      const worst = alphas.reduce((most, alpha, i) => Math.max(most, Math.abs(alpha - exact[i] * 255)), 0);
      expect(worst, `seed ${seed}`).toBeLessThan(3);
    }
  });
});

it.each(['nonzero', 'evenodd'])('a crowd of edges, filled by %s, is sampled with no bias', async (fillRule) => {
  const { real, list } = randomFrom(1);
  const points = list(600, () => [real(-10, 80), real(-4, 28)]);
  const elements = [{ type: 'path', d: `M${points.join(' ')}Z`, fillRule }];
  const alphas = alphasOf((await draw(elements, { width: WIDTH, height: HEIGHT })).data);
  const exact = coverageOf([points], fillRule === 'evenodd');
  const errors = Array.from(alphas, (alpha, i) => alpha - exact[i] * 255).filter((_, i) => i % WIDTH < 80);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(Math.abs(mean(errors))).toBeLessThan(0.5);
  // 256 independent samples of a pixel that is half covered would be out by 8 levels.
  expect(Math.sqrt(mean(errors.map((error) => error ** 2)))).toBeLessThan(8);
});
