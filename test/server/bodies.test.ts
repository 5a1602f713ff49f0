import { request } from 'node:http';
import { expect, it } from 'vitest';
import { bytesOf, DOT, service } from './service.js';

const { app, url, post } = await service({ limits: { bodyBytes: 2 ** 24 } });
const padded = (bytes) => Buffer.from(JSON.stringify(DOT).padStart(bytes));

it('reads a body whole across the turns that it gives to others, and into a block that is reused', async () => {
  const expected = await bytesOf(post('/v1/drawing', DOT));
  for (const sizes of [
    [12e6, 11e6],
    [7e4, 12e6],
  ]) {
    const answers = await Promise.all(sizes.map((bytes) => bytesOf(post('/v1/drawing', padded(bytes)))));
    expect(answers).toEqual([expected, expected]);
  }
});

it('takes all of a refused body, for a client that reads nothing before it has sent it', async () => {
  const sending = request(`${url}/v1/drawing`, { method: 'POST' });
  const answered = new Promise((resolve) => sending.on('response', resolve));
  await new Promise((resolve, reject) => sending.on('error', reject).end(padded(4e7), resolve));
  expect((await answered).resume().statusCode).toBe(413);
});

it("leaves an embedder's own buffer as it was", async () => {
  const payload = padded(1e5);
  expect((await app.inject({ method: 'POST', url: '/v1/drawing', payload })).statusCode).toBe(200);
  expect(payload).toEqual(padded(1e5));
});
