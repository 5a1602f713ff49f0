import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { renderDrawing, renderScene } from '../../../src/index.js';
import { entitiesOf, FLANGE, PLATE } from '../../render/drafting/parts.js';
import { expectClose, refusal } from '../../support.js';
import { runOn } from '../vector/peers.js';

const cube = [{ type: 'box' }];

it("writes a plate's top view in its own coordinates, with true arcs", async () => {
  const { bytes, contentType, warnings } = await renderScene({ objects: [PLATE] }, { format: 'dxf', view: 'top' });
  expect([contentType, warnings]).toEqual(['image/vnd.dxf', []]);
  const valuesOf = (type, codes) =>
    entitiesOf(bytes)
      .filter((entity) => entity.type === type)
      .map((entity) => codes.map((code) => Number(entity[code].toFixed(2)) % 360))
      .sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  expectClose(valuesOf('CIRCLE', [10, 20, 40]), [
    [25, 30, 3.3],
    [25, 30, 6.3],
    [90, 55, 2.5],
  ]);
  expectClose(valuesOf('ARC', [10, 20, 40, 50, 51]), [
    [8, 8, 8, 180, 270],
    [8, 72, 8, 90, 180],
    [112, 8, 8, 270, 0],
    [112, 72, 8, 0, 90],
  ]);
  expect(entitiesOf(bytes).length).toBe(3 + 4 + 4);
});

it('keeps text as text', async () => {
  const { bytes } = await renderScene(
    { objects: cube, labels: [{ position: [0, 0, 0], text: '5%%d ^J \\U+0041' }] },
    { format: 'dxf' },
  );
  expect(entitiesOf(bytes).flatMap((entity) => entity[1] ?? [])).toEqual(['5%%%%%%d ^ J \\U+005CU+0041']);
});

it('refuses what is not a line drawing of a model, and warns of a perspective', async () => {
  expect((await refusal(renderScene({ objects: cube, style: 'shaded' }, { format: 'dxf' }))).pointer).toBe('/format');
  expect((await refusal(renderDrawing({ width: 8, height: 8, elements: [] }, { format: 'dxf' }))).pointer).toBe(
    '/format',
  );
  const { warnings } = await renderScene({ objects: cube }, { format: 'dxf', projection: 'perspective' });
  expect(warnings.map(({ code }) => code)).toEqual(['not_to_scale']);
});

it.runIf(process.env.CORPUS_DIR && !spawnSync('ezdxf', ['--version']).error).each([
  ['a sheet', { objects: [FLANGE], sheet: 'A3', title: 'Flänsch\n0\nEOF', sections: [{ normal: [1, 0, 0] }] }],
  [
    'a view with an overlay',
    {
      objects: [PLATE],
      hiddenEdges: 'dashed',
      overlay: [{ type: 'path', d: 'M0 0C9 0 9 9 20 9Q30 9 30 30', stroke: 'red' }],
    },
  ],
])("passes ezdxf's audit with %s", async (_, scene) => {
  const { bytes } = await renderScene(scene, { format: 'dxf' });
  expect(`${runOn(bytes, 'ezdxf', 'audit', 'FILE')}`).toContain('No errors found');
});
