import { record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { midpointEllipse, mirrorQuadrant } from '../../../render/2d/exact/conics.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { pixelFigure } from '../figures/families.js';
import { CircleInput, RadiusField } from '../inputs.js';
import { method } from '../method.js';

export const ellipseMidpoint = method({
  summary: 'One quadrant in two regions, with exact midpoint values, mirrored four ways.',
  input: record({
    center: CircleInput.properties.center,
    rx: required(RadiusField, 'The radius in x.'),
    ry: required(RadiusField, 'The radius in y.'),
  }),
  example: { center: [0, 0], rx: 14, ry: 7 },
  run({ center: [cx, cy] = [0, 0], rx, ry }, steps) {
    const pixels: Point[] = [];
    const quadrant = midpointEllipse(rx, ry, (x, y, decision, region) => steps.add({ region, x, y, decision }));
    mirrorQuadrant(quadrant, (x, y) => pixels.push([cx + x, cy + y]));
    return { pixels };
  },
  figure: ({ center = [0, 0], rx, ry }, { pixels }) =>
    pixelFigure(pixels, [outlineAround(center, rx, ry)], 'ideal ellipse'),
});
