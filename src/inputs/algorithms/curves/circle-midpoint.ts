import type { Point } from '../../../geometry/2d/affine.js';
import { midpointCircle, mirrorQuadrant } from '../../../render/2d/exact/conics.js';
import { circleFigure } from '../figures/families.js';
import { CircleInput } from '../inputs.js';
import { method } from '../method.js';

export const circleMidpoint = method({
  summary: 'One octant from (0, r) with p = 1 - r and second-order differences, mirrored eight ways.',
  input: CircleInput,
  example: { center: [0, 0], radius: 10 },
  run({ center: [cx, cy] = [0, 0], radius }, steps) {
    const pixels: Point[] = [];
    const quadrant = midpointCircle(radius, (x, y, decision) =>
      steps.add({ x, y, decision, next: decision < 0 ? 'east' : 'south-east' }),
    );
    mirrorQuadrant(quadrant, (x, y) => pixels.push([cx + x, cy + y]));
    return { pixels };
  },
  figure: circleFigure,
});
