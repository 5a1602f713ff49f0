import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { listOf, oneOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import { gridFigure } from '../figures/families.js';
import { colorOf, counted, INK } from '../figures/style.js';
import { AROUND, neighbours } from '../grid.js';
import { listed } from '../inputs.js';
import { method } from '../method.js';

export const medialRebuild = method({
  summary: 'Rebuilds a shape as the union of the discs on its medial axis.',
  input: record({
    cells: required(
      Type.Array(listOf<[number, number, number], TSchema>(whole(0, 256), 3), { minItems: 1, maxItems: 2000 }),
      'As medial-axis gives them: a column, a row, and the distance to the nearest unset cell.',
    ),
    metric: optional(oneOf('taxicab', 'max'), 'Default taxicab.'),
  }),
  example: { cells: listed<[number, number, number]>('4 4 5, 8 4 3, 11 4 2, 13 4 2, 15 4 3') },
  run({ cells, metric = 'taxicab' }, steps) {
    const [width, height] = [0, 1].map((k) => Math.max(1, ...cells.map((cell) => cell[k] + cell[2])));
    const rows = Array.from({ length: height }, () => new Uint8Array(width));
    for (const [x, y, distance] of cells) {
      for (let row = Math.max(0, y - distance + 1); row < y + distance; row++) {
        const reach = distance - 1 - (metric === 'max' ? 0 : Math.abs(row - y));
        rows[row].fill(1, Math.max(0, x - reach), x + reach + 1);
      }
      steps.add({ center: [x, y], radius: distance - 1 });
    }
    return { grid: rows.map((row) => Array.from(row, (cell) => '.#'[cell]).join('')) };
  },
  figure({ cells, metric = 'taxicab' }, { grid }) {
    const figure = gridFigure(grid, `The union of ${counted(cells.length, 'disc')} of the ${metric} metric`, INK.cell);
    const corners = metric === 'max' ? AROUND.filter((_, i) => i % 2) : neighbours(4);
    for (const [x, y, distance] of cells.slice(0, 200))
      figure
        .cells([[x, y]], colorOf(1), 'medial axis')
        .areas(
          [corners.map(([dx, dy]) => [x + dx * (distance - 0.5), y + dy * (distance - 0.5)])],
          INK.ideal,
          'discs',
          { fillOpacity: 0, strokeWidth: 1.25 },
        )
        .label([x, y], `${distance}`, INK.text, true);
    return figure;
  },
});
