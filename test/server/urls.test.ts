import { execFile } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { deflateSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createClient, RequestError } from '../../src/client.js';
import { renderDiagram, renderDrawing } from '../../src/index.js';
import { negotiate } from '../../src/outputs/negotiate.js';
import { browserPage, hasBrowser } from '../browser.js';
import { bytesOf, DOT, service, TRIANGLE } from './service.js';

const open = await service({ fileDir: 'examples', corsOrigins: ['*'], limits: { bodyBytes: 1e6 } });
const guarded = await service({ fileDir: 'examples', apiKeys: ['key'], urlSecret: ['new', 'old'] });
const signedOnly = await service({ fileDir: 'examples', urlSecret: ['new'] });
const page = await browserPage();
const packed = (source) =>
  deflateSync(typeof source === 'string' ? source : JSON.stringify(source)).toString('base64url');
const signed = (target, secret = 'new') =>
  `${target}&sig=${createHmac('sha256', secret).update(target).digest('base64url')}`;
const node = (args, env = {}) => promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });
const GRAPH = 'digraph { a -> b }';
const CHART = { data: { values: [{ a: 1 }] }, mark: 'point', encoding: { x: { field: 'a' } } };
const dot = `/v1/drawing?source=${packed(DOT)}`;

describe('a source in the URL', () => {
  it.each([
    ['drawing', DOT],
    ['scene', { objects: [{ type: 'box' }], width: 16 }],
    ['diagram', GRAPH],
    ['chart', CHART],
    ['svg', '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="8"/></svg>'],
  ])('is drawn as a posted %s is, and not again for a caller who has it', async (kind, source) => {
    const target = `/v1/${kind}?scale=2&source=${packed(source)}`;
    const answer = await open.get(target);
    expect(await bytesOf(answer)).toEqual(await bytesOf(open.post(`/v1/${kind}?scale=2`, source)));
    const again = await open.get(target, { headers: { 'if-none-match': answer.headers.get('etag') } });
    expect([again.status, again.headers.get('server-timing')]).toEqual([304, null]);
  });

  it('of a diagram may name a file of the folder, unless that needs a signature', async () => {
    const body = '@startuml\n!$chart = %load_json("chart-bars.json")\n!assert %size($chart) > 0\na -> b\n@enduml';
    const answers = await Promise.all([open, signedOnly].map((server) => server.post('/v1/diagram', body)));
    expect(answers.map(({ ok }) => ok)).toEqual([true, false]);
  });

  it.each([
    ['', 400, 'source'],
    ['?source=%24', 400, 'base64url'],
    ['?source=AAAA', 400, 'zlib'],
    [`?source=${packed(' '.repeat(2e6))}`, 413, 'RASTERD_MAX_BODY_BYTES'],
  ])('is refused with its cause: %#', async (query, status, cause) => {
    const answer = await open.get(`/v1/drawing${query}`);
    expect([answer.status, (await answer.json()).detail]).toEqual([status, expect.stringContaining(cause)]);
  });
});

describe('a signature', () => {
  const now = Math.floor(Date.now() / 1000);
  it.each([
    [200, signed(dot)],
    [200, signed(dot, 'old')],
    [200, signed('/v1/files/diagram-states.dot?scale=0.2')],
    [200, signed('/v1/files/diagram-states.dot').replace('&', '?')],
    [200, signed(`/kroki/dot/svg/${packed(GRAPH)}?`)],
    [401, dot],
    [401, `${signed(dot)}&scale=2`],
    [401, '/v1/files/diagram-states.dot'],
    [401, `/kroki/dot/svg/${packed(GRAPH)}`],
    [401, signed('/metrics?')],
    [403, signed(dot, 'other')],
    [403, signed(dot).replace('?', '?scale=2&')],
    [403, signed(`${dot}&expires=${now - 5}`)],
    [400, signed(`${dot}&expires=soon`)],
  ])('gives %i in case %#, to GET and HEAD', async (status, target) => {
    for (const method of ['GET', 'HEAD']) expect((await guarded.get(target, { method })).status).toBe(status);
  });

  it('lets no body in, and keys guard every route', async () => {
    for (const { post } of [guarded, signedOnly])
      expect((await post(signed('/v1/files/diagram-states.dot?'), {})).status).toBe(401);
    expect((await guarded.post('/kroki/dot/svg', GRAPH)).status).toBe(401);
    expect((await signedOnly.post('/v1/drawing', DOT)).status).toBe(200);
  });

  it('keeps what a key opened out of shared caches, and nothing past its end', async () => {
    const control = async (...call) => (await guarded.get(...call)).headers.get('cache-control');
    expect(await control(dot, { headers: { authorization: 'Bearer key' } })).toBe('private, max-age=3600');
    expect(
      Number(/^public, max-age=(\d+)$/.exec(await control(signed(`${dot}&expires=${now + 600}`)))[1]),
    ).toBeLessThanOrEqual(600);
  });

  it('comes from the command', async () => {
    const { stdout } = await node(['dist/cli.js', 'sign', `${guarded.url}${dot}`, '--expires-in', '600'], {
      RASTERD_URL_SECRET: 'new,x',
    });
    expect([stdout.includes('&expires='), (await fetch(stdout.trim())).status]).toEqual([true, 200]);
  });
});

describe("Kroki's protocol", () => {
  const svgOf = async (source) => (await renderDiagram(source, { format: 'svg' })).bytes;

  it('takes a GET and each form of POST', async () => {
    const expected = await svgOf(GRAPH);
    for (const answer of [
      open.get(
        `/kroki/graphviz/svg/${deflateSync(GRAPH).toString('base64').replaceAll('+', '-').replaceAll('/', '_')}`,
      ),
      open.post('/kroki/', { diagram_source: GRAPH, diagram_type: 'graphviz', output_format: 'svg' }),
      open.post('/kroki/dot', GRAPH, { accept: 'image/svg+xml', 'content-type': 'text/plain' }),
      open.post('/kroki/dot/svg', GRAPH),
      open.post('/kroki/dot/svg', { diagram_source: GRAPH }, { 'content-type': 'application/json' }),
    ])
      expect(await bytesOf(answer)).toEqual(expected);
    expect((await open.post('/kroki/vegalite', CHART, { accept: 'image/png' })).headers.get('content-type')).toBe(
      'image/png',
    );
    expect((await (await open.post('/kroki/d2/svg', 'a -> b')).json()).detail).toContain('mermaid');
  });

  it('takes options, and warns of those that it does not know', async () => {
    const expected = await svgOf('digraph { layout=circo; node [label="\\"]x"] a -> b }');
    const options = { layout: 'circo', 'node-attribute-label': '"]x' };
    expect(
      await bytesOf(open.post('/kroki/dot/svg', { diagram_source: `/* { */ ${GRAPH}`, diagram_options: options })),
    ).toEqual(expected);
    const dark = await bytesOf(
      open.post('/kroki/mermaid/svg', 'graph LR; a-->b', { 'kroki-diagram-options-theme': 'forest' }),
    );
    expect(dark).toEqual(await svgOf('%%{init: {"theme": "forest"}}%%\ngraph LR; a-->b'));
    expect((await open.post('/kroki/dot/svg?colour=red', GRAPH)).headers.get('render-warnings')).toContain('colour');
  });

  it.each(['get', 'post'])('serves asciidoctor-kroki, by %s', async (method) => {
    const blocks = {
      graphviz: 'digraph { alpha }',
      mermaid: 'graph LR; beta',
      vegalite: JSON.stringify({ ...CHART, title: 'gamma' }),
    };
    const text = Object.entries(blocks)
      .map(([type, source]) => `[${type},format=svg]\n----\n${source}\n----\n`)
      .join('\n');
    const imagesoutdir = mkdtempSync(join(tmpdir(), 'rasterd-kroki-'));
    onTestFinished(() => rmSync(imagesoutdir, { recursive: true }));
    const attributes = {
      'kroki-server-url': `${open.url}/kroki`,
      'kroki-http-method': method,
      'allow-uri-read': '',

      'kroki-fetch-diagram': '',
      imagesoutdir,
    };
    // It waits for answers synchronously, so it needs a process of its own.
    const program = `const asciidoctor = require('@asciidoctor/core')(); require('asciidoctor-kroki').register(asciidoctor.Extensions);
      console.log(asciidoctor.convert(${JSON.stringify(text)}, ${JSON.stringify({ safe: 'unsafe', attributes })}))`;
    await node(['--input-type=commonjs', '-e', program]);
    const svgs = readdirSync(imagesoutdir)
      .map((name) => readFileSync(join(imagesoutdir, name)))
      .join();
    for (const word of ['alpha', 'beta', 'gamma']) expect(svgs).toContain(`>${word}</text>`);
  });
});

describe('the client', () => {
  const client = createClient({ url: `${guarded.url}/`, key: 'key', secret: 'old' });

  it('calls each route, with warnings and typed errors', async () => {
    const image = await client.renderDrawing(DOT, { palette: ['white', 'rgb(0, 0, 0)'], quality: 5 });
    expect(Buffer.from(image.bytes)).toEqual((await renderDrawing(DOT, { palette: ['white', 'black'] })).bytes);
    expect(image.warnings.map(({ code }) => code)).toEqual(['unused_option']);
    expect((await client.inspectModel(new Blob([TRIANGLE]))).triangles).toBe(1);
    const [{ name, example }] = await client.listAlgorithms();
    expect((await client.runAlgorithm(name, example)).result).toBeTruthy();
    expect((await client.renderFile('diagram-states.dot', { format: 'pdf' })).contentType).toBe('application/pdf');
    const error = await client.renderScene({ objects: [{ type: 'blob' }] }).catch((thrown) => thrown);
    expect([error instanceof RequestError, error.status, error.errors[0].pointer]).toEqual([
      true,
      400,
      '/objects/0/type',
    ]);
  });

  it('makes signed URLs that a browser would not change', async () => {
    const soon = new Date(Date.now() + 600_000);
    for (const url of [
      await client.sourceUrl('diagram', GRAPH, { background: '#fff' }, soon),
      await client.fileUrl('diagram-states.dot', { data: { a: "é 'x' &=" } }),
    ])
      expect([new URL(url).href, (await fetch(url)).status]).toEqual([url, 200]);
  });

  it('tries again after a 429, but not for ever', async () => {
    let calls = 0;
    const full = () =>
      Response.json({ status: 429, code: 'queue_full', detail: '' }, { status: 429, headers: { 'retry-after': '0' } });
    const flaky = (retries) =>
      createClient({ url: open.url, retries, fetch: async (...call) => (++calls % 3 ? full() : fetch(...call)) });
    expect((await flaky(2).renderDrawing(DOT)).contentType).toBe('image/png');
    await expect(flaky(1).renderDrawing(DOT)).rejects.toMatchObject({ code: 'queue_full' });
    expect(calls).toBe(5);
  });

  it.skipIf(!hasBrowser)('runs in a browser, as one small file', async () => {
    const code = readFileSync('dist/client.js', 'utf8');
    expect(code.length).toBeLessThan(10_000);
    await page.goto(`${open.url}/healthz`);
    const program = `(async () => {
      const { createClient } = await import(URL.createObjectURL(new Blob([${JSON.stringify(code)}], { type: 'text/javascript' })));
      const client = createClient({ url: location.origin });
      const image = Object.assign(new Image(), { src: await client.sourceUrl('drawing', ${JSON.stringify(DOT)}) });
      await image.decode();
      return [image.width, (await client.renderDiagram('graph { a }')).contentType];
    })()`;
    expect(await page.evaluate(program)).toEqual([16, 'image/png']);
  });
});

it.each([
  ['', 'png'],
  ['image/png;q=0, */*', 'webp'],
  ['image/*;q=0, image/gif;q=0.1, */*', 'gif'],
  ['text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', 'png'],
  ['text/html, image/gif, image/jpeg, */*; q=0.2', 'png'],
  ['image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8', 'avif'],
  ['*/*, image/jpeg', 'jpeg'],
  ['image/jpeg;q=0.5, image/*', 'png'],
  ['application/json', 'png'],
])('gives Accept "%s" a %s', (accept, format) => {
  expect(negotiate(accept, false)).toBe(format);
});

it('lists every method that a path allows', async () => {
  const allowed = async (path) => (await open.get(path, { method: 'PUT' })).headers.get('allow');
  expect(await Promise.all(['/healthz', '/v1/svg', '/v1/model', '/v1/files/a/b', '/nowhere'].map(allowed))).toEqual([
    'GET, HEAD',
    'GET, HEAD, POST',
    'POST',
    'GET, HEAD, POST',
    null,
  ]);
});
