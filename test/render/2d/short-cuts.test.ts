// Each quick way of painting, held against the general way that it stands in for.
import * as culori from 'culori';
import { expect, it } from 'vitest';
import { linearFromSrgb, srgbFromLinear, tryParseColor } from '../../../src/base/color.js';
import { renderSvg } from '../../../src/index.js';
import { dataUri, draw, expectClose, largestDifference, pixelsOf, pngOf, randomFrom } from '../../support.js';

it('keeps one translucent pixel, wherever it is among opaque ones', async () => {
  const ground = { type: 'rect', width: 7, height: 5, fill: 'linear-gradient(120deg, red, lime, blue)' };
  const opaque = await draw([ground], { width: 7, height: 5 });
  for (let i = 0; i < 35; i++) {
    const hole = { type: 'rect', x: i % 7, y: Math.floor(i / 7), width: 1, height: 1, fill: '#0008', blend: 'copy' };
    const expected = Buffer.from(opaque.data);
    expected.set([0, 0, 0, 136], i * 4);
    expect((await draw([ground, hole], { width: 7, height: 5 })).data).toEqual(expected);
  }
});

it('lays a colour over any other to within rounding', async () => {
  const { whole, list } = randomFrom(1);
  const pairs = list(400, () => list(2, () => list(4, () => whole(0, 255))));
  const elements = pairs.flatMap(([under, over], x) => [
    { type: 'rect', x, width: 1, height: 2, fill: `rgb(${under.slice(0, 3)})` },
    { type: 'rect', x, width: 1, height: 1.5, fill: `rgba(${over.slice(0, 3)},${over[3] / 255})` },
  ]);
  const { at } = await draw(elements, { width: 400, height: 2 });
  for (const [x, [under, over]] of pairs.entries()) {
    const mixed = (share) => [0, 1, 2].map((k) => under[k] + ((over[k] - under[k]) * over[3] * share) / 255);
    expectClose(
      [at(x, 0), at(x, 1)],
      [
        [...mixed(1), 255],
        [...mixed(0.5), 255],
      ],
      1.5,
    );
  }
});

it.each(['multiply', 'screen', 'color-dodge', 'hue'])(
  'blends a lone shape by %s as it would a layer',
  async (blend) => {
    const ground = { type: 'rect', width: 70, height: 96, fill: 'linear-gradient(#f80, #08f8)' };
    const disc = { type: 'circle', cx: 50, cy: 48, r: 40, fill: 'radial-gradient(#4f8, #a0f6)' };
    const layered = {
      type: 'group',
      blend,
      children: [disc, { type: 'rect', width: 1, height: 1, fill: 'transparent' }],
    };
    const [alone, inLayer] = [
      await draw([ground, { ...disc, blend }], { background: '#fff' }),
      await draw([ground, layered], { background: '#fff' }),
    ];
    expect(largestDifference(alone.data, inLayer.data)).toBeLessThanOrEqual(3);
  },
);

it.each([[{}], [{ letterSpacing: -12, lineHeight: 0.5 }], [{ transform: 'rotate(25)' }]])(
  'fills large letters apart as it does their one outline, with %j',
  async (more) => {
    const text = { type: 'text', text: 'AVfj wy\nسلام Tq', x: 30, y: 60, fontSize: 60, fill: '#0008', ...more };
    const canvas = { width: 300, height: 240, background: 'white' };
    // A stroke, even a clear one, makes text a path.
    const [apart, whole] = [await draw([text], canvas), await draw([{ ...text, stroke: 'transparent' }], canvas)];
    expect(apart.where(([red]) => red < 140).length).toBeGreaterThan(1500);
    expect(largestDifference(apart.data, whole.data)).toBeLessThanOrEqual(2);
  },
);

it('draws the same from stencils that were kept, dropped, or never made', async () => {
  const line = (fontSize) => ({ type: 'text', text: 'ABCDEFGHKMNOPQRSW', x: 1.3, y: 40, fontSize });
  const first = await draw([line(17.31)]);
  expect((await draw([line(17.31)])).bytes).toEqual(first.bytes);
  for (let i = 0; i < 12; i++) await draw([line(39 + i / 100)]);
  expect((await draw([line(17.31)])).bytes).toEqual(first.bytes);
});

it('reads the commonest spellings of colours as the general parser does', () => {
  const { whole, pick, list, real } = randomFrom(2);
  for (let i = 0; i < 500; i++) {
    const alpha = pick(['0', '1', '2', '.5', real(0, 1.2).toFixed(whole(1, 14))]);
    const channels = list(3, () => whole(0, 300));
    const hex = list(pick([3, 4, 6, 8]), () => pick([...'0123456789abcdefABCDEF'])).join('');
    for (const text of [
      `rgb(${channels.join(', ')})`,
      `rgba(${channels},${alpha})`,
      `#${hex}`,
      pick(Object.keys(culori.colorsNamed)),
    ]) {
      const { r, g, b, alpha = 1 } = culori.rgb(text);
      expectClose(
        tryParseColor(text),
        [r, g, b, alpha].map((value) => Math.min(1, value)),
        1e-12,
      );
    }
  }
});

it.each([
  [3.7, 2.2],
  [0.75, 0.4],
  [-0.3, -1.6],
  [0.13, 1],
])('filters an upright image, scaled by %d and %d, as it does one that is barely turned', async (x, y) => {
  const { whole, list } = randomFrom(4);
  const src = dataUri(
    await pngOf(
      37,
      23,
      list(37 * 23 * 4, () => whole(0, 255)),
    ),
  );
  const picture = (turn) => {
    const transform = `translate(140.3 40.6) rotate(${turn}) scale(${x} ${y})`;
    const tiles = { type: 'rect', width: 300, height: 48, fill: { type: 'pattern', src, transform } };
    return draw([tiles, { type: 'image', src, transform }], { width: 300, background: 'grey' });
  };
  const [upright, turned] = [await picture(0), await picture(1e-7)];
  expect(new Set(upright.data).size).toBeGreaterThan(60);
  expect(largestDifference(upright.data, turned.data)).toBeLessThanOrEqual(2);
});

it('takes every level to linear light and back, and halves it there', async () => {
  const levels = Array.from(
    { length: 256 },
    (_, x) => `<rect x="${x}" width="1" height="1" fill="rgb(${x},${255 - x},0)"/>`,
  );
  for (const gain of [1, 0.5]) {
    const filter = `<filter id="f"><feColorMatrix values="${gain} 0 0 0 0 0 ${gain} 0 0 0 0 0 1 0 0 0 0 0 1 0"/></filter>`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="1">${filter}<g filter="url(#f)">${levels.join('')}</g></svg>`;
    const { at } = await pixelsOf((await renderSvg(svg)).bytes);
    const expected = (level) => srgbFromLinear(linearFromSrgb(level / 255) * gain) * 255;
    for (let x = 0; x < 256; x++) expectClose(at(x, 0), [expected(x), expected(255 - x), 0, 255], 0.56);
  }
});
