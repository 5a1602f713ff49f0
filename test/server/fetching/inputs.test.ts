// Each input draws the same bytes from a listed URL as from the file itself.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { bytesOf, service, TRIANGLE } from '../service.js';
import { card, dataUri, redirect, square, store, warningsOf, withUrl } from './store.js';

const [RED, BLUE] = [await square('red'), await square('blue')];
const FONT = readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif-Italic.ttf');
const CORNERS = Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1).buffer);
const FILES = {
  'red.png': RED,
  'blue.png': BLUE,
  'font.ttf': FONT,
  'sheet.css': 'p, rect { background: teal; fill: teal }',
  'rows.csv': 'a,b\nx,1\ny,3\n',
  'part.stl': TRIANGLE,
  'corners.bin': CORNERS,
  'sky.hdr': Buffer.concat([Buffer.from('#?RADIANCE\n\n-Y 1 +X 2\n'), Buffer.of(200, 9, 9, 129, 9, 200, 9, 129)]),
};

async function drawn(answering: Promise<Response>): Promise<Buffer> {
  const answer = await answering;
  expect(answer.ok ? warningsOf(answer) : await answer.json()).toEqual([]);
  return bytesOf(answer);
}

const gltf = (at) => ({
  asset: { version: '2.0' },
  scenes: [{ nodes: [0] }],
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0 }] }],
  materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
  textures: [{ source: 0 }],
  images: [{ uri: at('red.png') }],
  accessors: [
    { bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' },
    { bufferView: 0, byteOffset: 36, componentType: 5126, count: 3, type: 'VEC2' },
  ],
  bufferViews: [{ buffer: 0, byteLength: 60 }],
  buffers: [{ uri: at('corners.bin'), byteLength: 60 }],
});

const BODIES = {
  '/v1/drawing': (at) => ({
    width: 60,
    height: 40,
    fonts: [{ family: 'Own', src: at('font.ttf') }],
    elements: [
      { type: 'rect', width: 60, height: 9, fill: { type: 'pattern', src: at('blue.png') } },
      { type: 'image', src: at('red.png') },
      { type: 'text', y: 30, fontFamily: 'Own', text: ['Hi', { src: at('red.png') }] },
    ],
  }),
  '/v1/svg': (at) => `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">
    <style>@import url("${at('sheet.css')}");</style><rect width="20" height="20"/><image href="${at('red.png')}"/></svg>`,
  '/v1/html?width=60': (at) => `<link rel=stylesheet href="${at('sheet.css')}">
    <style>@font-face { font-family: Own; src: url("${at('font.ttf')}") } span { background: url("${at('blue.png')}") }</style>
    <p style="font-family: Own">Hi <span>x</span><img src="${at('red.png')}">`,
  '/v1/diagram': (at) => `digraph { a [image="${at('red.png')}"] }`,
  '/v1/diagram?scale=1': (at) => ({ nodes: [{ id: 'a', image: at('red.png') }], edges: [] }),
  '/v1/chart': (at) => ({
    data: { url: at('rows.csv'), format: { type: 'csv' } },
    mark: { type: 'image', width: 8, height: 8 },
    encoding: { x: { field: 'b', type: 'quantitative' }, url: { value: at('red.png') } },
  }),
  '/v1/scene': (at) => ({
    width: 40,
    height: 40,
    objects: [
      { type: 'sphere', material: { texture: at('red.png') } },
      { type: 'model', src: at('part.stl') },
    ],
  }),
  '/v1/model?width=40': gltf,
};

// It loads every engine, so it runs with the outside suites.
describe('with a store', async () => {
  if (!process.env.CORPUS_DIR) return it.skip('needs CORPUS_DIR');
  const { origin, files, seen } = await store(
    Object.fromEntries(Object.entries(FILES).map(([name, bytes]) => [`/${name}`, bytes])),
  );
  const { get, post } = await service({ fetchPrefixes: [origin] });

  describe.each(Object.entries(BODIES))('%s', (route, bodyOf) => {
    it('takes a URL where it takes a data URI, and a relative one in a file that was fetched', async () => {
      const expected = await drawn(
        post(
          route,
          bodyOf((name) => dataUri(FILES[name])),
        ),
      );
      expect(
        await drawn(
          post(
            route,
            bodyOf((name) => `${origin}/${name}?key=1`),
          ),
        ),
      ).toEqual(expected);
      const file = bodyOf((name) => `../${name}`);
      files['/moved/file'] = typeof file === 'string' ? file : JSON.stringify(file);
      files['/a/b/c/file'] = redirect('/moved/file');
      const byUrl = `${route}${route.includes('?') ? '&' : '?'}url=${origin}/a/b/c/file`;
      expect(await drawn(get(byUrl))).toEqual(expected);
      expect(await drawn(post(byUrl, ''))).toEqual(expected);
    });
  });

  it('follows an OBJ file to its materials, and those to their textures', async () => {
    const model = {
      'toy/toy.obj': Buffer.from('mtllib m/toy.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n'),
      'toy/m/toy.mtl': Buffer.from('newmtl a\nmap_Kd C:\\Users\\me\\red paint.png\n'),
      'toy/m/red paint.png': RED,
    };
    for (const [name, bytes] of Object.entries(model)) files[`/${encodeURI(name)}`] = bytes;
    expect(await drawn(get(`/v1/model?width=40&url=${origin}/toy/toy.obj`))).toEqual(
      await drawn(post('/v1/model?width=40', zipSync(model))),
    );
  });

  it('reads the URLs of a style sheet from the sheet, and those of a page from its base', async () => {
    files['/css/site.css'] = '@import "more/body.css";';
    files['/css/more/body.css'] = 'body { background: url(../../blue.png) }';
    expect(
      await drawn(post('/v1/html?width=20', `<base href="${origin}/css/"><link rel=stylesheet href=site.css><p>`)),
    ).toEqual(await drawn(post('/v1/html?width=20', `<body style="background: url(${dataUri(BLUE)})"><p>`)));
  });

  it("keeps the case of PlantUML's URLs, which its engine drops", async () => {
    files['/Lib/First.puml'] = '!include More/Second.puml';
    files['/Lib/More/Second.puml'] = `!$data = %load_json("${origin}/Data.json")`;
    files['/Data.json'] = '{"word": "Hello"}';
    const diagram = (lines: string): string => `@startuml\n${lines}\n@enduml`;
    expect(
      await drawn(
        post('/v1/diagram', diagram(`!define LIB ${origin}/Lib\n!include LIB/First.puml\na -> b: $data.word`)),
      ),
    ).toEqual(await drawn(post('/v1/diagram', diagram('a -> b: Hello'))));
  });

  it('still takes C4 from its own copy', async () => {
    await drawn(post('/v1/diagram', '@startuml\n!include <C4/C4_Context>\nPerson(a, "Ada")\n@enduml'));
  });

  it('unpacks what the store has packed, and measures a file by its address', async () => {
    files['/packed'] = (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(TRIANGLE));
    expect(await (await get(withUrl('/v1/model/inspect', `${origin}/packed`))).json()).toMatchObject({ triangles: 1 });
  });

  it('fetches a URL once, however often it is named', async () => {
    seen.requests.length = 0;
    await drawn(post('/v1/html?width=20', `<img src="${origin}/red.png"><img src="${origin}/./red.png#again">`));
    expect(seen.requests.map(({ url }) => url)).toEqual(['/red.png']);
  });

  it('lets no SVG image name further files', async () => {
    files['/avatar.svg'] =
      `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><image href="${origin}/red.png"/></svg>`;
    seen.requests.length = 0;
    await post('/v1/html?width=20', `<img src="${origin}/avatar.svg">`);
    await post('/v1/drawing', card(`${origin}/avatar.svg`));
    expect(seen.requests.map(({ url }) => url)).toEqual(['/avatar.svg', '/avatar.svg']);
  });

  describe('a file that cannot be had', () => {
    const gone = `${origin}/gone.png?signature=hush`;
    const said = `"${origin}/gone.png" could not be fetched: the store answered 404 Not Found.`;

    it.each([
      ['/v1/drawing', card(gone)],
      ['/v1/model', gltf(() => gone)],
      ['/v1/chart', { data: { url: gone }, mark: 'bar', encoding: { x: { field: 'a' } } }],
      [withUrl('/v1/svg', gone), ''],
    ])('is named with its status: %s', async (route, body) => {
      expect(await (await post(route, body)).json()).toMatchObject({
        status: 422,
        code: 'fetch_failed',
        detail: expect.stringContaining(said),
      });
    });

    it('leaves a page to go on', async () => {
      const answer = await post('/v1/html?width=20', `<link rel=stylesheet href="${gone}"><img src="${gone}"><p>Hi`);
      expect([answer.status, warningsOf(answer)]).toEqual([200, [{ code: 'fetch_failed', message: said }]]);
    });

    files['/page.png'] = '<!DOCTYPE html><p>There is no such picture.';
    files['/cut.png'] = RED.subarray(0, -24);
    it.each([gone, `${origin}/page.png`, `${origin}/cut.png`, `${origin}/font.ttf`, ''])(
      'gives way to a fallback: %s',
      async (src) => {
        const answer = await post('/v1/drawing', card(src, `${origin}/blue.png`));
        expect(warningsOf(answer).map(({ code }) => code)).toEqual(['fallback_used']);
        expect(await bytesOf(answer)).toEqual(await drawn(post('/v1/drawing', card(dataUri(BLUE)))));
      },
    );

    it.each([
      ['/v1/diagram', (image, fallback?) => ({ nodes: [{ id: 'a', image, fallback }], edges: [] })],
      [
        '/v1/scene',
        (src, fallback?) => ({
          width: 20,
          height: 20,
          objects: [{ type: 'box', material: { texture: { src, fallback } } }],
        }),
      ],
    ])('has a fallback in %s too', async (route, bodyOf) => {
      const answer = await post(route, bodyOf(gone, dataUri(BLUE)));
      expect(warningsOf(answer)).toEqual([{ code: 'fallback_used', message: expect.stringContaining(said) }]);
      expect(await bytesOf(answer)).toEqual(await drawn(post(route, bodyOf(dataUri(BLUE)))));
    });
  });
});
