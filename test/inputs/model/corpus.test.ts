import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { extentOf, picture } from './picture-fixtures.js';
import { read, refusal, zip } from './upload-fixtures.js';

const models = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'models');
const rows = models ? JSON.parse(readFileSync(join(models, 'expected.json'), 'utf8')) : [];

const SIDE = 400;
/** Points and lines reach past their vertices by half their size, at each end. */
const MARK_PIXELS = 8;

/** A model in a folder of its own is sent as a zip, with the files beside it that are not other models. */
function uploadOf(path) {
  const file = join(models, path);
  if (path.split('/').length < 3) return readFileSync(file);
  const names = readdirSync(dirname(file)).filter((name) => name === basename(file) || !/\.(obj|ply|gltf)$/.test(name));
  return zip(names.map((name) => [name, readFileSync(join(dirname(file), name))]));
}

describe.skipIf(!models)('the corpus in CORPUS_DIR', () => {
  it('lists models', () => expect(rows.length).toBeGreaterThan(0));

  for (const { path, refused, triangles, min, max, area } of rows) {
    it(path, async () => {
      if (refused) return expect((await refusal(uploadOf(path))).status).toBe(422);
      const facts = inspectModel(await read(uploadOf(path)));
      expect(facts.vertices).toBeGreaterThan(0);
      if (triangles !== undefined) expect(facts.triangles).toBe(triangles);
      if (area !== undefined) expect(Math.abs(facts.surfaceArea - area)).toBeLessThanOrEqual(area * 1e-4);
      if (!min) return;
      const size = Math.hypot(...max.map((high, axis) => high - min[axis]));
      const found = [...facts.bounds.min, ...facts.bounds.max];
      expect(Math.max(...[...min, ...max].map((value, i) => Math.abs(value - found[i])))).toBeLessThan(size * 1e-5);
    });

    it.skipIf(refused)(`${path} fills the frame`, async () => {
      const upload = uploadOf(path);
      const hasMarks = (await read(upload)).instances.some(({ mesh }) => mesh.kind !== 'triangles');
      const extent = extentOf(await picture(upload, { width: SIDE }));
      expect(extent).toBeGreaterThanOrEqual(SIDE * 0.8);
      expect(extent).toBeLessThanOrEqual(SIDE * 0.95 + (hasMarks ? MARK_PIXELS : 0));
    });
  }
});
