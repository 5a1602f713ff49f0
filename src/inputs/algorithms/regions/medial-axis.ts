import { oneOf, optional, record } from '../../../../schemas/fields.js';
import { gridFigure } from '../figures/families.js';
import { counted, INK } from '../figures/style.js';
import { type Cell, Grid, neighbours } from '../grid.js';
import { gridField } from '../inputs.js';
import { method } from '../method.js';

export const medialAxis = method({
  summary: 'The local maxima of the distance from each set cell to the nearest unset one.',
  input: record({ grid: gridField, metric: optional(oneOf('taxicab', 'max'), 'Default taxicab.') }),
  example: { grid: Array(7).fill('############') },
  run({ grid: rows, metric = 'taxicab' }, steps) {
    const grid = new Grid(rows);
    const around = neighbours(metric === 'max' ? 8 : 4);
    const distances = rows.map((row) => row.split('').map((cell) => (cell === '#' ? Infinity : 0)));
    const nearby = ([x, y]: Cell): number[] => around.map(([dx, dy]) => distances[y + dy]?.[x + dx] ?? 0);
    const members = grid.cells().filter((cell) => grid.isSet(...cell));
    for (const [pass, order] of [
      ['forward', members],
      ['backward', members.toReversed()],
    ] as const) {
      for (const [x, y] of order) distances[y][x] = Math.min(distances[y][x], Math.min(...nearby([x, y])) + 1);
      for (const [y, row] of distances.entries()) steps.add({ pass, y, distances: [...row] });
    }
    const cells = members
      .filter(([x, y]) => distances[y][x] >= Math.max(...nearby([x, y])))
      .map(([x, y]) => [x, y, distances[y][x]]);
    return { cells, distances };
  },
  figure({ grid }, { cells, distances }) {
    const figure = gridFigure(grid, `${counted(cells.length, 'cell')} on the axis`, '#e2e8f0').cells(
      cells.map(([x, y]) => [x, y]),
      INK.cell,
      'medial axis',
    );
    for (const [x, y] of new Grid(grid).cells())
      if (distances[y][x]) figure.label([x, y], `${distances[y][x]}`, INK.text, true);
    return figure;
  },
});
