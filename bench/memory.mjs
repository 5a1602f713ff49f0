// Sends costly requests, several at once, to a service with a small budget, and reports its peak (on Linux).
//   node bench/memory.mjs [--seed N] [--requests N] [--mebibytes N]
import { parseArgs } from 'node:util';
import { costly, largeImages } from './costly.mjs';
import { check } from './figures.mjs';
import { random as seeded } from './inputs/drawings.mjs';
import { knotStl } from './inputs/knot.mjs';
import { call, withService } from './service.mjs';

const text = { type: 'string' };
const {
  seed = 1,
  requests = 60,
  mebibytes = 1024,
} = parseArgs({ options: { seed: text, requests: text, mebibytes: text } }).values;
const CLIENTS = 4;
const FORMATS = ['png', 'png', 'png&colors=16', 'jpeg', 'webp', 'gif', 'tiff', 'ppm'];

const next = seeded(Number(seed));
const random = () => next(0, 1);
const pick = (list) => list[Math.floor(random() * list.length)];
const [images, model] = [await largeImages(), knotStl(1, 5000, 100)];
const settings = {
  RASTERD_MEMORY_BYTES: mebibytes * 2 ** 20,
  RASTERD_WORKERS: 2,
  RASTERD_TIMEOUT_MS: 6000,
  sampleMs: 2,
};

await withService(settings, async ({ url, peak }) => {
  const schemas = {};
  for (const kind of ['drawing', 'scene'])
    schemas[kind] = JSON.parse((await call(`${url}/schemas/${kind}.json`)).bytes);
  const work = Array.from({ length: requests }, () => {
    const kind = pick(['drawing', 'drawing', 'scene', 'scene', 'model']);
    const path = `/v1/${kind}?format=${pick(FORMATS)}`;
    if (kind !== 'model') return [path, JSON.stringify(costly(schemas[kind], random, images))];
    return [
      `${path}&width=${pick([512, 4000])}&${pick(['style=hidden-line', 'visibility=raytrace', 'smooth=30'])}`,
      model,
    ];
  }).values();
  const outcomes = {};
  const client = async () => {
    for (const [path, body] of work) {
      const { status, bytes } = await call(url + path, body);
      const name =
        status === 200
          ? '200'
          : `${status} ${bytes.includes('RASTERD_MEMORY_BYTES') ? 'memory' : JSON.parse(bytes).code}`;
      outcomes[name] = (outcomes[name] ?? 0) + 1;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  console.log(outcomes);
  check(!Object.keys(outcomes).some((name) => name.startsWith('500')), 'No request fails inside the service.');
  const peakMebibytes = Math.round((peak() * 1e6) / 2 ** 20);
  check(peakMebibytes <= mebibytes, `The peak is ${peakMebibytes} MiB, of a budget of ${mebibytes}.`);
});
