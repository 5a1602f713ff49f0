import fc from 'fast-check';
import { expect, it } from 'vitest';
import { renderChart } from '../../../src/index.js';
import { refusal } from '../../support.js';
import { bars, laidOut, ROWS, showing } from './support.js';

const rects = (enter, transform = []) => ({
  data: [{ name: 'rows', values: ROWS, transform }],
  scales: [{ name: 'height', domain: [0, 5], range: [0, 50] }],
  marks: [{ type: 'rect', from: { data: 'rows' }, encode: { enter } }],
});
const many = (count) => ({ data: { sequence: { start: 0, stop: count, as: 'amount' } } });
const made = (...transform) => ({ data: [{ name: 'rows', transform }], marks: [] });
const upTo = (stop) => ({ type: 'sequence', start: 0, stop });

it.each([
  [bars({ mark: 'barr' }), '/mark', 'Did you mean "bar"?'],
  [{ layer: [bars({ mark: { type: 'pie' } })] }, '/layer/0/mark/type', 'arc, area'],
  [{ marks: [{ type: 'group', marks: [{ type: 'rectangle' }] }] }, '/marks/0/marks/0/type', 'Did you mean "rect"?'],
  [{ data: { values: ROWS }, mrak: 'bar' }, '/mrak', 'Did you mean "mark"?'],
  [bars({}, { type: 'quantitive' }), '/encoding/y/type', 'Did you mean "quantitative"?'],
  [rects({}, [{ type: 'stak' }]), '/data/0/transform/0/type', 'Did you mean "stack"?'],
  [bars({ transform: [{ filter: 'datum.amount >' }] }), '', '"datum.amount >"'],
  [bars({ data: { url: 'data/cars.json' } }), '', '"data/cars.json", and unlisted URLs and paths are never opened'],
  [bars({ data: { values: [null] } }), '', 'null'],
  [[], '', 'Must be an object'],
])('refuses %j', async (spec, pointer, words) => {
  expect(await refusal(laidOut(spec))).toMatchObject({ status: 400, pointer, detail: expect.stringContaining(words) });
});

it.each([
  [bars({}, { field: 'amont' }), 'unknown_field', '"amont". Did you mean "amount"?'],
  [bars({}, { field: 'amont', aggregate: 'sum' }), 'unknown_field', '"amont"'],
  [bars({}, { field: 'amont', bin: true }), 'unknown_field', '"amont"'],
  [bars({}, { field: 'when', type: 'temporal' }), 'unknown_field', '"when". Its fields are "name", "amount"'],
  [bars({ data: { values: 'name,amount\nA,1' } }, { field: 'when', type: 'temporal' }), 'unknown_field', '"when"'],
  [bars({ data: { values: [{ name: 'A', 'a.b': 1 }] } }, { field: 'a.b' }), 'unknown_field', 'before its dot'],
  [bars({ transform: [{ filter: 'datum.amont > 1' }] }), 'unknown_field', '"amont"'],
  [rects({ x: { field: 'amont' } }), 'unknown_field', '"amont"'],
  [bars({}, { axis: { titel: 'x' } }), 'unknown_property', '/encoding/y/axis/titel'],
  [bars({ config: { axis: { labelColour: 'red' } } }), 'unknown_property', 'Did you mean "labelColor"?'],
  [rects({ fil: { value: 'red' } }), 'unknown_property', 'Did you mean "fill"?'],
  [rects({}, [{ type: 'stack', grupby: [] }]), 'unknown_property', 'Did you mean "groupby"?'],
  [bars({ mark: { type: 'bar', color: 'stealblue' } }), 'invalid_value', 'Did you mean "steelblue"?'],
  [bars({}, { aggregate: 'summ' }), 'invalid_value', 'Did you mean "sum"?'],
  [rects({ y: { scale: 'hieght', value: 1 } }), 'invalid_value', 'Did you mean "height"?'],
  [bars({ data: { values: 'name,amount\nA,a few\nB,2' } }), 'unreadable_value', '1 of 2 rows, such as "a few"'],
  [bars({ data: { values: 'name,amount\nA,1,200' } }), 'unreadable_value', 'more cells'],
  [bars({ data: { values: 'name,amount\nA,45304' } }, { type: 'temporal' }), 'unreadable_value', 'not a date'],
  [bars({ data: { values: [] } }), 'empty_chart', 'no marks'],
  [{ layer: [bars(), bars({ data: { url: 'more.json' } })] }, 'external_reference', '"more.json"'],
  [bars({ mark: { type: 'image', url: 'logo.png' } }), 'external_reference', '"logo.png"'],
  [bars({ mark: { type: 'bar', shape: 'circle' }, encoding: { shape: { field: 'name' } } }), 'chart_warning', 'shape'],
  [showing('now()'), 'fixed_clock', '2000-01-01'],
])('warns about %j', async (spec, code, words) => {
  expect((await laidOut(spec)).warnings).toContainEqual({ code, message: expect.stringContaining(words) });
});

it('does not warn about fields that only some rows have, or that a transform makes', async () => {
  const data = { values: [{ name: 'A' }, { name: 'B', deep: { amount: 2 } }] };
  const transform = [{ calculate: 'datum.deep ? datum.deep.amount : 1', as: 'amount' }];
  expect((await laidOut(bars({ data, transform }))).warnings).toEqual([]);
  expect((await laidOut(bars({ data }, { field: 'deep.amount' }))).warnings).toEqual([]);
});

it.each([
  [bars(many(1e9)), 'rows from the sequence transform'],
  [made(upTo(2000), { type: 'cross' }), 'rows from the cross transform'],
  [made(upTo(2000), { type: 'impute', field: 'v', key: 'data', groupby: ['data'] }), 'rows from the impute transform'],
  [bars({ transform: [{ density: 'amount', steps: 1e9 }] }), 'rows from the kde transform'],
  [bars({ transform: [{ quantile: 'amount', step: 1e-9 }] }), 'rows from the quantile transform'],
  [bars({}, { axis: { tickCount: 1e9 } }), 'ticks of an axis'],
  [bars({}, { type: 'temporal', scale: { domain: [0, 1e13] }, axis: { tickCount: 'day' } }), 'ticks of an axis'],
  [bars({}, { bin: { step: 1e-9 } }), 'bins of a scale'],
  [{ ...many(30_000), facet: { field: 'amount' }, spec: { mark: 'point' } }, 'groups of a facet'],
  [showing('length(sequence(1e9))'), 'values from sequence()'],
  [showing("pad('', 1e9)"), 'characters of text'],
])('bounds %j', async (spec, counts) => {
  expect(await refusal(laidOut(spec))).toMatchObject({ status: 422, detail: expect.stringContaining(counts) });
});

it('draws or refuses a chart with any one value replaced', async () => {
  const paths = [
    'width',
    'title',
    'padding',
    'background',
    'data',
    'data.values',
    'mark',
    'config',
    'encoding.y.scale',
  ];
  const replaced = (spec, [key, ...rest], value) => ({
    ...spec,
    [key]: rest.length ? replaced(spec[key], rest, value) : value,
  });
  const property = fc.asyncProperty(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 1 }), async (path, value) => {
    const status = await renderChart(replaced(bars(), path.split('.'), value)).then(
      () => 200,
      (error) => error.status,
    );
    expect([200, 400, 422]).toContain(status);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
