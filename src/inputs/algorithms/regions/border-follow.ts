import { optional, record } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { gridFigure } from '../figures/families.js';
import { counted, INK } from '../figures/style.js';
import { AROUND, type Cell, Grid } from '../grid.js';
import { gridField, PixelField } from '../inputs.js';
import { method } from '../method.js';
import { distinct, samePoint } from '../plane.js';

export const borderFollow = method({
  summary: "Walks round a region's border, scanning the eight neighbours clockwise.",
  input: record({
    grid: gridField,
    start: optional(PixelField, 'A set cell on the border. Default the first, row by row.'),
    outside: optional(
      PixelField,
      'An unset cell beside it, which picks the border. Default the first clockwise from above.',
    ),
  }),
  example: { grid: ['..........', '..####....', '.######.#.', '.########.', '..#####...', '...##.....'] },
  run(input, steps) {
    const grid = new Grid(input.grid);
    const start = input.start ? grid.checked(input.start, '/start') : grid.cells().find((cell) => grid.isSet(...cell));
    if (!start) return { pixels: [], path: [] };
    const beside = ([x, y]: Cell, turn: number): Cell => [x + AROUND[turn % 8][0], y + AROUND[turn % 8][1]];
    const opening = [0, 2, 4, 6].find(
      (turn) =>
        !grid.isSet(...beside(start, turn)) && samePoint(beside(start, turn), input.outside ?? beside(start, turn)),
    );
    if (!grid.isSet(...start) || opening === undefined)
      throw invalid(
        input.outside ? '/outside' : '/start',
        'The start must be a set cell, with an unset one directly beside it.',
      );
    const path: Cell[] = [];
    for (let cell = start, from = opening; ; ) {
      // Neighbour 1 is the unset cell that the walk came past.
      let k = 2;
      while (k <= 8 && !grid.isSet(...beside(cell, from + k - 1))) k++;
      path.push(cell);
      steps.add({ cell, outside: beside(cell, from), k: k > 8 ? null : k });
      const isBack = path.length > 1 && samePoint(cell, start) && (opening - from + 8) % 8 < k - 1;
      if (k > 8 || isBack) return { pixels: distinct(path), path };
      const [next, passed] = [beside(cell, from + k - 1), beside(cell, from + k - 2)];
      from = AROUND.findIndex((_, turn) => samePoint(beside(next, turn), passed));
      cell = next;
    }
  },
  figure: ({ grid }, { pixels, path }) =>
    gridFigure(grid, `${counted(pixels.length, 'pixel')} on the border`, '#cbd5e1')
      .cells(pixels, INK.cell, 'border')
      .lines([path], INK.ideal, 'walk', { markerEnd: 'arrow' })
      .dots(path.slice(0, 1), INK.ideal),
});
