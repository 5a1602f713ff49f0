import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { Color, listOf, oneOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import { parseColor } from '../../../base/color.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { commonLength } from '../../../validation/rows.js';
import { Figure } from '../figures/figure.js';
import { INK } from '../figures/style.js';
import { numbersOf } from '../inputs.js';
import { method } from '../method.js';

const Palette = Type.Array(Color, { minItems: 2, maxItems: 256 });

export const paletteAnimation = method({
  summary:
    'Keeps a picture of indices fixed, and changes its colour table: by cycling, by swapping tables, or by bit planes.',
  input: record({
    indices: required(numbersOf(32, whole(0, 255)), 'Rows of equal length.'),
    palette: required(Palette, 'A colour for each index. Bit planes are shown in the first two.'),
    mode: optional(oneOf('cycle', 'swap', 'planes'), 'Default cycle.'),
    range: optional(
      listOf<[number, number], TSchema>(whole(0, 255), 2),
      'The first and last entries that cycle. Default all.',
    ),
    tables: optional(
      Type.Array(Palette, { minItems: 1, maxItems: 47 }),
      'For swap: the tables that follow the palette.',
    ),
    frames: optional(whole(1, 48), 'Default one whole round.'),
  }),
  example: {
    indices: Array.from({ length: 11 }, (_, y) =>
      Array.from({ length: 11 }, (_, x) => Math.round(Math.hypot(x - 5, y - 5)) % 6),
    ),
    palette: ['#eff6ff', '#bfdbfe', '#93c5fd', '#60a5fa', '#3b82f6', '#f6c177'],
  },
  run({ indices, palette, mode = 'cycle', range, tables, frames }, steps) {
    commonLength(indices, '/indices', 'indices');
    const [first, last] = range ?? [0, palette.length - 1];
    const highest = Math.max(...indices.flat());
    if (Boolean(tables) !== (mode === 'swap')) throw invalid('/tables', 'Goes with the mode swap, which needs it.');
    if (range && (mode !== 'cycle' || first > last || last >= palette.length))
      throw invalid('/range', 'Must be entries of the palette, in order, with the mode cycle.');
    for (const [k, table] of [palette, ...(tables ?? [])].entries()) {
      const pointer = k ? `/tables/${k - 1}` : '/palette';
      for (const [i, color] of table.entries()) parseColor(color, `${pointer}/${i}`);
      if (mode !== 'planes' && table.length <= highest) throw invalid(pointer, `Has no entry ${highest}.`);
    }
    const round = { cycle: last - first + 1, swap: (tables?.length ?? 0) + 1, planes: highest.toString(2).length }[
      mode
    ];
    const tableAt = (turn: number): string[] => {
      if (mode === 'planes') return Array.from({ length: highest + 1 }, (_, i) => palette[(i >> turn) & 1]);
      if (tables) return tables[turn - 1] ?? palette;
      return palette.map((color, i) =>
        i < first || i > last ? color : palette[first + ((i - first - turn + round) % round)],
      );
    };
    const shown = Array.from({ length: frames ?? Math.min(48, round) }, (_, frame) => tableAt(frame % round));
    for (const [frame, table] of shown.entries()) steps.add({ frame, table });
    return { frames: shown.map((table) => indices.map((row) => row.map((index) => table[index]))) };
  },
  figure: ({ indices }, { frames }, steps: { frame: number; table: string[] }[]) => ({
    frames: frames.length,
    fps: 5,
    at(frame) {
      const picture = new Figure('The indices stay', { hasCells: true, isYDown: true });
      const table = new Figure('The table changes', { hasCells: true, isYDown: true, hasNoAxes: true });
      const paint = (figure: Figure, cell: Point, index: number): Figure =>
        figure.cells([cell], steps[frame].table[index]).label(cell, `${index}`, INK.text, true);
      for (const [y, row] of indices.entries()) for (const [x, index] of row.entries()) paint(picture, [x, y], index);
      for (const index of steps[frame].table.keys()) paint(table, [index >> 4, index & 15], index);
      return new Figure(`Frame ${frame + 1} of ${frames.length}`).showing(picture, table);
    },
  }),
});
