import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { renderFlags } from '../../src/cli/flags.js';
import { Progress } from '../../src/cli/progress.js';
import { tasksOf } from '../../src/cli/tasks.js';
import { TRIANGLE } from '../server/service.js';
import { pixelsOf } from '../support.js';

const cwd = mkdtempSync(join(tmpdir(), 'batches-'));
const cli = resolve('dist/cli.js');
const write = (name, text) => writeFileSync(join(cwd, name), text);

it.each([
  ['docs/a/flow.mmd docs/b/flow.mmd docs/c/other.mmd -o out', 'out/a/flow.png out/b/flow.png out/other.png'],
  ['a/x.dot a/b/x.dot a/b/x.mmd ab/x.dot -o out', 'out/a/x.png out/a/b/x.png out/x.png out/ab/x.png'],
  ['../a/x.dot /x.dot -o out', `${join('out', resolve('../a/x.png'))} out/x.png`],
  ['a/x.dot a/x.mmd b/x.dot b/x.mmd -o out', 'out/a/x.dot.png out/a/x.mmd.png out/b/x.dot.png out/b/x.mmd.png'],
  ['part.stl a/part.step -o out', 'out/part.stl.png out/part.step.png'],
  ['x.dot ./x.dot -o out', 'out/x.png out/x-2.png'],
  ['a/x.svg b/x.svg --format svg', 'a/x.svg.svg b/x.svg.svg'],
  ['a/x.stl --outputs []', 'x.zip'],
  ['a/x.stl b/x.stl y.stl --outputs [] -o out', 'out/a/x out/b/x out/y'],
])('render %s writes %s', async (line, expected) => {
  const tasks = await tasksOf(renderFlags(line.split(' ')), false);
  expect(tasks.map(({ output }) => output).join(' ')).toBe(expected);
});

it('logs the progress of a long run, and nothing of a short one', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const linesOf = (msAFile) => {
    const lines = [];
    const progress = new Progress(4, { write: (line) => lines.push(line) });
    for (let i = 0; i < 4; i++) {
      vi.advanceTimersByTime(msAFile);
      progress.count(i === 1);
    }
    vi.runAllTimers();
    return lines;
  };
  expect([linesOf(100), linesOf(900)]).toEqual([
    [],
    ['2 of 4 files, 1 failed, about 3 s left\n', '4 of 4 files, 1 failed, in 4 s\n'],
  ]);
});

it('unpacks --outputs into a folder', { timeout: 60_000 }, () => {
  write('part.stl', TRIANGLE);
  write('list.json', '[{"name": "small/a.png", "width": 8, "quality": 5}, {"name": "facts.json"}]');
  const { stderr } = spawnSync(process.execPath, [cli, ...'render part.stl --outputs list.json -o all'.split(' ')], {
    cwd,
  });
  expect(readdirSync(join(cwd, 'all'), { recursive: true }).sort()).toEqual(['facts.json', 'small', 'small/a.png']);
  expect(`${stderr}`).toMatch(/^part.stl: small\/a.png: warning: quality/);
});

it('watches a file, its side files and its mistakes', { timeout: 60_000 }, async () => {
  mkdirSync(join(cwd, 'w'));
  const mesh = 'mtllib m.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
  write('w/a.obj', mesh);
  write('w/m.mtl', 'newmtl m\nKd 1 0 0\n');
  const child = spawn(process.execPath, [cli, ...'render w/a.obj -o w --width 20 --view front --watch'.split(' ')], {
    cwd,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const lines = (count) => expect.poll(() => said.trim().split('\n').slice(1), { timeout: 30_000 }).toHaveLength(count);
  const strongestChannel = async () => {
    const { where, at } = await pixelsOf(readFileSync(join(cwd, 'w/a.png')));
    const color = at(...where((pixel) => pixel[3] === 255)[0]).slice(0, 3);
    return color.indexOf(Math.max(...color));
  };
  const save = (name, text) => {
    write('saving', text);
    renameSync(join(cwd, 'saving'), join(cwd, name));
  };
  await lines(1);
  expect(await strongestChannel()).toBe(0);
  save('w/m.mtl', 'newmtl m\nKd 0 0 1\n');
  await lines(2);
  expect(await strongestChannel()).toBe(2);
  save('w/a.obj', '');
  await lines(3);
  save('w/a.obj', mesh);
  await lines(4);
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(0);
  expect(said).toMatch(/^Watching.*\n(w\/a.obj -> w\/a.png\n){2}w\/a.obj: .*empty.*\nw\/a.obj -> w\/a.png\n$/);
});
