// Against MinIO, which checks each signature as S3 does. It runs with the outside suites, if MINIO names the program.
import { spawn } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { bytesOf, service, TRIANGLE } from '../service.js';
import { card, dataUri, square, warningsOf, withUrl } from './store.js';

const { MINIO, CORPUS_DIR } = process.env;
const [USER, PASSWORD] = ['rasterd-test', 'rasterd-test-password'];

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Signature Version 4, in the query. */
function presigned(host: string, method: string, key: string, at = new Date()): string {
  const path = key.split('/').map(encodeURIComponent).join('/');
  const time = at.toISOString().replace(/[-:]|\.\d+/g, '');
  const scope = [time.slice(0, 8), 'us-east-1', 's3', 'aws4_request'];
  const query = new URLSearchParams({
    'X-Amz-Algorithm': 'AWS4-HMAC-SHA256',
    'X-Amz-Credential': [USER, ...scope].join('/'),
    'X-Amz-Date': time,
    'X-Amz-Expires': '600',
    'X-Amz-SignedHeaders': 'host',
  });
  const request = [method, path, query, `host:${host}\n`, 'host', 'UNSIGNED-PAYLOAD'].join('\n');
  const text = ['AWS4-HMAC-SHA256', time, scope.join('/'), createHash('sha256').update(request).digest('hex')];
  const signature = [...scope, text.join('\n')].reduce(
    (secret, part) => createHmac('sha256', secret).update(part).digest(),
    Buffer.from(`AWS4${PASSWORD}`),
  );
  return `http://${host}${path}?${query}&X-Amz-Signature=${signature.toString('hex')}`;
}

describe('an S3 server', async () => {
  if (!MINIO || !CORPUS_DIR) return it.skip('needs MINIO and CORPUS_DIR');
  const host = `127.0.0.1:${await freePort()}`;
  const { get, post } = await service({ fetchPrefixes: [`http://${host}/uploads/`] });
  const signed = (key: string, at?: Date): string => presigned(host, 'GET', key, at);
  const put = async (key: string, body?: Uint8Array, headers = {}): Promise<void> =>
    expect((await fetch(presigned(host, 'PUT', key), { method: 'PUT', body, headers })).status).toBe(200);
  const AVATAR = '/uploads/people/Zoë & co+1.png';
  const [RED, BLUE] = [await square('red'), await square('blue')];
  const folder = mkdtempSync(join(tmpdir(), 'rasterd-s3-'));
  const env = { MINIO_ROOT_USER: USER, MINIO_ROOT_PASSWORD: PASSWORD, MINIO_BROWSER: 'off', MINIO_UPDATE: 'off' };
  const server = spawn(
    MINIO,
    ['server', '--address', host, '--certs-dir', join(folder, 'certs'), join(folder, 'data')],
    {
      env: { ...env, HOME: folder, PATH: process.env.PATH },
      stdio: 'ignore',
    },
  );
  const exited = once(server, 'exit');
  afterAll(async () => {
    server.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true });
  });
  beforeAll(async () => {
    await vi.waitFor(() => put('/uploads'), { timeout: 50_000, interval: 200 });
    await put(AVATAR, RED);
  }, 60_000);

  it('gives a model by a presigned URL, even one that is stored packed', async () => {
    await put('/uploads/part.stl', gzipSync(TRIANGLE), { 'content-encoding': 'gzip' });
    expect(await bytesOf(get(withUrl('/v1/model', signed('/uploads/part.stl'))))).toEqual(
      await bytesOf(post('/v1/model', TRIANGLE)),
    );
  });

  it('gives an image whose key needs escaping', async () => {
    expect(await bytesOf(post('/v1/drawing', card(signed(AVATAR))))).toEqual(
      await bytesOf(post('/v1/drawing', card(dataUri(RED)))),
    );
  });

  it.each([
    ['has expired', () => signed(AVATAR, new Date(Date.now() - 3.6e6)), '403'],
    ['is not signed', () => signed(AVATAR).split('?')[0], '403'],
    ['names nothing', () => signed('/uploads/nobody.png'), '404'],
  ])('refuses a URL that %s, and the signature is not shown', async (_, urlOf, status) => {
    const [{ code, message }] = warningsOf(await post('/v1/drawing', card(urlOf(), dataUri(BLUE))));
    expect([code, message]).toEqual(['fallback_used', expect.stringContaining(`answered ${status}`)]);
    expect(message).not.toContain('X-Amz');
  });

  it('changes the ETag when an object is replaced', async () => {
    await put('/uploads/card.json', Buffer.from(JSON.stringify(card(signed(AVATAR)))));
    const path = withUrl('/v1/drawing', signed('/uploads/card.json'));
    const headers = { 'if-none-match': (await get(path)).headers.get('etag') };
    expect((await get(path, { headers })).status).toBe(304);
    await put(AVATAR, BLUE);
    expect((await get(path, { headers })).status).toBe(200);
  });
});
