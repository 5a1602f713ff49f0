// Each file as a spreadsheet saves it must give the chart of the clean one.
import { expect, it } from 'vitest';
import { clockOf } from '../../../src/base/clock.js';
import { zonedDate } from '../../../src/base/zoned-date.js';
import { refusal } from '../../support.js';
import { bars, laidOut, showing } from './support.js';

const table = (values) => bars({ data: { values } });
const days = (cells, x = {}) => ({
  data: { values: `day;amount\n${cells.map((cell, i) => `${cell};${i}`).join('\n')}` },
  mark: 'line',
  encoding: { x: { field: 'day', type: 'temporal', ...x }, y: { field: 'amount', type: 'quantitative' } },
});
const rows = (...amounts) => amounts.map((amount, i) => ({ name: 'ABC'[i], amount }));

async function expectSame(spec, clean, query = {}) {
  const [found, wanted] = [await laidOut(spec, query), await laidOut(clean, query)];
  expect(found.warnings).toEqual([]);
  expect(found.svg).toBe(wanted.svg);
}

it.each([
  ['name;amount\nA;1200,5\nB;7', [1200.5, 7]],
  ['name;amount\nA;1.200,5\nB;2.000', [1200.5, 2000]],
  ['name,amount\nA,"1,200"\nB,7', [1200, 7]],
  ['name,amount\nA,1.125\nB,2.500', [1.125, 2.5]],
  ['name;amount;rate\nA;1.200;0,5\nB;7;1', [1200, 7]],
  ["name\tamount\nA\t1\u00a0200\nB\t2'000.5\nC\t1,00,000", [1200, 2000.5, 100000]],
  ['name,amount\nA,"$1,200.50"\nB,($7.00)\nC,−3 €', [1200.5, -7, -3]],
  ['name,amount\nA,12%\nB,7.5 %', [12, 7.5]],
  ['name,amount\nA,4\nB,\nC, ', [4, null, null]],
  ['\ufeffsep=|\r\nname|amount\r\nA|4\r\n\x1a', [4]],
  ['Sales, by shop;;\nMade by;Ann;\n;;\nname; amount ;\nA;4;\n;;\n\0', [4]],
])('reads %j', (text, amounts) => expectSame(table(text), table(rows(...amounts))));

it('keeps the cells that are shown as names, or that the spec takes apart', async () => {
  expect((await laidOut(table('name;amount\n1,50;1\n2,00;2'))).texts).toContain('1,50');
  const transform = [{ calculate: "+replace(datum.price, '.', '')", as: 'amount' }];
  await expectSame({ ...table('name;price\nA;1.200,\nB;7'.replace(',', '')), transform }, table(rows(1200, 7)));
});

it.each([
  [
    ['01.03.2024', '2.3.24'],
    ['2024-03-01', '2024-03-02'],
  ],
  [
    ['01/03/2024', '13/03/2024'],
    ['2024-03-01', '2024-03-13'],
  ],
  [
    ['03/01/2024', '3/13/24 1:30 PM'],
    ['2024-03-01', '2024-03-13T13:30'],
  ],
  [
    ['Jan-24', 'Feb-24', '03/2024'],
    ['2024-01-01', '2024-02-01', '2024-03-01'],
  ],
  [
    ['20240301', '2024年3月5日', '9-Mar-24'],
    ['2024-03-01', '2024-03-05', '2024-03-09'],
  ],
])('reads the dates %j', (cells, clean) => expectSame(days(cells), days(clean)));

it.each([
  [table('name;amount\nA;1.500\nB;900'), table(rows(1500, 900)), 'de', '"amount"'],
  [table('name;amount\nA;1.500\nB;900'), table(rows(1.5, 900)), 'en', '"amount"'],
  [days(['01/03/2024', '02/03/2024']), days(['2024-03-01', '2024-03-02']), 'en-GB', '"day"'],
  [days(['01/03/2024', '02/03/2024']), days(['2024-01-03', '2024-02-03']), 'en-US', '"day"'],
])('names a column that can be read in two ways, until a locale settles it', async (spec, clean, locale, column) => {
  const message = expect.stringMatching(new RegExp(`${column}.*locale`));
  expect((await laidOut(spec)).warnings).toEqual([{ code: 'ambiguous_value', message }]);
  await expectSame(spec, clean, { locale });
});

it('takes numbers such as 2021 for years', async () => {
  const values = [2020, 2021, 2022].map((day) => ({ day, amount: 1 }));
  expect((await laidOut({ ...days([]), data: { values } })).texts).toContain('2021');
});

it('follows timeZone, locale and now', async () => {
  const spec = showing("timeFormat(now(), '%A %-d %B %H:%M ') + format(1234.5, ',')");
  const { texts, warnings } = await laidOut(spec, { timeZone: 'Asia/Kolkata', locale: 'de', now: '2026-03-01T20:00Z' });
  expect([texts, warnings]).toEqual([['Montag 2 März 01:30 1.234,5'], []]);
  const west = await laidOut(days(['2024-03-01'], { type: 'ordinal', timeUnit: 'monthdate' }), {
    timeZone: 'America/Lima',
  });
  expect(west.texts).toContain('Mar 01');
  for (const field of ['timeZone', 'locale', 'now'])
    expect((await refusal(laidOut(spec, { [field]: 'zz' }))).errors[0].pointer).toBe(`/${field}`);
});

it('reckons the hours that a change of the clocks skips and repeats', () => {
  const clock = clockOf({ timeZone: 'America/New_York' });
  const Zoned = zonedDate(() => clock);
  // The two examples of the ECMAScript standard, under UTC(t).
  expect(new Zoned(2017, 10, 5, 1, 30).toISOString()).toBe('2017-11-05T05:30:00.000Z');
  expect(new Zoned(2017, 2, 12, 2, 30).toISOString()).toBe('2017-03-12T07:30:00.000Z');
  const noon = new Zoned('2017-03-11T12:00');
  noon.setDate(12);
  expect([noon.toISOString(), noon.getHours()]).toEqual(['2017-03-12T16:00:00.000Z', 12]);
});

it('does not take the value that a treemap sorts by for a field of the data', async () => {
  const values = [{ id: 1 }, { id: 2, parent: 1, size: 3 }];
  const transform = [
    { type: 'stratify', key: 'id', parentKey: 'parent' },
    { type: 'treemap', field: 'size', sort: { field: 'value' }, size: [50, 50] },
  ];
  const marks = [{ type: 'rect', from: { data: 'tree' }, encode: { enter: { x2: { field: 'x1' } } } }];
  expect((await laidOut({ data: [{ name: 'tree', values, transform }], marks })).warnings).toEqual([]);
});

const shownIn = (svg) => [...svg.matchAll(/<text(?![^>]*opacity="0")[^>]*>([^<]+)/g)].map(([, text]) => text);

it('keeps the labels of an axis apart', async () => {
  const spec = { ...days(['2026-06-01', '2026-06-15']), width: 500 };
  // Each label is nearly as wide as a day, which is 36 pixels.
  expect(
    shownIn((await laidOut(spec, { theme: 'light' })).svg).filter((text) => / \d\d$/.test(text)).length,
  ).toBeLessThan(8);
  const named = (width) => ({
    ...table(['Northern Territory', 'Western Australia', 'New South Wales'].map((name) => ({ name, amount: 1 }))),
    width,
    config: { axisX: { labelAngle: 0 } },
  });
  expect(shownIn((await laidOut(named(180))).svg).filter((text) => text.endsWith('…'))).toHaveLength(3);
  expect((await laidOut(named(90))).warnings.map(({ code }) => code)).toEqual(['labels_left_out']);
});

it.each(['light', 'dark'])('keeps the low cells of a heat map pale in the %s theme', async (theme) => {
  const encoding = { x: { field: 'name' }, color: { field: 'amount', type: 'quantitative', legend: null } };
  const { svg } = await laidOut(bars({ mark: 'rect', encoding }), { theme });
  const [low, high] = [...svg.matchAll(/fill="rgb\((\d+)/g)].map(([, red]) => Number(red));
  expect([low > 200, high < 70]).toEqual([true, true]);
});

it('takes the theme that Altair names', async () => {
  const { svg } = await laidOut(bars({ usermeta: { embedOptions: { theme: 'dark' } } }));
  expect(svg).toMatch(/<text[^>]*fill="#fff"/);
});
