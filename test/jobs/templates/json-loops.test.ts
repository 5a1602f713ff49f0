import { expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { fillTemplate } from '../../../src/jobs/templates/json.js';

function filled(elements, values, more = {}) {
  const context = createContext();
  const { request, unused } = fillTemplate({ elements, ...more }, 'drawing', [values], undefined, context);
  return { elements: request.elements, unused, codes: context.warnings.list().map(({ code }) => code) };
}
const text = (words, more = {}) => ({ type: 'text', text: words, ...more });

it('repeats an element for each item that meets its condition', () => {
  const line = text("{{ line.name | upcase }} {{ line.price | money: 'EUR' }}", {
    $each: 'lines',
    $as: 'line',
    $if: 'line.price > least',
    y: '{{ forloop.index | times: 20 }}',
  });
  const lines = [
    { name: 'tea', price: 2.5 },
    { name: 'water', price: 0 },
    { name: '{{ least }}', price: 1200 },
  ];
  expect(
    filled([line, text('{{ lines.size }} lines')], { lines, least: 0, other: 1 }, { $defaults: { locale: 'de' } }),
  ).toEqual({
    elements: [text('TEA 2,50\u00a0€', { y: 20 }), text('{{ LEAST }} 1.200,00\u00a0€', { y: 60 }), text('3 lines')],
    unused: ['other'],
    codes: [],
  });
});

it('nests loops, and makes lists of what is no object', () => {
  const points = { $each: '{{ item }}', $as: 'y', $value: ['{{ forloop.parentloop.index }}', '{{ y }}'] };
  expect(filled([{ $each: 'series', type: 'polyline', points }], { series: [[5, '6'], [7]] }).elements).toEqual([
    {
      type: 'polyline',
      points: [
        [1, 5],
        [1, 6],
      ],
    },
    { type: 'polyline', points: [[2, 7]] },
  ]);
});

it.each([
  [{ paid: true }, 'green'],
  [{ paid: 'yes' }, 'green'],
  [{ paid: 'false' }, 'red'],
  [{ paid: [] }, 'red'],
  [{}, 'red'],
])('chooses by %j', (values, fill) => {
  const elements = [text('a', { fill: { $if: 'paid', $value: 'green', $else: 'red' } }), text('b', { $if: 'paid' })];
  expect(filled(elements, values).elements).toEqual([text('a', { fill }), ...(fill === 'green' ? [text('b')] : [])]);
});

it('warns of syntax that it does not understand', () => {
  for (const words of ['{{#each rows}}{{name}}{{/each}}', '{% if rows %}', '{{ a + b }}'])
    expect(filled([text(words)], { rows: [] })).toMatchObject({ elements: [text(words)], codes: ['template_syntax'] });
});

it('names the field at fault', () => {
  expect(() => filled([text('a', { $each: 'rows' })], { rows: 'a' })).toThrow(
    '/elements/0/$each: "rows" must be a list',
  );
  expect(() => filled([text('{{ n | number }}')], { n: 'a' })).toThrow('/elements/0/text: "a" is not a number');
  expect(() => filled([text('{{ item.b }}', { $each: 'rows' })], { rows: [{ a: 1 }] })).toThrow('"item.b"');
  expect(() => filled([text('a', { fill: '{{ item }}', $each: 'rows' })], { rows: [{ src: 'a' }] })).toThrow('object');
});

it('counts its loops before it runs them', () => {
  expect(() => filled([text('a', { $each: '(1..n)' })], { n: 2e6 })).toThrow('turns');
  expect(() => filled([text('a'.repeat(1e4), { $each: '(1..n)' })], { n: 1e5 })).toThrow('bytes');
});
