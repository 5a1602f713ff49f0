// Times a warm request beside `dot -Tpng`, on every DOT file in a folder. The two take turns, so load affects both.
//   node bench/diagrams.mjs FOLDER [ROUNDS]
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, table, timed } from './figures.mjs';
import { render, withService } from './service.mjs';

const WARM_UP_ROUNDS = 20;
const [folder = 'examples', rounds = 9] = process.argv.slice(2);

const graphs = readdirSync(folder)
  .filter((name) => /\.(dot|gv)$/.test(name))
  .map((name) => ({ name, body: readFileSync(join(folder, name)), ours: [], theirs: [] }));
if (!graphs.length) throw new Error(`${folder} holds no .dot or .gv files.`);

await withService({}, async ({ url }) => {
  const post = ({ body }) => render(`${url}/v1/diagram`, body);
  const dot = ({ body }) =>
    timed(() => execFileSync('dot', ['-Tpng'], { input: body, stdio: 'pipe', maxBuffer: 2 ** 28 }));
  for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const graph of graphs) await post(graph);
  for (let round = 0; round < Number(rounds); round++) {
    for (const graph of graphs) {
      graph.theirs.push((await dot(graph)).ms);
      graph.ours.push((await post(graph)).ms);
    }
  }
});

const rows = graphs.map(({ name, ours, theirs }) => [
  name,
  median(ours),
  median(theirs),
  median(theirs) / median(ours),
]);
rows.push(['median', ...[1, 2, 3].map((column) => median(rows.map((figures) => figures[column])))]);
const row = table('Graph', 'rasterd, ms', 'dot -Tpng, ms', 'Times faster');
for (const figures of rows) row(...figures);
