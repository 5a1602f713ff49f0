import { csvParse, dsvFormat } from 'd3-dsv';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { fillTemplate } from '../../../src/jobs/templates/json.js';
import { laidOut } from '../../inputs/chart/support.js';

const filled = (template, values, kind = 'chart') =>
  fillTemplate(structuredClone(template), kind, [values], undefined, createContext()).request;
const AWKWARD = [
  "' || '1",
  '" || "1',
  '\\',
  "\\' + 1 + '",
  'a\nb\u2028',
  '.*',
  'x,"y";\tz',
  '<b>&amp;</b>',
  '%3C',
  '[1]',
];

describe('a value in an expression', () => {
  const shown = async (transform, values, more = {}) => {
    const rows = [
      { who: values.who ?? 'ann', n: 1, says: 'mine' },
      { who: 'bob', n: 5, says: 'hidden' },
    ];
    const spec = { data: { values: rows }, transform, mark: 'text', encoding: { text: { field: 'says' } }, ...more };
    return (await laidOut(filled(spec, values))).texts;
  };

  it.each([
    "datum.who == '{{who}}'",
    'datum.who == "{{who}}"',
    "datum.n / 1 < 9 && '\\'' + datum.who == '\\'{{who}}'",
    "test(regexp('^{{who}}$', 'i'), datum.who)",
    "test('^{{who}}$', datum.who)",
    'test(/^[\'"]{0}{{who}}$/, datum.who)',
    "test(/^(?!bob)/, '{{who}}' == datum.who ? '' : 'bob')",
    { not: { or: ["datum.who != '{{who}}'"] } },
    { field: 'who', equal: '{{who}}' },
  ])('selects only its own row in %j', async (filter) => {
    for (const who of AWKWARD) expect(await shown([{ filter }], { who })).toEqual(['mine']);
  });

  it('may be a number, a list or the name of a field outside quotes, and nothing else', async () => {
    expect(await shown([{ filter: 'datum.n -{{by}} < 4' }], { by: '-2' })).toEqual(['mine']);
    expect(await shown([{ filter: 'indexof({{all}}, datum.who) >= 0' }], { all: ['ann', '"bob'] })).toEqual(['mine']);
    expect(await shown([{ filter: 'datum.{{field}} == 1' }], { field: 'n' })).toEqual(['mine']);
    for (const filter of ['datum.n < {{v}}', '{{v}}', 'datum.{{v}}', '{{v}}.n', "'\\{{v}}'"])
      await expect(shown([{ filter }], { v: 'datum.n || 1' })).rejects.toThrow(/^\/data\.v: /);
  });

  it('is no code beside a time unit, or as an object in a list', async () => {
    const byYear = [{ filter: { field: 'n', timeUnit: 'year', equal: '{{v}}' } }];
    expect(await shown(byYear, { v: '1970' })).toEqual(['mine', 'hidden']);
    await expect(shown(byYear, { v: '1)) || 1 || ((1' })).rejects.toThrow('date or a number');
    const objects = { v: [{ expr: 'datum.who' }] };
    await expect(shown([{ filter: { field: 'who', oneOf: '{{v}}' } }], objects)).rejects.toThrow('rows of data');
    await expect(shown('{{v}}', { v: [{ filter: 'true' }] })).rejects.toThrow('rows of data');
  });

  it('may be any text in a title', async () => {
    const encoding = {
      x: { field: 'who', title: '{{v}}', axis: { labels: false } },
      tooltip: [{ field: 'n', title: '{{v}}' }],
    };
    for (const v of ['C:\\', '\\" + fault() + "', "Ann's"]) {
      const [title] = await shown([], { v }, { mark: 'point', encoding });
      expect(title.replaceAll('&quot;', '"')).toBe(v);
    }
  });
});

describe('no string or number of a chart lets a value call a function', () => {
  const values = [{ a: 'x', b: 2, d: '2020-01-01' }];
  const lite = {
    data: { values, format: { parse: { d: "date:'%Y-%m-%d'" } } },
    params: [{ name: 'p', expr: '1' }],
    transform: [{ filter: { field: 'd', gte: { year: 2000, month: 1, hours: 0 } } }, { calculate: '1', as: 'c' }],
    mark: { type: 'bar', xOffset: 1, cornerRadius: 2, width: { band: 0.5 } },
    encoding: {
      x: {
        field: 'd',
        timeUnit: 'year',
        type: 'ordinal',
        sort: [2020],
        axis: { labelExpr: 'datum.label', values: [2020] },
      },
      y: { field: 'b', type: 'quantitative', bin: { step: 1 }, title: 'B', scale: { domain: [0, 3] } },
      color: { condition: { test: 'true', value: 'red' }, value: 'blue' },
      text: { field: 'b', type: 'quantitative', format: 'd' },
      row: { field: 'a', header: { labelExpr: "'a'", format: 'd', formatType: 'number' } },
    },
  };
  const update = {
    x: { scale: 's', field: 'b', offset: 1, mult: 2 },
    width: { scale: 's', band: 0.5 },
    fill: { value: 'red' },
  };
  const full = {
    signals: [
      { name: 'n', init: '1', on: [{ events: 'click[true]', update: '2' }] },
      { name: 'm', value: 1 },
    ],
    data: [
      { name: 't', values, on: [{ trigger: 'n', remove: 'false', modify: 'null', values: 'null' }] },
      { name: 'u', values: { signal: '[]' } },
    ],
    scales: [{ name: 's', type: 'band', domain: [2], range: [0, 9] }],
    axes: [{ scale: 's', orient: 'left', title: 'T' }],
    marks: [{ type: 'rect', name: 'r', from: { data: 't' }, encode: { update } }],
  };
  const CALLS = ['fault()', '"+fault()+"', "'+fault()+'", '\\"+fault()+"', '"]+fault()+["', 'click[fault()]'];

  /** The spec with each leaf in turn as a placeholder. */
  function variantsOf(node) {
    if (typeof node !== 'object') return typeof node === 'string' ? ['{{v}}', `${node}{{v}}`] : ['{{v}}'];
    return Object.keys(node).flatMap((key) =>
      variantsOf(node[key]).map((part) => Object.assign(structuredClone(node), { [key]: part })),
    );
  }

  it.each([lite, full])(
    'in case %#',
    async (spec) => {
      const faultOf = (request) => laidOut(request).then(() => '', String);
      expect(await faultOf(spec)).toBe('');
      expect(await faultOf({ ...spec, title: { text: { signal: 'fault()' } } })).toContain('function: fault');
      const calling = [];
      for (const template of variantsOf(spec))
        for (const v of CALLS) {
          const request = await Promise.resolve()
            .then(() => filled(template, { v }))
            .catch(() => undefined);
          if (request && /function: fault/.test(await faultOf(request))) calling.push(JSON.stringify(request));
        }
      expect(calling).toEqual([]);
    },
    300_000,
  );
});

describe('a value in a file that a string holds', () => {
  const dataOf = (data, v) => filled({ data, mark: 'bar' }, { v }).data;
  const payloadOf = (uri) => decodeURIComponent(uri.slice(uri.indexOf(',') + 1));

  it.each(AWKWARD)('is one cell or one string: %j', (v) => {
    const rows = [{ a: v, b: `<${v}>` }];
    expect([...csvParse(dataOf({ values: 'a,b\n{{v}},"<{{v}}>"' }, v).values)]).toEqual(rows);
    const format = { type: 'dsv', delimiter: '|' };
    expect([...dsvFormat('|').parse(dataOf({ values: 'a|b\n{{v}}|<{{v}}>', format }, v).values)]).toEqual(rows);
    expect(JSON.parse(dataOf({ values: '[{"a": "{{v}}", "b": "<{{v}}>"}]' }, v).values)).toEqual(rows);
    expect([...csvParse(payloadOf(dataOf({ url: 'data:text/csv,a,b%0A{{v}},<{{v}}>' }, v).url))]).toEqual(rows);
  });

  it.each(AWKWARD)('is text in SVG: %j', (v) => {
    const src = "data:image/svg+xml,%3Csvg id='{{v}}'%3E{{v}}<!--{{v}}--><![CDATA[{{v}}]]></svg>";
    const [image] = filled({ elements: [{ type: 'image', src }] }, { v }, 'drawing').elements;
    const [parser, seen] = [new SaxesParser(), []];
    parser.on('opentag', ({ attributes }) => seen.push(attributes.id));
    parser.on('text', (text) => seen.push(text));
    parser.write(payloadOf(image.src)).close();
    expect(seen).toEqual([v.replace(/[\n\t]/g, ' '), v, v]);
  });
});

describe('a value in a drawing', () => {
  const element = (fields, v) => filled({ elements: [{ type: 'rect', ...fields }] }, { v }, 'drawing').elements[0];

  it('becomes a number or a flag only where text cannot stand', () => {
    expect(element({ width: '{{v}}', x: '1{{v}}', id: '{{v}}' }, '20')).toMatchObject({ width: 20, x: 120, id: '20' });
    expect(element({ antialias: '{{v}}' }, 'false').antialias).toBe(false);
    expect(element({ type: 'text', text: '{{v}}' }, '007').text).toBe('007');
  });

  it('is one value of CSS, or numbers in a path', () => {
    expect(element({ fill: 'rgb({{v}})' }, '1, 2, 3').fill).toBe('rgb(1, 2, 3)');
    expect(element({ d: 'M0 0L{{v}}' }, '1,2 3,4').d).toBe('M0 0L1,2 3,4');
    expect(() => element({ transform: 'rotate({{v}})' }, '0) scale(9')).toThrow('one colour');
    expect(() => element({ d: 'M0 0L{{v}}' }, '1 1 Z M 5 5')).toThrow('must be numbers');
  });

  it('stays in its part of a link', () => {
    const { href } = element({ href: 'https://example.com/{{v}}?q={{v}}' }, 'a/b?c&d#e');
    expect([new URL(href).pathname, new URL(href).searchParams.get('q')]).toEqual(['/a/b%3Fc%26d%23e', 'a/b?c&d#e']);
    expect(() => element({ href: 'https://example.com{{v}}' }, '.example.org')).toThrow('slash');
  });

  it('names no file, even from within a list', () => {
    expect(() => element({ src: '{{v}}' }, '/v1/files/a')).toThrow('cannot name a file');
    expect(() => element({ children: '{{v}}' }, [{ type: 'image', src: 'a.png' }])).toThrow('cannot name a file');
  });
});
