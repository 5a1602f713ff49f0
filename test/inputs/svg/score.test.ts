// The cases of resvg's test suite, which lie beside the corpus with their own scorer.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { renderSvg } from '../../../src/index.js';

const LEAST_SCORE = 1117;
const AT_ONCE = 4;
const folder = resolve(process.env.CORPUS_DIR ?? '', '../svg');

it.runIf(process.env.CORPUS_DIR && existsSync(folder))(
  'holds its score on the suite, and refuses none of it',
  async () => {
    const { failures, sharedCases } = await import(pathToFileURL(resolve(folder, 'score.mjs')).href);
    const render = async (file, width) =>
      (await renderSvg(file, { width, compression: 0 }, { fontDir: resolve(folder, 'fonts') })).bytes;
    const cases = sharedCases();
    const shares = Array.from({ length: AT_ONCE }, (_, share) => cases.filter((_, i) => i % AT_ONCE === share));
    const failed = (await Promise.all(shares.map((share) => failures(sharp, share, render)))).flat();
    expect(failed.filter(({ panels }) => !panels)).toEqual([]);
    expect(cases.length - failed.length).toBeGreaterThanOrEqual(LEAST_SCORE);
  },
  300_000,
);
