// Two comparisons of like with like, both warm: the library beside a peer's, and the service beside that peer behind a
// plain HTTP server. Each has a process for each core, and eight callers.
//   npm run bench -- [--only NAME] [--seed N] [--artwork FOLDER_OF_SVG_FILES]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { renderDrawing, renderSvg } from '../dist/index.js';
import { median, table, timed } from './figures.mjs';
import { asSvg, cards, paths, social } from './inputs/drawings.mjs';
import { openResvg } from './peers/resvg.mjs';
import { openSkia } from './peers/skia.mjs';
import { openTakumi } from './peers/takumi.mjs';
import { call, freePort, untilReady, withService } from './service.mjs';

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { only: text, seed: text, artwork: text } });

const CALLERS = 8;
const ROUNDS = 7;
const ARTWORK_WIDTH = 1200;
const PEERS = { takumi: ['Takumi', openTakumi], skia: ['Skia + sharp', openSkia], resvg: ['resvg + sharp', openResvg] };
const drawing = (make) => ({ route: '/v1/drawing', draw: renderDrawing, make: (seed) => JSON.stringify(make(seed)) });
/** `count` is the pictures of a round. */
const WORKLOADS = [
  { name: 'social', peer: 'takumi', count: 80, ...drawing(social) },
  { name: 'cards', peer: 'skia', count: 80, ...drawing(cards) },
  { name: 'paths', peer: 'skia', count: 16, ...drawing(paths) },
  {
    name: 'paths-as-svg',
    peer: 'resvg',
    count: 16,
    route: '/v1/svg',
    draw: renderSvg,
    make: (seed) => asSvg(paths(seed)),
  },
].filter(({ name }) => name.startsWith(flags.only ?? ''));

/** The sides take turns with the same new bodies. Gives the medians of their times and of its ratio, after three rounds to warm up. */
async function race(bodiesOf, ours, theirs, rounds = ROUNDS) {
  const times = [];
  for (let round = -3; round < rounds; round++) {
    const bodies = bodiesOf(round + 3);
    const pair = [(await timed(() => ours(bodies))).ms, (await timed(() => theirs(bodies))).ms];
    if (round >= 0) times.push(pair.map((ms) => ms / bodies.length));
  }
  const figure = (pick) => median(times.map(pick));
  return { ours: figure(([a]) => a), theirs: figure(([, b]) => b), ratio: figure(([a, b]) => b / a) };
}

const inTurn = (draw) => async (bodies) => {
  for (const body of bodies) await draw(body);
};

const byCallers = (url) => (bodies) => {
  const waiting = bodies.values();
  const caller = async () => {
    for (const body of waiting) if ((await call(url, body)).status !== 200) throw new Error(`${url} failed.`);
  };
  return Promise.all(Array.from({ length: CALLERS }, caller));
};

async function withPeerServer(name, work) {
  const port = await freePort();
  const script = fileURLToPath(new URL('peers/server.mjs', import.meta.url));
  const child = spawn(process.execPath, [script, name, port], { stdio: 'inherit' });
  try {
    await untilReady(`http://127.0.0.1:${port}`, child);
    return await work(`http://127.0.0.1:${port}`);
  } finally {
    if (child.kill()) await once(child, 'exit');
  }
}

async function generated() {
  const row = table(
    'Workload',
    'Peer',
    'Peer, ms',
    'Library, ms',
    'Times faster',
    'Peer, a second',
    'Service, a second',
    'Times as many',
    "PNG size over the peer's",
  );
  for (const { name, peer: peerName, count, route, draw, make } of WORKLOADS) {
    const [label, open] = PEERS[peerName];
    const peer = await open();
    const first = Number(flags.seed ?? 1) * 1e4;
    const bodiesOf = (round) => Array.from({ length: count }, (_, i) => make(first + round * count + i));
    const library = await race(bodiesOf, inTurn(draw), inTurn(peer.draw));
    const sizes = [];
    for (const body of bodiesOf(0).slice(0, 9))
      sizes.push((await draw(body)).bytes.length / (await peer.draw(body)).bytes.length);
    const served = await withService({ RASTERD_WORKERS: availableParallelism() }, ({ url }) =>
      withPeerServer(peerName, (peerUrl) =>
        race((round) => [...bodiesOf(round), ...bodiesOf(round + 20)], byCallers(url + route), byCallers(peerUrl)),
      ),
    );
    row(
      name,
      label,
      library.theirs,
      library.ours,
      library.ratio,
      1000 / served.theirs,
      1000 / served.ours,
      served.ratio,
      median(sizes),
    );
  }
}

async function artwork(folder) {
  const peer = openResvg(ARTWORK_WIDTH);
  const ours = inTurn((body) => renderSvg(body, { width: ARTWORK_WIDTH }));
  const files = readdirSync(folder).filter((name) => name.endsWith('.svg'));
  const bodies = files.map((name) => readFileSync(join(folder, name), 'utf8'));
  for (let pass = 0; pass < 5; pass++) await ours(bodies);
  const row = table('File', 'resvg + sharp, ms', 'Library, ms', 'Times faster');
  const ratios = [];
  for (const [index, name] of files.entries()) {
    const figures = await race(() => Array(3).fill(bodies[index]), ours, inTurn(peer.draw), 5);
    ratios.push(figures.ratio);
    row(name, figures.theirs, figures.ours, figures.ratio);
  }
  console.log(`The median is ${median(ratios).toFixed(2)}, and the least ${Math.min(...ratios).toFixed(2)}.`);
}

if (WORKLOADS.length) await generated();
if (flags.artwork) await artwork(flags.artwork);
