import type { Point } from '../../../geometry/2d/affine.js';
import { circleFigure } from '../figures/families.js';
import { CircleInput } from '../inputs.js';
import { method } from '../method.js';
import { distinct } from '../plane.js';

export const circleCartesian = method({
  summary: 'A square root for each column, which leaves gaps where the circle is steep.',
  input: CircleInput,
  example: { center: [0, 0], radius: 10 },
  run({ center: [cx, cy] = [0, 0], radius }, steps) {
    const pixels: Point[] = [];
    for (let x = -radius; x <= radius; x++) {
      const exact = Math.sqrt(radius * radius - x * x);
      const y = Math.round(exact);
      pixels.push([cx + x, cy + y], [cx + x, cy - y]);
      steps.add({ x, exact, y });
    }
    return { pixels: distinct(pixels) };
  },
  figure: circleFigure,
});
