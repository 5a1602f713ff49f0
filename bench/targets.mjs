// Times the heavy features, the start, a second worker, and how the time grows with the size of a request.
//   node bench/targets.mjs

import { check, median } from './figures.mjs';
import { cards, paths } from './inputs/drawings.mjs';
import { knotStl } from './inputs/knot.mjs';
import { render, withService } from './service.mjs';

const json = JSON.stringify;
const knot = knotStl(1, 1000, 50);

async function warmTime(url, body, rounds = 5) {
  const times = [];
  for (let round = 0; round < rounds + 2; round++) times.push((await render(url, body)).ms);
  return median(times.slice(2));
}

/** A hundred by a hundred turned copies of a ring of 1,000 triangles. */
function instances() {
  const points = Array.from({ length: 20 }, (_, i) => [
    1 + 0.3 * Math.cos(i * 0.1 * Math.PI),
    0.3 * Math.sin(i * 0.1 * Math.PI),
  ]);
  const place = (i) => [{ translate: [(i % 100) * 3, 0, Math.floor(i / 100) * 3] }, { rotate: i, axis: [1, 2, 3] }];
  return {
    defs: { ring: { type: 'revolve', points, closed: true, segments: 25 } },
    objects: Array.from({ length: 10_000 }, (_, i) => ({ type: 'use', ref: 'ring', transform: place(i) })),
  };
}

async function features({ url }) {
  for (const [name, most, route, body] of [
    ['10,000 instances of 1,000 triangles', 1000, '/v1/scene', json(instances())],
    ['hidden-line, 100,000 triangles', 1000, '/v1/model?style=hidden-line', knot],
    ['raytrace, 100,000 triangles', 1500, '/v1/model?visibility=raytrace', knot],
  ]) {
    const ms = await warmTime(url + route, body, 3);
    check(ms < most, `${name}: ${ms.toFixed(0)} ms, under ${most}`);
  }
}

async function growth({ url }) {
  const scaled = (route, body) => [
    [`${route}?scale=1`, body],
    [`${route}?scale=${Math.sqrt(10)}`, body],
  ];
  for (const [name, small, large] of [
    ['elements', ['/v1/drawing', json(paths(1))], ['/v1/drawing', json(paths(1, 30_000))]],
    ['triangles', ['/v1/model', knot], ['/v1/model', knotStl(1, 5000, 100)]],
    ['pixels of a drawing', ...scaled('/v1/drawing', json(cards(1)))],
    ['pixels of a model', ...scaled('/v1/model', knot)],
  ]) {
    const before = await warmTime(url + small[0], small[1], 9);
    const ratio = (await warmTime(url + large[0], large[1])) / before;
    check(ratio <= 12, `ten times the ${name}: ${ratio.toFixed(1)} times the time, at most 12`);
  }
}

async function start() {
  for (const [name, route, body] of [
    ['drawing with text', '/v1/drawing', json(cards(1))],
    ['model', '/v1/model', knot],
  ]) {
    const times = [];
    for (let round = 0; round < 3; round++) {
      const launch = performance.now();
      await withService({ RASTERD_WORKERS: 2 }, async ({ url }) => {
        await render(url + route, body);
        times.push(performance.now() - launch);
      });
    }
    check(median(times) < 1000, `from launch to the first ${name}: ${median(times).toFixed(0)} ms, under 1000`);
  }
}

/** Pictures a second, with four callers. */
async function throughput(url, body, count) {
  const began = performance.now();
  let left = count;
  const caller = async () => {
    while (left-- > 0) await render(url, body);
  };
  await Promise.all([caller(), caller(), caller(), caller()]);
  return (count * 1000) / (performance.now() - began);
}

async function secondWorker(one, two) {
  for (const [name, route, body] of [
    ['paths', '/v1/drawing', json(paths(1))],
    ['stl-100k', '/v1/model', knot],
    ['raytrace', '/v1/model?visibility=raytrace&width=160', knotStl(1, 250, 20)],
  ]) {
    const ratios = [];
    for (let round = 0; round < 6; round++)
      ratios.push((await throughput(two.url + route, body, 60)) / (await throughput(one.url + route, body, 30)));
    const ratio = median(ratios.slice(1));
    check(ratio >= 1.7, `two workers, ${name}: ${ratio.toFixed(2)} times the throughput of one, at least 1.7`);
  }
}

await start();
await withService({}, features);
await withService({}, growth);
await withService({}, (one) => withService({ RASTERD_WORKERS: 2 }, (two) => secondWorker(one, two)));
