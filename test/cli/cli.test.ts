import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { renderDrawing } from '../../src/index.js';
import { DOT, TRIANGLE } from '../server/service.js';
import { pixelsOf } from '../support.js';

const cwd = mkdtempSync(join(tmpdir(), 'cli-'));
const cli = resolve('dist/cli.js');
const rasterd = (line, input?) => spawnSync(process.execPath, [cli, ...line.split(' ')], { cwd, input });
const FILES = {
  'a.json': JSON.stringify(DOT),
  'b.json': JSON.stringify({ width: 32, objects: [{ type: 'box' }] }),
  'c.gv': '// a graph\ndigraph { a -> b }',
  'd.stl': TRIANGLE,
  'bad.json': '{"elements": 1}',
  'parts/e.obj': 'mtllib C:\\Work\\PAINT.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
  'parts/paint.mtl': 'newmtl red\nKd 1 0 0\n',
};
mkdirSync(join(cwd, 'parts'));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

describe('the command line', { timeout: 60_000 }, () => {
  it('pipes, with the bytes of the library', async () =>
    expect(rasterd('render - --scale 2', FILES['a.json']).stdout).toEqual(
      (await renderDrawing(DOT, { scale: 2 })).bytes,
    ));

  it('finds side files, and takes the format from the extension', async () => {
    expect(rasterd('render parts/e.obj -o e.webp --width 40 --view front --azimuth -1 --strict').status).toBe(0);
    const bytes = readFileSync(join(cwd, 'e.webp'));
    const [red, green] = (await pixelsOf(bytes)).at(10, 30);
    expect([bytes.toString('latin1', 8, 12), red > 150 && green < 60]).toEqual(['WEBP', true]);
  });

  it('renders every kind into a folder, past a file that fails', () => {
    const { status, stderr } = rasterd('render a.json bad.json b.json c.gv d.stl -o out');
    expect([status, `${stderr}`]).toEqual([1, expect.stringContaining('bad.json: /elements')]);
    expect(['a', 'b', 'c', 'd', 'bad'].map((name) => existsSync(join(cwd, `out/${name}.png`)))).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
  });

  it('inspects, helps, and exits with 2 on bad flags', () => {
    expect(JSON.parse(rasterd('inspect d.stl').stdout).triangles).toBe(1);
    expect(`${rasterd('--help').stdout}`).toContain('--hidden-edges');
    expect(`${rasterd('--version').stdout}`).toMatch(/^\d+\.\d+\.\d+\n$/);
    const { status, stderr } = rasterd('render d.stl --widht 5');
    expect([status, `${stderr}`]).toEqual([2, expect.stringContaining('"width"')]);
  });
});
