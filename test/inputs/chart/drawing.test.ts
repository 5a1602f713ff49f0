import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { readChart } from '../../../src/inputs/chart/read.js';
import { kindOf } from '../../../src/inputs/kinds.js';
import { FontBook } from '../../../src/text/font-book.js';
import { measureText } from '../../../src/text/layout.js';
import { dataUri, pngOf } from '../../support.js';
import { bars, drawn, laidOut, ROWS } from './support.js';

const isRed = ([r, g, b, a]) => r > 200 && g < 60 && b < 60 && a > 200;
const isInk = (pixel) => pixel[3] > 128;
const plain = (marks, more = {}) => ({ width: 120, height: 80, autosize: 'none', marks, ...more });
const values = (channels) => Object.fromEntries(Object.entries(channels).map(([name, value]) => [name, { value }]));
const mark = (type, channels) => ({ type, encode: { enter: values(channels) } });

it('draws bars at the heights of their data', async () => {
  const spec = bars({ width: 40, height: 100, mark: { type: 'bar', color: 'red' } }, { scale: { domain: [0, 5] } });
  const { where, boxOf, warnings } = await drawn(spec);
  const { left, right } = boxOf(isRed);
  const heightAt = (column) => where(isRed).filter(([x]) => x === column).length;
  expect([heightAt(left + 2), heightAt(right - 3), warnings]).toEqual([20, 80, []]);
});

it.each(['Wide WWW', 'illicit', '日本語のラベル', 'مرحبا'])('makes room for %s in our fonts', async (text) => {
  const { svg } = await laidOut({ marks: [mark('text', { text, fontSize: 40, fontWeight: 'bold' })] });
  const { width } = measureText(text, { fontSize: 40, fontWeight: 700 }, new FontBook(createContext()));
  expect(Number(/width="(.*?)"/.exec(svg)[1])).toBe(Math.ceil(width));
});

describe('the query', () => {
  it('fits and scales', async () => {
    const spec = plain([mark('rect', { width: 120, height: 80, fill: 'red' })]);
    const sizeWith = async (query) => drawn(spec, query).then(({ width, height }) => [width, height]);
    expect(await sizeWith({ scale: 2 })).toEqual([240, 160]);
    expect(await sizeWith({ width: 60 })).toEqual([60, 40]);
    const boxed = await drawn(spec, { width: 120, height: 120, background: 'blue' });
    expect([boxed.at(60, 5), boxed.boxOf(isRed).top]).toEqual([[0, 0, 255, 255], 20]);
  });

  it('lays a container out to its width', async () => {
    const [narrow, wide] = await Promise.all([300, 600].map((width) => drawn(bars({ width: 'container' }), { width })));
    expect([wide.width, wide.height]).toEqual([600, narrow.height]);
  });

  it("puts a theme under the chart's own settings", async () => {
    expect((await drawn(bars())).at(0, 0)).toEqual([255, 255, 255, 255]);
    expect((await drawn(bars(), { theme: 'dark' })).at(0, 0)).toEqual([15, 23, 42, 255]);
    expect((await laidOut(bars(), { theme: 'dark' })).svg).toContain('fill="#6c9bff"');
    const config = { mark: { color: 'red' }, axis: { labelColor: 'lime' }, view: { stroke: 'gold' }, font: 'serif' };
    const { svg } = await laidOut(bars({ config }), { theme: 'dark' });
    expect(svg).toMatch(/stroke="gold".*fill="lime".*fill="red"/);
    expect(svg).not.toContain('sans-serif');
  });

  it('keeps text readable on a background of the other theme', async () => {
    const spec = bars({ background: 'white' });
    expect((await laidOut(spec, { theme: 'dark' })).svg).toBe((await laidOut(spec, { theme: 'light' })).svg);
  });
});

describe('inline data', () => {
  it.each([
    { values: 'name,amount\nA,1\nB,4', format: { type: 'csv' } },
    { values: '\ufeff"name","amount"\r\nA,1\r\n\r\nB,4\r\n\r\n', format: { type: 'csv' } },
    { values: 'name;amount\nA;1\n  \nB;4' },
    { values: 'name\tamount\nA\t1\nB\t4', format: { type: 'tsv' } },
    { values: 'name|amount\nA|1\nB|4', format: { type: 'dsv', delimiter: '|' } },
    { values: JSON.stringify(ROWS) },
    { values: { rows: ROWS }, format: { property: 'rows' } },
    { url: dataUri('name,amount\nA,1\nB,4', 'text/csv'), format: { type: 'csv' } },
  ])('reads %j', async (data) => expect(await laidOut(bars({ data }))).toEqual(await laidOut(bars())));
});

it.each([
  dataUri(await pngOf(3, 2, Array(6).fill([255, 0, 0]).flat())),
  'data:image/svg+xml,<svg width="3" height="2"><rect width="3" height="2" fill="red"/></svg>',
])('draws the image %s at its own size', async (url) => {
  const { boxOf } = await drawn(plain([mark('image', { url, x: 10, y: 20 })]));
  expect(boxOf(isRed)).toMatchObject({ left: 10, top: 20, width: 3, height: 2 });
});

it("gives a mark's href to its group", async () => {
  const spec = bars({ mark: { type: 'bar', href: 'https://example.org/?a=1&b=2' } });
  const picture = await readChart({ body: Buffer.from(JSON.stringify(spec)), query: {} }, createContext());
  const linksIn = (items) => items.flatMap(({ link, items = [] }) => link ?? linksIn(items));
  const links = [];
  for await (const items of picture.displayList(0)) links.push(...linksIn(items));
  expect(links).toEqual([spec.mark.href, spec.mark.href]);
});

describe('transforms that need a canvas or a timer', () => {
  it('fills a heatmap', async () => {
    const grid = { width: 2, height: 1, values: [0, 1] };
    const data = [{ name: 'grid', values: [grid], transform: [{ type: 'heatmap', color: 'red' }] }];
    const enter = { image: { field: 'image' }, ...values({ width: 120, height: 60, smooth: false }) };
    const marks = [{ type: 'image', from: { data: 'grid' }, encode: { enter } }];
    const { boxOf } = await drawn(plain(marks, { data }), { strict: true });
    expect(boxOf(isRed)).toMatchObject({ left: 60, right: 120 });
  });

  it('puts a label where no mark is', async () => {
    const wall = { ...mark('rect', { x: 62, width: 58, height: 80, fill: 'white', opacity: 0.1 }), name: 'wall' };
    const dot = { ...mark('symbol', { x: 60, y: 40, size: 9, opacity: 0.1 }), name: 'dot' };
    const transform = [{ type: 'label', size: [120, 80], anchor: ['right', 'left'], avoidMarks: ['wall'] }];
    const label = { ...mark('text', { text: 'Here' }), from: { data: 'dot' }, transform };
    const { right, width } = (await drawn(plain([wall, dot, label]))).boxOf(isInk);
    expect([right < 60, width > 15]).toEqual([true, true]);
  });

  it('keeps the words of a cloud apart', async () => {
    const cloud = {
      type: 'text',
      from: { data: 'words' },
      transform: [{ type: 'wordcloud', size: [120, 80], text: { field: 'text' }, fontSize: 20 }],
      encode: { enter: { ...values({ align: 'center', opacity: 0.5 }), text: { field: 'data' } } },
    };
    const data = [{ name: 'words', values: ['one', 'two', 'six', 'ten'] }];
    const { where } = await drawn(plain([cloud], { data }));
    expect(where((pixel) => pixel[3] > 100).length).toBeGreaterThan(300);
    expect(where((pixel) => pixel[3] > 140)).toEqual([]);
  });

  it('runs a force layout to its end', async () => {
    const forces = [
      { force: 'x', x: { expr: '100' } },
      { force: 'y', y: { expr: '50' } },
    ];
    const dot = { ...mark('symbol', { size: 100, fill: 'red' }), transform: [{ type: 'force', forces }] };
    const { left, right } = (await drawn(plain([dot]))).boxOf(isRed);
    expect((left + right) / 2).toBe(100);
  });
});

it.each([
  [bars(), 'chart'],
  [{ hconcat: [bars()] }, 'chart'],
  [plain([]), 'chart'],
  [{ width: 1, height: 1, elements: [], layer: 1 }, 'drawing'],
])('tells %j by its content', (spec, kind) => expect(kindOf(Buffer.from(JSON.stringify(spec)))).toBe(kind));
