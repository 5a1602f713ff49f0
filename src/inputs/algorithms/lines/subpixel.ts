import type { TSchema } from '@sinclair/typebox';
import { between, listOf, record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { pixelFigure } from '../figures/families.js';
import { INK } from '../figures/style.js';
import { method } from '../method.js';

const End = listOf<[number, number], TSchema>(between(-10_000, 10_000), 2);

export const lineSubpixel = method({
  summary: 'For real ends: in each column, the cell in which the line enters it.',
  input: record({ from: required(End, 'Its start. Cell (0, 0) runs from 0 to 1.'), to: required(End, 'Its end.') }),
  example: { from: [0.75, 0.25], to: [9.3, 5.8] },
  run({ from, to }, steps) {
    const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    const [run, rise] = [to[major] - from[major], to[1 - major] - from[1 - major]];
    const pixels: Point[] = [];
    let minor = Math.floor(from[1 - major]);
    for (let column = Math.floor(from[major]); ; column += Math.sign(run)) {
      pixels.push(major ? [minor, column] : [column, minor]);
      // How far the line is past the far side of this cell where it enters the next column.
      const entry = from[1 - major] + (run && (rise * (column + Number(run > 0) - from[major])) / run);
      const error = rise >= 0 ? entry - (minor + 1) : minor - entry;
      steps.add({ pixel: pixels.at(-1), error });
      if (column === Math.floor(to[major])) return { pixels };
      if (rise >= 0 ? error >= 0 : error > 0) minor += Math.sign(rise);
    }
  },
  figure({ from, to }, { pixels }) {
    const ends = [from, to].map(([x, y]): Point => [x - 0.5, y - 0.5]);
    return pixelFigure(pixels, [ends], 'ideal line').dots(ends, INK.ideal);
  },
});
