import { record } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { lineFigure } from '../figures/families.js';
import { lineEnds } from '../inputs.js';
import { method } from '../method.js';

export const lineSlope = method({
  summary: 'Evaluates the line equation along the major axis, and rounds halves up.',
  input: record(lineEnds),
  example: { from: [2, 2], to: [13, 7] },
  run({ from, to }, steps) {
    const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    const [run, rise] = [to[major] - from[major], to[1 - major] - from[1 - major]];
    const pixels: Point[] = [];
    for (let i = 0; i <= Math.abs(run); i++) {
      const along = from[major] + i * Math.sign(run);
      const exact = from[1 - major] + (run && (rise * (along - from[major])) / run);
      pixels.push(major ? [Math.round(exact), along] : [along, Math.round(exact)]);
      steps.add({ [major ? 'y' : 'x']: along, exact, pixel: pixels[i] });
    }
    return { pixels };
  },
  figure: lineFigure,
});
