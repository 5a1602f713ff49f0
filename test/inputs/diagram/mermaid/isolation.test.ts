import { afterEach, expect, it, vi } from 'vitest';
import { configured, svgOf } from './fixtures.js';
import { SAMPLES } from './samples.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

it('lets no configuration reach another request, later or at the same time', async () => {
  const plain = await svgOf(SAMPLES.flowchart);
  const styled = configured({ theme: 'forest', fontFamily: 'serif', flowchart: { nodeSpacing: 9 } }, SAMPLES.flowchart);
  const [forest, during, dark] = await Promise.all([
    svgOf(styled),
    svgOf(SAMPLES.flowchart),
    svgOf(SAMPLES.flowchart, 'dark'),
  ]);
  expect([during, await svgOf(SAMPLES.flowchart)]).toEqual([plain, plain]);
  expect(new Set([plain.svg, forest.svg, dark.svg]).size).toBe(3);
});

it('leaves no globals and prints nothing, even when it fails', async () => {
  const prints = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name));
  const before = [Reflect.ownKeys(globalThis), Date];
  for (const source of Object.values(SAMPLES)) await svgOf(source);
  await expect(svgOf('gantt\n a: someday, 1d')).rejects.toThrow(/line 2/);
  expect([Reflect.ownKeys(globalThis), Date]).toEqual(before);
  for (const print of prints) expect(print).not.toHaveBeenCalled();
});

it.each([
  ['across a change of the clocks', 'excludes weekends\n a: 2024-03-05, 30d'],
  ['in seconds', 'dateFormat X\n axisFormat %H:%M %Z\n a: 0, 7200'],
  ['in hours', 'dateFormat HH:mm\n axisFormat %H:%M\n a: 01:30, 3h'],
  ['with dates in other forms', 'a: March 9 2024 10:00, 2d\n b: 2024-03-10T02:30, 1d\n c: 2024-03-10T02:30+05:00, 1d'],
])('draws a Gantt chart %s alike at any time and in any zone', async (_, tasks) => {
  const drawn = [];
  for (const [zone, now] of [
    ['UTC', '2024-03-10'],
    ['America/Los_Angeles', '2031-07-01'],
    ['Asia/Kathmandu', '1999-01-01'],
  ]) {
    vi.stubEnv('TZ', zone);
    vi.setSystemTime(now);
    drawn.push(await svgOf(`gantt\n ${tasks}`));
  }
  expect(drawn).toEqual([drawn[0], drawn[0], drawn[0]]);
  expect(drawn[0].warnings).toEqual([]);
  expect(drawn[0].svg).not.toContain('class="today"');
});

it.each(['todayMarker stroke: blue\n a: 2024-01-01, 2d', 'dateFormat HH:mm\n a: 10:00, 3d'])(
  'says when a Gantt chart wants the date of today: %j',
  async (lines) => expect((await svgOf(`gantt\n ${lines}`)).warnings).toMatchObject([{ code: 'fixed_clock' }]),
);
