import { describe, expect, it } from 'vitest';
import { laidOut, showing } from './support.js';

const numbers = (stop) => ({ type: 'sequence', start: 0, stop, as: 'n' });
const through = (rows, ...transform) =>
  showing('1', { data: [{ name: 'rows', transform: [numbers(rows), ...transform] }] });
const each = (expr) => ({ type: 'formula', as: 'm', expr });
const names = (length) => Array.from({ length }, (_, i) => `f${i}`);
const nested = (levels, wrap, inner) => (levels ? wrap(nested(levels - 1, wrap, inner), levels) : inner);
const doubling = (first, twice) =>
  showing('length("" + s40)', {
    signals: Array.from({ length: 41 }, (_, i) => ({ name: `s${i}`, update: i ? twice(`s${i - 1}`) : first })),
  });
const onAxis = (scale, axis) => ({
  scales: [{ name: 's', range: [0, 99], ...scale }],
  axes: [{ scale: 's', orient: 'left', ...axis }],
});
const point = { data: { values: [{ a: 1 }] }, mark: 'point' };
const grid = { type: 'kde2d', size: [400, 400], x: 'n', y: 'n' };
const binned = (bin) => ({
  data: { values: [{ a: 0 }, { a: 900 }] },
  mark: 'bar',
  encoding: { x: { field: 'a', bin } },
});

describe('a chart is refused by count', () => {
  it.each([
    ['iterations', through(3, { type: 'force', iterations: 1e8, forces: [{ force: 'x' }] })],
    ['iterations', through(30, { type: 'force', forces: [{ force: 'collide', radius: 2, iterations: 1e7 }] })],
    ['iterations and nodes', through(5000, { type: 'force', forces: [{ force: 'nbody', theta: 0 }] })],
    ['loess', through(1e5, { type: 'loess', x: 'n', y: 'n' })],
    ['order', through(9, { type: 'regression', method: 'poly', order: 5000, x: 'n', y: 'n' })],
    ['kde transform', through(1e4, { type: 'kde', field: 'n', steps: 5e5 })],
    [
      'density',
      through(1e4, { type: 'density', steps: 5e5, extent: [0, 1], distribution: { function: 'kde', field: 'n' } }),
    ],
    ['kde2d', through(9, { ...grid, bandwidth: [4e4, 4e4] })],
    ['kde2d', through(9, each('datum.n * 1e5'), { ...grid, x: 'm', y: 'm' })],
    ['contour', through(9, { ...grid, type: 'contour', count: 1e6 })],
    ['levels', through(9, grid, { type: 'isocontour', field: 'grid', levels: 1e6 })],
    ['heatmap', through(900, each('{width: 2000, height: 2000}'), { type: 'heatmap', field: 'm' })],
    ['words', through(1e5, { type: 'wordcloud', text: { field: 'n' }, size: [900, 900] })],
    ['window', through(5000, { type: 'window', ops: ['ci0'], fields: ['n'] })],
    ['window', through(1e5, { type: 'window', ops: ['median'], fields: ['n'] })],
    ['pivot', through(1e5, { type: 'pivot', field: 'n', value: 'n' })],
    ['quantile', through(9, { type: 'quantile', field: 'n', step: 1e-9 })],
    ['cross', through(1e4, { type: 'cross' })],
    ['impute', through(1e4, { type: 'impute', field: 'm', key: 'n', groupby: ['n'] })],
    ['graticule', through(1, { type: 'graticule', precision: 1e-6 })],
    ['transforms and marks', through(3e5, ...names(900).map(() => each('1')))],
    ['sequence()', through(1e4, each('length(sequence(1e5))'))],
    ['timeSequence()', showing("length(timeSequence('seconds', 0, 1e13))")],
    ['quarters', showing("utcOffset('quarter', 0, 1e9)")],
    ['characters', showing("format(1, '400000000d')")],
    ['characters', onAxis({}, { format: '0400000000d' })],
    ['characters', showing("pad('', 1e5, pad('', 1e3))")],
    ['pad()', through(1e5, each("length(pad('', 1e5))"))],
    ['replace()', showing("length(replace(pad('', 1e5), / /g, '$`'))")],
    ['join()', showing("length(join(sequence(1e4), pad('', 1e5)))")],
    ['text that an expression gives', doubling("'ab'", (name) => `${name} + ${name}`)],
    ['nested lists', doubling('[1]', (name) => `[${name}, ${name}]`)],
    ['regular expressions', showing("test(/^(a+)+\\1$/, pad('!', 60, 'a', 'left'))")],
    ['parts', showing("test(/((a{99}){99}){99}/, 'a')")],
    ['ticks', onAxis({}, { tickCount: 1e8 })],
    ['ticks', onAxis({ type: 'log', base: 1e9, domain: [1, 1e9] })],
    ['stops', { ...onAxis({}), ...showing("gradient('s', [0, 0], [1, 0], 1e8)") }],
    ['columns', { layout: { columns: 1e9 }, marks: [{ type: 'group' }] }],
    ['bins', binned({ step: 1e-6 })],
    ['bins', binned({ maxbins: 1e9 })],
    ['base', binned({ base: 1 })],
    ['views', { ...nested(4, (spec) => ({ repeat: names(9), spec }), point) }],
    ['views', { repeat: { row: names(20), column: names(20) }, spec: { layer: names(20).map(() => point) } }],
    ['views', nested(11, (part) => ({ hconcat: [part, part] }), point)],
    [
      'operators',
      {
        ...through(40),
        marks: nested(5, (marks) => [{ type: 'group', from: { data: 'rows' }, marks }], [{ type: 'rect' }]),
      },
    ],
  ])('%#, naming %s', async (cause, spec) => {
    await expect(laidOut(spec)).rejects.toThrow(cause);
  });
});

describe('a pattern that would backtrack for ever is matched', () => {
  const text = `${'a'.repeat(5000)}!`;

  it.each([
    [`test(regexp('(a+)+$'), '${text}')`, 'false'],
    [`test('^(a|a)*$', '${text}')`, 'false'],
    [`test(/(?=(a*)*b)|!/i, '${text.slice(-300)}')`, 'true'],
    [`length(replace('${text}', /(a|aa)+$/g, ''))`, '5001'],
    [`length(split('${text.slice(-300)}', /(a*)*b/))`, '1'],
  ])('in expression %#', async (expression, expected) => {
    expect((await laidOut(showing(expression))).texts).toEqual([expected]);
  });

  it('in the countpattern transform', async () => {
    const transform = [{ type: 'countpattern', field: 'data', pattern: '(a+)+$|a+!', stopwords: '(a+)+' }];
    const data = [{ name: 'words', values: [text], transform }];
    expect((await laidOut(showing("length(data('words')[0].text)", { data }))).texts).toEqual(['5001']);
  });
});

it.each([
  ['a network', through(300, { type: 'force', forces: [{ force: 'nbody' }, { force: 'collide', radius: 4 }] })],
  ['a smoothed line', through(3000, { type: 'loess', x: 'n', y: 'n' })],
  ['contours', through(300, grid, { type: 'isocontour', field: 'grid', levels: 20 })],
  ['a moving median', through(2e4, { type: 'window', ops: ['median'], fields: ['n'], frame: [-15, 15] })],
])('draws %s', async (_, spec) => {
  expect((await laidOut(spec)).texts).toEqual(['1']);
});
