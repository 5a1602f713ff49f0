import { smithFill } from '../../../render/2d/exact/span-fill.js';
import { fillFigure } from '../figures/families.js';
import { SeedInput } from '../inputs.js';
import { method } from '../method.js';
import { GridRegion, MAZE } from './region.js';

export const fillSmith = method({
  summary: 'Fills whole runs, and stacks one seed for each run above and below.',
  input: SeedInput,
  example: { grid: MAZE, seed: [3, 3] },
  run(input, steps) {
    const region = new GridRegion(input);
    smithFill(region, ...input.seed, input.connectivity ?? 4, (y, first, last, stack) => {
      const top = stack.slice(-32);
      steps.add({
        span: [y, first, last],
        depth: stack.length / 2,
        stack: top.flatMap((x, i) => (i % 2 ? [] : [[x, top[i + 1]]])),
      });
    });
    return { pixels: region.pixels, reads: region.reads };
  },
  figure: fillFigure,
});
