import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GraphvizInstance } from '../../../src/inputs/diagram/graphviz-instance.js';
import { pixels } from './fixtures.js';
import { randomDot } from './random-dot.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);

let graphviz: GraphvizInstance | undefined;

/** In pixels, from Graphviz's own reading of the source. Undefined if it finds fault, or crashes. */
async function referenceSize(dot) {
  const instance = graphviz ?? (await GraphvizInstance.load());
  graphviz = undefined;
  try {
    const { output, errors } = instance.viz.render(dot, { format: 'svg' });
    if (output && instance.reset()) graphviz = instance;
    if (errors.some(({ level }) => level === 'error')) return undefined;
    const [, width, height] = /width="(\d+)pt" height="(\d+)pt"/.exec(output);
    return [width, height].map((side) => side * (/dpi="[1-9]/.test(dot) ? 1 : 96 / 72));
  } catch {
    return undefined;
  }
}

it('draws whatever Graphviz accepts, at about its size', { timeout: RUNS * 200 }, async () => {
  const outliers = [];
  let accepted = 0;
  for (const dot of fc.sample(randomDot, { numRuns: RUNS, seed: 1 })) {
    const expected = await referenceSize(dot);
    if (!expected) continue;
    accepted++;
    const { width, height } = await pixels(dot, { compression: 1 }).catch((cause) => {
      throw new Error(dot, { cause });
    });
    // Patchwork does not fit nodes to labels, and we grow the image to hold what Graphviz would crop.
    const most = dot.includes('patchwork') ? Infinity : 1.25;
    if ([width, height].some((side, i) => side < expected[i] * 0.75 - 12 || side > expected[i] * most + 12))
      outliers.push(dot);
  }
  expect(accepted).toBeGreaterThan(RUNS / 2);
  // A label a point wider can tip a layout another way, and other engines crop a label now and then.
  expect(outliers.length, outliers.join('\n\n')).toBeLessThanOrEqual(accepted / 100);
});
