// The compatibility promise: what a release offered is still offered, and the requests that users kept still draw.
import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { releasedSurface, surfaceOf } from '../../scripts/surface.mjs';
import { bytesOf, service } from '../server/service.js';
import { meanDifference } from '../support.js';

const { post } = await service();
const folder = new URL('.', import.meta.url);
const requests = readdirSync(folder, { recursive: true }).filter((name) => /\/\w+-.*\.(json|dot|mmd|svg)$/.test(name));

it('keeps every released route, option, field, setting, flag, metric and export', async () => {
  const [released, current] = [releasedSurface(), await surfaceOf('.')];
  expect(released.length).toBeGreaterThan(3000);
  expect(released.filter((entry) => !current.has(entry))).toEqual([]);
});

/** The thumbnail beside each request is the release's own picture, so small corrections pass and a lost part does not. */
it.each(requests)('%s still draws as it did', async (name) => {
  const body = readFileSync(new URL(name, folder));
  const kind = /\/(\w+)-/.exec(name)[1].replace('animation', 'scene');
  const answer = await post(`/v1/${kind}?strict=true`, body);
  expect(answer.status).toBe(200);
  const then = sharp(readFileSync(new URL(`${name}.png`, folder)));
  const now = sharp(await bytesOf(answer))
    .flatten({ background: 'white' })
    .resize(64);
  const [before, after] = await Promise.all([then, now].map((image) => image.raw().toBuffer()));
  expect(after.length).toBe(before.length);
  expect(meanDifference(before, after)).toBeLessThan(2);
});
