import { afterEach, expect, it, vi } from 'vitest';
import { bars, laidOut, showing } from './support.js';

const shown = async (expression) => (await laidOut(showing(expression))).texts[0];

afterEach(() => vi.unstubAllEnvs());

it.each([
  ["time(toDate('2020-06-01T12:00'))", Date.UTC(2020, 5, 1, 12)],
  ["time(toDate('Jun 1 2020'))", Date.UTC(2020, 5, 1)],
  ["time(toDate('2020/06/01 12:00'))", Date.UTC(2020, 5, 1, 12)],
  ["time(toDate('2020-06-01T12:00+02:00'))", Date.UTC(2020, 5, 1, 10)],
  ["time(timeParse('1.6.2020', '%d.%m.%Y'))", Date.UTC(2020, 5, 1)],
  ['time(datetime(2020, 5, 1))', Date.UTC(2020, 5, 1)],
  ["timeFormat(0, '%Y %H:%M %Z')", '1970 00:00 +0000'],
  ["'' + datetime(2020, 5, 1)", 'Mon Jun 01 2020 00:00:00 GMT+0000 (Coordinated Universal Time)'],
  ['time(datetime(1500000000000))', 1.5e12],
  ['now()', Date.UTC(2000, 0, 1)],
])('reckons %s in UTC', async (expression, expected) => {
  vi.stubEnv('TZ', 'Asia/Kathmandu');
  expect(await shown(expression)).toBe(String(expected));
});

it('gives the same chart alone, after others and among them', async () => {
  const spec = bars({
    mark: { type: 'bar', clip: true },
    transform: [{ calculate: 'random() + sampleNormal()', as: 'amount' }],
  });
  const german = bars({
    config: { locale: { number: { decimal: ',', thousands: '.', grouping: [3], currency: ['', '€'] } } },
  });
  const alone = await laidOut(spec);
  expect((await laidOut(german)).texts).toContain('0,5');
  const [first, , second] = await Promise.all([spec, german, spec].map((one) => laidOut(one)));
  expect([first, second, await laidOut(spec)]).toEqual([alone, alone, alone]);
});

it('lets no chart leave a mark on a prototype', async () => {
  const transform = [{ type: 'formula', as: 'left', expr: "'behind'" }];
  const data = [{ name: 'rows', values: { signal: '[[].constructor.prototype]' }, transform }];
  expect((await laidOut(showing("[].left || 'clean'", { data }))).texts).toEqual(['behind']);
  expect(await shown("[].left || 'clean'")).toBe('clean');
  expect([].left).toBeUndefined();
});

it('leaves no globals and prints nothing', async () => {
  const before = [Reflect.ownKeys(globalThis), Date, Math.random];
  const printed = ['log', 'warn', 'error'].map((method) => vi.spyOn(console, method));
  await laidOut(bars({ transform: [{ calculate: 'datum.constructor.constructor', as: 'f' }, { nonsense: 1 }] }));
  expect([Reflect.ownKeys(globalThis), Date, Math.random]).toEqual(before);
  expect(printed.flatMap(({ mock }) => mock.calls)).toEqual([]);
});

it('keeps text as text', async () => {
  expect(await shown("'<b>&amp;</b>'")).toBe('&lt;b&gt;&amp;amp;&lt;/b&gt;');
});
