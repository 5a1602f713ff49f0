import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { between, listOf, oneOf, optional, record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { BOLD, counted, DASHED, INK } from '../figures/style.js';
import type { Window } from '../inputs.js';
import { checkedWindow, cornersOfWindow, PointField, WindowField } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';
import { outcode } from './outcodes.js';

const ORIGIN: [number, number] = [0, 0];
const CELL: [number, number] = [10, 10];

const cellOf = ([x, y]: Point, [width, height]: Point, first: number, count = 1): Window => ({
  xMin: x + first * width,
  yMin: y,
  xMax: x + (first + count) * width,
  yMax: y + height,
});

export const clipText = method({
  summary: 'Keeps a string, or each of its characters, only if its whole box is in the window.',
  input: record({
    text: required(Type.String({ maxLength: 200 }), 'One line, in cells of one size.'),
    at: optional(PointField, 'The lower left corner of its first cell. Default the origin.'),
    cell: optional(
      listOf<[number, number], TSchema>(between(1e-3, 1e4), 2),
      'The width and height of a cell. Default 10 by 10.',
    ),
    window: required(WindowField, 'An upright rectangle.'),
    mode: optional(oneOf('character', 'string'), 'What is kept or dropped whole. Default character.'),
  }),
  example: { text: 'HELLO', window: { xMin: 5, yMin: -4, xMax: 42, yMax: 14 } },
  run({ text, at = ORIGIN, cell = CELL, window, mode = 'character' }, steps) {
    const characters = [...text];
    const kept = characters.flatMap((character, i) => {
      const box = mode === 'string' ? cellOf(at, cell, 0, characters.length) : cellOf(at, cell, i);
      const outcodes = cornersOfWindow(box).map((corner) => outcode(corner, checkedWindow(window)));
      steps.add({ character, box, outcodes, isKept: !outcodes.some(Boolean) });
      return outcodes.some(Boolean) ? [] : [i];
    });
    return { text: kept.map((i) => characters[i]).join(''), kept };
  },
  figure({ text, at = ORIGIN, cell = CELL, window, mode = 'character' }, { kept }) {
    const figure = new Figure(`${counted(kept.length, 'character')} kept, by ${mode}`).areas(
      [cornersOfWindow(window)],
      INK.window,
      'window',
    );
    for (const [i, character] of [...text].entries()) {
      const corners = cornersOfWindow(cellOf(at, cell, i));
      if (kept.includes(i)) figure.areas([corners], INK.result, 'kept', BOLD);
      else figure.areas([corners], INK.input, 'dropped', DASHED);
      figure.label(
        pointAlong(corners[0], corners[2], 0.5),
        character,
        kept.includes(i) ? INK.text : INK.faint,
        Math.min(...cell),
      );
    }
    return figure;
  },
});
