import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { extentOf, picture } from '../picture-fixtures.js';
import { factsOf } from './fixtures.js';

const folder = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'formats');
const rows = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];

describe.skipIf(!folder)('the CAD, scene and sliced files in CORPUS_DIR', () => {
  it('lists files', () => expect(rows.length).toBeGreaterThan(0));

  it.each(rows)(
    '$path',
    async ({ path, triangles, proportions }) => {
      const file = readFileSync(join(folder, path));
      const facts = await factsOf(file);
      if (triangles) expect(facts.triangles).toBe(triangles);
      const sides = facts.bounds.max.map((high, axis) => high - facts.bounds.min[axis]).sort((a, b) => b - a);
      for (const [i, share] of proportions?.entries() ?? []) expect(sides[i] / sides[0]).toBeCloseTo(share, 3);
      expect(extentOf(await picture(file, { width: 200 }))).toBeGreaterThanOrEqual(160);
    },
    60_000,
  );
});
