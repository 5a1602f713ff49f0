import { oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { commonLength } from '../../../validation/rows.js';
import { numberFigure } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { short } from '../figures/style.js';
import { Coordinate, listed, numbersOf } from '../inputs.js';
import { method } from '../method.js';

export const convolve = method({
  summary: 'Replaces each value by the sum of its neighbourhood, weighted by the kernel as it is laid over it.',
  input: record({
    grid: required(numbersOf(64), 'Rows of equal length.'),
    kernel: required(numbersOf(15), 'Rows of weights. Its middle lies on the cell.'),
    divisor: optional(Coordinate, 'Divides each sum. Default 1.'),
    edge: optional(oneOf('zero', 'clamp', 'wrap'), 'What lies outside the grid. Default zero.'),
  }),
  example: {
    grid: listed<number[]>('0 0 0 0 0, 0 0 0 0 0, 0 0 160 160 160, 0 0 160 160 160, 0 0 160 160 160'),
    kernel: listed<number[]>('1 2 1, 2 4 2, 1 2 1'),
    divisor: 16,
    edge: 'clamp',
  },
  run({ grid, kernel, divisor = 1, edge = 'zero' }, steps) {
    const [width, span] = [commonLength(grid, '/grid', 'values'), commonLength(kernel, '/kernel', 'weights')];
    if (Math.abs(divisor) < 1e-9) throw invalid('/divisor', 'Must not be zero.');
    const place = (at: number, size: number): number =>
      edge === 'zero' ? at : edge === 'wrap' ? ((at % size) + size) % size : Math.max(0, Math.min(size - 1, at));
    const valueAt = (x: number, y: number): number => {
      const terms = kernel.flatMap((row, j) =>
        row.map(
          (weight, i) =>
            weight * (grid[place(y + j - (kernel.length >> 1), grid.length)]?.[place(x + i - (span >> 1), width)] ?? 0),
        ),
      );
      const value = terms.reduce((sum, term) => sum + term, 0) / divisor;
      steps.add({ x, y, terms, value });
      return value;
    };
    return { grid: grid.map((row, y) => row.map((_, x) => valueAt(x, y))) };
  },
  figure: ({ grid, kernel, divisor = 1 }, result) =>
    new Figure('Each result is the weighted sum of the cells around it').showing(
      numberFigure(grid, 'Input'),
      numberFigure(kernel, divisor === 1 ? 'Kernel' : `Kernel, over ${short(divisor)}`),
      numberFigure(result.grid, 'Result'),
    ),
});
