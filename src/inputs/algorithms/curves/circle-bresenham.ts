import { Flag, optional, record } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { mirrorQuadrant, quadrantOf } from '../../../render/2d/exact/conics.js';
import { circleFigure } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { colorOf, INK, short } from '../figures/style.js';
import { CircleInput } from '../inputs.js';
import { method } from '../method.js';

export const circleBresenham = method({
  summary: 'One octant from (0, r) with d = 3 - 2r, which grows by 4x + 6 or by 4(x - y) + 10.',
  input: record({
    ...CircleInput.properties,
    crude: optional(
      Flag,
      'Steps down whenever the last pixel fell outside the circle. The decision is then x² + y² - r².',
    ),
  }),
  example: { center: [0, 0], radius: 10 },
  run({ center: [cx, cy] = [0, 0], radius, crude }, steps) {
    const [octant, pixels]: Point[][] = [[], []];
    for (let x = 0, y = radius, decision = crude ? 0 : 3 - 2 * radius; x <= y; x++) {
      octant.push([x, y]);
      const isDiagonal = decision > 0;
      steps.add({ x, y, decision, next: isDiagonal ? 'south-east' : 'east' });
      if (crude) decision += isDiagonal ? 2 * (x - y) + 2 : 2 * x + 1;
      else decision += isDiagonal ? 4 * (x - y) + 10 : 4 * x + 6;
      if (isDiagonal) y--;
    }
    mirrorQuadrant(quadrantOf(octant), (x, y) => pixels.push([cx + x, cy + y]));
    return { pixels };
  },
  figure(input, result, steps: { x: number; y: number; decision: number; next: string }[]) {
    const octant = new Figure('The decision in each pixel of the first octant', { hasCells: true });
    octant.cells(
      steps.map(({ x, y }) => [x, y]),
      colorOf(1),
      'octant',
    );
    for (const { x, y, decision } of steps.slice(0, 50)) octant.label([x, y], short(decision), INK.text, true);
    return new Figure('Below zero it goes east, and above zero south-east').showing(
      octant,
      circleFigure(input, result),
    );
  },
});
