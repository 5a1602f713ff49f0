import type { Point } from '../../../geometry/2d/affine.js';
import { circleFigure } from '../figures/families.js';
import { CircleInput } from '../inputs.js';
import { method } from '../method.js';
import { distinct } from '../plane.js';

export const circleDda = method({
  summary: "Minsky's rotation, which uses the new x for y, and so closes instead of spiralling.",
  input: CircleInput,
  example: { center: [0, 0], radius: 10 },
  run({ center: [cx, cy] = [0, 0], radius }, steps) {
    // A power of two under 1 / r: a shift, in fixed point.
    const epsilon = 2 ** (Math.clz32(radius) - 32);
    const pixels: Point[] = [];
    for (let i = 0, x = radius, y = 0; i * 2 * Math.asin(epsilon / 2) < 2 * Math.PI; i++) {
      pixels.push([cx + Math.round(x), cy + Math.round(y)]);
      steps.add({ x, y, pixel: pixels[i] });
      x -= epsilon * y;
      y += epsilon * x;
    }
    return { pixels: distinct(pixels), epsilon };
  },
  figure: circleFigure,
});
