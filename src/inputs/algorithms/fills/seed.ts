import { fillFigure } from '../figures/families.js';
import { type Cell, neighbours } from '../grid.js';
import { SeedInput } from '../inputs.js';
import { type Method, method } from '../method.js';
import { GridRegion, MAZE, topOf } from './region.js';

function stackFill(summary: string, hasBoundary: boolean): Method {
  return method({
    summary,
    input: SeedInput,
    example: { grid: MAZE, seed: [3, 3] },
    run(input, steps) {
      const region = new GridRegion(input, hasBoundary);
      const stack: Cell[] = [input.seed];
      for (let pixel = stack.pop(); pixel; pixel = stack.pop()) {
        const [x, y] = pixel;
        if (!region.isOpen(x, y)) continue;
        region.fill(y, x, x);
        for (const [dx, dy] of neighbours(input.connectivity ?? 4))
          if (region.isOpen(x + dx, y + dy)) stack.push([x + dx, y + dy]);
        steps.add({ pixel, ...topOf(stack) });
      }
      return { pixels: region.pixels, reads: region.reads };
    },
    figure: fillFigure,
  });
}

export const fillFlood = stackFill(
  "Fills the connected cells that have the seed's value, with an explicit stack.",
  false,
);
export const fillBoundary = stackFill(
  'Fills outwards from the seed up to the set cells, with an explicit stack.',
  true,
);
