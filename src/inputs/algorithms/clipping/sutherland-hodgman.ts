import type { Point } from '../../../geometry/2d/affine.js';
import { polygonClipFigure } from '../figures/families.js';
import { halfPlanesOf } from '../inputs.js';
import { method } from '../method.js';
import { asPolygons, keepAbove } from '../plane.js';
import { POLYGON_EXAMPLE, PolygonInput } from './inputs.js';

export const clipSutherlandHodgman = method({
  summary: 'Clips a polygon to a convex window, one half-plane at a time. Concave pieces stay joined along the sides.',
  input: PolygonInput,
  example: POLYGON_EXAMPLE,
  run({ polygon, window }, steps) {
    let outline: Point[] = polygon;
    for (const { point, normal } of halfPlanesOf(window)) {
      outline = keepAbove(outline, ([x, y]) => normal[0] * (x - point[0]) + normal[1] * (y - point[1]));
      steps.add({ point, normal, polygon: outline });
    }
    return asPolygons(outline);
  },
  figure: polygonClipFigure,
});
