import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { counted, DASHED, INK } from '../figures/style.js';
import { cornersOfWindow, halfPlanesOf } from '../inputs.js';
import { method } from '../method.js';
import { asPolygons, keepAbove, pointAlong } from '../plane.js';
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
  figure({ polygon, window }, _, steps: { point: Point; normal: Point; polygon: Point[] }[]) {
    const stages = steps.slice(0, 12).map((step, i) => {
      const side = [step.point, steps[(i + 1) % steps.length].point];
      return new Figure(`Side ${i + 1}: ${counted(step.polygon.length, 'vertex', 'vertices')}`, { hasNoAxes: true })
        .including(polygon)
        .areas([cornersOfWindow(window)], INK.window, 'window')
        .areas([steps[i - 1]?.polygon ?? polygon], INK.input, 'before', DASHED)
        .areas([step.polygon], INK.result, 'after', { fillOpacity: 0.3 })
        .lines([[-0.2, 1.2].map((t) => pointAlong(side[0], side[1], t))], INK.ideal, 'the side that cuts')
        .dots(step.polygon, INK.result, undefined, 7);
    });
    return new Figure('Each stage cuts what the one before has left').showing(...stages);
  },
});
