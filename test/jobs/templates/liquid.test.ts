import { parse, walk } from 'css-tree';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { AWKWARD, liquid, parsed } from './support.js';

const shown = (source, values = {}) => parsed(liquid(source, values).text).text;

afterEach(() => vi.unstubAllEnvs());

describe('a value', () => {
  it.each(AWKWARD)('is text in an element and in an attribute, however it is written: %j', (v) => {
    const { text } = liquid(
      `<p a="{{ v }}" b='{{ v | escape }}' c={{ v | raw }} e=x{% echo v %}>{% cycle v %}<!-- {{ v }} --></p>`,
      { v },
    );
    expect(parsed(text)).toEqual({ tags: [{ name: 'p', a: v, b: v, c: v, e: `x${v}` }], text: v });
  });

  it.each(AWKWARD)('is text within captured markup and between line breaks: %j', (v) => {
    const source = '{% capture c %}<i>{{ v }}</i>{% endcapture %}{{ c }}{{ c | downcase }}{{ lines | newline_to_br }}';
    const { text } = liquid(source, { v, lines: `${v}\n${v}` });
    expect(parsed(text)).toEqual({ tags: [{ name: 'i' }, { name: 'br' }], text: `${v}<i>${v}</i>${v}${v}` });
  });

  it.each([...AWKWARD, 'url(a.png)', 'red !important', '/*', '</style>', 'image-set("a.png" 1x)'])(
    'adds nothing to CSS: %j',
    (v) => {
      const rules = '.a{{ v }} { color: {{ v }}; content: "{{ v }}"; /* {{ v }} */ top: 0 }';
      const { tags, text } = parsed(liquid(`<style>${rules}</style><p style="color: {{ v }}; top: 0"/>`, { v }).text);
      const seen = [];
      walk(parse(`${text} p { ${tags[1].style} }`), ({ type, property, important, value }) => {
        if (/Declaration|Rule|Url|Function|Raw|String/.test(type))
          seen.push(important ? '!' : (property ?? value ?? type));
      });
      expect(seen).toEqual(['Rule', 'color', 'content', v, 'top', 'Rule', 'color', 'top']);
    },
  );

  it('may be a colour, a length or a name in CSS', () => {
    const values = { c: 'rgb(1 2 3 / 50%)', w: 12.5, f: 'Noto Sans, serif' };
    expect(liquid('<p style="color:{{c}};width:{{w}}%;font-family:{{f}}" fill="{{c}}">', values).text).toBe(
      '<p style="color:rgb(1 2 3 / 50%);width:12.5%;font-family:Noto Sans, serif" fill="rgb(1 2 3 / 50%)">',
    );
  });

  it('warns where it is no value of CSS', () => {
    expect(liquid('<p style="color: {{ v }}">', { v: 'red; top: 0' }).warnings).toMatchObject([
      { code: 'invalid_value' },
    ]);
  });

  it('is encoded once in a URL', () => {
    const v = 'a&b=c #é';
    const { tags } = parsed(
      liquid(
        '<a href="https://example.com/?a={{ v }}&amp;b={{ v | url_encode }}"/><img src="/v1/barcode?text={{ v }}"/>',
        { v },
      ).text,
    );
    expect([...new URL(tags[0].href).searchParams.values()]).toEqual([v, v]);
    expect([...new URL(tags[1].src, 'https://example.com').searchParams]).toEqual([['text', v]]);
  });

  it.each([
    '<img src="{{ v }}">',
    '<img src={{ v }}>',
    '<img srcset="a.png 1x, {{ v }} 2x">',
    '<image xlink:href="images/{{ v }}"/>',
    '<image href="{{ up }}.png"/>',
    '<link rel="stylesheet" href="{{ sheet }}">',
    '<style>@import "{{ v }}";</style>',
    '<p style="background: url({{ v }})">',
    `<p style="background: url(&quot;{{ v }}&quot;)">`,
    '<p class="bg-[url({{ v }})]">',
    '<{{ v }}>',
    '<p {{ v }}>',
    '{% include v %}',
    '{% render "{{ v }}" %}',
  ])('names no file, tag or attribute in %s', (source) => {
    expect(() => liquid(source, { v: 'a.png', up: '../a', sheet: 'data:text/css,p{}' })).toThrow(/cannot/);
  });

  it('is no expression for a filter', () => {
    expect(shown("{{ list | where_exp: 'n', 'n > least' | join }}", { list: [1, 5], least: 2 })).toBe('5');
    expect(() => shown("{{ list | where_exp: 'n', v }}", { list: [1], v: 'true' })).toThrow('in quotes');
  });
});

describe('a filter', () => {
  it.each([
    ['1234.5 | number: 2', '1,234.50'],
    ["'1234.5' | number: 'de'", '1.234,5'],
    ["'12345678901234567890' | number", '12,345,678,901,234,567,890'],
    ['-0.001 | number: 1', '0.0'],
    ['0.256 | percent: 1', '25.6%'],
    ['0.08875 | percent', '8.875%'],
    ['0.07 | percent', '7%'],
    ["1234.5 | money: 'USD'", '$1,234.50'],
    ["1234.5 | money: 'EUR', 'de-DE'", '1.234,50\u00a0€'],
    ["1234567.5 | money: currency: 'JPY', locale: 'en_IN'", 'JP¥12,34,568'],
    ["1.15 | times: 0.1 | money: 'GBP'", '£0.12'],
    ["'2024-03-31' | date", 'Mar 31, 2024'],
    ["'2024-03-31' | date: 'long', 'de'", '31. März 2024'],
    ["'2024-03-01' | date: '%A %-d %B', 'pl'", 'piątek 1 marca'],
    ["'2024-03-31' | date: '%F', 'America/Los_Angeles'", '2024-03-31'],
    ["'2024-03-31T02:30' | date: '%F %R'", '2024-03-31 02:30'],
    ["'2024-03-31T23:30:00-02:30' | date: '%F %T %z'", '2024-03-31 23:30:00 -0230'],
    ["'2024-03-31T01:30:00Z' | date: '%R %:z', 'Europe/Berlin'", '03:30 +02:00'],
    ["1609459200 | date: '%G-W%V %j %l%P'", '2020-W53 001 12am'],
  ])('writes %s in any time zone', (expression, expected) => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    expect(shown(`{{ ${expression} }}`)).toBe(expected);
  });

  it('takes its settings from variables, and never reads the clock', () => {
    const { text, unused } = liquid("{% assign currency = 'CHF' %}{{ 5 | money }}", { locale: 'fr' });
    expect([text, unused]).toEqual(['5,00\u00a0CHF', []]);
    expect(liquid("{{ 'now' | date: '%Y' }}")).toMatchObject({ text: '2000', warnings: [{ code: 'fixed_clock' }] });
  });

  it.each([
    ["'many' | number", 'not a number'],
    ["1 | number: 'xx'", 'known locale'],
    ['1 | money', 'currency'],
    ["'03/04/2024' | date", 'not a date'],
    ["0 | date: '%Q'", '%Q'],
    ["0 | date: '%F', 'Mars/Olympus'", 'Mars'],
  ])('refuses %s, and says where', (expression, cause) => {
    expect(() => liquid(`\n{{ ${expression} }}`)).toThrow(new RegExp(`"page.html.liquid", line 2: .*${cause}`));
  });
});

describe('a template', () => {
  it('has loops and conditions', () => {
    const source =
      '{% for n in list %}{% if n == 2 %}{% continue %}{% elsif n > 3 %}{% break %}{% endif %}{{ n }}{% endfor %}{% if other %}!{% endif %}';
    expect(shown(source, { list: [1, 2, 3, 4, 1] })).toBe('13');
    expect(shown('{% for row in rows %}{{ row.a }}{% endfor %}', { 'rows.1.a': 'y', 'rows.0.a': 'x' })).toBe('xy');
  });

  it('names a value that is missing or unused, and does without a field', () => {
    expect(() => liquid('{{ title }}', { titel: 'a' })).toThrow(/"title".*"titel"/);
    expect(liquid("{{ title | default: 'A' }}", { other: 1 })).toMatchObject({ text: 'A', unused: ['other'] });
    expect(liquid('a{{ row.note }}b', { row: {} })).toMatchObject({
      text: 'ab',
      warnings: [{ code: 'missing_value' }],
    });
  });

  it.each([
    '{{#each rows}}{{name}}{{/each}}',
    '{{{rows}}}',
    '{% each rows %}',
    '{{ 1 | shout }}',
    '{{ rows | sample | size }}',
  ])('warns of %s', (source) => {
    expect(liquid(source, { rows: [] }).warnings[0].code).toBe('template_syntax');
  });

  it.each([
    ['{% for a in (1..2000) %}{% for b in (1..2000) %}{% endfor %}{% endfor %}', 'turns'],
    ['{% for a in (1..n) %}{% endfor %}', 'range'],
    ['{% assign s = text %}{% for a in (1..99) %}{% assign s = s | append: s %}{% endfor %}', 'characters'],
    ['{% for a in (1..99) %}{% capture text %}{{ text }}{{ text }}{% endcapture %}{% endfor %}', 'bytes'],
    ['{% for a in (1..9999) %}{{ text }}{% endfor %}', 'bytes'],
    ['{% assign all = (1..200000) %}{% for a in all %}{{ all | sum }}{% endfor %}', 'steps'],
  ])('is refused by count for %s', (source, cause) => {
    const limits = { bodyBytes: 1e6 };
    expect(() => liquid(source, { n: 1e12, text: 'x'.repeat(1000) }, { limits })).toThrow(cause);
  });
});
