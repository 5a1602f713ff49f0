import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import sharp from 'sharp';
import { describe, expect, it, vi } from 'vitest';
import { Budget } from '../../src/base/limits.js';
import { inspectModel, renderDiagram, renderDrawing, renderModel } from '../../src/index.js';
import { KINDS } from '../../src/inputs/kinds.js';
import { runJob } from '../../src/jobs/run-job.js';
import { readQuery } from '../../src/validation/query.js';
import { DOT, TRIANGLE } from '../server/service.js';
import { refusal } from '../support.js';

const STL = Buffer.from(TRIANGLE);
const NOTHING = new Uint8Array(0);
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
/** As another library reads the zip. */
const unzipped = ({ bytes }) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, file]) => [name, base64(file)]));
const run = (kind, body, query, more = {}) =>
  runJob({ kind, body: Buffer.from(body), query: readQuery(KINDS[kind].query, query), ...more });

/** Also counts how often memory was asked for `what`, which is how often that was made. */
async function counting(what, work) {
  const reserve = vi.spyOn(Budget.prototype, 'reserve');
  try {
    return { ...(await work()), count: reserve.mock.calls.filter((call) => call[1] === what).length };
  } finally {
    reserve.mockRestore();
  }
}

async function formOf(parts) {
  const form = new FormData();
  for (const part of parts) form.append(...(part as [string, string]));
  return Buffer.from(await new Response(form).arrayBuffer());
}

async function texturedModel(side) {
  const raw = { width: side, height: 2, channels: 1 } as const;
  const stripes = Buffer.from(Array.from({ length: side * 2 }, (_, i) => (i % 3) * 120));
  return zipSync({
    'a.obj': Buffer.from(
      'mtllib a.mtl\nmtllib lost.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt .02 0\nf 1/1 2/2 3/1\n',
    ),
    'a.mtl': Buffer.from('newmtl m\nmap_Kd a.png\n'),
    'a.png': await sharp(stripes, { raw }).png().toBuffer(),
  });
}

describe('each file', () => {
  it('has the bytes and warnings of its own request, from one reading of a model', async () => {
    const model = await texturedModel(64);
    const outputs = [
      { name: 'facts.json' },
      { name: 'hero.png', shadow: true, environment: 'studio', quality: 50 },
      { name: 'größe/small.webp', width: 16, background: null },
      { name: 'lines.svg', style: 'hidden-line' },
    ];
    const common = { width: 40, background: 'ivory' };
    const zip = await counting('meshes', () => renderModel(model, { ...common, outputs }));
    expect(zip.count).toBe(1);
    const own = {
      'facts.json': await run('inspectModel', model, {}),
      'hero.png': await renderModel(model, { ...common, shadow: true, environment: 'studio', quality: 50 }),
      'größe/small.webp': await renderModel(model, { width: 16, format: 'webp' }),
      'lines.svg': await renderModel(model, { ...common, style: 'hidden-line', format: 'svg' }),
    };
    const mapped = (pick) => Object.fromEntries(Object.entries(own).map(([name, file]) => [name, pick(file)]));
    expect(unzipped(zip)).toEqual({
      ...mapped(({ bytes }) => base64(bytes)),
      'warnings.json': base64(JSON.stringify(mapped(({ warnings }) => warnings))),
    });
    expect(Object.keys(zip.files)).toEqual(Object.keys(own));
    expect(zip.files['hero.png'].warnings.map(({ code }) => code)).toEqual(['missing_file', 'unused_option']);
    expect(zip.warnings.filter(({ code }) => code === 'unused_option')).toMatchObject([{ output: 'hero.png' }]);
  });

  it('gets a texture at its own resolution, and outputs of one size share it', async () => {
    const model = await texturedModel(2000);
    const sizes = [8, 600, 9].map((width) => ({ width, height: 8 }));
    const outputs = [...sizes.map((size, i) => ({ name: `${i}.png`, ...size })), { name: 'facts.json' }];
    const { files, count } = await counting('meshes', () => renderModel(model, { outputs }));
    expect(count).toBe(2);
    for (const [i, size] of sizes.entries())
      expect(files[`${i}.png`].bytes).toEqual((await renderModel(model, size)).bytes);
    expect(JSON.parse(`${files['facts.json'].bytes}`)).toEqual(await inspectModel(model));
  });

  it('shares the layout of a diagram with those of its theme', async () => {
    const source = 'pie\n"a": 1\n"b": 2';
    const outputs = [{ name: 'a.png', width: 60 }, { name: 'a.svg' }, { name: 'dark.svg', theme: 'dark' }];
    const { files, count } = await counting('the layout', () => renderDiagram(source, { outputs }));
    expect(count).toBe(2);
    expect(files['a.svg'].bytes).toEqual((await renderDiagram(source, { format: 'svg' })).bytes);
    expect(files['dark.svg'].bytes).toEqual((await renderDiagram(source, { format: 'svg', theme: 'dark' })).bytes);
  });

  it.each([
    ['drawing', JSON.stringify(DOT), 'inspectDrawing', {}],
    ['inspectDrawing', JSON.stringify(DOT), 'inspectDrawing', {}],
    ['algorithm', '{"from": [0, 0], "to": [3, 2]}', 'algorithm', { name: 'line-dda', accept: 'image/png' }],
  ])('of %s may be JSON or a picture', async (kind, body, inspector, more) => {
    const files = unzipped(await run(kind, body, { outputs: '[{"name":"a.json"},{"name":"a.TIF"}]' }, more));
    expect(files).toEqual({
      'a.json': base64((await run(inspector, body, {}, { ...more, accept: '' })).bytes),
      'a.TIF': base64((await run(kind === 'algorithm' ? kind : 'drawing', body, { format: 'tiff' }, more)).bytes),
    });
  });

  it("overrides Kroki's and QuickChart's options, and a template's values", async () => {
    const root = mkdtempSync(join(tmpdir(), 'outputs-'));
    writeFileSync(join(root, 'dot.json'), JSON.stringify({ ...DOT, background: '{{ color }}' }));
    const file = (values, query = {}) => ({ body: NOTHING, place: { root }, file: 'dot.json', values, query });
    const kroki = (options) => ({
      body: Buffer.from('graph { a }'),
      query: {},
      kroki: { type: 'dot', format: 'svg', options },
    });
    const qr = (search) => ({ body: NOTHING, query: {}, quickChart: { endpoint: 'qr', search: `text=a&${search}` } });
    const list = (name, options) => JSON.stringify([{ name, ...options }]);
    for (const [all, own] of [
      [file({ color: 'red' }, { outputs: list('a.png', { 'data.color': 'blue' }) }), file({ color: 'blue' })],
      [
        kroki({ 'node-attribute-shape': 'box', outputs: list('a.svg', { 'node-attribute-shape': 'egg' }) }),
        kroki({ 'node-attribute-shape': 'egg' }),
      ],
      [qr(`size=40&dark=f00&outputs=${list('a.webp', { size: 50, dark: null })}`), qr('size=50&format=webp')],
    ])
      expect(Object.values(unzipped(await runJob(all)))).toEqual([base64((await runJob(own)).bytes)]);
  });
});

describe('as a part of a form', () => {
  const outputs = '[{"name":"a.png","scale":0.1}]';
  it.each([
    ['model', TRIANGLE, 'a.stl'],
    ['svg', readFileSync('examples/svg-badge.svg', 'utf8'), 'a.svg'],
    ['html', '<p>Hello', 'index.html'],
  ])('it goes with the file of /v1/%s', async (kind, source, name) => {
    const expected = { 'a.png': base64((await run(kind, source, { scale: 0.1 })).bytes) };
    const file = ['file', new Blob([source]), name];
    expect(unzipped(await run(kind, await formOf([['outputs', outputs], file]), {}))).toEqual(expected);
    const asFile = await formOf([file, ['outputs', new Blob([outputs]), 'outputs.json']]);
    expect(unzipped(await run(kind, gzipSync(asFile), {}))).toEqual(expected);
  });

  it('is not also taken from the query, nor from a model that has its name', async () => {
    const form = await formOf([
      ['outputs', outputs],
      ['file', new Blob([STL]), 'a.stl'],
    ]);
    expect((await refusal(run('model', form, { outputs }))).detail).toMatch(/more than once/);
    const named = await formOf([['outputs', new Blob([STL]), 'a.stl']]);
    expect((await run('model', named, { width: 8 })).contentType).toBe('image/png');
  });
});

describe('the zip', () => {
  it('is the same at any time', async () => {
    const zip = async () => (await renderDrawing(DOT, { outputs: [{ name: 'a.png' }, { name: 'a.pdf' }] })).bytes;
    const first = await zip();
    vi.setSystemTime('2031-05-06');
    expect(await zip().finally(vi.useRealTimers)).toEqual(first);
  });

  it.each([
    ...['../a.png', 'a/../../b.png', '/a.png', 'C:/a.png', 'a\\b.png', 'a//b.png', '~/a.png', '\uff0e\uff0e/a.png'],
    ...['a\0.png', 'a\n.png', 'a./b.png', 'nul.png', '.png', 'a', 'a.exe', 'a.png/', `${'é'.repeat(130)}.png`],
    ...['FIRST.png', 'Warnings.json', 'warnings.json/a.png'],
  ])('cannot hold %j', async (name) => {
    const { pointer } = await refusal(renderDrawing(DOT, { outputs: [{ name: 'first.png' }, { name }] }));
    expect(pointer).toBe('/outputs/1/name');
  });
});

describe('limits and mistakes', () => {
  const three = ['a', 'b', 'c'].map((stem) => ({ name: `${stem}.png` }));

  it('counts the pixels of all outputs, and the source once', async () => {
    const within = (pixels) =>
      renderModel(STL, { width: 10, height: 10, outputs: three }, { limits: { pixels, triangles: 1 } });
    expect(Object.keys((await within(300)).files)).toHaveLength(3);
    expect((await refusal(within(299))).detail).toMatch(/300 pixels in the outputs together .* RASTERD_MAX_PIXELS/);
  });

  it.each([
    [[], '/outputs', /at least 1/],
    [[{ width: 5 }], '/outputs/0/name', /required/],
    [[...three, { name: 'd.png', widht: 5 }], '/outputs/3/widht', /"d.png".*"width"/],
    [[{ name: 'a.png', format: 'gif' }], '/outputs/0/format', /name gives the format/],
    [[{ name: 'a.png', outputs: three }], '/outputs/0/outputs', /same for all/],
    [[{ name: 'a.png', background: 'nocolor' }], '/outputs/0/background', /colour/],
    [[{ name: 'a.json', width: 5 }], '/outputs/0/width', /Unknown field/],
    [[{ name: 'a.png', quality: 5, strict: true }], undefined, /"a.png": strict is set/],
  ])('refuses %j', async (outputs, pointer, detail) =>
    expect(await refusal(renderModel(STL, { width: 8, outputs }))).toMatchObject({
      pointer,
      detail: expect.stringMatching(detail),
    }),
  );

  it('says which inputs have facts', async () =>
    expect((await refusal(renderDiagram('graph {}', { outputs: [{ name: 'a.json' }] }))).detail).toMatch(
      /Only models/,
    ));
});
