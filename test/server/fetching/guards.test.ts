import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { pino } from 'pino';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { listedUrl } from '../../../src/base/addresses.js';
import { signUrl } from '../../../src/base/signature.js';
import { runJob } from '../../../src/jobs/run-job.js';
import { readConfig } from '../../../src/server/config.js';
import { DOT, service } from '../service.js';
import { card, redirect, square, store, warningsOf, withUrl } from './store.js';

const [RED, BLUE] = [await square('red'), await square('blue')];
const [KEY, SECRET] = ['a-key-that-is-long-enough', 'a-secret-that-is-long-enough'];
const unlisted = await store({ '/open/red.png': RED });
const { origin, port, files, seen } = await store({ '/open/red.png': RED, '/closed/red.png': RED });
const fileDir = mkdtempSync(join(tmpdir(), 'rasterd-'));
afterAll(() => rmSync(fileDir, { recursive: true }));
writeFileSync(join(fileDir, 'blue.png'), BLUE);
writeFileSync(join(fileDir, 'card.json'), JSON.stringify(card(`${origin}/open/{{user}}.png`, 'blue.png')));
const log: string[] = [];
const rasterd = await service({
  fetchPrefixes: [`${origin}/open`],
  limits: { fetches: 12, fetchedBytes: 100_000 },
  queueSize: 1,
  apiKeys: [KEY],
  urlSecret: [SECRET],
  openKroki: true,
  fileDir,
  logger: pino({ level: 'trace' }, { write: (line) => log.push(line) }),
});
const post = (path, body, headers = {}, init = {}) =>
  rasterd.post(path, body, { authorization: `Bearer ${KEY}`, ...headers }, init);
const page = (count: number, name: string): string =>
  Array.from({ length: count }, (_, i) => `<img src="${origin}/open/${name}?${i}">`).join('');

describe('the list', () => {
  it.each([
    `${unlisted.origin}/open/red.png`,
    `https://127.0.0.1:${port}/open/red.png`,
    `http://user@127.0.0.1:${port}/open/red.png`,
    `http://@127.0.0.1:${port}/open/red.png`,
    `${origin}@127.0.0.1:${unlisted.port}/open/red.png`,
    `${origin}\\@127.0.0.1:${unlisted.port}/open/red.png`,
    ...`/closed/red.png /opened/red.png /OPEN/red.png //open/red.png /closed/red.png?/open/ /open/../closed/red.png
      /open/x/../red.png /open/%2e%2E/closed/red.png /open/%252e%252e/closed/red.png /open/..;/closed/red.png
      /open/..%2fclosed/red.png /open/a%2Fb /open/a%5cb /open/a%252fb /open/a%c0%afb /open/a%00 /open\\..\\closed/red.png`
      .split(/\s+/)
      .concat('/open/.\t./closed/red.png')
      .map((path) => origin + path),
  ])('refuses %s', async (src) => {
    const before = seen.requests.length;
    const { status, detail } = await (await post('/v1/drawing', card(src))).json();
    expect([status, detail]).toEqual([400, expect.stringContaining('RASTERD_FETCH_PREFIXES does not list it')]);
    expect([seen.requests.length, unlisted.seen.connections]).toEqual([before, 0]);
  });

  it('compares normal forms, and leaves the query alone', () => {
    expect(listedUrl('HTTP://LOCALHOST:80/%7Eme/./é 1%.png?a=../%2F#b', ['http://localhost/~me/'])?.href).toBe(
      'http://localhost/%7Eme/%C3%A9%201%.png?a=../%2F',
    );
  });

  it.each([`${unlisted.origin}/open/red.png`, '../closed/red.png', '/open/..%2Fclosed/red.png'])(
    'refuses a redirect to %s',
    async (location) => {
      files['/open/first'] = redirect('second');
      files['/open/second'] = redirect(location);
      seen.requests.length = 0;
      expect(await (await post('/v1/drawing', card(`${origin}/open/first`))).json()).toMatchObject({ status: 422 });
      expect(seen.requests.map(({ url }) => url)).toEqual(['/open/first', '/open/second']);
      expect(unlisted.seen.connections).toBe(0);
    },
  );

  it('is closed to a caller whom only the open Kroki routes let in', async () => {
    const graph = `digraph { a [image="${origin}/open/red.png"] }`;
    expect(warningsOf(await rasterd.post('/kroki/dot/png', graph))).toMatchObject([{ code: 'external_reference' }]);
    expect(warningsOf(await post('/kroki/dot/png', graph))).toEqual([]);
  });

  it.each([`${origin}/open/red.png`, '/v1/files/card.json?data.user=red'])(
    'lets no fetched image show %s',
    async (src) => {
      files['/open/mallory.png'] = JSON.stringify(card(src));
      seen.requests.length = 0;
      const answer = await rasterd.get(await signUrl('/v1/files/card.json?data.user=mallory', SECRET));
      expect(warningsOf(answer)).toMatchObject([{ code: 'fallback_used' }]);
      expect(seen.requests.map(({ url }) => url)).toEqual(['/open/mallory.png']);
    },
  );

  it('asks for nothing when it is empty', async () => {
    const body = Buffer.from(`Hi ${page(1, 'red.png')}`);
    const { lacking, warnings } = await runJob({ kind: 'html', body, query: { width: 20 } });
    expect([lacking, warnings]).toMatchObject([undefined, [{ code: 'external_reference' }]]);
    await expect(runJob({ kind: 'svg', body, url: `${origin}/open/a.svg`, query: {} })).rejects.toThrow(
      'RASTERD_FETCH_PREFIXES',
    );
  });

  it.each(['localhost/a', 'file:///a', 'http://*.localhost', 'http://me:hush@localhost', 'http://localhost/?hush'])(
    'stops the start for %s',
    (prefix) =>
      expect(() => readConfig({ RASTERD_FETCH_PREFIXES: prefix })).toThrow(/^RASTERD_FETCH_PREFIXES(?!.*hush)/),
  );
});

it("passes on none of the caller's headers, and shows no query", async () => {
  files['/open/text.png'] = 'Not an image.';
  const urls = ['/open/red.png', '/open/gone.png', '/open/text.png', '/closed/red.png'].map(
    (path) => `${origin}${path}?token=hush`,
  );
  const told: unknown[] = [];
  for (const url of urls)
    for (const [route, body] of [
      ['/v1/drawing', card(url)],
      ['/v1/html?width=20', `<img src="${url}">`],
      ['/v1/model/inspect', `mtllib ${url}\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3`],
      [withUrl('/v1/model', url), ''],
    ]) {
      const answer = await post(route, body, { cookie: 'a=b', 'x-request-id': 'own', 'user-agent': 'caller' });
      told.push([...answer.headers], await answer.text());
    }
  expect(JSON.stringify([told, log])).not.toContain('hush');
  const { url, headers } = seen.requests.at(-1);
  expect(url).toBe('/open/text.png?token=hush');
  expect(Object.keys(headers).sort()).toEqual(['accept', 'accept-encoding', 'connection', 'host', 'user-agent']);
  expect(headers['user-agent']).toMatch(/^rasterd/);
});

describe('limits', () => {
  files['/open/bomb'] = (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(1e6)));
  files['/open/declared'] = (response) => response.writeHead(200, { 'content-length': 1e9 }).write('a');
  files['/open/half'] = Buffer.alloc(60_000);
  it.each([
    [page(13, 'red.png'), 'RASTERD_MAX_FETCHES'],
    [page(1, 'bomb'), 'RASTERD_MAX_FETCHED_BYTES'],
    [page(1, 'declared'), 'RASTERD_MAX_FETCHED_BYTES'],
    [page(2, 'half'), 'RASTERD_MAX_FETCHED_BYTES'],
  ])('refuses too much, case %#', async (body, setting) => {
    const { status, detail } = await (await post('/v1/html', body)).json();
    expect([status, detail]).toEqual([422, expect.stringContaining(setting)]);
  });

  files['/open/loop'] = redirect('loop');
  files['/open/broken'] = (response) => response.writeHead(500).end();
  files['/open/cut'] = (response) =>
    response.writeHead(200, { 'content-length': 99 }).write('a', () => response.destroy());
  it.each([
    ['loop', 'redirected'],
    ['broken', '500'],
    ['cut', 'ECONNRESET'],
  ])('gives a 502 for %s', async (name, cause) => {
    const { status, detail } = await (await post('/v1/drawing', card(`${origin}/open/${name}`))).json();
    expect([status, detail]).toEqual([502, expect.stringContaining(cause)]);
  });
});

const hasty = await service({ fetchPrefixes: [origin], fetchTimeoutMs: 500 });

describe('a slow store', () => {
  const held = [];
  files['/open/held'] = (response) => held.push(response);
  const whenHeld = (count: number) => vi.waitFor(() => expect(held).toHaveLength(count), { timeout: 20_000 });

  it('is asked for all at once, and keeps neither a worker nor a place in the queue', async () => {
    const waiting = [];
    for (let i = 1; i <= 4; i++) {
      waiting.push(post('/v1/html?width=20', page(12, 'held')));
      await whenHeld(12 * i);
    }
    expect((await post('/v1/drawing', card(`${origin}/open/red.png`))).status).toBe(200);
    for (const response of held.splice(0)) response.end(RED);
    for (const answer of await Promise.all(waiting)) expect([answer.status, warningsOf(answer)]).toEqual([200, []]);
  });

  it('is left when the caller hangs up', async () => {
    const caller = new AbortController();
    post('/v1/html', page(1, 'held'), {}, { signal: caller.signal }).catch(() => {});
    await whenHeld(1);
    caller.abort();
    await vi.waitFor(() => expect(held[0].destroyed).toBe(true), { timeout: 5000 });
    held.length = 0;
    expect((await post('/v1/drawing', DOT)).status).toBe(200);
  });

  it('has only so long, after which a fallback is drawn', async () => {
    files['/open/drip'] = (response) => response.write('a');
    const [refused, drawn] = await Promise.all(
      [undefined, `${origin}/open/red.png`].map((other) =>
        hasty.post('/v1/drawing', card(`${origin}/open/drip`, other)),
      ),
    );
    expect(await refused.json()).toMatchObject({ status: 504, detail: expect.stringContaining('FETCH_TIMEOUT_MS') });
    expect(warningsOf(drawn)).toMatchObject([{ code: 'fallback_used' }]);
    expect(await hasty.metric('queue_bytes')).toBe(0);
  });
});

it('tags an answer by what was fetched, and keeps a fallback briefly', async () => {
  const path = await signUrl('/v1/files/card.json?data.user=ada', SECRET);
  let etag = '"none"';
  const ask = async (): Promise<unknown[]> => {
    const { status, headers } = await rasterd.get(path, { headers: { 'if-none-match': etag } });
    etag = headers.get('etag') as string;
    return [status, headers.get('cache-control')];
  };
  for (const [file, age] of [
    [undefined, 60],
    [RED, 3600],
    [BLUE, 3600],
    ['Not an image.', 60],
  ]) {
    files['/open/ada.png'] = file;
    expect([await ask(), await ask()]).toEqual([200, 304].map((status) => [status, `public, max-age=${age}`]));
  }
});
