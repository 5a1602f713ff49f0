import { describe, expect, it } from 'vitest';
import { renderAlgorithm, runAlgorithm } from '../../../src/index.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { refusal } from '../../support.js';

describe('the registry', () => {
  it.each(Object.entries(METHODS))('%s has an example with steps and a figure', async (name, { example }) => {
    expect((await runAlgorithm(name, example)).steps.length).toBeGreaterThan(0);
    expect((await renderAlgorithm(name, example, { scale: 0.25 })).warnings).toEqual([]);
  });

  it('names a method that can take what another cannot', async () => {
    const concave = {
      segment: [
        [0, 0],
        [1, 1],
      ],
      window: [
        [0, 0],
        [4, 0],
        [1, 1],
        [0, 4],
      ],
    };
    expect(await refusal(runAlgorithm('clip-cyrus-beck', concave))).toMatchObject({
      status: 400,
      pointer: '/window',
      detail: expect.stringContaining('clip-weiler-atherton'),
    });
    expect(await refusal(runAlgorithm('line-bresenam', {}))).toMatchObject({
      status: 404,
      detail: expect.stringContaining('"line-bresenham"'),
    });
  });
});
