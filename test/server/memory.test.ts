// The real command, with a small budget, measured from outside.
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import sharp from 'sharp';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { call, childrenOf, residentOf, startService } from '../../bench/service.mjs';
import { readConfig } from '../../src/server/config.js';
import { allowedMemory } from '../../src/server/machine.js';
import { planMemory } from '../../src/server/memory-plan.js';
import { dataUri } from '../support.js';
import { DOT, ENDLESS } from './service.js';

const MIB = 2 ** 20;
const BUDGET = 640 * MIB;
const patiently = { timeout: 20_000 };
const post = ({ url }, path, body, options?) => call(url + path, JSON.stringify(body), options);
const metric = async ({ url }, name) =>
  Number(`${(await call(`${url}/metrics`)).bytes}`.split(`\nrasterd_${name} `)[1].split('\n')[0]);
const layers = (side, depth) => ({
  width: side,
  height: side,
  elements: Array.from({ length: depth }).reduce(
    (inner) => [{ type: 'group', opacity: 0.9, children: [{ type: 'rect', width: side, height: side }, ...inner] }],
    [{ type: 'circle', r: 9 }],
  ),
});

it('takes its budget from the container, and its workers and queue from its budget', () => {
  expect([0, 2 ** 30, 2 ** 63].map((container) => allowedMemory(container, 1e10))).toEqual([8e9, 2 ** 30, 8e9]);
  expect(readConfig({ RASTERD_MEMORY_BYTES: `${512 * MIB}` })).toMatchObject({ workers: 1, queueBytes: 64 * MIB });
  for (const memory of [384 * MIB, 2 ** 30, 2 ** 36]) {
    const plan = planMemory(readConfig({ RASTERD_MEMORY_BYTES: `${memory}`, RASTERD_QUEUE_BYTES: `${2 ** 40}` }));
    expect(plan.serviceBytes + plan.sharedBytes).toBeLessThan(memory);
    expect(plan.requestBytes).toBeGreaterThan(memory / 4);
  }
});

describe.skipIf(!existsSync('/proc/self/status'))('within a budget', async () => {
  const service = await startService({ RASTERD_MEMORY_BYTES: BUDGET, RASTERD_WORKERS: 2, sampleMs: 3 });
  afterAll(async () => {
    await service.stop();
    expect(service.peak() * 1e6).toBeLessThan(BUDGET);
  });
  const huge = { type: 'sphere', segments: 4096 };

  it.each([
    ['/v1/scene', { objects: [huge] }, /meshes.*RASTERD_MEMORY_BYTES/],
    ['/v1/scene', { objects: [{ type: 'csg', operation: 'union', children: [huge] }] }, /triangles in a csg/],
    ['/v1/drawing?format=webp', layers(6000, 0), /pixels as webp.*RASTERD_MEMORY_BYTES/],
  ])('refuses what can never fit, before making it: %s %#', async (path, body, detail) => {
    const { status, bytes } = await post(service, path, body);
    expect([status, JSON.parse(bytes).detail]).toEqual([422, expect.stringMatching(detail)]);
    expect(await metric(service, 'worker_restarts_total{cause="memory"}')).toBe(0);
  });

  it('draws requests that fit only one at a time', async () => {
    const answers = await Promise.all([0, 1, 2].map(() => post(service, '/v1/drawing', layers(4000, 2))));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(answers[1].bytes.equals(answers[0].bytes)).toBe(true);
  });

  it('ends a worker that outgrows its share unasked, and fails no other request', async () => {
    const twisted = { type: 'sphere', segments: 1500, transform: [{ twist: 90 }] };
    let isOver = false;
    const greedy = post(service, '/v1/scene', { objects: [twisted] }).finally(() => {
      isOver = true;
    });
    const others = new Set();
    for (let i = 0; i < 2000 && !isOver; i++) others.add((await post(service, '/v1/drawing', layers(600, 1))).status);
    expect([...others]).toEqual([200]);
    expect(JSON.parse((await greedy).bytes)).toMatchObject({
      status: 422,
      detail: expect.stringContaining('RASTERD_MEMORY_BYTES'),
    });
  });

  it('shares one tile among its uses, and decodes an image no larger than it is drawn', async () => {
    const elements = Array.from({ length: 40 }, (_, i) => ({
      type: 'rect',
      width: 4,
      height: 4,
      transform: `translate(${i / 9})`,
    }));
    const hatched = { width: 9, height: 9, fill: { type: 'hatch', spacing: 1400 }, elements };
    expect((await post(service, '/v1/drawing', hatched)).status).toBe(200);
    const create = { width: 12_000, height: 12_000, channels: 3, background: 'white' };
    const src = dataUri(await sharp({ create }).toColourspace('b-w').png({ compressionLevel: 1 }).toBuffer());
    for (const size of [{ width: 64 }, { x: -6000, y: -6000 }]) {
      const { bytes } = await post(service, '/v1/drawing', {
        width: 64,
        height: 64,
        elements: [{ type: 'image', src, ...size }],
      });
      expect((await sharp(bytes).raw().toBuffer()).every((byte) => byte === 255)).toBe(true);
    }
  });

  it('drops the answers of clients that do not read, when others need the room', async () => {
    const body = JSON.stringify(layers(4500, 0));
    const request = `POST /v1/drawing?format=ppm HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    const sockets = [0, 1, 2].map(() =>
      connect(service.port, '127.0.0.1')
        .on('error', () => {})
        .pause(),
    );
    for (const socket of sockets) socket.write(request);
    await expect.poll(() => metric(service, 'answer_bytes'), patiently).toBeGreaterThan(5e7);
    expect((await post(service, '/v1/drawing', layers(4000, 2))).status).toBe(200);
    for (const socket of sockets) socket.destroy();
    await expect.poll(() => metric(service, 'answer_bytes'), patiently).toBe(0);
    expect(await metric(service, 'memory_used_bytes')).toBeLessThan(await metric(service, 'memory_limit_bytes'));
  });
});

describe.skipIf(!existsSync('/proc/self/status'))('work stops', () => {
  const whileBusy = async (path, body, settings = {}) => {
    const service = await startService(settings);
    onTestFinished(() => service.stop());
    const leave = new AbortController();
    const answer = post(service, path, body, { signal: leave.signal }).catch(() => undefined);
    await expect.poll(() => metric(service, 'workers_busy'), patiently).toBe(1);
    const children = childrenOf(service.pid);
    const areGone = () => expect.poll(() => children.map(residentOf), patiently).toEqual(children.map(() => 0));
    return { service, leave, answer, areGone };
  };

  it('inside an encoder, when the client hangs up', async () => {
    const { service, leave, areGone } = await whileBusy('/v1/scene?format=avif', {
      ...ENDLESS,
      visibility: 'z-buffer',
      samples: 1,
    });
    leave.abort();
    await areGone();
    expect((await post(service, '/v1/drawing', DOT)).status).toBe(200);
  });

  it('on SIGTERM, with an answer that asks for a retry', async () => {
    const { service, answer, areGone } = await whileBusy('/v1/scene', ENDLESS);
    expect(await service.stop()).toBe(0);
    expect(await answer).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
    await areGone();
  });

  it('when the service is killed', async () => {
    const { service, areGone } = await whileBusy('/v1/scene', ENDLESS);
    process.kill(service.pid, 'SIGKILL');
    await areGone();
  });

  it('for an answer that is not read in time', async () => {
    const service = await startService({ RASTERD_WRITE_TIMEOUT_MS: 300, RASTERD_KEEP_ALIVE_MS: 620_000 });
    onTestFinished(() => service.stop());
    const answer = await fetch(`${service.url}/v1/drawing?format=ppm`, {
      method: 'POST',
      body: JSON.stringify(layers(3000, 0)),
    });
    expect(answer.headers.get('keep-alive')).toBe('timeout=620');
    await expect.poll(() => metric(service, 'answer_bytes'), patiently).toBe(0);
    await expect(answer.arrayBuffer()).rejects.toThrow();
  });
});
