import { fillFigure } from '../figures/families.js';
import { SeedInput } from '../inputs.js';
import { method } from '../method.js';
import { GridRegion, MAZE, topOf } from './region.js';

type Run = [left: number, right: number];

/** A stretch of a row to search, in the shadow of a filled run on the row before it. */
interface Shadow {
  y: number;
  range: Run;
  direction: number;
  parent: Run;
}

export const fillFishkin = method({
  summary: "A span fill that remembers each run's parent, so that pixels are read about once.",
  input: SeedInput,
  example: { grid: MAZE, seed: [3, 3] },
  run(input, steps) {
    const region = new GridRegion(input);
    const diagonal = input.connectivity === 8 ? 1 : 0;
    const stack: Shadow[] = [];
    /** Fills the run through an open pixel. Only the first of a shadow can reach further left. */
    const fillRun = (x: number, y: number, looksLeft: boolean): Run => {
      let [left, right] = [x, x];
      while (looksLeft && region.isOpen(left - 1, y)) left--;
      while (region.isOpen(right + 1, y)) right++;
      region.fill(y, left, right);
      return [left, right];
    };
    const cast = (
      y: number,
      direction: number,
      parent: Run,
      from = parent[0] - diagonal,
      to = parent[1] + diagonal,
    ): void => {
      if (from <= to) stack.push({ y: y + direction, range: [from, to], direction, parent });
    };
    const first = fillRun(...input.seed, true);
    for (const direction of [-1, 1]) cast(input.seed[1], direction, first);
    steps.add({ span: [input.seed[1], ...first], ...topOf(stack) });
    for (let shadow = stack.pop(); shadow; shadow = stack.pop()) {
      const { y, range, direction, parent } = shadow;
      for (let x = range[0]; x <= range[1]; x++) {
        if (!region.isOpen(x, y)) continue;
        const run = fillRun(x, y, x === range[0]);
        cast(y, direction, run);
        // A run that overhangs its parent may leak back round it. The pixels that end the parent are known to be shut.
        cast(y, -direction, run, run[0] - diagonal, parent[0] - 2);
        cast(y, -direction, run, parent[1] + 2, run[1] + diagonal);
        steps.add({ span: [y, ...run], parent, ...topOf(stack) });
        x = run[1] + 1;
      }
    }
    return { pixels: region.pixels, reads: region.reads };
  },
  figure: fillFigure,
});
