import { expect, it } from 'vitest';
import { renderAlgorithm, runAlgorithm } from '../../../src/index.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';

it.each([
  ['clip-vatti', ['trapezoids', 'The inputs']],
  ['clip-maillot', ['turning vertex', '0011']],
  ['clip-liang-barsky-polygon', ['turning vertex', 't = 0.25']],
  ['clip-homogeneous', ['>w<', 't = 0.625']],
  ['csg-membership', ['union: in', 'rectangle: on']],
  ['calibrate', ['>eye<']],
])('the figure of %s shows its working', async (name, words) => {
  const svg = (await renderAlgorithm(name, METHODS[name].example, { format: 'svg' })).bytes.toString();
  for (const word of words) expect(svg).toContain(word);
});

it('runs no leader through a label', async () => {
  const { example, figure } = METHODS['clip-liang-barsky'];
  const { result, steps } = await runAlgorithm('clip-liang-barsky', example);
  const { elements } = figure(example, result, steps).toDrawing('');
  const labels = elements.filter(({ paintOrder }) => paintOrder);
  const leaders = elements.filter(
    ({ strokeWidth, stroke }) => strokeWidth === 0.75 && labels.some(({ fill }) => fill === stroke),
  );
  expect(leaders.length).toBeGreaterThan(0);
  for (const {
    points: [[x0, y0], [x1, y1]],
  } of leaders)
    for (let t = 0; t < 0.95; t += 0.05)
      for (const { x, y, text } of labels)
        expect(Math.abs(x0 + (x1 - x0) * t - x) < text.length * 3 && Math.abs(y0 + (y1 - y0) * t - y) < 7).toBe(false);
});
