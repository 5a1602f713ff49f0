import { describe, expect, it } from 'vitest';
import { draw, randomFrom } from '../../support.js';
import { alphasOf, paintPath, referenceAlphas, withSkia } from './skia.js';

const points = ({ real, list }, count) =>
  list(count, () => `${real(4, 92).toFixed(3)} ${real(4, 92).toFixed(3)}`).join(' ');
const pen = (random, width, more = {}) => ({
  fill: 'none',
  stroke: 'black',
  strokeWidth: width,
  strokeLinecap: random.pick(['butt', 'round', 'square']),
  strokeLinejoin: random.pick(['miter', 'round', 'bevel']),
  ...more,
});

const KINDS = {
  fills: (r) => ({ d: `M${points(r, 1)}C${points(r, 6)}Z` }),
  'self-crossing polygons': (r) => ({ d: `M${points(r, 12)}Z`, fillRule: r.pick(['nonzero', 'evenodd']) }),
  'thick joins': (r) => ({ d: `M${points(r, 6)}${r.pick(['', 'Z'])}`, ...pen(r, r.real(5, 16)) }),
  'stroked curves': (r) => ({ d: `M${points(r, 1)}C${points(r, 3)}`, ...pen(r, r.real(1.5, 6)) }),
  hairlines: (r) => ({ d: `M${points(r, 7)}`, ...pen(r, r.real(0.2, 1)) }),
  dashes: (r) => ({
    d: `M${points(r, 5)}${r.pick(['', 'Z'])}`,
    ...pen(r, r.real(1.5, 5), { strokeDasharray: [r.real(4, 14), r.real(4, 9)], strokeDashoffset: r.real(-9, 9) }),
  }),
  'strokes under uneven scale': (r) => ({
    d: `M${points(r, 4)}`,
    ...pen(r, 8, { transform: [{ matrix: [1, 0.1, 0.2, 0.4, -8, 20] }] }),
  }),
};

describe('the RMS error of alpha against a 16 by 16 supersampled reference', () => {
  it.each(Object.entries(KINDS))(
    "is under one level, and no more than Skia's, on %s",
    async (kind, make) => {
      const squares = { ours: 0, skia: 0 };
      const cases = 8;
      for (let seed = 1; seed <= cases; seed++) {
        const element = { type: 'path', ...make(randomFrom(seed)) };
        const reference = referenceAlphas(element);
        const errorOf = (data) =>
          alphasOf(data).reduce((sum, alpha, i) => sum + (alpha - reference[i]) ** 2, 0) / reference.length / cases;
        squares.ours += errorOf((await draw([element])).data);
        squares.skia += errorOf(withSkia((context) => paintPath(context, element)));
      }
      if (process.env.SHOW_ERRORS)
        console.log(kind, Math.sqrt(squares.ours).toFixed(2), Math.sqrt(squares.skia).toFixed(2));
      expect(Math.sqrt(squares.ours)).toBeLessThan(Math.min(1, Math.sqrt(squares.skia)));
    },
    30_000,
  );
});

describe('areas', () => {
  const stroke = { fill: 'none', stroke: 'black' };
  it.each([
    ['a circle', { type: 'circle', cx: 47.3, cy: 48.9, r: 30 }, Math.PI * 900],
    [
      'a rounded rectangle',
      { type: 'rect', x: 10.2, y: 10.7, width: 60, height: 40, rx: 10 },
      2400 - (4 - Math.PI) * 100,
    ],
    ['a pie', { type: 'arc', cx: 48, cy: 48, r: 40, startAngle: 30, endAngle: 120, close: 'pie' }, Math.PI * 400],
    ['a ring', { type: 'circle', cx: 48, cy: 48, r: 30, ...stroke, strokeWidth: 8 }, Math.PI * 480],
    [
      'a ring thicker than its circle',
      { type: 'circle', cx: 48, cy: 48, r: 5, ...stroke, strokeWidth: 40 },
      Math.PI * 625,
    ],
    ['a hairline', { type: 'line', x1: 3, y1: 5, x2: 83, y2: 65, strokeWidth: 0.25 }, 25],
    [
      'a line that doubles back',
      {
        type: 'polyline',
        points: [
          [10, 20.3],
          [80, 20.3],
          [10, 20.3],
        ],
        strokeWidth: 3,
      },
      210,
    ],
    [
      'dots',
      {
        type: 'line',
        x1: 10,
        y1: 40,
        x2: 70,
        y2: 40,
        strokeWidth: 10,
        strokeLinecap: 'round',
        strokeDasharray: [0, 20],
      },
      Math.PI * 100,
    ],
    ['the rim of a far circle', { type: 'circle', cx: 5e6 + 48, cy: 48, r: 5e6 }, 48 * 96],
    [
      'a far dashed line',
      { type: 'line', x1: -1e9, y1: 40, x2: 1e9, y2: 40, strokeWidth: 2, strokeDasharray: [4, 4] },
      96,
    ],
    [
      'a path of every command',
      {
        type: 'path',
        d: 'm10 10h20v20H10Zm30 0l20 0 0 20L40 30zM10 60a10 10 0 1020 0 10 10 0 10-20 0M50 60q10-15 20 0t20 0',
      },
      800 + Math.PI * 100 + 200,
    ],
  ])('of %s', async (_, element, area) => expect((await draw([element])).area / area).toBeCloseTo(1, 2));

  it('grow with scale, which draws at that size', async () => {
    const image = await draw([{ type: 'circle', cx: 48, cy: 48, r: 20 }], {}, { scale: 2.5 });
    expect([image.width, Math.round(image.area / 100)]).toEqual([240, Math.round(Math.PI * 25)]);
  });
});
