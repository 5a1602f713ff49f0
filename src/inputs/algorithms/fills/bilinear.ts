import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { listOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { gridFigure } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { Grid } from '../grid.js';
import { gridOf, listed, PointField } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, isInsideByParity, liesOn, pointAlong } from '../plane.js';

const Corner = listOf<[number, number], TSchema>(whole(-50, 50), 2);
const Ends = listOf<[[number, number], [number, number]], typeof PointField>(PointField, 2);

export const fillBilinear = method({
  summary:
    "Matches a shape's box to four points of a texture: along the top and the bottom by column, and between those by row.",
  input: record({
    polygon: required(Type.Array(Corner, { minItems: 3, maxItems: 100 }), 'The shape, in whole pixels, with y down.'),
    top: required(Ends, "The texture's points for the top left and top right of the box."),
    bottom: required(Ends, 'Those for its bottom left and bottom right.'),
    texture: optional(gridOf(64), 'Rows of characters, which repeat. Each pixel then gets one.'),
  }),
  example: {
    polygon: listed('0 0, 20 0, 20 9, 10 16, 0 9'),
    top: [
      [0, 0],
      [7, 0],
    ],
    bottom: [
      [2, 5],
      [5, 5],
    ],
    texture: ['##..##..', '##..##..', '..##..##', '..##..##', '##..##..', '##..##..'],
  },
  run({ polygon, top, bottom, texture }, steps) {
    const [box, edges, grid] = [boxAround(polygon), edgesOf(polygon), texture && new Grid(texture, '/texture')];
    const wrapped = (value: number, size: number): number => ((Math.round(value) % size) + size) % size;
    const pixels: { pixel: Point; uv: Point; texel?: string }[] = [];
    for (let x = box.left; x <= box.right; x++) {
      const across = (x - box.left) / (box.right - box.left) || 0;
      const [upper, lower] = [pointAlong(...top, across), pointAlong(...bottom, across)];
      steps.add({ x, across, top: upper, bottom: lower });
      for (let y = box.top; y <= box.bottom; y++) {
        if (!isInsideByParity([x, y], edges) && !edges.some((edge) => liesOn([x, y], ...edge))) continue;
        const uv = pointAlong(upper, lower, (y - box.top) / (box.bottom - box.top) || 0);
        pixels.push({ pixel: [x, y], uv, texel: grid?.rows[wrapped(uv[1], grid.height)][wrapped(uv[0], grid.width)] });
      }
    }
    return { pixels };
  },
  figure({ polygon, top, bottom, texture }, { pixels }) {
    const source = (
      texture ? gridFigure(texture, 'The texture', INK.cell) : new Figure('The texture', { isYDown: true })
    )
      .areas([[...top, bottom[1], bottom[0]]], INK.window, 'quadrilateral')
      .dots(
        pixels.map(({ uv }) => uv),
        INK.ideal,
        'samples',
        3,
      );
    const filled = new Figure('The shape', { hasCells: true, isYDown: true });
    for (const isSet of [true, false])
      filled.cells(
        pixels.filter(({ texel }) => (texel === '#') === isSet).map(({ pixel }) => pixel),
        isSet ? INK.cell : '#fef3c7',
      );
    return new Figure(counted(pixels.length, 'pixel')).showing(
      source,
      filled.areas([polygon], INK.text, undefined, { fillOpacity: 0 }),
    );
  },
});
