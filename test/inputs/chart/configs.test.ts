// Chart.js and ECharts.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { renderChart } from '../../../src/index.js';
import { configLanguageOf } from '../../../src/inputs/chart/detect.js';
import { drawConfig, parseConfig } from '../../../src/inputs/chart/read-config.js';
import { kindOf } from '../../../src/inputs/kinds.js';
import { fillTemplate } from '../../../src/jobs/templates/json.js';
import { FontBook } from '../../../src/text/font-book.js';
import { refusal } from '../../support.js';
import { drawn, textsIn } from './support.js';

const chartJs = (options = {}, dataset = {}, labels = ['A', 'B']) => ({
  type: 'bar',
  data: { labels, datasets: [{ label: 'Sold', data: [1, 4], ...dataset }] },
  options,
});
const eCharts = (more = {}, series = {}) => ({
  xAxis: { data: ['A', 'B'] },
  yAxis: {},
  series: [{ type: 'bar', data: [1, 4], ...series }],
  ...more,
});

async function laidOut(source, query = {}) {
  const context = createContext();
  const config = await parseConfig(
    Buffer.from(typeof source === 'string' ? source : JSON.stringify(source)),
    query,
    context,
  );
  const { svg } = await drawConfig(config, configLanguageOf(config), query, new FontBook(context));
  return { svg, texts: textsIn(svg), warnings: context.warnings.list() };
}

const HIDDEN = { display: false, min: 0, max: 4, ticks: { min: 0, max: 4 } };
it.each([
  [
    'Chart.js 2',
    chartJs(
      { legend: { display: false }, scales: { xAxes: [{ display: false }], yAxes: [HIDDEN] } },
      { backgroundColor: 'red' },
    ),
  ],
  [
    'Chart.js 4',
    chartJs(
      { plugins: { legend: { display: false } }, scales: { x: { display: false }, y: HIDDEN } },
      { backgroundColor: 'red' },
    ),
  ],
  ['ECharts', eCharts({ grid: { left: 0, top: 0, right: 0, bottom: 0, outerBoundsMode: 'none' }, color: ['red'] })],
])('draws bars of %s to their heights, at the size that is asked for', async (_, config) => {
  const image = await drawn(config, { width: 200, height: 100, scale: 2, background: 'blue', strict: true });
  const raw = await sharp(image.bytes).removeAlpha().raw().toBuffer();
  const heightAt = (x) =>
    Array.from({ length: 200 }, (_, y) => raw[(y * 400 + x) * 3 + 2] < 128).filter(Boolean).length;
  expect([image.width, image.height, heightAt(200)]).toEqual([400, 200, 0]);
  expect(Math.abs(heightAt(100) - 50) + Math.abs(heightAt(300) - 200)).toBeLessThanOrEqual(2);
  expect(kindOf(Buffer.from(JSON.stringify(config)))).toBe('chart');
});

it.each([
  [
    {
      title: { display: true, text: 'T' },
      annotation: {
        annotations: [
          {
            type: 'line',
            mode: 'horizontal',
            scaleID: 'y-axis-0',
            value: 2,
            label: { enabled: true, content: 'Goal' },
          },
        ],
      },
    },
  ],
  [
    {
      plugins: {
        title: { display: true, text: 'T' },
        annotation: {
          annotations: {
            a: { type: 'line', yMin: 2, yMax: 3, curve: true, label: { display: true, content: 'Goal' } },
          },
        },
      },
    },
  ],
])('draws the titles, annotations and data labels of either syntax', async (options) => {
  const { texts, warnings } = await laidOut(chartJs(options, { data: [1.25, 4], datalabels: { color: 'red' } }));
  expect([texts, warnings]).toEqual([expect.arrayContaining(['T', 'Goal', '1.25']), []]);
});

describe('an object literal', () => {
  it.each([
    [
      "// Sales\r\n{type: 'bar', data: {labels: ['A', `B`], datasets: [{label: 'So' + 'ld', data: [1, 2 * 2,]}]}};",
      chartJs(),
    ],
    [
      "const labels = ['A', 'B']; const data = {labels, datasets: [{label: 'Sold', data: [1, ...[4]]}]};\nnew Chart(ctx, {type: 'bar', data});",
      chartJs(),
    ],
    [
      "var chart = echarts.init(dom); var option;\noption = {xAxis: {data: ['A', 'B']}, yAxis: {}, tooltip: {formatter: (p) => p}, series: [{type: 'bar', data: [1, 4], color: new echarts.graphic.LinearGradient(0, 0, 0, 1, [{offset: 0, color: 'red'}])}]};\noption && chart.setOption(option);",
      eCharts({}, { color: { type: 'linear', x: 0, y: 0, x2: 0, y2: 1, colorStops: [{ offset: 0, color: 'red' }] } }),
    ],
  ])('gives the picture of its JSON', async (text, json) => {
    expect(kindOf(Buffer.from(text))).toBe('chart');
    expect((await renderChart(text, { strict: true })).bytes).toEqual((await renderChart(json)).bytes);
  });

  it('has its functions named, and never run', async () => {
    const text =
      "{type: 'bar', data: {labels: ['A'], datasets: [{data: [(globalThis.ran = 1)]}]}, options: {scales: {y: {ticks: {callback(v) { throw v }}}}}}";
    const messages = (await laidOut(text)).warnings
      .filter(({ code }) => code === 'code_not_run')
      .map(({ message }) => message);
    expect(messages).toEqual([
      expect.stringMatching(/^\/data\/datasets\/0\/data\/0: /),
      expect.stringMatching(/ticks\/callback: The function/),
    ]);
    expect(globalThis).not.toHaveProperty('ran');
  });

  it('cannot grow without bound', async () => {
    const text = `let a0 = '${'x'.repeat(4000)}'; ${Array.from({ length: 40 }, (_, i) => `let a${i + 1} = a${i} + a${i};`).join('')} option = {series: a40}`;
    expect((await refusal(renderChart(text))).code).toBe('limit_exceeded');
  });
});

it.each([
  ["{type: 'bar',\n data: {datasets: [{data: [1 2]}]}}", 'line 2, column 30'],
  [{ ...chartJs(), type: 'doughnot' }, 'Did you mean "doughnut"?'],
  [{ type: 'bar', data: { labels: [] } }, '/data/datasets'],
  [eCharts({}, { type: 'scater' }), '/series/0/type'],
  [eCharts({}, { type: 'custom' }), 'never run'],
  [{ series: { type: 'bar', data: [1] } }, 'xAxis'],
])('refuses %j', async (source, words) => {
  expect(await refusal(renderChart(source))).toMatchObject({ status: 400, detail: expect.stringContaining(words) });
});

it.each([
  [chartJs({}, { backgroundColour: 'red' }), 'unknown_property', '"backgroundColor"'],
  [chartJs({ indexAxis: 'y', scales: { x: {} }, title: {} }), 'unknown_property', '/options/plugins/title'],
  [chartJs({ plugins: { zoom: {} } }), 'unknown_property', 'plug-in "zoom"'],
  [chartJs({}, { backgroundColor: 'stealblue' }), 'invalid_value', 'steelblue'],
  [chartJs({}, { data: [1, 2, 3] }), 'invalid_value', 'labels has 2'],
  [chartJs({}, { data: [1, '1,5'] }), 'unreadable_value', '"1,5"'],
  [chartJs({ scales: { x: { type: 'time' } } }, {}, ['soon', '2024-03-01']), 'unreadable_value', '"soon"'],
  [chartJs({ scales: { x: { type: 'time' } } }, {}, ['01.03.2024', '02.03.2024']), 'ambiguous_value', 'time.parser'],
  [eCharts({}, { data: ['1,5', '-'] }), 'unreadable_value', '"1,5"'],
  [
    { series: { type: 'graph', layout: 'circular', data: [{ name: 'One' }], links: [{ source: 0, target: 'one' }] } },
    'invalid_value',
    'Did you mean "One"?',
  ],
  [chartJs({}, { data: [] }), 'empty_chart', 'no marks'],
  [eCharts({ titel: {} }), 'unknown_property', '"title"'],
  [eCharts({}, { label: { formatter: 'function (p) { return 1 }' } }), 'code_not_run', '/series/0/label/formatter'],
  [eCharts({}, { type: 'line', symbol: 'image://logo.png' }), 'external_reference', 'never opened'],
])('warns about %j', async (source, code, words) => {
  expect((await renderChart(source)).warnings).toContainEqual({ code, message: expect.stringContaining(words) });
});

it.each([
  [chartJs(), { version: 2 }],
  [chartJs({ plugins: { title: { display: true, text: 'T' } } }), {}],
  [eCharts(), {}],
])('leaves nothing of one chart for the next', async (config, query) => {
  const before = await renderChart(config, query);
  const hostile = JSON.parse('{"constructor": {"prototype": {"hidden": true}}, "__proto__": {"hidden": true}}');
  const themed = await drawn(
    { ...config, ...hostile, options: config.options && hostile },
    { ...query, theme: 'dark', locale: 'de' },
  );
  expect([...(await sharp(themed.bytes).raw().toBuffer()).subarray(0, 3)]).toEqual([0x0f, 0x17, 0x2a]);
  expect((await renderChart(config, query)).bytes).toEqual(before.bytes);
});

it('follows timeZone and locale', async () => {
  const [times, data] = [
    ['2024-03-04T23:00Z', '2024-03-08T23:00Z'],
    [1000, 4000],
  ];
  const axis = { type: 'time', time: { unit: 'day', displayFormats: { day: 'MMMM D' } }, ticks: { source: 'labels' } };
  for (const config of [
    chartJs({ scales: { xAxes: [axis] } }, { data }, times),
    chartJs({ scales: { x: axis } }, { data }, times),
    eCharts(
      { xAxis: { type: 'time', axisLabel: { formatter: '{MMMM} {d}' } } },
      { data: times.map((time, i) => [time, data[i]]) },
    ),
  ])
    expect((await laidOut(config, { timeZone: 'Asia/Tokyo', locale: 'de' })).texts).toEqual(
      expect.arrayContaining(['März 9', '4.000']),
    );
});

it.each([
  chartJs({ scales: { yAxes: [{ ticks: { stepSize: 1e-9 } }] } }),
  { series: { type: 'gauge', splitNumber: 1e8, data: [1] } },
  eCharts({}, { type: 'pictorialBar', symbolRepeat: 1e8 }),
])('refuses a count that would never end', async (config) => {
  expect((await refusal(renderChart(config))).code).toBe('limit_exceeded');
});

it('writes the labels of an outlabeledPie, and the value of a radialGauge', async () => {
  expect((await laidOut({ ...chartJs(), type: 'outlabeledPie' })).texts).toContain('B 80%');
  expect((await laidOut({ ...chartJs({}, { data: [70] }), type: 'radialGauge' })).svg).toMatch(
    /font-size="[3-9]\d[^>]*>70</,
  );
});

it('keeps text as text', async () => {
  const text = '"/><image href="a.png"/>&';
  for (const config of [
    chartJs({ font: { family: text } }, { label: text, backgroundColor: text }),
    eCharts({ title: { text, textStyle: { fontFamily: text } }, color: [text] }),
  ])
    expect((await laidOut(config)).svg).not.toContain('<image');
});

describe('a template', () => {
  const filled = (template, values) => fillTemplate(template, 'chart', [values], undefined, createContext()).request;

  it('gives numbers and flags their types', () => {
    const template = chartJs(
      { scales: { y: { max: '{{top}}', display: '{{shown}}' } } },
      { label: '{{top}}', data: '{{rows}}' },
    );
    expect(filled(template, { top: '9', shown: 'false', rows: [{ x: 'A', y: 1 }] })).toEqual(
      chartJs({ scales: { y: { max: 9, display: false } } }, { label: '9', data: [{ x: 'A', y: 1 }] }),
    );
  });

  it("keeps a value out of ECharts' formatters, symbols and options", async () => {
    const label = { show: true, formatter: '{{unit}}', rich: { big: {} } };
    const { texts } = await laidOut(filled(eCharts({}, { label }), { unit: '{c} {big|x}' }));
    expect(texts.map((text) => text.replaceAll('\u2060', ''))).toContain('{c} {big|x}');
    expect(() => filled(eCharts({}, { symbol: '{{v}}' }), { v: 'image://a.png' })).toThrow('symbol');
    expect(() => filled(eCharts({}, { data: '{{v}}' }), { v: [{ value: 1, label: { show: true } }] })).toThrow(
      'Objects',
    );
  });
});
