import { oneOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround, inflate } from '../../../geometry/2d/box.js';
import { commonLength } from '../../../validation/rows.js';
import { numberFigure } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { counted, INK, named } from '../figures/style.js';
import { cornersOfWindow, gridOf, listed, numbersOf, PixelField } from '../inputs.js';
import { method } from '../method.js';

const MODES = {
  copy: (source: number) => source,
  and: (source: number, target: number) => source & target,
  or: (source: number, target: number) => source | target,
  xor: (source: number, target: number) => source ^ target,
  erase: (source: number, target: number) => target & ~source,
};

export const bitBlit = method({
  summary:
    'Copies a rectangle within a grid, through a mask and a Boolean operation, in an order that is safe if they overlap.',
  input: record({
    grid: required(numbersOf(64, whole(0, 2 ** 24)), 'Rows of equal length.'),
    rectangle: required(
      record({
        x: required(whole(-64, 64), 'Its first column.'),
        y: required(whole(-64, 64), 'Its first row.'),
        width: required(whole(0, 128), 'In cells.'),
        height: required(whole(0, 128), 'In cells.'),
      }),
      'The source.',
    ),
    offset: required(PixelField, 'From the source to the target.'),
    mode: optional(oneOf('copy', 'and', 'or', 'xor', 'erase'), 'Default copy.'),
    mask: optional(gridOf(128), 'Laid on the source. Only cells under a # are copied.'),
  }),
  example: {
    grid: listed<number[]>('1 2 3 0 0, 4 5 6 0 0, 7 8 9 0 0, 0 0 0 0 0'),
    rectangle: { x: 0, y: 0, width: 3, height: 3 },
    offset: [1, 1],
  },
  run({ grid: given, rectangle: { x, y, width, height }, offset: [dx, dy], mode = 'copy', mask }, steps) {
    commonLength(given, '/grid', 'values');
    const grid = given.map((row) => [...row]);
    // Starting from the side that the copy moves towards, each cell is read before it is written.
    const inOrder = (count: number, shift: number): number[] =>
      Array.from({ length: count }, (_, i) => (shift > 0 ? count - 1 - i : i));
    for (const j of inOrder(height, dy)) {
      for (const i of inOrder(width, dx)) {
        const [source, target] = [grid[y + j]?.[x + i], grid[y + j + dy]?.[x + i + dx]];
        if (source === undefined || target === undefined || (mask && mask[j]?.[i] !== '#')) continue;
        grid[y + j + dy][x + i + dx] = MODES[mode](source, target);
        steps.add({
          from: [x + i, y + j],
          to: [x + i + dx, y + j + dy],
          source,
          target,
          value: MODES[mode](source, target),
        });
      }
    }
    return { grid };
  },
  figure(
    { grid, mode = 'copy' },
    result,
    steps: { from: Point; to: Point; source: number; target: number; value: number }[],
  ) {
    const framed = (figure: Figure, cells: Point[], color: string, name: string): Figure => {
      const { left, top, right, bottom } = inflate(boxAround(cells), 0.5);
      figure.including([
        [-0.5, -0.5],
        [grid[0].length - 0.5, grid.length - 0.5],
      ]);
      return cells.length
        ? figure.areas([cornersOfWindow({ xMin: left, yMin: top, xMax: right, yMax: bottom })], color, name, {
            fillOpacity: 0,
            strokeWidth: 4,
          })
        : figure;
    };
    return new Figure(
      `${counted(steps.length, 'cell')} by ${mode}${steps.length ? `, starting at ${named(steps[0].from)}` : ''}`,
    ).showing(
      framed(
        numberFigure(grid, 'Before'),
        steps.map(({ from }) => from),
        INK.window,
        'source',
      ),
      framed(
        numberFigure(result.grid, 'After'),
        steps.map(({ to }) => to),
        INK.ideal,
        'target',
      ),
    );
  },
});
