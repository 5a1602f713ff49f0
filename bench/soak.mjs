// Sends mixed requests to two workers, and watches the resident memory (on Linux).
//   node bench/soak.mjs [REQUESTS]
import { setTimeout as sleep } from 'node:timers/promises';
import { check, median } from './figures.mjs';
import { inParallel, mixedRequest, Tally } from './mixed.mjs';
import { call, withService } from './service.mjs';

const count = Number(process.argv[2] ?? 20_000);
const IDLE_MS = 45_000;

await withService({ RASTERD_WORKERS: 2, sampleMs: 20 }, async ({ url, resident, peak }) => {
  await sleep(2000);
  const atStart = resident();
  check(atStart < 250, `idle after the start: ${atStart.toFixed(0)} MB, under 250`);
  const statuses = new Tally();
  // Memory swings with the collector, so each tenth of the run is summed up by its median.
  const tenths = Array.from({ length: 10 }, () => []);
  const began = performance.now();
  await inParallel(4, count, async (index) => {
    const { route, body } = mixedRequest(index);
    statuses.add((await call(url + route, body)).status);
    if (index % 10 === 0) tenths[Math.floor((index * 10) / count)].push(resident());
  });
  const rate = (count * 1000) / (performance.now() - began);
  check(statuses.only(200, 400, 422), `${statuses}, at ${rate.toFixed(0)} a second`);
  const levels = tenths.map(median);
  console.log(`       MB in each tenth: ${levels.map(Math.round).join(' ')}; peak ${peak().toFixed(0)}`);
  const growth = (levels[9] / levels[1] - 1) * 100;
  check(growth <= 10, `from the second tenth to the last: ${growth.toFixed(1)}% more, at most 10%`);
  await sleep(IDLE_MS);
  console.log(`       ${IDLE_MS / 1000} s after the load: ${resident().toFixed(0)} MB`);
});
