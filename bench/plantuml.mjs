// Times a warm request beside Debian's plantuml, from source to PNG, on the .puml files of a folder. One Java stays
// open and reads diagrams from a pipe. Another is started for each diagram, which is how the command is mostly used.
// Debian's release is older, so the diagrams that it refuses are left out.
//   node bench/plantuml.mjs FOLDER [ROUNDS] [MOST_FILES]
import { spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, table } from './figures.mjs';
import { render, withService } from './service.mjs';

const WARM_UP_ROUNDS = 3;
const NEW_PROCESSES = 3;
const DELIMITER = 'END-OF-DIAGRAM';
const [folder = 'examples', rounds = 5, most = 40] = process.argv.slice(2);

function openPlantUml() {
  const flags = ['-pipe', '-pipeNoStderr', '-pipedelimitor', DELIMITER, '-charset', 'UTF-8'];
  const java = spawn('plantuml', flags, { stdio: ['pipe', 'pipe', 'ignore'] });
  const output = java.stdout.setEncoding('latin1')[Symbol.asyncIterator]();
  return {
    async draw(source) {
      const start = performance.now();
      java.stdin.write(`${source.trim()}\n`);
      let answer = '';
      while (!answer.trimEnd().endsWith(DELIMITER)) {
        const { value, done } = await output.next();
        if (done) throw new Error('plantuml has stopped.');
        answer += value;
      }
      return { ms: performance.now() - start, isDrawn: answer.startsWith('\x89PNG') && !answer.includes('ERROR\n') };
    },
    close: () => java.stdin.end(),
  };
}

function drawInNewProcess(source) {
  const start = performance.now();
  spawnSync('plantuml', ['-pipe', '-charset', 'UTF-8'], { input: source });
  return performance.now() - start;
}

if (spawnSync('plantuml', ['-version']).error) throw new Error('Install the Debian packages plantuml and graphviz.');
const spread = (list, count) => list.filter((_, i) => i % Math.ceil(list.length / count) === 0);
const sources = readdirSync(folder)
  .filter((name) => name.endsWith('.puml'))
  .map((name) => readFileSync(join(folder, name), 'utf8'))
  // The peer would fetch a URL, and its pipe knows only these marks.
  .filter(
    (source) => !/^\s*!(include|import|theme)|https?:|%load_json/m.test(source) && source.startsWith('@startuml'),
  );

const peer = openPlantUml();
const diagrams = [];
await withService({}, async ({ url }) => {
  for (const source of spread(sources, most))
    if ((await peer.draw(source)).isDrawn) diagrams.push({ source, ours: [], warm: [], cold: [] });
  if (!diagrams.length) throw new Error(`${folder} holds no .puml files that both can draw without includes.`);
  const ways = { ours: (source) => render(`${url}/v1/diagram`, source), warm: peer.draw };
  for (let round = -WARM_UP_ROUNDS; round < Number(rounds); round++) {
    for (const [way, draw] of Object.entries(ways)) {
      for (const diagram of diagrams) {
        const { ms } = await draw(diagram.source);
        if (round >= 0) diagram[way].push(ms);
      }
    }
  }
}).finally(peer.close);
for (const { source, cold } of spread(diagrams, NEW_PROCESSES)) cold.push(drawInNewProcess(source));

function figuresOf(way) {
  const timed = diagrams.filter((diagram) => diagram[way].length);
  const over = (figure) => median(timed.map((diagram) => figure(median(diagram[way]), median(diagram.ours))));
  return [String(timed.length), over((ms) => ms), over((ms, ours) => ms / ours)];
}

const row = table('From source to PNG', 'Diagrams', 'Median, ms', 'Times as long');
row('rasterd, over HTTP', ...figuresOf('ours'));
row('A warm plantuml', ...figuresOf('warm'));
row('A new plantuml each time', ...figuresOf('cold'));
