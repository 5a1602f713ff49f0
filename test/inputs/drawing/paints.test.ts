import { Path2D } from '@napi-rs/canvas';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { withSkia } from '../../render/2d/skia.js';
import { dataUri, draw, meanDifference, pngOf, refusal } from '../../support.js';

const whole = { type: 'rect', width: 96, height: 96 };
const stops = [
  { offset: 0, color: '#ff2010' },
  { offset: 0.4, color: '#10c040' },
  { offset: 1, color: '#2030ff' },
];
const withStops = (gradient) => {
  for (const { offset, color } of stops) gradient.addColorStop(offset, color);
  return gradient;
};
const fill = (context, style, ...box) =>
  Object.assign(context, { fillStyle: style }).fillRect(...(box.length ? box : [0, 0, 96, 96]));

async function expectLikeSkia(elements, paint, tolerance = 0.6) {
  const theirs = withSkia((context) => [fill(context, 'white'), paint(context)]);
  expect(meanDifference((await draw(elements, { background: 'white' })).data, theirs)).toBeLessThan(tolerance);
}

describe('beside Skia', () => {
  const linear = { ...whole, fill: { type: 'linearGradient', x1: 10, y1: 20, x2: 80, y2: 70, stops } };
  const paintLinear = (context) => fill(context, withStops(context.createLinearGradient(10, 20, 80, 70)));

  it('linear gradients', () => expectLikeSkia([linear], paintLinear));

  it('radial gradients with a focus', () =>
    expectLikeSkia(
      [{ ...whole, fill: { type: 'radialGradient', cx: 50, cy: 45, r: 40, fx: 35, fy: 40, stops } }],
      (context) => fill(context, withStops(context.createRadialGradient(35, 40, 0, 50, 45, 40))),
    ));

  it('nested clips', () => {
    const [outer, inner] = ['M5 50Q50 -30 90 50Q50 120 5 50', 'M20 5L90 30L30 90Z'];
    return expectLikeSkia(
      [
        {
          type: 'group',
          clip: { type: 'path', d: outer },
          children: [{ ...linear, clip: { type: 'path', d: inner } }],
        },
      ],
      (context) => {
        for (const d of [outer, inner]) context.clip(new Path2D(d));
        paintLinear(context);
      },
    );
  });

  it.each(
    'multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity'.split(
      ' ',
    ),
  )('the blend %s', (blend) =>
    expectLikeSkia(
      [linear, { ...whole, fill: 'rgba(200,120,40,0.8)', blend }],
      (context) => {
        paintLinear(context);
        fill(Object.assign(context, { globalCompositeOperation: blend }), 'rgba(200,120,40,0.8)');
      },
      1,
    ),
  );

  it('shadows', () =>
    expectLikeSkia(
      [
        {
          type: 'rect',
          x: 20,
          y: 20,
          width: 40,
          height: 30,
          fill: 'red',
          shadow: { dx: 6, dy: 9, blur: 10, color: 'blue' },
        },
      ],
      (context) =>
        fill(
          Object.assign(context, { shadowOffsetX: 6, shadowOffsetY: 9, shadowBlur: 10, shadowColor: 'blue' }),
          'red',
          20,
          20,
          40,
          30,
        ),
    ));
});

describe('paints and structure', () => {
  it('repeats and reflects gradients', async () => {
    const along = async (spread) =>
      (await draw([{ ...whole, fill: { type: 'linearGradient', x1: 0, y1: 0, x2: 20, y2: 0, spread, stops } }])).at;
    const [repeat, reflect] = [await along('repeat'), await along('reflect')];
    expect([repeat(43, 0), reflect(36, 0)]).toEqual([repeat(3, 0), repeat(3, 0)]);
  });

  it('tiles elements, and hatches a share of the area', async () => {
    const tile = {
      type: 'pattern',
      width: 8,
      height: 8,
      children: [{ type: 'rect', width: 4, height: 4, fill: 'red' }],
    };
    expect((await draw([{ ...whole, fill: tile }])).area).toBe(96 * 24);
    expect((await draw([{ ...whole, fill: { type: 'hatch', spacing: 8, width: 2 } }])).area / 96 ** 2).toBeCloseTo(
      0.25,
      2,
    );
  });

  it('blends vertex colours barycentrically', async () => {
    const { at } = await draw([
      {
        type: 'polygon',
        points: [
          [0.5, 0.5],
          [90.5, 0.5],
          [0.5, 90.5],
        ],
        colors: ['red', 'lime', 'blue'],
      },
    ]);
    expect(at(30, 30)).toEqual([85, 85, 85, 255]);
  });

  it("gives a group's opacity to the whole, and inherits through use", async () => {
    const defs = { square: { type: 'rect', width: 20, height: 20 } };
    const { at } = await draw(
      [
        {
          type: 'group',
          opacity: 0.5,
          fill: 'red',
          children: [
            { type: 'use', ref: 'square' },
            { type: 'use', ref: 'square', x: 10 },
          ],
        },
      ],
      { defs },
    );
    expect([at(5, 5), at(15, 5)]).toEqual([
      [255, 0, 0, 128],
      [255, 0, 0, 128],
    ]);
  });

  it('points an arrowhead along the tangent', async () => {
    const { boxOf } = await draw([
      {
        type: 'path',
        d: 'M10 10Q50 10 50 60',
        fill: 'none',
        stroke: 'black',
        markerEnd: { type: 'triangle', size: 20 },
      },
    ]);
    expect(boxOf()).toMatchObject({ right: 59, bottom: 60 });
  });

  it('refuses cycles and runaway expansion', async () => {
    const use = (ref) => ({ type: 'use', ref });
    expect(await refusal(draw([use('a')], { defs: { a: use('b'), b: use('a') } }))).toMatchObject({
      status: 400,
      pointer: '/defs/b/ref',
    });
    expect((await refusal(draw([use('a')], { defs: { a: { ...whole, clip: use('a') } } }))).status).toBe(400);
    const defs = Object.fromEntries(
      Array.from({ length: 12 }, (_, i) => [i + 1, { type: 'group', children: Array(10).fill(use(`${i}`)) }]),
    );
    expect((await refusal(draw([use('12')], { defs: { ...defs, 0: whole } }))).detail).toContain(
      'RASTERD_MAX_ELEMENTS',
    );
  });

  it('warns of a picture in which nothing shows', async () => {
    expect((await draw([{ ...whole, x: 500 }])).codes).toEqual(['blank_image']);
    expect((await refusal(draw([], {}, { strict: true }))).status).toBe(422);
  });
});

describe('images', async () => {
  const quarters = await pngOf(2, 2, [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0]);
  const image = { type: 'image', src: dataUri(quarters), sampling: 'nearest' };

  it('fits, crops and maps onto four points', async () => {
    expect((await draw([{ ...image, width: 80, height: 40 }])).boxOf()).toMatchObject({
      left: 20,
      width: 40,
      height: 40,
    });
    expect((await draw([{ ...image, width: 80, height: 40, fit: 'cover' }])).area).toBe(3200);
    expect(
      (await draw([{ ...image, width: 50, sampling: 'smooth', source: { x: 1, width: 1, height: 1 } }])).at(0, 49),
    ).toEqual([0, 255, 0, 255]);
    // The image's centre lands where the diagonals cross, at y = 20, not half way down.
    const { at } = await draw([
      {
        ...image,
        corners: [
          [36, 0],
          [60, 0],
          [84, 80],
          [12, 80],
        ],
      },
    ]);
    expect([at(45, 18), at(45, 21)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  it('averages when it reduces, and honours EXIF orientation', async () => {
    const stripes = await pngOf(
      600,
      600,
      Array.from({ length: 600 * 600 * 3 }, (_, i) => (Math.floor(i / 3) % 2) * 255),
    );
    expect(
      (await draw([{ type: 'image', src: dataUri(stripes), width: 37 }])).where(
        ([red, , , alpha]) => alpha && Math.abs(red - 127.5) > 9,
      ),
    ).toEqual([]);
    const sideways = await sharp({ create: { width: 40, height: 10, channels: 3, background: 'red' } })
      .withMetadata({ orientation: 6 })
      .jpeg()
      .toBuffer();
    expect((await draw([{ type: 'image', src: dataUri(sideways) }])).boxOf()).toMatchObject({ width: 10, height: 40 });
  });

  it('opens no URL, and names a bad image', async () => {
    for (const src of ['https://example.invalid/a.png', dataUri('not an image')])
      expect((await refusal(draw([{ type: 'image', src }]))).pointer).toBe('/elements/0/src');
  });
});
