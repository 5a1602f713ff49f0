// Headers and formats as caches and browsers need them.
import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { call } from '../../bench/service.mjs';
import { bytesOf, DOT, service } from './service.js';

const { url, post } = await service({ memoryBytes: 2 ** 29 });
const CHROME = 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8';
const MOVING = { width: 16, height: 16, objects: [{ type: 'box' }], turntable: 4 };

it.each(['GET', 'HEAD'])('says nothing of a body in the 304 to a %s', async (method) => {
  const address = `${url}/v1/drawing?format=svg&source=${deflateSync(JSON.stringify(DOT)).toString('base64url')}`;
  const { etag } = (await call(address)).headers;
  const { status, headers } = await call(address, undefined, { method, headers: { 'if-none-match': etag } });
  expect([status, headers.etag, Object.keys(headers).filter((name) => /^(content|transfer)-/.test(name))]).toEqual([
    304,
    etag,
    [],
  ]);
});

it.each([
  [CHROME, '', 'image/webp'],
  ['image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5', '', 'image/webp'],
  [CHROME, '?columns=2', 'image/avif'],
  ['image/png', '', 'image/png'],
  ['*/*', '', 'image/png'],
])('gives an animation to %s%s as %s', async (accept, query, type) => {
  expect((await post(`/v1/scene${query}`, MOVING, { accept })).headers.get('content-type')).toBe(type);
});

it.each([
  ['too long for AVIF and WebP', 17_000, 4, 'image/png'],
  ['too large for the AVIF encoder within the budget', 2600, 2600, 'image/webp'],
])('gives a browser a picture that is %s in another format', async (_, width, height, type) => {
  expect((await post('/v1/drawing', { ...DOT, width, height }, { accept: CHROME })).headers.get('content-type')).toBe(
    type,
  );
});

it('says why, if no accepted format can serve', async () => {
  expect((await post('/v1/drawing', { ...DOT, width: 17_000 }, { accept: 'image/webp' })).status).toBe(422);
});

it.each(['format=png', 'format=png&colors=4', 'format=tiff'])('declares 96 dpi times scale with %s', async (query) => {
  const densityAt = async (scale) =>
    (await sharp(await bytesOf(post(`/v1/drawing?${query}&scale=${scale}`, DOT))).metadata()).density;
  expect([await densityAt(1), await densityAt(2.5)]).toEqual([96, 240]);
});
