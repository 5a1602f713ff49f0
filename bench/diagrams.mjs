// Times a warm request beside `dot -Tpng`, on every DOT file in a folder. The two take turns, so load affects both.
//   node bench/diagrams.mjs http://127.0.0.1:3000 CORPUS [ROUNDS]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';

const WARM_UP_ROUNDS = 20;
const [service, corpus, rounds = 9] = process.argv.slice(2);
if (!corpus) {
  console.error('Usage: node bench/diagrams.mjs SERVICE_URL CORPUS_FOLDER [ROUNDS]');
  process.exit(2);
}

const agent = new Agent({ keepAlive: true });
const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

function post({ name, body }) {
  return new Promise((resolve, reject) => {
    const onResponse = (response) => {
      if (response.statusCode !== 200) reject(new Error(`${name}: the service answered ${response.statusCode}.`));
      response.on('end', resolve).resume();
    };
    request(new URL('/v1/diagram', service), { method: 'POST', agent }, onResponse).on('error', reject).end(body);
  });
}

function runDot({ name, body }) {
  const { status, error, stderr } = spawnSync('dot', ['-Tpng'], { input: body, maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${name}: dot failed: ${error?.message ?? stderr}`);
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const folder = existsSync(join(corpus, 'graphs')) ? join(corpus, 'graphs') : corpus;
const graphs = readdirSync(folder)
  .filter((name) => /\.(dot|gv)$/.test(name))
  .map((name) => ({ name, body: readFileSync(join(folder, name)), ours: [], theirs: [] }));
if (!graphs.length) throw new Error(`${folder} holds no .dot or .gv files.`);

for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const graph of graphs) await post(graph);
for (let round = 0; round < Number(rounds); round++) {
  for (const graph of graphs) {
    graph.theirs.push(await timed(() => runDot(graph)));
    graph.ours.push(await timed(() => post(graph)));
  }
}
agent.destroy();

const rows = graphs.map(({ name, ours, theirs }) => [
  name,
  median(ours),
  median(theirs),
  median(theirs) / median(ours),
]);
rows.push(['median', ...[1, 2, 3].map((column) => median(rows.map((row) => row[column])))]);
console.log('| Graph | rasterd, ms | dot -Tpng, ms | Times faster |\n|---|--:|--:|--:|');
for (const [name, ...figures] of rows) console.log(`| ${name} | ${figures.map((n) => n.toFixed(1)).join(' | ')} |`);
