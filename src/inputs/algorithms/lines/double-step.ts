import { record } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { lineFigure } from '../figures/families.js';
import { lineEnds } from '../inputs.js';
import { method } from '../method.js';

/** How far each of a pattern's two pixels climbs. */
const PATTERNS = { 1: [0, 0], 2: [0, 1], 3: [1, 0], 4: [1, 1] };

export const lineDoubleStep = method({
  summary: "Wu and Rokne's method: one decision picks a pattern of two pixels.",
  input: record(lineEnds),
  example: { from: [0, 0], to: [15, 4] },
  run({ from, to }, steps) {
    const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    const [start, end] = to[major] < from[major] ? [to, from] : [from, to];
    const [run, rise] = [end[major] - start[major], Math.abs(end[1 - major] - start[1 - major])];
    const sideways = Math.sign(end[1 - major] - start[1 - major]);
    // Up to a slope of a half only patterns 1, 2 and 3 occur, and above it only 2, 3 and 4.
    const isSteep = 2 * rise > run;
    let decision = 4 * rise - (isSteep ? 3 : 1) * run;
    let minor = start[1 - major];
    const pixels: Point[] = [start];
    while (pixels.length <= run) {
      const middle = decision > 2 * rise - (isSteep ? 2 * run : 0) ? 3 : 2;
      const pattern = isSteep ? (decision > 0 ? 4 : middle) : decision > 0 ? middle : 1;
      const climbs = PATTERNS[pattern].slice(0, run + 1 - pixels.length);
      for (const climb of climbs) {
        minor += climb * sideways;
        pixels.push(major ? [minor, start[1] + pixels.length] : [start[0] + pixels.length, minor]);
      }
      steps.add({ decision, pattern, pixels: pixels.slice(-climbs.length) });
      decision += 4 * rise - 2 * run * (PATTERNS[pattern][0] + PATTERNS[pattern][1]);
    }
    return { pixels: start === from ? pixels : pixels.reverse() };
  },
  figure: lineFigure,
});
