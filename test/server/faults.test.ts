import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DOT, ENDLESS, service } from './service.js';

const tight = await service({ queueSize: 1, queueBytes: 50_000 });
const hasty = await service({ timeoutMs: 2500, uploadTimeoutMs: 200 });
const frugal = await service({ recycleBytes: 1 });
const patiently = { timeout: 20_000 };

/** Sends only the headers of an upload. */
function announce({ url }, length) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  socket.write(`POST /v1/model HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\n`);
  return { socket, answer: once(socket, 'data').then(String) };
}

describe('under faults', { timeout: 60_000 }, () => {
  it('refuses when the queue is full, and frees the place and the worker of a client that hangs up', async () => {
    const leave = new AbortController();
    const held = [0, 1].map(() => tight.post('/v1/scene', ENDLESS, {}, { signal: leave.signal }).catch(() => 'gone'));
    await expect.poll(() => tight.metric('queue_depth'), patiently).toBe(1);
    const early = announce(tight, 10);
    expect(await early.answer).toMatch(/^HTTP\/1.1 429.*retry-after: 1/s);
    early.socket.destroy();
    expect((await tight.get('/healthz')).status).toBe(200);
    leave.abort();
    await Promise.all(held);
    await expect.poll(() => tight.metric('workers_busy'), patiently).toBe(0);
    expect((await tight.post('/v1/drawing', DOT)).status).toBe(200);
  });

  it('counts the bytes that have arrived, and refuses what cannot join them before reading it', async () => {
    const first = announce(tight, 49_000);
    first.socket.write(' ');
    await expect.poll(() => tight.metric('queue_bytes'), patiently).toBe(1);
    expect((await tight.post('/v1/drawing', JSON.stringify(DOT).padEnd(40_000))).status).toBe(200);
    first.socket.write(' '.repeat(39_999));
    await expect.poll(() => tight.metric('queue_bytes'), patiently).toBe(40_000);
    const second = announce(tight, 40_000);
    expect(await second.answer).toContain('RASTERD_QUEUE_BYTES');
    for (const { socket } of [first, second]) socket.destroy();
    await expect.poll(() => tight.metric('queue_bytes'), patiently).toBe(0);
  });

  it('stops work at the deadline, and serves the request that waited behind it', async () => {
    const late = hasty.post('/v1/scene', ENDLESS);
    await expect.poll(() => hasty.metric('workers_busy'), patiently).toBe(1);
    expect((await hasty.post('/v1/drawing', DOT)).status).toBe(200);
    expect(await (await late).json()).toMatchObject({ status: 503, code: 'deadline_exceeded' });
    expect(await hasty.metric('worker_restarts_total{cause="stopped"}')).toBe(1);
  });

  it('times a slow sender out', async () => expect(await announce(hasty, 10).answer).toMatch(/^HTTP\/1.1 408/));

  it('replaces a swollen worker without failing a request', async () => {
    const answers = await Promise.all([0, 1, 2].map(() => frugal.post('/v1/drawing', DOT)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(await frugal.metric('worker_restarts_total{cause="swollen"}')).toBe(3);
  });

  it('frees an answer only once a slow reader has all of it', async () => {
    const child = spawn(process.execPath, ['dist/cli.js', 'serve'], { env: { PORT: '0', RASTERD_WORKERS: '1' } });
    onTestFinished(() => child.kill());
    const [url] = /http:[^"]+/.exec((await once(createInterface(child.stdout), 'line'))[0]);
    const sheet = (background) =>
      fetch(`${url}/v1/drawing?format=ppm`, {
        method: 'POST',
        body: JSON.stringify({ width: 2500, height: 2500, background, elements: [] }),
      });
    const unread = await sheet('#111');
    await (await sheet('#eee')).arrayBuffer();
    const pixels = Buffer.from(await unread.arrayBuffer()).subarray(-3 * 2500 ** 2);
    expect(pixels.equals(Buffer.alloc(3 * 2500 ** 2, 0x11))).toBe(true);
  });

  it.each([
    ['the command', process.execPath, ['dist/cli.js', 'serve']],
    ['npm start', 'npm', ['start', '--silent', '--ignore-scripts', '--']],
  ])('on SIGTERM to %s turns /readyz off, finishes what is in flight, and exits 0', async (_, program, args) => {
    const child = spawn(program, [...args, '--port', '0'], {
      env: { PATH: process.env.PATH, RASTERD_WORKERS: '1', RASTERD_DRAIN_MS: '1500' },
    });
    const lines = createInterface(child.stdout);
    const [url] = /http:[^"]+/.exec((await once(lines, 'line'))[0]);
    const working = fetch(`${url}/v1/scene`, {
      method: 'POST',
      body: JSON.stringify({ ...ENDLESS, width: 500, height: 500, samples: 4 }),
    });
    await expect
      .poll(async () => (await fetch(`${url}/metrics`)).text(), patiently)
      .toContain('rasterd_workers_busy 1');
    const exit = once(child, 'exit');
    child.kill('SIGTERM');
    await expect.poll(async () => (await fetch(`${url}/readyz`)).status, patiently).toBe(503);
    expect([(await working).status, await exit]).toEqual([200, [0, null]]);
  });
});
