import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

/** From the top. A layer imports only from itself and from those after it. */
const LAYERS =
  'entry cli server jobs classic diagram scene drawing animation validation models pipeline text image raster kernels geometry base'.split(
    ' ',
  );
/** These know nothing of requests. */
const BELOW_SCHEMAS = LAYERS.slice(LAYERS.indexOf('models'));

function layerOf(path) {
  const [top, folder, file] = path.split(/[\\/]/);
  return top !== 'src' ? top : file ? folder : 'entry';
}

function mayImport(from, to) {
  if (from === to) return true;
  if (to === 'schemas') return !BELOW_SCHEMAS.includes(from);
  if (to === 'routes') return from === 'server';
  return from !== 'kernels' && LAYERS.includes(from) && LAYERS.indexOf(from) < LAYERS.indexOf(to);
}

it('imports point down the layers', () => {
  const files = ['src', 'routes', 'schemas']
    .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)))
    .filter((file) => file.endsWith('.ts'));
  const imports = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']+)'/g)].map(([, target]) => [
      file,
      join(dirname(file), target),
    ]),
  );
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => !mayImport(layerOf(from), layerOf(to)))).toEqual([]);
});
