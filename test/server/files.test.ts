import { mkdirSync, mkdtempSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { get as rawGet } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { renderChart, renderDiagram, renderDrawing, renderModel, renderSvg } from '../../src/index.js';
import { dataUri, pixelsOf, pngOf } from '../support.js';
import { bytesOf, DOT, service, TRIANGLE } from './service.js';

const top = mkdtempSync(join(tmpdir(), 'rasterd-files-'));
afterAll(() => rmSync(top, { recursive: true }));
const fileDir = join(top, 'offered');
function put(name, content) {
  mkdirSync(dirname(join(fileDir, name)), { recursive: true });
  writeFileSync(join(fileDir, name), content.constructor === Object ? JSON.stringify(content) : content);
}

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="8"/></svg>';
const red = await pngOf(1, 1, [255, 0, 0]);
const objOf = (mtl) => `mtllib ${mtl}\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n`;
const cardOf = (text, more = {}) => ({ width: 200, height: 40, elements: [{ type: 'text', y: 30, text }], ...more });
const framed = (src) => ({ width: 4, height: 4, elements: [{ type: 'image', src, width: 4 }] });
const bars = (data) => ({
  data,
  mark: 'bar',
  encoding: { x: { field: 'a' }, y: { field: 'b', type: 'quantitative' } },
});
for (const [name, content] of Object.entries({
  'parts/a b.stl': TRIANGLE,
  'a.svg': SVG,
  'a.dot': 'digraph { a }',
  'card.json': { ...cardOf('{{greeting}}, {{ user.name }}!'), $defaults: { greeting: 'Hello' } },
  'sized.json': { width: '{{side}}', height: 9, elements: [{ type: 'polygon', points: '{{points}}' }] },
  'cards/logo.json': framed('../images/{{name}}.png'),
  'cards/any.json': framed('{{image}}'),
  'cards/out.json': framed('../../secret.png'),
  'chart.json': bars({ url: 'rows.csv' }),
  'rows.csv': 'a,b\nx,1\ny,3\n',
  'images/red.png': red,
  '.hidden.svg': SVG,
  '.git/a.svg': SVG,
  '..data/mounted.svg': SVG,
  '../secret.svg': SVG,
  '../secret.png': red,
  '../outside/a.mtl': 'newmtl a\nKd 1 0 0\n',
  'linked/.a.mtl': 'newmtl a\nKd 1 0 0\n',
  ...Object.fromEntries(
    ['link.mtl', 'away/a.mtl', '../../outside/a.mtl', '.a.mtl'].map((mtl, i) => [`linked/${i}.obj`, objOf(mtl)]),
  ),
}))
  put(name, content);
for (const [name, target] of Object.entries({
  'link.svg': '../secret.svg',
  up: '..',
  'shy.svg': '.hidden.svg',
  'mounted.svg': '..data/mounted.svg',
  'linked/link.mtl': '../../outside/a.mtl',
  'linked/away': '../../outside',
}))
  symlinkSync(target, join(fileDir, name));

const { url, get, post, metric } = await service({ fileDir });
const [replica, closed] = [await service({ fileDir }), await service()];
const file = (path, init?) => get(`/v1/files/${path}`, init);
const detailOf = async (answer) => [(await answer).status, (await (await answer).json()).detail];
const codesOf = (answer) => JSON.parse(answer.headers.get('render-warnings') ?? '[]').map(({ code }) => code);

describe('a file', () => {
  it.each([
    ['parts/a%20b.stl?width=64', () => renderModel(Buffer.from(TRIANGLE), { width: 64 })],
    ['a.svg?format=pdf', () => renderSvg(SVG, { format: 'pdf' })],
    ['mounted.svg', () => renderSvg(SVG)],
    ['a.dot?theme=dark', () => renderDiagram('digraph { a }', { theme: 'dark' })],
    ['chart.json', () => renderChart(bars({ values: 'a,b\nx,1\ny,3\n', format: { type: 'csv' } }))],
  ])('%s is drawn as its kind', async (path, render) => {
    expect(await bytesOf(file(path))).toEqual((await render()).bytes);
  });

  it("takes only its kind's options, and is off unless a folder is set", async () => {
    expect(await detailOf(file('a.svg?azimuth=3'))).toEqual([400, expect.stringContaining('azimuth')]);
    expect(await detailOf(closed.get('/v1/files/a.svg'))).toEqual([404, expect.stringContaining('RASTERD_FILE_DIR')]);
  });

  it.each([
    '../secret.svg',
    '%2e%2e/secret.svg',
    '..%2fsecret.svg',
    '..%5csecret.svg',
    '%252e%252e/secret.svg',
    `${top}/secret.svg`,
    'link.svg',
    'up/secret.svg',
    '.hidden.svg',
    '.git/a.svg',
    'shy.svg',
    'a.svg%00',
    'parts',
    'absent.svg',
    '',
  ])('is not found at "%s"', async (path) => {
    // fetch would resolve the dots itself.
    const answer = await new Promise((resolve) => rawGet(url, { path: `/v1/files/${path}` }, resolve));
    const text = Buffer.concat(await answer.toArray()).toString();
    expect([answer.statusCode, answer.headers['cache-control'], text.includes(fileDir)]).toEqual([
      404,
      'no-store',
      false,
    ]);
  });

  it.each([0, 1, 2, 3])('reaches no side file that is hidden or outside: case %i', async (i) => {
    expect(codesOf(await file(`linked/${i}.obj?width=16`))).toContain('missing_file');
  });
});

describe('a template', () => {
  const drawn = async (drawing) => (await renderDrawing(drawing)).bytes;

  it('takes text from the query or a body, once, over its defaults', async () => {
    const name = '"}], {{greeting}} $& \\';
    const expected = await drawn(cardOf(`Hello, ${name}!`));
    expect(await bytesOf(file(`card.json?data.user.name=${encodeURIComponent(name)}`))).toEqual(expected);
    for (const body of [{ user: { name } }, { data: { 'user.name': name } }])
      expect(await bytesOf(post('/v1/files/card.json', body))).toEqual(expected);
    expect(await bytesOf(file('card.json?data.user.name=A&data.greeting=Hi'))).toEqual(await drawn(cardOf('Hi, A!')));
  });

  it('takes a number or a list as a whole string', async () => {
    const points = [
      [0, 0],
      [9, 0],
      [0, 9],
    ];
    expect(await bytesOf(post('/v1/files/sized.json', { side: 12, points }))).toEqual(
      await drawn({ width: 12, height: 9, elements: [{ type: 'polygon', points }] }),
    );
    expect(await detailOf(post('/v1/files/card.json', { 'user.name': [1] }))).toEqual([
      400,
      expect.stringContaining('list'),
    ]);
  });

  it('names a value that is missing, and warns of one that is not used', async () => {
    expect(await detailOf(file('card.json?data.user.nam=A'))).toEqual([
      400,
      expect.stringMatching(/"user.name".*"user.nam"/),
    ]);
    expect(codesOf(await file('card.json?data.user.name=A&data.greting=Hi'))).toEqual(['unused_option']);
  });

  it('names images in the folder, which a value alone cannot', async () => {
    const expected = await drawn(framed(dataUri(red)));
    expect(await bytesOf(file('cards/logo.json?data.name=red'))).toEqual(expected);
    expect(await bytesOf(post('/v1/files/cards/any.json', { image: dataUri(red) }))).toEqual(expected);
    for (const path of ['logo.json?data.name=../images/red', 'any.json?data.image=/images/red.png', 'out.json'])
      expect((await file(`cards/${path}`)).status).toBe(400);
  });

  it('cannot be made to swell past the limit of a body', async () => {
    put('echo.json', cardOf('{{a}}'.repeat(2000)));
    expect((await post('/v1/files/echo.json', { a: 'x'.repeat(100_000) })).status).toBe(413);
  });
});

describe('a cache', () => {
  const drawings = () => metric('stage_duration_seconds_count{stage="draw"}');
  const askAgain = (path, answer, from = get) =>
    from(`/v1/files/${path}`, { headers: { 'if-none-match': `"x", W/${answer.headers.get('etag')}` } });

  it('hears from any replica that nothing has changed, until the file or a side file has', async () => {
    const path = 'shop/a.obj?width=16&view=front';
    put('shop/a.obj', objOf('a.mtl'));
    let last = await file(path);
    for (const [name, content] of [
      ['a.mtl', 'newmtl a\nKd 1 0 0\n'],
      ['a.mtl', 'newmtl a\nKd 0 0 1\n'],
      ['a.obj', `${objOf('a.mtl')}# More\n`],
    ]) {
      const before = await drawings();
      put('shop/other.txt', content);
      for (const from of [get, get, replica.get]) expect((await askAgain(path, last, from)).status).toBe(304);
      expect(await drawings()).toBe(before);
      put(`shop/${name}`, content);
      utimesSync(join(fileDir, 'shop', name), 0, 0);
      last = await askAgain(path, last);
      expect(last.status).toBe(200);
    }
    const [r, , b] = (await pixelsOf(await bytesOf(last))).at(4, 11);
    expect(b).toBeGreaterThan(r + 100);
  });

  it('gets the same headers from GET, HEAD and a 304, and a tag for each form', async () => {
    put('dot.json', DOT);
    const first = await file('dot.json');
    const headersOf = ({ headers }) => ['etag', 'vary', 'cache-control'].map((name) => headers.get(name));
    expect(headersOf(first).slice(1)).toEqual(['Accept', 'public, max-age=3600']);
    const head = await file('dot.json', { method: 'HEAD' });
    expect([headersOf(head), headersOf(await askAgain('dot.json', first))]).toEqual([
      headersOf(first),
      headersOf(first),
    ]);
    expect(Number(head.headers.get('content-length'))).toBe((await bytesOf(first)).length);
    const others = [await file('dot.json?scale=2'), await file('dot.json', { headers: { accept: 'image/webp' } })];
    expect(new Set([first, ...others].map((answer) => headersOf(answer)[0])).size).toBe(3);
  });
});
