// Each folder has cases that show one behaviour each, and our own picture of each. `npm run test:redraw` draws them anew.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, inject, it } from 'vitest';
import { largestDifference, meanDifference } from '../support.js';

/** In levels of 255. Rounding in the painter passes, and an edge that moves by a tenth of a pixel does not. */
const [MOST_MEAN, MOST_ANYWHERE] = [0.5, 16];
const FAILED = join(tmpdir(), 'rasterd-pictures');

const decoded = (png) =>
  sharp(png).flatten({ background: 'white' }).toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });

/** Undefined if the two are alike. */
async function differenceOf(drawn, reference) {
  const [ours, kept] = [await decoded(drawn), await decoded(reference)];
  const [size, keptSize] = [ours, kept].map(({ info }) => `${info.width}x${info.height}`);
  if (size !== keptSize) return `It is ${size}, and was ${keptSize}.`;
  const [mean, most] = [meanDifference, largestDifference].map((measure) => measure(ours.data, kept.data));
  return mean > MOST_MEAN || most > MOST_ANYWHERE
    ? `It differs by ${mean} on average, and ${most} at most.`
    : undefined;
}

for (const [path, { CASES }] of Object.entries(import.meta.glob('./*/cases.ts', { eager: true }))) {
  const group = path.split('/')[1];
  const folder = join(import.meta.dirname, group);
  const files = readdirSync(folder).filter((file) => file.endsWith('.png'));

  describe(group, () => {
    it.each(Object.keys(CASES))('%s', async (name) => {
      const { bytes, warnings } = await CASES[name]();
      expect(warnings).toEqual([]);
      const file = `${name}.png`;
      const difference = files.includes(file)
        ? await differenceOf(bytes, readFileSync(join(folder, file)))
        : 'It has no reference picture.';
      if (!difference) return;
      if (inject('isRedrawing'))
        return void (await sharp(bytes).png({ compressionLevel: 9 }).toFile(join(folder, file)));
      mkdirSync(FAILED, { recursive: true });
      writeFileSync(join(FAILED, `${group}-${file}`), bytes);
      expect.fail(`${difference} The new picture is in ${FAILED}. If it is right, run npm run test:redraw.`);
    });

    it('has no picture without a case', () => {
      const strays = files.filter((file) => !(file.slice(0, -4) in CASES));
      if (inject('isRedrawing')) for (const file of strays) rmSync(join(folder, file));
      else expect(strays).toEqual([]);
    });
  });
}
