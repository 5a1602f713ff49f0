import { afterAll } from 'vitest';
import { createApp } from '../../src/index.js';

/** The real app on a free loopback port, closed after the file's tests. */
export async function service(options = {}) {
  const app = createApp({ workers: 1, logLevel: 'silent', ...options });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  afterAll(async () => {
    // After an abort, fetch leaves a spare connection open, which a graceful close would wait for.
    app.server.closeAllConnections();
    await app.close();
  });
  const get = (path, init = {}) => fetch(url + path, init);
  const post = (path, body, headers = {}, init = {}) =>
    get(path, { method: 'POST', headers, body: body.constructor === Object ? JSON.stringify(body) : body, ...init });
  const metric = async (name) =>
    Number(
      (await (await get('/metrics')).text())
        .split('\n')
        .find((line) => line.startsWith(`rasterd_${name} `))
        ?.split(' ')
        .at(-1),
    );
  return { app, url, get, post, metric };
}

export const bytesOf = async (answer) => Buffer.from(await (await answer).arrayBuffer());
export const DOT = { width: 16, height: 16, elements: [{ type: 'circle', cx: 8, cy: 8, r: 5 }] };
export const TRIANGLE =
  'solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 0 1\nendloop\nendfacet\nendsolid\n';
/** It would take minutes, all of them inside the kernels. */
export const ENDLESS = {
  width: 3000,
  height: 3000,
  visibility: 'raytrace',
  samples: 16,
  objects: [{ type: 'sphere', material: { transmission: 1 } }],
};
