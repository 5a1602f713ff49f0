import { expect, it } from 'vitest';
import { linearFromSrgb } from '../../../../src/base/color.js';
import { renderModel } from '../../../../src/index.js';
import { read, refusal } from '../upload-fixtures.js';
import { boxOf, factsOf, igesPatch, stepCylinder } from './fixtures.js';

const STEP = stepCylinder();
const detailOf = (pixels) => ({ detail: { pixels, showsInside: false } });

it('reads a solid with its volume, its exact size and its colour', async () => {
  const facts = await factsOf(STEP);
  expect(facts).toMatchObject({ format: 'step', unit: 'millimeter', watertight: true, genus: 0 });
  expect(facts.volume / (Math.PI * 3000)).toBeCloseTo(1, 2);
  expect(await boxOf(STEP)).toEqual([-10, -10, 0, 10, 10, 30]);
  expect((await read(STEP)).instances[0].material.color[1]).toBeCloseTo(linearFromSrgb(0.5), 4);
}, 30_000);

it("keeps the file's own unit", async () => {
  expect(await factsOf(stepCylinder('SI_UNIT(.CENTI.,.METRE.)'))).toMatchObject({
    unit: 'centimeter',
    bounds: { max: { 2: 30 } },
  });
  expect(await factsOf(igesPatch())).toMatchObject({ format: 'iges', unit: 'inch', surfaceArea: expect.closeTo(8, 4) });
}, 30_000);

it('meshes more finely for a larger picture, with true normals even at the seams', async () => {
  const [small, large] = [await read(STEP, detailOf(256)), await read(STEP, detailOf(4096))].map(
    ({ instances }) => instances[0].mesh,
  );
  expect(large.indices.length).toBeGreaterThan(small.indices.length * 3);
  const { positions, normals } = small;
  const errors = [...Array(positions.length / 3).keys()]
    .filter((i) => Math.abs(normals[i * 3 + 2]) < 0.5)
    .map((i) => Math.hypot(...[0, 1].map((k) => normals[i * 3 + k] - positions[i * 3 + k] / 10)));
  expect(errors.length).toBeGreaterThan(40);
  expect(Math.max(...errors)).toBeLessThan(0.005);
});

/** How many lines run the whole height of the cylinder, seen from the front. */
async function uprightLines(options) {
  const query = {
    style: 'hidden-line',
    view: 'front',
    projection: 'orthographic',
    width: 200,
    height: 200,
    format: 'ppm',
  };
  const { bytes } = await renderModel(Buffer.from(STEP), { ...query, background: 'white', ...options });
  const row = bytes.subarray(-600 * 100, -600 * 99).filter((_, i) => i % 3 === 0);
  return row.filter((value, x) => value < 200 && row[x - 1] >= 200).length;
}

it('draws no seam between the halves of a cylinder, also after a section or smoothing, or with a crease angle', async () => {
  expect(await uprightLines({})).toBe(2);
  expect(await uprightLines({ smooth: 20 })).toBe(2);
  expect(await uprightLines({ section: 'x' })).toBe(2);
  expect(await uprightLines({ creaseAngle: 1 })).toBe(2);
  expect(await uprightLines({ creaseAngle: 30 })).toBe(2);
}, 30_000);

it('says why it cannot draw a file', async () => {
  expect((await refusal(STEP.slice(0, 900))).detail).toMatch(/truncated/);
  expect((await refusal(STEP.replace(/#\d+=MANIFOLD.*/, ''))).status).toBe(422);
});
