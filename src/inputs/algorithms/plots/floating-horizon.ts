import { Type } from '@sinclair/typebox';
import { between, optional, record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { commonLength } from '../../../validation/rows.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { Coordinate } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';

/** The horizons are kept at this many places between two samples, and each row is shifted by a whole number of them. */
const FINENESS = 8;
const SHIFT = 3;

export const floatingHorizon = method({
  summary: 'Draws the rows of a surface from front to back, showing only what rises above or dips below those before.',
  input: record({
    heights: required(
      Type.Array(Type.Array(Coordinate, { minItems: 2, maxItems: 200 }), { minItems: 1, maxItems: 200 }),
      'Rows of equal length, the front one first, in units of their spacing.',
    ),
    rise: optional(between(-10, 10), 'How far each row is drawn above the one before. Default 0.4.'),
  }),
  example: {
    heights: Array.from({ length: 21 }, (_, j) =>
      Array.from(
        { length: 31 },
        (_, i) =>
          Math.round(70 * Math.cos(Math.hypot(i - 15, j - 10) / 1.6) * Math.exp(-Math.hypot(i - 15, j - 10) / 6)) / 10,
      ),
    ),
  },
  run({ heights, rise = 0.4 }, steps) {
    const last = commonLength(heights, '/heights', 'heights') - 1;
    const size = last * FINENESS + heights.length * SHIFT;
    const [upper, lower] = [Array<number>(size).fill(-Infinity), Array<number>(size).fill(Infinity)];
    const polylines = heights.flatMap((values, depth) => {
      const pieces: Point[][] = [];
      let [before, wasClear]: [Point, number] = [[0, 0], 0];
      for (let i = 0; i <= last * FINENESS; i++) {
        const [column, cell] = [i + depth * SHIFT, Math.min(last - 1, Math.floor(i / FINENESS))];
        const point: Point = [
          column / FINENESS,
          values[cell] + (values[cell + 1] - values[cell]) * (i / FINENESS - cell) + depth * rise,
        ];
        // Positive outside the two horizons.
        const clear = Math.max(point[1] - upper[column], lower[column] - point[1]);
        const crossing = pointAlong(before, point, wasClear / (wasClear - clear) || 0);
        if (clear > 0 && wasClear <= 0) pieces.push([i ? crossing : point]);
        if (clear <= 0 && wasClear > 0) pieces[pieces.length - 1].push(crossing);
        if (clear > 0 && i && i % FINENESS === 0) pieces[pieces.length - 1].push(point);
        [upper[column], lower[column]] = [Math.max(upper[column], point[1]), Math.min(lower[column], point[1])];
        [before, wasClear] = [point, clear];
      }
      // The surface's two sides, from the row before, hide what is behind them too.
      for (const end of depth ? [0, last] : []) {
        for (let step = 1; step < SHIFT; step++) {
          const column = end * FINENESS + (depth - 1) * SHIFT + step;
          const height =
            heights[depth - 1][end] +
            (depth - 1) * rise +
            ((values[end] - heights[depth - 1][end] + rise) * step) / SHIFT;
          [upper[column], lower[column]] = [Math.max(upper[column], height), Math.min(lower[column], height)];
        }
      }
      const atSamples = (horizon: number[]): number[] => values.map((_, i) => horizon[i * FINENESS + depth * SHIFT]);
      steps.add({
        row: depth,
        visible: pieces.map((piece) => [piece[0][0], piece[piece.length - 1][0]]),
        upper: atSamples(upper),
        lower: atSamples(lower),
      });
      return pieces;
    });
    return { polylines };
  },
  figure: ({ heights }, { polylines }) =>
    new Figure(`${counted(heights.length, 'row')}, in ${counted(polylines.length, 'visible piece')}`, {
      hasNoAxes: true,
    }).lines(polylines, INK.result, 'visible', { strokeWidth: 1.5 }),
});
