// Offers two workers ten times what they can draw, and then bodies of 100 MB, while another thread times /healthz.
//   node bench/overload.mjs
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { check, percentile } from './figures.mjs';
import { call, render, withService } from './service.mjs';

const SECONDS = 10;

async function probe(url) {
  const times = [];
  await call(url);
  for (const end = performance.now() + SECONDS * 1000; performance.now() < end; await sleep(10))
    times.push((await call(url)).ms);
  parentPort.postMessage(times);
}

async function main({ url, peak }) {
  const [{ paths }, { knotStl }, { inParallel, Tally }] = await Promise.all([
    import('./inputs/drawings.mjs'),
    import('./inputs/knot.mjs'),
    import('./mixed.mjs'),
  ]);

  async function offer(name, route, body, perSecond) {
    const probed = once(new Worker(new URL(import.meta.url), { workerData: `${url}/healthz` }), 'message');
    const statuses = new Tally();
    const answers = [];
    for (let sent = 0, began = performance.now(); sent < perSecond * SECONDS; sent++) {
      await sleep(Math.max(0, began + (sent * 1000) / perSecond - performance.now()));
      answers.push(
        call(url + route, body).then(
          ({ status }) => statuses.add(status),
          ({ code }) => statuses.add(code),
        ),
      );
    }
    await Promise.all(answers);
    const p99 = percentile((await probed)[0], 0.99);
    check(statuses.only(200, 429), `${name}, ${perSecond.toFixed(0)} a second: ${statuses}`);
    check(p99 < 50, `/healthz p99: ${p99.toFixed(1)} ms, under 50; peak memory ${peak().toFixed(0)} MB`);
  }

  const drawing = Buffer.from(JSON.stringify(paths(1)));
  const draw = (count) => inParallel(4, count, () => render(`${url}/v1/drawing`, drawing));
  await draw(40);
  const began = performance.now();
  await draw(60);
  await offer('ten times the capacity', '/v1/drawing', drawing, (10 * 60 * 1000) / (performance.now() - began));
  await offer('bodies of 100 MB', '/v1/model', knotStl(1, 10_000, 100), 8);
}

await (isMainThread ? withService({ RASTERD_WORKERS: 2, sampleMs: 5 }, main) : probe(workerData));
