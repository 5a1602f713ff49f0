// What new users get wrong, and what they are told.
import { describe, expect, it } from 'vitest';
import { createApp, renderModel } from '../../src/index.js';
import { shoot } from '../support.js';
import { service, TRIANGLE } from './service.js';

const { post, get } = await service();
const box = { type: 'box' };

it.each([
  ['/v1/scene', { objects: [{ type: 'cube' }] }, 'Did you mean "box"?'],
  ['/v1/scene', { objects: [{ ...box, position: [0, 0, 0] }] }, 'Did you mean "transform"?'],
  ['/v1/scene', { objects: [{ ...box, mass: 3 }] }, 'The fields here are type, size, id, transform, follow, material.'],
  ['/v1/scene?background=', { objects: [box] }, '%23'],
  ['/v1/scene?turntable=200', { objects: [box] }, 'frames of 512 by 512'],
  ['/v1/drawing', { objects: [box] }, 'goes to /v1/scene'],
  ['/v1/drawing', { $defaults: {}, width: 9, height: 9, elements: [] }, 'goes to /v1/files'],
  ['/v1/model', '<svg xmlns="http://www.w3.org/2000/svg"/>', 'goes to /v1/svg'],
  ['/v1/model', { objects: [box] }, 'a route of its own'],
])('%s with %j is told %s', async (route, body, advice) => {
  expect((await (await post(route, body)).json()).detail).toContain(advice);
});

it('warns of what has no effect', async () => {
  expect((await shoot([{ ...box, material: { reflectivity: 0.5 } }])).codes).toEqual(['unused_option']);
  expect((await shoot([box], { shadow: true, lights: [{ type: 'point', position: [1, 3, 2] }] })).codes).toEqual([
    'unused_option',
  ]);
  const form = new FormData();
  form.append('file', new Blob([TRIANGLE]), 'part.stl');
  form.append('width', '100');
  expect((await post('/v1/model', form)).headers.get('render-warnings')).toContain('Options go in the query');
});

it("takes a trailing slash, and leaves it off where a page's files would be missed", async () => {
  const { status, url } = await get('/docs/');
  expect([status, new URL(url).pathname, (await get('/healthz/')).status]).toEqual([200, '/docs', 200]);
});

describe('the library', () => {
  it('refuses options that it does not know, or that are wrong', async () => {
    expect(() => createApp({ apiKey: 'secret' })).toThrow('Did you mean "apiKeys"?');
    expect(() => createApp({ limits: { maxPixels: 100 } })).toThrow('There is no limit "maxPixels".');
    expect(() => createApp({ timeoutMs: -1 })).toThrow('RASTERD_TIMEOUT_MS must be');
    await expect(renderModel(Buffer.from(TRIANGLE), {}, { limits: { maxPixels: 9 } })).rejects.toThrow('no limit');
  });

  it('takes an ArrayBuffer', async () => {
    const bytes = new TextEncoder().encode(TRIANGLE);
    expect((await renderModel(bytes.buffer)).bytes).toEqual((await renderModel(bytes)).bytes);
  });
});

it.each(['', 'garbage', 'a/b; c'])('reads a body whose Content-Type is "%s"', async (type) => {
  expect((await post('/v1/model?width=16', Buffer.from(TRIANGLE), { 'content-type': type })).status).toBe(200);
});

it.each([
  ['/v1/drawing', { width: 1e5, height: 1e5, elements: [] }],
  ['/v1/drawing', { width: 1e5, height: 1, elements: [] }],
  ['/v1/scene?width=1000000000&views=sheet', { objects: [box] }],
  ['/v1/diagram?width=100000', { nodes: ['a'] }],
  ['/v1/model?width=100000', TRIANGLE],
])('%s refuses a huge picture as over a limit', async (route, body) => {
  expect(await (await post(route, body)).json()).toMatchObject({ status: 422, code: 'limit_exceeded' });
});
