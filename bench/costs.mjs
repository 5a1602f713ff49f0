// What features cost, as ratios in one run, and the time of every example. All is over HTTP with one worker.
//   node --expose-gc bench/costs.mjs
import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { check, median, settle, table } from './figures.mjs';
import { random } from './inputs/drawings.mjs';
import { knotStl } from './inputs/knot.mjs';
import { render, withService } from './service.mjs';

const json = JSON.stringify;
const fileOf = (path) => readFileSync(new URL(`../${path}`, import.meta.url));
const covered = (element) => [
  '/v1/drawing?format=ppm',
  json({ width: 1200, height: 630, elements: [{ width: 1200, height: 630, ...element }] }),
];
const filled = (fill, more) => covered({ type: 'rect', fill, ...more });
const photo = await sharp(fileOf('docs/images/recipes/thumbnail.webp')).resize(1600, 1067).jpeg().toBuffer();
const flat = filled('#246');
const knot = knotStl(1, 1000, 50);

function polyline(count) {
  const next = random(1);
  const points = Array.from({ length: count }, (_, i) => [
    (i * 1200) / count,
    315 + 200 * Math.sin((i * 9) / count) + next(-60, 60),
  ]);
  return [
    '/v1/drawing',
    json({ width: 1200, height: 630, elements: [{ type: 'polyline', points, strokeWidth: 1.5 }] }),
  ];
}

function cubes(count) {
  const children = Array.from({ length: count }, (_, i) => ({
    type: 'box',
    transform: [{ translate: [(i % 50) * 2, 0, Math.floor(i / 50) * 2] }],
  }));
  return ['/v1/scene', json({ objects: [{ type: 'csg', operation: 'union', children }] })];
}

/** The name, the most that it may be if there is a target, and the two requests. */
const RATIOS = [
  [
    'shadow and occlusion on stl-100k, over plain',
    3,
    ['/v1/model?shadow=true&occlusion=true', knot],
    ['/v1/model', knot],
  ],
  ['a full-frame gradient over a flat fill', 1.3, filled('linear-gradient(135deg, #123, #46a)'), flat],
  [
    'the first social card over a flat fill',
    2.5,
    ['/v1/drawing?format=ppm', fileOf('test/released/07cbe4b/drawing-social-card.json')],
    flat,
  ],
  [
    'a full-frame JPEG over a flat fill',
    undefined,
    covered({ type: 'image', src: `data:image/jpeg;base64,${photo.toString('base64')}` }),
    flat,
  ],
  ['a full-frame blur over a flat fill', undefined, filled('#246', { rx: 300, filter: 'blur(40px)' }), flat],
  ['a polyline of 100,000 points over 10,000', 14, polyline(100_000), polyline(10_000)],
  ['a union of 2,000 cubes over 200', 14, cubes(2000), cubes(200)],
];

/** The requests take turns. Gives the median of each, leaving out the first third of the rounds. */
async function timesOf(url, requests, seconds) {
  const rounds = [];
  for (const end = performance.now() + seconds * 1000; rounds.length < 3 || performance.now() < end; ) {
    const round = [];
    for (const [route, body] of requests) {
      await settle();
      round.push((await render(url + route, body)).ms);
    }
    rounds.push(round);
  }
  return requests.map((_, i) => median(rounds.slice(Math.floor(rounds.length / 3)).map((round) => round[i])));
}

await withService({ RASTERD_FILE_DIR: new URL('../examples', import.meta.url).pathname }, async ({ url }) => {
  for (const [name, most, ...requests] of RATIOS) {
    const [dear, cheap] = await timesOf(url, requests, 3);
    const text = `${name}: ${dear.toFixed(1)} / ${cheap.toFixed(1)} ms = ${(dear / cheap).toFixed(2)}`;
    if (most) check(dear / cheap <= most, `${text}, at most ${most}`);
    else console.log(`       ${text}`);
  }
  if (process.argv.includes('--ratios')) return;
  const row = table('Example', 'ms');
  for (const name of readdirSync(new URL('../examples', import.meta.url)).filter((name) => name.includes('.')))
    row(name, ...(await timesOf(url, [[`/v1/files/${name}`]], 0.6)));
});
