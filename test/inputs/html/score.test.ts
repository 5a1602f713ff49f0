// The W3C's reftests and the real pages, which lie beside the corpus with their own scorer.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { service } from '../../server/service.js';

const LEAST_SCORE = 1650;
const folder = resolve(process.env.CORPUS_DIR ?? '', '../html');
const scorer = () => import(pathToFileURL(resolve(folder, 'score.mjs')).href);

const hasSuite = process.env.CORPUS_DIR && existsSync(folder);
const render = hasSuite && (await scorer()).renderAt((await service({ fontDir: resolve(folder, 'fonts') })).url);

describe.runIf(hasSuite)('the suite of HTML', () => {
  it('holds its score, and none of it is refused', async () => {
    const { failures, sharedCases } = await scorer();
    const cases = sharedCases();
    const failed = await failures(sharp, cases, render);
    expect(failed.filter(({ panels }) => !panels)).toEqual([]);
    expect(cases.length - failed.length).toBeGreaterThanOrEqual(LEAST_SCORE);
  }, 400_000);

  it("has Chromium's pictures and page counts", async () => {
    const { pageFailures, pdfFailures, sharedPages } = await scorer();
    // It names Source Code Pro, for which we take a monospaced font and Chromium a serif.
    expect((await pageFailures(sharp, sharedPages(), render)).map(({ name }) => name)).toEqual([
      'pages/cv-two-columns',
    ]);
    expect(await pdfFailures(sharedPages(), render)).toEqual([]);
  }, 200_000);
});
