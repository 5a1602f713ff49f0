import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createClient } from '../../src/client.js';
import { DOT, service, TRIANGLE } from './service.js';

const { url, post } = await service({ queueSize: 1 });

it('finishes a batch that is far larger than the queue', async () => {
  const client = createClient({ url });
  const answers = await Promise.all(
    Array.from({ length: 100 }, (_, i) => client.renderDrawing({ ...DOT, width: i + 1 })),
  );
  expect(answers.map(({ bytes }) => bytes[19])).toEqual(answers.map((_, i) => i + 1));
});

it('takes the zip of outputs apart', async () => {
  const [client, model] = [createClient({ url }), Buffer.from(TRIANGLE)];
  const outputs = [{ name: 'a.png', quality: 5 }, { name: 'facts.json' }];
  const { files, warnings } = await client.renderModel(model, { width: 8, outputs });
  const { bytes, warnings: own } = await client.renderModel(model, { width: 8, quality: 5 });
  expect(files['a.png']).toEqual({ bytes, warnings: own });
  expect(JSON.parse(Buffer.from(files['facts.json'].bytes).toString())).toEqual(await client.inspectModel(model));
  const { headers } = await post(`/v1/model?width=8&outputs=${JSON.stringify(outputs)}`, model);
  expect([headers.get('content-type'), JSON.parse(headers.get('render-warnings'))]).toEqual([
    'application/zip',
    warnings,
  ]);
});

describe('against a service with a clock of our own', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  /** It holds `room()` requests for 50 ms each, and refuses any more. */
  function batch(count, room, options = {}, signal?) {
    const seen = { most: 0, refusedAt: [], sent: 0 };
    let held = 0;
    const fetch = async () => {
      seen.sent++;
      if (held >= room()) {
        seen.refusedAt.push(Date.now());
        const problem = { status: 429, code: 'queue_full', detail: 'Full.' };
        return { ok: false, status: 429, headers: new Headers({ 'retry-after': '1' }), json: async () => problem };
      }
      seen.most = Math.max(seen.most, ++held);
      await new Promise((resolve) => setTimeout(resolve, 50));
      held--;
      return { ok: true, headers: new Headers(), arrayBuffer: async () => new ArrayBuffer(0) };
    };
    const client = createClient({ url: '', fetch, ...options });
    const all = Promise.allSettled(Array.from({ length: count }, () => client.renderSvg('', {}, { signal })));
    return vi.runAllTimersAsync().then(async () => ({
      ...seen,
      failures: (await all).flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : [])),
    }));
  }

  it('sends no more than its concurrency', async () =>
    expect(await batch(50, () => 100, { concurrency: 3 })).toMatchObject({ most: 3, sent: 50, failures: [] }));

  it('finishes 500 calls through a single place, with few refusals', async () => {
    const { failures, refusedAt } = await batch(500, () => 1);
    expect(failures).toEqual([]);
    expect(refusedAt.length).toBeLessThan(50);
  });

  it('waits out a time in which others fill the service', async () => {
    const opens = Date.now() + 15_000;
    expect((await batch(100, () => (Date.now() < opens ? 0 : 8))).failures).toEqual([]);
  });

  it('backs off, and then gives the whole batch up', async () => {
    const { failures, refusedAt } = await batch(100, () => 0, { retries: 3, concurrency: 1 });
    expect(failures.map(({ code }) => code)).toEqual(Array(100).fill('queue_full'));
    const gaps = refusedAt.slice(1).map((time, i) => time - refusedAt[i]);
    expect(gaps.filter(Boolean).map((ms) => Math.floor(Math.log2(ms / 1000)))).toEqual([0, 1, 2]);
  });

  it('sends none of the waiting calls once they are aborted', async () => {
    const stop = new AbortController();
    setTimeout(() => stop.abort('enough'), 10);
    expect(await batch(30, () => 100, {}, stop.signal)).toMatchObject({ sent: 8, failures: Array(22).fill('enough') });
  });
});
