import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { renderAlgorithm, renderDrawing } from '../../src/index.js';
import { kindOf } from '../../src/inputs/kinds.js';
import { DOT, TRIANGLE } from '../server/service.js';
import { pixelsOf } from '../support.js';
import { V8_FLAGS } from '../v8-flags.js';

const cwd = mkdtempSync(join(tmpdir(), 'cli-'));
const cli = resolve('dist/cli.js');
const rasterd = (line, input?, env = {}) =>
  spawnSync(process.execPath, [...V8_FLAGS, cli, ...line.split(' ')], { cwd, input, env: { ...process.env, ...env } });
const startOf = (file) => readFileSync(join(cwd, file)).toString('latin1', 0, 4);
const PNG = '\x89PNG';
const FILES = {
  'a.json': JSON.stringify(DOT),
  'b.json': JSON.stringify({ width: 32, objects: [{ type: 'box' }] }),
  'c.gv': '// a graph\ndigraph { a -> b }',
  'd.stl': TRIANGLE,
  'line.json': '{"from": [0, 0], "to": [3, 2]}',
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

describe('outputs and flags', { timeout: 60_000 }, () => {
  it.each([
    ['render a.json -o pictures', 'pictures/a.png', PNG],
    ['render a.json -o bare --format gif', 'bare', 'GIF8'],
    ['inspect d.stl -o facts.txt', 'facts.txt', '{"fo'],
    ['render line.json --algorithm line-dda -o steps.json', 'steps.json', '{"re'],
    ['render line.json --algorithm line-dda -o figure.png', 'figure.png', PNG],
  ])('%s writes %s', (line, file, start) => {
    expect([rasterd(line).status, startOf(file)]).toEqual([0, start]);
  });

  it('writes to a file that exists, though it has no extension', () => {
    writeFileSync(join(cwd, 'existing'), '');
    expect([rasterd('render a.json -o existing').status, startOf('existing')]).toEqual([0, PNG]);
  });

  it.each([
    ['render a.json -o x.json', /Only inspect and --algorithm/],
    ['render a.json -o x.bmp', /extension of x.bmp/],
    ['inspect d.stl -o x.png', /inspect gives JSON/],
    ['inspect d.stl d.stl -o x.json', /need a folder/],
    ['render a.json -o --strict', /-o needs a value/],
    ['render d.stl --color -o x.png', /--color needs a value/],
    ['render a.json -o x.png -v', /--version/],
    ['render d.stl --background nocolor', /not a CSS colour/],
    ['render a.json --colors 4 --palette red,blue', /Cannot be given with colors/],
  ])('%s exits with 2', (line, message) => {
    const { status, stderr } = rasterd(line);
    expect([status, `${stderr}`]).toEqual([2, expect.stringMatching(message)]);
  });

  it('is quiet when its reader has gone', async () => {
    const child = spawn(process.execPath, [cli, 'render', 'a.json', '-o', '-'], { cwd });
    child.stdout.destroy();
    const [said, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([status, said.join('')]).toEqual([0, '']);
  });

  it('reads only the settings that it uses', () => {
    const statusWith = (env) => rasterd('render a.json -o -', undefined, env).status;
    expect(statusWith({ LOG_LEVEL: 'INFO', PORT: 'tcp', RASTERD_TIMEOUT_MS: 'soon' })).toBe(0);
    expect([statusWith({ RASTERD_MAX_PIXELS: '1' }), statusWith({ RASTERD_MAX_PIXELS: 'lots' })]).toEqual([1, 2]);
  });

  it.each([
    ['digraph "C# classes" { a -> b }', 'diagram'],
    ['digraph "http://example.org/g" { a }', 'diagram'],
    ['# one\n/* two */ strict graph { a }', 'diagram'],
    ['# graph {\nv 0 0 0', 'model'],
    [`${'graph of a function'.padEnd(80)}\x01\0\0\0{`, 'model'],
  ])('takes %j for a %s', (text, kind) => expect(kindOf(Buffer.from(text))).toBe(kind));
});

describe("the library's settings", () => {
  it.each([
    [{ limits: { pixels: 'lots' } }, 'limits.pixels must be a whole number'],
    [{ limits: { depth: -1 } }, 'limits.depth must be a whole number'],
    [{ fontDir: join(cwd, 'none') }, 'fontDir must be a folder'],
  ])('refuses bad value %#', (settings, message) => expect(renderDrawing(DOT, {}, settings)).rejects.toThrow(message));

  it('takes undefined as not given', async () => {
    const settings = { limits: { pixels: undefined }, fontDir: undefined };
    const { contentType } = await renderAlgorithm(
      'line-dda',
      { from: [0, 0], to: [3, 2] },
      { format: undefined },
      settings,
    );
    expect(contentType).toBe('image/png');
  });
});
