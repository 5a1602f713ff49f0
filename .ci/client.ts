// A user's program: the generated client and the library must both be typed, and give the same picture.
import assert from 'node:assert';
import createClient from 'openapi-fetch';
import { renderScene } from 'rasterd';
import type { paths } from './api.js';

const client = createClient<paths>({ baseUrl: process.env.SERVICE });
const { data, error } = await client.POST('/v1/scene', {
  params: { query: { format: 'webp' } },
  body: { objects: [{ type: 'group', children: [{ type: 'sphere', material: { color: 'tomato' } }] }] },
  parseAs: 'arrayBuffer',
});
assert(data, error?.detail);

const { bytes } = await renderScene(
  { objects: [{ type: 'group', children: [{ type: 'sphere', material: { color: 'tomato' } }] }] },
  { format: 'webp' },
);
assert.deepEqual(Buffer.from(data), bytes);

// @ts-expect-error There is no such object.
await assert.rejects(renderScene({ objects: [{ type: 'teapot' }] }), { name: 'RequestError' });
// @ts-expect-error A radius is a number.
const refused = await client.POST('/v1/scene', { body: { objects: [{ type: 'sphere', radius: 'large' }] } });
assert.equal(refused.error?.errors?.[0].pointer, '/objects/0/radius');
console.log('The package and the generated client work.');
