import { gzipSync } from 'node:zlib';
import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { renderDrawing } from '../../src/index.js';
import { readConfig } from '../../src/server/config.js';
import { warningsHeader } from '../../src/server/dispatch.js';
import { allowedCpus } from '../../src/server/machine.js';
import { pixelsOf } from '../support.js';
import { bytesOf, DOT, service, TRIANGLE } from './service.js';

const { get, post, metric } = await service({ limits: { bodyBytes: 100_000 } });
const log = [];
const guarded = await service({
  apiKeys: ['sesame-1', 'sesame-2'],
  corsOrigins: ['https://app.example'],
  playground: false,
  logger: pino({ level: 'trace' }, { write: (line) => log.push(line) }),
});

describe('answers', () => {
  it('have the headers of the contract, and the bytes of the library', async () => {
    const answer = await post('/v1/drawing', DOT, { 'x-request-id': 'mine-1' });
    expect(Object.fromEntries(answer.headers)).toMatchObject({
      'content-type': 'image/png',
      'x-request-id': 'mine-1',
      etag: expect.stringMatching(/^".+"$/),
      'server-timing': expect.stringMatching(/^queue;.*parse;.*draw;.*encode;dur=/),
    });
    expect(await bytesOf(answer)).toEqual((await renderDrawing(DOT)).bytes);
    expect(await metric('requests_total{route="/v1/drawing",status="200"}')).toBe(1);
  });

  it('come from bodies of any content type, encoding and packing', async () => {
    const text = JSON.stringify(DOT);
    const wanted = await bytesOf(post('/v1/drawing', text));
    const forms = [
      [text, { 'content-type': 'application/x-www-form-urlencoded' }],
      [gzipSync(text), { 'content-encoding': 'gzip' }],
      [Buffer.from(`\ufeff${text}`)],
      [Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
      [new Blob([text]).stream(), {}, { duplex: 'half' }],
    ];
    for (const form of forms) expect(await bytesOf(post('/v1/drawing', ...form))).toEqual(wanted);
  });

  it('follow Accept unless format is given', async () => {
    const typeFor = async (accept, query = '') =>
      (await post(`/v1/drawing${query}`, DOT, { accept })).headers.get('content-type');
    expect([
      await typeFor('image/jpeg;q=0.5, image/webp'),
      await typeFor('text/html'),
      await typeFor('image/webp', '?format=gif'),
    ]).toEqual(['image/webp', 'image/png', 'image/gif']);
  });

  it('come from every route', async () => {
    expect(
      (await pixelsOf(await bytesOf(post('/v1/model?width=64&view=front&color=red&shadow', TRIANGLE)))).at(16, 48)[0],
    ).toBeGreaterThan(150);
    expect(await (await post('/v1/model/inspect', TRIANGLE)).json()).toMatchObject({
      format: 'stl',
      triangles: 1,
      surfaceArea: 0.5,
      warnings: [],
    });
    const camera = { view: 'isometric', height: 4 };
    const cube = await pixelsOf(await bytesOf(post('/v1/scene', { camera, objects: [{ type: 'box' }] })));
    expect(cube.area / 128 ** 2).toBeCloseTo(Math.sqrt(3), 2);
    expect((await post('/v1/diagram', 'digraph { a -> b }')).headers.get('content-type')).toBe('image/png');
    const [{ name, example }] = await (await get('/v1/algorithms')).json();
    expect(Object.keys(await (await post(`/v1/algorithms/${name}`, example)).json())).toEqual(['result', 'steps']);
  });

  it('carry warnings as bounded ASCII', async () => {
    const answer = await post('/v1/drawing', {
      ...DOT,
      elements: [{ type: 'text', y: 12, text: 'a', fontFamily: '字\r\nSet-Cookie: x' }],
    });
    expect(JSON.parse(answer.headers.get('render-warnings'))[0].message).toContain('字');
    const header = warningsHeader(Array(50).fill({ code: 'a', message: '字'.repeat(100) }));
    expect([/^[ -~]{1,3000}$/.test(header), JSON.parse(header).at(-1).code]).toEqual([true, 'more_warnings']);
  });
});

describe('problems', () => {
  const one = (element) => ({ ...DOT, elements: [element] });
  it.each(
    [
      ['/v1/drawing', '{"width": }', 400, 'not valid JSON'],
      ['/v1/drawing', one({ type: 'circle', r: -1 }), 400, 'at least 0', '/elements/0/r'],
      ['/v1/drawing', one({ type: 'circel' }), 400, 'Did you mean "circle"', '/elements/0/type'],
      [
        '/v1/drawing',
        one({ type: 'circle', r: 1, 'stroke-width': 2 }),
        400,
        'Did you mean "strokeWidth"',
        '/elements/0/stroke-width',
      ],
      [
        '/v1/drawing',
        one({ type: 'circle', r: 1, fill: { type: 'linearGradient', x1: 0, y1: 0, x2: 1, stops: [] } }),
        400,
        'at least 1',
        '/elements/0/fill/stops',
      ],
      ['/v1/drawing', one({ type: 'path', d: 'M0 0 L5' }), 400, '', '/elements/0/d'],
      ['/v1/drawing', one({ type: 'circle', r: 1, fill: 'tomatoe' }), 400, '"tomato"', '/elements/0/fill'],
      ['/v1/drawing?scale=big', DOT, 400, 'number', '/scale'],
      ['/v1/model?widht=5', TRIANGLE, 400, '"width"', '/widht'],
      ['/v1/drawing', 'x'.repeat(100_001), 413, 'RASTERD_MAX_BODY_BYTES'],
      ['/v1/drawing', gzipSync(' '.repeat(1e6)), 413, '1000000 bytes'],
      ['/v1/model', 'just some words', 415, ''],
      ['/v1/drawing', { ...DOT, width: 30_000, height: 30_000 }, 422, 'RASTERD_MAX_PIXELS'],
      ['/v1/model?turntable=200', TRIANGLE, 422, 'RASTERD_MAX_PIXELS'],
      [
        '/v1/drawing',
        `{"width":1,"height":1,"elements":[${'{"type":"group","children":['.repeat(3000)}${']}'.repeat(3000)}]}`,
        422,
        'RASTERD_MAX_DEPTH',
      ],
      ['/v1/drawnig', DOT, 404, '/v1/drawing'],
      ['/healthz', DOT, 405, 'GET'],
    ].map((row, i) => [i, ...row]),
  )('%i: %s', async (_, path, body, status, words, pointer = undefined) => {
    const answer = await post(path, body);
    expect([answer.status, answer.headers.get('content-type')]).toEqual([status, 'application/problem+json']);
    expect(await answer.json()).toMatchObject({
      status,
      detail: expect.stringContaining(words),
      ...(pointer && { errors: [{ pointer }] }),
    });
  });
});

describe('access', () => {
  it('needs a key for work and metrics, but not for probes, and logs neither keys nor bodies', async () => {
    const statusWith = async (key, path = '/v1/drawing') =>
      (await guarded.post(path, { ...DOT, background: 'peachpuff' }, { authorization: `Bearer ${key}` })).status;
    expect([
      await statusWith('sesame-2'),
      await statusWith('sesame'),
      await statusWith('', '/%761/drawing?key=sesame-1'),
    ]).toEqual([200, 401, 401]);
    const statuses = await Promise.all(
      ['/healthz', '/readyz', '/metrics', '/'].map(async (path) => (await guarded.get(path)).status),
    );
    expect(statuses).toEqual([200, 200, 401, 404]);
    expect(log.join()).toContain('"reqId"');
    expect(log.join()).not.toMatch(/sesame|peachpuff/);
  });

  it('allows only the origins that are set', async () => {
    const allowed = async (from, origin) =>
      (
        await from('/v1/drawing', { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } })
      ).headers.get('access-control-allow-origin');
    expect([
      await allowed(guarded.get, 'https://app.example'),
      await allowed(guarded.get, 'https://other.example'),
      await allowed(get, 'https://app.example'),
    ]).toEqual(['https://app.example', null, null]);
  });
});

describe('settings', () => {
  it.each([
    ['PORT', 'http'],
    ['RASTERD_WORKERS', '0'],
    ['RASTERD_MAX_PIXELS', '1MB'],
    ['RASTERD_FONT_DIR', 'no/such/folder'],
    ['RASTERD_CORS_ORIGINS', 'example.com'],
    ['RASTERD_API_KEY', 'a'],
    ['LOG_LEVEL', 'loud'],
  ])('refuses %s=%s by name', (name, value) => expect(() => readConfig({ [name]: value })).toThrow(name));

  it("follows the container's quota, and lets Kubernetes's own variables be", () => {
    expect(['150000 100000', 'max 100000'].map((text) => allowedCpus(() => text, 64))).toEqual([2, 64]);
    expect(
      readConfig({ RASTERD_PORT: 'tcp://10.0.0.1:80', RASTERD_SERVICE_HOST: '10.0.0.1', RASTERD_WORKERS: '3' }),
    ).toMatchObject({ port: 3000, queueSize: 48 });
  });
});
