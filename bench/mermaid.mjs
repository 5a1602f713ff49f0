// Times a warm request beside the same version of Mermaid in Chromium, from source to PNG, on the .mmd files of a
// folder. One browser stays open with its page. Another is started for each diagram, which is how mermaid-cli works.
//   node bench/mermaid.mjs FOLDER [ROUNDS] [MOST_FILES]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, median, table } from './figures.mjs';
import { drawInNewBrowser, openMermaid } from './peers/mermaid.mjs';
import { childrenOf, render, withService } from './service.mjs';

const WARM_UP_ROUNDS = 10;
const NEW_BROWSERS = 5;
const [folder = 'examples', rounds = 5, most = 40] = process.argv.slice(2);

const names = readdirSync(folder).filter((name) => name.endsWith('.mmd'));
if (!names.length) throw new Error(`${folder} holds no .mmd files.`);
const spread = (list, count) => list.filter((_, i) => i % Math.ceil(list.length / count) === 0);
const diagrams = spread(names, most).map((name) => ({
  source: readFileSync(join(folder, name), 'utf8'),
  ours: [],
  warm: [],
  cold: [],
}));

/** The milliseconds that a process and its descendants have run, on Linux. A busy machine changes these less. */
function cpuOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1).split(' ');
  return childrenOf(pid).reduce((sum, child) => sum + cpuOf(child), (Number(fields[11]) + Number(fields[12])) * 10);
}

const browser = await openMermaid();
const [oursCpu, warmCpu] = await withService({}, async ({ url, pid }) => {
  const used = async () => [cpuOf(pid), await browser.cpu()];
  const ways = { ours: (source) => render(`${url}/v1/diagram`, source), warm: browser.draw };
  let before;
  for (let round = -WARM_UP_ROUNDS; round < Number(rounds); round++) {
    if (!round) before = await used();
    // They take turns by rounds, since each still has work to do just after it has answered.
    for (const [way, draw] of Object.entries(ways)) {
      for (const diagram of diagrams) {
        const { ms } = await draw(diagram.source);
        if (round >= 0) diagram[way].push(ms);
      }
    }
  }
  return (await used()).map((ms, i) => (ms - before[i]) / rounds / diagrams.length);
}).finally(browser.close);
for (const { source, cold } of spread(diagrams, NEW_BROWSERS)) cold.push((await drawInNewBrowser(source)).ms);

function figuresOf(way) {
  const timed = diagrams.filter((diagram) => diagram[way].length);
  const over = (figure) => median(timed.map((diagram) => figure(median(diagram[way]), median(diagram.ours))));
  return [String(timed.length), over((ms) => ms), over((ms, ours) => ms / ours)];
}

const row = table('From source to PNG', 'Diagrams', 'Median, ms', 'Times as long', 'Mean CPU, ms');
row('rasterd, over HTTP', ...figuresOf('ours'), oursCpu);
row('A warm Chromium', ...figuresOf('warm'), warmCpu);
row('A new Chromium each time', ...figuresOf('cold'), '');
check(figuresOf('warm')[2] >= 3, 'at least 3 times as fast as a warm Chromium');
