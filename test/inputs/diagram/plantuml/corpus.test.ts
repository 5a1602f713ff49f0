import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { svgOf } from './fixtures.js';

const folder = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'plantuml');
const cases = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];

describe.skipIf(!folder)('the corpus in CORPUS_DIR', () => {
  it('lists PlantUML diagrams', () => expect(cases.length).toBeGreaterThan(0));

  for (const { path, width, height, labels } of cases) {
    it(`${path} has the size and the labels that it has in Chromium`, async () => {
      const drawn = await svgOf(readFileSync(join(folder, path)));
      expect(drawn.labels).toEqual(labels.filter(Boolean));
      // For a font that it lacks, Chromium takes a serif one, and we take one of the same kind.
      if (!drawn.warnings.some(({ code }) => code === 'missing_font'))
        expect(Math.max(Math.abs(drawn.width - width), Math.abs(drawn.height - height))).toBeLessThanOrEqual(1);
    });
  }
});
