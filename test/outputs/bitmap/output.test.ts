import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/base/limits.js';
import { renderDrawing } from '../../../src/index.js';
import { bayer } from '../../../src/outputs/bitmap/dither.js';
import { withWorkspace } from '../../../src/render/kernels/host/workspace.js';
import { draw, pixelsOf, randomFrom, refusal, sorted, worked } from '../../support.js';

const disc = { width: 32, height: 24, elements: [{ type: 'circle', cx: 16, cy: 12, r: 9, fill: '#c03020' }] };
const stops = ['red', 'yellow', 'teal', 'black'].map((color, i) => ({ offset: i / 3, color }));
const rainbow = [
  { type: 'rect', width: 96, height: 96, fill: { type: 'radialGradient', cx: 0, cy: 0, r: 130, stops } },
];
const colorsIn = (image) => sorted(image.where(() => true).map(([x, y]) => image.at(x, y)));

describe('formats', () => {
  it.each(['png', 'jpeg', 'jpg', 'webp', 'avif', 'gif', 'tiff'])(
    '%s keeps the picture, on white if it has no alpha',
    async (format) => {
      const { at, width } = await pixelsOf((await renderDrawing(disc, { format })).bytes);
      expect([width, Math.abs(at(16, 12)[0] - 0xc0) < 8]).toEqual([32, true]);
      expect(format.startsWith('jp') ? at(0, 0)[0] > 250 : at(0, 0)[3] === 0).toBe(true);
    },
  );

  it('writes PPM, and keeps SVG for line styles', async () => {
    const { bytes } = await renderDrawing(disc, { format: 'ppm' });
    expect([bytes.toString('latin1', 0, 14), bytes.length]).toEqual(['P6\n32 24\n255\n\xff', 13 + 32 * 24 * 3]);
    expect((await renderDrawing(disc, { quality: 50 })).warnings[0].code).toBe('unused_option');
  });

  it('shows no pixel of an earlier request, even one that failed', async () => {
    const { bytes } = await renderDrawing(disc);
    await draw(rainbow);
    await withWorkspace(new Budget(), (workspace) => workspace.u8.fill(0xab, workspace.kernels.mark()));
    expect((await renderDrawing(disc)).bytes).toEqual(bytes);
    await refusal(draw([...rainbow, { type: 'line', x1: 0, y1: 0, x2: 90, y2: 9, strokeDasharray: [1e-9] }]));
    expect((await renderDrawing(disc)).bytes).toEqual(bytes);
  });
});

describe('few colours', () => {
  it("builds Bayer's matrix", () =>
    expect([0, 1].map((y) => [0, 1].map((x) => bayer(x, y, 2)))).toEqual(worked['dither-2x2'].expected.matrix));

  it.each(['random', 'ordered', 'halftone', 'floyd-steinberg'])(
    '%s keeps the tone of a grey, in a 1-bit PNG',
    async (dither) => {
      for (const grey of [32, 128, 200]) {
        const image = await draw(
          [{ type: 'rect', width: 96, height: 96, fill: `rgb(${grey},${grey},${grey})` }],
          {},
          { colors: 2, dither },
        );
        expect([image.bytes[24], colorsIn(image)]).toEqual([1, ['0,0,0,255', '255,255,255,255']]);
        expect(Math.abs(image.where(([red]) => red).length / 96 ** 2 - grey / 255)).toBeLessThan(0.02);
      }
    },
  );

  it.each(['png', 'gif', 'webp', 'tiff'])('%s holds exactly the colours of a palette', async (format) => {
    const { list, whole } = randomFrom(1);
    for (const size of [3, 16, 200]) {
      const palette = list(size, () => list(3, () => whole(0, 255)));
      const image = await draw(rainbow, {}, { format, palette: palette.map((color) => `rgb(${color})`) });
      expect(sorted(palette.map((color) => [...color, 255]))).toEqual(expect.arrayContaining(colorsIn(image)));
    }
  });

  it('chooses no more colours than asked, and thresholds without noise', async () => {
    for (const colors of [3, 7, 64]) expect(colorsIn(await draw(rainbow, {}, { colors })).length).toBe(colors);
    expect(
      colorsIn(
        await draw([{ type: 'rect', width: 96, height: 96, fill: '#777' }], {}, { colors: 2, dither: 'threshold' }),
      ),
    ).toEqual(['0,0,0,255']);
  });
});

describe('animated drawings', () => {
  const keyframes = [
    { at: 0, transform: 'translate(0 0)', fill: 'red' },
    { at: 1, transform: [{ translate: [40, 0] }], fill: 'blue' },
  ];
  const moving = {
    width: 48,
    height: 8,
    elements: [{ type: 'rect', id: 'a', width: 8, height: 8 }],
    animation: { frames: 5, fps: 10, loop: false, tracks: [{ target: 'a', keyframes }] },
  };

  it.each(['gif', 'webp'])('%s has the frames and their times', async (format) => {
    const { bytes } = await renderDrawing(moving, { format });
    expect(await sharp(bytes).metadata()).toMatchObject({ pages: 5, loop: 1, delay: Array(5).fill(100) });
  });

  it('lays frames out in a sheet, with eased and mixed values', async () => {
    const { at, height } = await pixelsOf((await renderDrawing(moving, { columns: 1 })).bytes);
    expect([height, at(20, 16), at(19, 16), at(47, 39)]).toEqual([
      40,
      [128, 0, 128, 255],
      [0, 0, 0, 0],
      [0, 0, 255, 255],
    ]);
    const eased = {
      ...moving.animation,
      tracks: [{ target: 'a', keyframes: [{ ...keyframes[0], easing: 'ease-in' }, keyframes[1]] }],
    };
    expect(
      (await pixelsOf((await renderDrawing({ ...moving, animation: eased }, { columns: 1 })).bytes)).at(10, 16)[3],
    ).toBe(255);
  });

  it('points at a track that cannot play', async () => {
    const playing = (track) => refusal(renderDrawing({ ...moving, animation: { frames: 2, tracks: [track] } }));
    expect((await playing({ target: 'b', keyframes })).pointer).toBe('/animation/tracks/0/target');
    expect((await playing({ target: 'a', keyframes: [keyframes[0], { at: 1, transform: 'scale(2)' }] })).pointer).toBe(
      '/animation/tracks/0/keyframes/1/transform/0',
    );
  });
});

it('keeps the transparency of a GIF, unless that would lose what is translucent', async () => {
  const disc = { type: 'circle', cx: 48, cy: 48, r: 20, fill: 'red' };
  const [solid, faint] = [
    await draw([disc], {}, { format: 'gif' }),
    await draw([{ ...disc, opacity: 0.2 }], {}, { format: 'gif' }),
  ];
  expect([solid.at(0, 0)[3], solid.codes]).toEqual([0, []]);
  expect([faint.at(48, 48), faint.codes]).toEqual([[255, 204, 204, 255], ['lossy_transparency']]);
});

describe('outputs with little or no transparency', () => {
  const patch = (more) => ({ type: 'rect', x: 8, y: 8, width: 32, height: 32, fill: 'red', ...more });

  it.each([
    { colors: 16 },
    { colors: 16, format: 'webp' },
    { palette: ['transparent', 'white', '#ff9999'] },
    { format: 'gif', dither: 'ordered' },
  ])('%j draws what is translucent on white, and says so', async (options) => {
    const { at, codes } = await draw([patch({ opacity: 0.4 })], {}, options);
    expect([at(20, 20), at(0, 0), codes]).toEqual([[255, 153, 153, 255], [255, 255, 255, 255], ['lossy_transparency']]);
  });

  it('keeps a picture that is all very faint, and one that is empty', async () => {
    const faint = await draw([patch({ opacity: 0.04 })], {}, { colors: 16 });
    expect([faint.at(20, 20), faint.codes]).toEqual([[255, 245, 245, 255], ['lossy_transparency']]);
    const empty = await draw([], {}, { colors: 16 });
    expect([empty.area, empty.codes]).toEqual([0, ['blank_image']]);
  });

  it.each(['floyd-steinberg', 'ordered'])('%s spends one colour on transparency, and none on rims', async (dither) => {
    const shapes = [patch(), { type: 'circle', cx: 68, cy: 68, r: 20, fill: 'blue' }];
    const image = await draw(shapes, {}, { colors: 3, dither });
    expect([image.at(0, 0)[3], image.codes]).toEqual([0, []]);
    expect(image.where((pixel) => `${pixel}` === '255,0,0,255').length).toBe(32 * 32);
    expect(colorsIn(image).filter((color) => color.endsWith(',255'))).toEqual(['0,0,255,255', '255,0,0,255']);
  });

  it.each([
    ['white', { format: 'jpeg' }, ['blank_image']],
    ['white', { format: 'ppm' }, ['blank_image']],
    ['white', { colors: 2 }, ['blank_image']],
    ['yellow', { colors: 2, dither: 'threshold' }, ['blank_image']],
    ['white', {}, []],
    ['white', { format: 'gif' }, []],
    ['red', { format: 'jpeg' }, []],
  ])('a %s shape with %j warns of %j', async (fill, options, codes) => {
    const { warnings } = await renderDrawing({ width: 48, height: 48, elements: [patch({ fill })] }, options);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  it.each(['webp', 'avif'])('%s has no use for quality with few colours', async (format) => {
    const { warnings } = await renderDrawing(disc, { format, colors: 8, quality: 5 });
    expect(warnings).toEqual([{ code: 'unused_option', message: expect.stringContaining('quality') }]);
  });
});

it('keeps a flat background exact beside a shade that is nearly the same', async () => {
  const elements = [...rainbow, { type: 'rect', x: 96, width: 90, height: 96, fill: '#f8f9fb' }];
  const drawing = { width: 400, height: 96, background: 'white', elements };
  const { at } = await pixelsOf((await renderDrawing(drawing, { colors: 64, dither: 'none' })).bytes);
  expect([...at(399, 0)].slice(0, 3)).toEqual([255, 255, 255]);
});
