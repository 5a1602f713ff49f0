import type { Point } from '../../../geometry/2d/affine.js';
import { circleFigure } from '../figures/families.js';
import { CircleInput } from '../inputs.js';
import { method } from '../method.js';
import { distinct } from '../plane.js';

export const circlePolar = method({
  summary: 'A sine and a cosine at steps of 1 / r radians.',
  input: CircleInput,
  example: { center: [0, 0], radius: 10 },
  run({ center: [cx, cy] = [0, 0], radius }, steps) {
    const pixels: Point[] = [];
    for (let i = 0; i <= 2 * Math.PI * radius; i++) {
      const angle = i && i / radius;
      const [x, y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      pixels.push([cx + Math.round(x), cy + Math.round(y)]);
      steps.add({ angle, x, y, pixel: pixels[i] });
    }
    return { pixels: distinct(pixels) };
  },
  figure: circleFigure,
});
