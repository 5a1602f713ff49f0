import { record } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { bresenham } from '../../../render/2d/exact/line.js';
import { lineFigure } from '../figures/families.js';
import { lineEnds } from '../inputs.js';
import { method } from '../method.js';

export const lineBresenham = method({
  summary: 'Whole-number decisions in all octants, with the same pixels from either end.',
  input: record(lineEnds),
  example: { from: [20, 10], to: [30, 18] },
  run({ from, to }, steps) {
    const plotted: [number, Point][] = [];
    bresenham(from, to, (x, y, step, decision) => {
      plotted.push([step, [x, y]]);
      steps.add({ pixel: [x, y], decision, next: decision > 0 ? 'diagonal' : 'straight' });
    });
    return { pixels: plotted.sort((a, b) => a[0] - b[0]).map(([, pixel]) => pixel) };
  },
  figure: lineFigure,
});
