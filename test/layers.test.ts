import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../src/index.js';
import { KINDS } from '../src/inputs/kinds.js';

/** From the top. A layer imports only from itself and from those after it. */
const LAYERS = `entry cli server client jobs inputs/markdown inputs/html
  inputs/algorithms inputs/barcode inputs/chart inputs/diagram inputs/math inputs/theme inputs/scene inputs/dxf inputs/model inputs/dxf-file
  inputs/drawing inputs/svg inputs/animation inputs/xml outputs validation css render/drafting render/viewing render/3d render/2d text images
  geometry render/kernels base`.split(/\s+/);
/** These know nothing of requests. */
const BELOW_SCHEMAS = LAYERS.slice(LAYERS.indexOf('render/3d'));

/** A file that lies directly in inputs/ or render/ serves all of its folders: its layer is the whole. */
function layerOf(path) {
  const [top, folder, part, file] = path.split(/[\\/]/);
  if (top !== 'src') return top;
  if (folder === 'client.ts') return 'client';
  return !part ? 'entry' : file && ['inputs', 'render'].includes(folder) ? `${folder}/${part}` : folder;
}

function mayImport(from, to) {
  if (from === to) return true;
  if (from === 'schemas') return false;
  if (to === 'schemas') return !BELOW_SCHEMAS.includes(from);
  if (to === 'routes') return from === 'server';
  if (from.startsWith(`${to}/`) || to.startsWith(`${from}/`)) return true;
  const rank = (layer) => LAYERS.findIndex((name) => name === layer || name.startsWith(`${layer}/`));
  return rank(from) >= 0 && rank(from) < rank(to);
}

const files = ['src', 'routes', 'schemas']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)))
  .filter((file) => file.endsWith('.ts'));
const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']+)'/g)].map(([, target]) => [
    file,
    join(dirname(file), target).replace(/(\.js)?$/, '.ts'),
  ]),
);

it('imports point down the layers', () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => !mayImport(layerOf(from), layerOf(to)))).toEqual([]);
});

it('has no circle of imports in src/', () => {
  // Whatever is left, once files that import nothing and files that nothing imports are peeled off, is in a circle.
  let left = imports.filter(([from]) => from.startsWith('src'));
  for (let before = 0; before !== left.length; ) {
    before = left.length;
    const [importers, imported] = [0, 1].map((end) => new Set(left.map((pair) => pair[end])));
    left = left.filter(([from, to]) => imported.has(from) && importers.has(to));
  }
  expect(left).toEqual([]);
});

it('has at most twelve folders in src/, which the tests mirror', () => {
  const foldersIn = (top) =>
    readdirSync(top, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => name);
  expect(foldersIn('src').length).toBeLessThanOrEqual(12);
  expect(foldersIn('test').filter((name) => !foldersIn('src').includes(name))).toEqual([
    'docs',
    'pictures',
    'released',
  ]);
});

it('exports a function for each kind of input', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(Object.values(KINDS).map(({ operation }) => operation)));
});
