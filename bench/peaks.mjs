// The peak memory (on Linux) of a new one-worker service after one request that reaches a default limit.
//   node bench/peaks.mjs

import { table } from './figures.mjs';
import { paths } from './inputs/drawings.mjs';
import { knotStl } from './inputs/knot.mjs';
import { render, withService } from './service.mjs';

const json = JSON.stringify;
const layered = (depth) =>
  depth
    ? [
        {
          type: 'group',
          opacity: 0.9,
          children: [{ type: 'circle', cx: 3000, cy: 3000, r: 3000, fill: 'teal' }, ...layered(depth - 1)],
        },
      ]
    : [];
const dots = (count) =>
  Array.from({ length: count }, (_, i) => ({ type: 'circle', cx: i % 1200, cy: (i / 1200) % 630, r: 0.4 }));

const CASES = {
  'A drawing of 3,000 paths': () => ['/v1/drawing', json(paths(1))],
  'A drawing of 499,000 elements': () => ['/v1/drawing', json({ width: 1200, height: 630, elements: dots(499_000) })],
  'A drawing of 36 million pixels': () => [
    '/v1/drawing',
    json({ width: 6000, height: 6000, elements: layered(1)[0].children }),
  ],
  'The same, with four nested layers': () => ['/v1/drawing', json({ width: 6000, height: 6000, elements: layered(5) })],
  'A model of 36 million pixels, as WebP': () => ['/v1/model?width=6000&format=webp', knotStl(1, 1000, 50)],
  'An STL of 128 MiB': () => ['/v1/model', knotStl(1, 13_400, 100)],
  'The same, as hidden lines': () => ['/v1/model?style=hidden-line', knotStl(1, 13_400, 100)],
  'The same, ray traced': () => ['/v1/model?visibility=raytrace', knotStl(1, 13_400, 100)],
};

const row = table('Request', 'Seconds', 'Peak, MB');
for (const [name, make] of Object.entries(CASES)) {
  const [route, body] = make();
  await withService({ sampleMs: 2 }, async ({ url, peak }) =>
    row(name, (await render(url + route, body)).ms / 1000, peak()),
  );
}
