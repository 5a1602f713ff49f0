// The engine's short cuts must give what Vega gives without them.
import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { expect, it } from 'vitest';
import { renderChart } from '../../../src/index.js';
import { laidOut, showing } from './support.js';

const values = Array.from({ length: 12 }, (_, i) => ({
  a: 'ABC'[i % 3],
  'b.c': i % 2,
  d: i >> 2,
  n: ((i * 7) % 11) - 3,
}));
const [a, n] = [{ field: 'a' }, { field: 'n', type: 'quantitative' }];

it.each([
  { x: a, y: n },
  { x: n },
  { y: a, x: n, column: { field: 'b\\.c' } },
  { x: a, xOffset: { field: 'b\\.c' }, y: { ...n, scale: { reverse: true } } },
])('rounds the stacks of %j as the groups that Vega-Lite writes do', async (encoding) => {
  const mark = { type: 'bar', cornerRadiusEnd: 5, opacity: 0.7 };
  const spec = { height: 80, data: { values }, mark, encoding: { ...encoding, color: { field: 'd' } } };
  const compiled = compile(structuredClone(spec)).spec;
  expect(JSON.stringify(compiled)).toContain('stack_group_');
  expect((await renderChart(spec)).bytes).toEqual((await renderChart(compiled)).bytes);
});

it.each([
  "size + '1' - 2 * -size / 4",
  'max(size, 9, 2) + min(1, ceil(0.2), floor(size), round(2.5)) + abs(-sqrt(size))',
  "join([size < 5, size >= 4, size === '4', size !== 4, !size || null, size && 0], ' ')",
  "isFinite(+'x') ? 0 : shape.sides['length'] + shape.sides[0]",
  "item.mark.marktype + PI + '007' + 10",
])('evaluates %s', async (expression) => {
  const signals = [
    { name: 'size', value: 4 },
    { name: 'shape', value: { sides: [3, 5] } },
  ];
  const spec = showing(expression, { signals });
  const view = await new View(parse(spec), { renderer: 'none' }).runAsync();
  expect((await laidOut(spec)).texts).toEqual([String(view.scenegraph().root.items[0].items[0].items[0].text)]);
});
