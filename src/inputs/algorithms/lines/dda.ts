import { Flag, optional, record } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { lineFigure } from '../figures/families.js';
import { lineEnds } from '../inputs.js';
import { method } from '../method.js';

export const lineDda = method({
  summary: 'The digital differential analyser: equal steps in x and y, rounded.',
  input: record({
    ...lineEnds,
    symmetric: optional(Flag, 'Takes the next power of two of steps, and keeps repeated pixels.'),
  }),
  example: { from: [1, 2], to: [12, 9] },
  run({ from, to, symmetric }, steps) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const longest = Math.max(Math.abs(dx), Math.abs(dy));
    const count = symmetric && longest ? 2 ** (32 - Math.clz32(longest)) : longest;
    const pixels: Point[] = [];
    // The running sums are kept times the count, so that no rounding can carry one across a half.
    for (let i = 0, sumX = 0, sumY = 0; i <= count; i++, sumX += dx, sumY += dy) {
      const [x, y] = [from[0] + sumX / (count || 1), from[1] + sumY / (count || 1)];
      pixels.push([Math.round(x), Math.round(y)]);
      steps.add({ step: i, x, y, pixel: pixels[i] });
    }
    return { pixels, increment: [dx / (count || 1), dy / (count || 1)] };
  },
  figure: lineFigure,
});
