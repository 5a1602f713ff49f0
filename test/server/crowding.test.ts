// One caller cannot keep the others out. The crowds never end by themselves, so an answer at all shows the mechanism.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { call, childrenOf, startService } from '../../bench/service.mjs';
import { createApp } from '../../src/index.js';
import { Admission } from '../../src/server/admission.js';
import { nextTrial } from '../../src/server/trials.js';
import { DOT, ENDLESS, service } from './service.js';

const patiently = { timeout: 20_000 };
const patient = await service({ timeoutMs: 600_000, queueSize: 8, queueBytes: 1e6 });

function startUpload(length, sent) {
  const socket = connect(Number(new URL(patient.url).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(`POST /v1/model HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\n${' '.repeat(sent)}`);
  return once(socket, 'data').then(String, () => '');
}

describe('uploads', () => {
  it('take no place in the queue until they are whole', async () => {
    for (let i = 0; i < 40; i++) startUpload(100, 1);
    await expect.poll(() => patient.metric('queue_bytes'), patiently).toBe(40);
    expect((await patient.post('/v1/drawing', DOT)).status).toBe(200);
  });

  it('give up their bytes once they have stalled, and never keep a small body out', async () => {
    const stalled = startUpload(1e6, 999_990);
    await expect.poll(() => patient.metric('queue_bytes'), patiently).toBe(999_990);
    expect((await patient.post('/v1/drawing', DOT)).status).toBe(200);
    const large = JSON.stringify(DOT).padEnd(500_000);
    await expect.poll(async () => (await patient.post('/v1/drawing', large)).status, patiently).toBe(200);
    expect(await stalled).toMatch(/^HTTP\/1.1 408.*stalled/s);
  });

  it('are bounded in number, at the cost of the one that has been still for longest', () => {
    const admission = new Admission(2, 1e9);
    const evictions = Array.from({ length: 257 }, () => vi.fn());
    const tickets = evictions.slice(0, 256).map((evict) => admission.admit(1e6, evict));
    tickets[0].grow(50_000);
    admission.admit(10, evictions[256]);
    expect(evictions.flatMap((evict, i) => (evict.mock.calls.length ? [i] : []))).toEqual([1]);
  });
});

it('a client that connects and says nothing cannot keep an embedded app from closing', async () => {
  const app = createApp({ workers: 1, logLevel: 'silent', stopTimeoutMs: 100 });
  const { port } = new URL(await app.listen({ host: '127.0.0.1', port: 0 }));
  const accepted = once(app.server, 'connection');
  const ended = once(connect(Number(port), '127.0.0.1').resume(), 'close');
  await accepted;
  await app.close();
  expect(await ended).toEqual([false]);
}, 20_000);

describe('trials', () => {
  it('serve a light request from behind heavy ones, on one more worker', async () => {
    const leave = new AbortController();
    const heavy = [0, 1, 2, 3].map(() => patient.post('/v1/scene', ENDLESS, {}, { signal: leave.signal }));
    await expect.poll(() => patient.metric('worker_restarts_total{cause="trial"}'), patiently).toBeGreaterThan(0);
    expect((await patient.post('/v1/drawing', DOT)).status).toBe(200);
    expect(await patient.metric('workers_busy')).toBeLessThanOrEqual(2);
    leave.abort();
    expect((await Promise.allSettled(heavy)).map(({ reason }) => reason?.name)).toEqual(heavy.map(() => 'AbortError'));
  });

  it('go to the request that is least like the crowd, and then to the newest', () => {
    const task = (caller, arrivedAt, isHeavy = false) => ({ caller, arrivedAt, isHeavy, job: {}, body: { length: 9 } });
    const [odd, crowd] = [task('b', 1), [task('a', 0), task('a', 2), task('a', 3, true)]];
    expect(nextTrial([crowd[0], odd, crowd[1]], [], 100)).toBeUndefined();
    expect(nextTrial([crowd[0], odd, crowd[1]], [], 1000)).toBe(odd);
    expect(nextTrial(crowd, [], 1000)).toBe(crowd[1]);
  });
});

describe.skipIf(!existsSync('/proc/self/status'))('with real processes', () => {
  const started = async (settings) => {
    const own = await startService(settings);
    onTestFinished(() => own.stop());
    const metric = async (name) =>
      Number(`${(await call(`${own.url}/metrics`)).bytes}`.split(`\nrasterd_${name} `)[1].split('\n')[0]);
    const killWorkers = () => {
      for (const pid of childrenOf(own.pid))
        if (readFileSync(`/proc/${pid}/cmdline`, 'latin1').includes('worker.js')) process.kill(pid, 'SIGKILL');
    };
    return { post: (path, body) => call(own.url + path, JSON.stringify(body)), metric, killWorkers };
  };

  it('a request that waits for memory holds up no other', async () => {
    const settings = { RASTERD_WORKERS: 3, RASTERD_MEMORY_BYTES: 2 ** 30, RASTERD_TIMEOUT_MS: 600_000 };
    const { post, metric } = await started(settings);
    for (let i = 0; i < 2; i++)
      post('/v1/scene?format=jpeg', { ...ENDLESS, width: 5000, height: 5000 }).catch(() => {});
    await expect.poll(async () => (await metric('workers_busy')) + (await metric('queue_depth')), patiently).toBe(2);
    for (let i = 0; i < 5; i++) expect((await post('/v1/drawing', DOT)).status).toBe(200);
  });

  it('a job whose worker is killed runs again, and after three times gets a 503', async () => {
    const { post, metric, killWorkers } = await started({});
    killWorkers();
    expect((await post('/v1/drawing', DOT)).status).toBe(200);
    const [before, doomed] = [await metric('worker_restarts_total{cause="died"}'), post('/v1/scene', ENDLESS)];
    for (let deaths = 1; deaths <= 3; deaths++) {
      await expect.poll(() => metric('workers_busy'), patiently).toBe(1);
      killWorkers();
      await expect.poll(() => metric('worker_restarts_total{cause="died"}'), patiently).toBe(before + deaths);
    }
    const { status, headers, bytes } = await doomed;
    expect([status, headers['retry-after'], JSON.parse(bytes).code]).toEqual([503, '1', 'worker_lost']);
    expect((await post('/v1/drawing', DOT)).status).toBe(200);
  });

  it.each([{}, { stroke: 'red' }])('text at its limit is drawn within 1 GiB: %o', async (style) => {
    const { post } = await started({ RASTERD_MEMORY_BYTES: 2 ** 30, RASTERD_WORKERS: 2 });
    const text = {
      type: 'text',
      y: 12,
      fontSize: 10,
      maxWidth: 780,
      text: 'Sphinx of quartz go '.repeat(9990),
      ...style,
    };
    expect((await post('/v1/drawing', { width: 800, height: 'auto', elements: [text] })).status).toBe(200);
  });
});
