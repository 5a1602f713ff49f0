import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { extentOf, picture } from '../picture-fixtures.js';
import { factsOf } from './fixtures.js';

const folder = process.env.CORPUS_DIR;
const rowsIn = (suite) =>
  JSON.parse(readFileSync(join(folder, suite, 'expected.json'), 'utf8')).map((row) => ({
    ...row,
    path: join(suite, row.path),
  }));
const rows = folder ? ['formats', 'ifc'].flatMap(rowsIn) : [];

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
