// Times request to PNG over HTTP, with one worker, beside peers that are called directly.
//   node --expose-gc bench/speed.mjs [--only NAME] [--seed N] [--out FOLDER]
// The two sides take turns, every round has new input, and each figure is the median of the rounds.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median, settle, table } from './figures.mjs';
import { asSvg, cards, paths, social } from './inputs/drawings.mjs';
import { knotGlb, knotStl } from './inputs/knot.mjs';
import { openLlvmpipe } from './peers/llvmpipe.mjs';
import { openResvg } from './peers/resvg.mjs';
import { openSkia } from './peers/skia.mjs';
import { openTakumi } from './peers/takumi.mjs';
import { openThree } from './peers/three.mjs';
import { render, withService } from './service.mjs';

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { only: text, seed: text, out: text } });

const PEERS = {
  'Skia + sharp': openSkia,
  'llvmpipe + sharp': openLlvmpipe,
  'three.js in Chromium': openThree,
  'resvg + sharp': openResvg,
  Takumi: openTakumi,
};
const [SKIA, LLVMPIPE, THREE, RESVG, TAKUMI] = Object.keys(PEERS);
const drawing = (name, make) => ({
  name,
  peer: SKIA,
  route: '/v1/drawing',
  rounds: 21,
  make: (seed) => JSON.stringify(make(seed)),
});
const model = (name, peer, rounds, make) => ({ name, peer, route: '/v1/model?background=white', rounds, make });
const WORKLOADS = [
  { ...drawing('social', social), peer: TAKUMI },
  drawing('cards', cards),
  drawing('paths', paths),
  { name: 'paths-as-svg', peer: RESVG, route: '/v1/svg', rounds: 21, make: (seed) => asSvg(paths(seed)) },
  model('stl-240', LLVMPIPE, 9, (seed) => knotStl(seed, 24, 5)),
  model('stl-10k', LLVMPIPE, 9, (seed) => knotStl(seed, 250, 20)),
  model('stl-100k', LLVMPIPE, 9, (seed) => knotStl(seed, 1000, 50)),
  model('stl-1m', LLVMPIPE, 3, (seed) => knotStl(seed, 5000, 100)),
  model('stl-100k', THREE, 9, (seed) => knotStl(seed, 1000, 50)),
  model('pbr-100k', THREE, 9, (seed) => knotGlb(seed, 1000, 50)),
];
const STAGES = ['parse', 'draw', 'encode'];

async function race({ route, rounds, make }, url, peer) {
  let seed = Number(flags.seed ?? 1);
  const warmUp = await make(seed);
  for (let i = 0; i < rounds; i++) await render(url + route, warmUp);
  for (let i = 0; i < Math.min(rounds, 5); i++) await peer?.draw(warmUp);
  const results = [];
  for (let i = 0; i < rounds; i++) {
    const body = await make(++seed);
    await settle();
    const ours = await render(url + route, body);
    await settle();
    results.push({ ours, theirs: await peer?.draw(body) });
  }
  return results;
}

function savePictures(name, { ours, theirs }) {
  mkdirSync(flags.out, { recursive: true });
  writeFileSync(join(flags.out, `${name}-ours.png`), ours.bytes);
  if (theirs) writeFileSync(join(flags.out, `${name}.png`), theirs.bytes);
}

await withService({}, async ({ url }) => {
  const row = table(
    'Workload',
    'Peer',
    'Peer, ms',
    'rasterd, ms',
    'Times faster',
    'If drawing took no time',
    "PNG size over the peer's",
    ...STAGES,
    'HTTP',
  );
  for (const workload of WORKLOADS.filter(({ name }) => name.startsWith(flags.only ?? ''))) {
    let [label, peer] = [workload.peer];
    try {
      peer = await PEERS[label]();
    } catch (error) {
      label += `, not run: ${error.message}`;
    }
    const results = await race(workload, url, peer).finally(() => peer?.close());
    const figure = (pick) => median(results.map(pick));
    const compared = (pick) => (peer ? figure(pick) : '-');
    row(
      workload.name,
      label,
      compared(({ theirs }) => theirs.ms),
      figure(({ ours }) => ours.ms),
      compared(({ ours, theirs }) => theirs.ms / ours.ms),
      compared(({ ours, theirs }) => theirs.ms / (ours.ms - ours.stages.draw)),
      compared(({ ours, theirs }) => ours.bytes.length / theirs.bytes.length),
      ...STAGES.map((stage) => figure(({ ours }) => ours.stages[stage])),
      figure(({ ours }) => STAGES.reduce((rest, stage) => rest - ours.stages[stage], ours.ms)),
    );
    if (flags.out) savePictures(`${workload.name}-${workload.peer.split(/\W/)[0].toLowerCase()}`, results[0]);
  }
});
