import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pixels } from '../fixtures.js';
import { svgOf } from './fixtures.js';

const folder = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'mermaid');
const cases = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];
/** The reference was drawn without ELK and icons. */
const USES_EXTENSION = /layout: elk|fa-\w|logos:/;
const squeezed = (labels) => labels.map((label) => label.replace(/\s/g, '')).filter(Boolean);

describe.skipIf(!folder)('the corpus in CORPUS_DIR', () => {
  it('lists Mermaid diagrams', () => expect(cases.length).toBeGreaterThan(0));

  for (const { path, width, height, labels } of cases) {
    it(`${path} has the size and the labels that it has in Chromium`, async () => {
      const source = readFileSync(join(folder, path));
      const image = await pixels(source);
      if (!USES_EXTENSION.test(`${source}`)) {
        expect(Math.max(Math.abs(image.width - width), Math.abs(image.height - height))).toBeLessThanOrEqual(1);
        expect(squeezed((await svgOf(source)).labels)).toEqual(squeezed(labels));
      }
      const mayWarn = ({ code, message }) =>
        ['mermaid', 'fixed_clock', 'missing_icon', 'external_reference'].includes(code) ||
        (code === 'blank_image' && !labels.length) ||
        /has animation/.test(message);
      expect(image.warnings.filter((warning) => !mayWarn(warning))).toEqual([]);
    });
  }
});
