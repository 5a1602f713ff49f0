import { describe, expect, it } from 'vitest';
import { apply, IDENTITY } from '../../../src/geometry/2d/affine.js';
import { transformed, viewMapping } from '../../../src/inputs/drawing/transform.js';
import { draw, expectClose, randomFrom, sorted, worked } from '../../support.js';

const exact = (elements, more = {}) => draw(elements, { antialias: false, ...more });
const lineOf = ([x1, y1], [x2, y2]) => ({ type: 'line', x1, y1, x2, y2 });
const outline = { fill: 'none', stroke: 'black' };

describe('pixel-exact drawing', () => {
  it('gives the pixels of the worked examples', async () => {
    for (const { from, to, expected } of [worked['bresenham-20-10'], worked['bresenham-15-3']]) {
      for (const line of [lineOf(from, to), lineOf(to, from)])
        expect(sorted((await exact([line])).where())).toEqual(sorted(expected.pixels));
    }
    expect(
      (await exact([{ type: 'circle', cx: 110, cy: 110, r: 100, ...outline }], { width: 220, height: 220 })).area,
    ).toBe(worked['circle-r100'].expected.pixel_count);
    const ellipse = (await exact([{ type: 'ellipse', cx: 0, cy: 0, rx: 10, ry: 30, ...outline }])).where();
    expect(sorted(ellipse)).toEqual(sorted(worked['ellipse-10-30'].expected.quadrant));
    const { polygon, expected } = worked['edge-table'];
    expect((await exact([{ type: 'polygon', points: polygon, transform: 'translate(.5 .5)' }])).area).toBe(
      expected.pixel_count,
    );
  });

  it('keeps the pixels of a line under any clip', async () => {
    const { whole } = randomFrom(1);
    for (let i = 0; i < 20; i++) {
      const line = lineOf([whole(-90, 0), whole(-90, 90)], [whole(30, 90), whole(0, 90)]);
      const large = await exact([{ ...line, transform: [{ translate: [100, 100] }] }], { width: 196, height: 196 });
      expect((await exact([line])).where()).toEqual(
        large
          .where()
          .map(([x, y]) => [x - 100, y - 100])
          .filter(([x, y]) => x >= 0 && y >= 0),
      );
    }
  });

  it('shares no pixel between neighbours, and plots a vertex once', async () => {
    const rim = [
      [0, 0],
      [50.3, 0],
      [96, 0],
      [96, 41.5],
      [96, 96],
      [0, 96],
    ];
    const fan = rim.map((point, i) => ({
      type: 'polygon',
      points: [[40.5, 37.5], point, rim[(i + 1) % rim.length]],
      fill: 'white',
      blend: 'xor',
    }));
    expect((await exact(fan, { background: 'black' })).where(([red]) => red !== 255)).toEqual([]);
    const bent = await exact(
      [
        {
          type: 'polyline',
          points: [
            [0, 0],
            [9, 0],
            [9, 9],
          ],
          blend: 'invert',
        },
      ],
      { background: 'white' },
    );
    expect(bent.where(([red]) => red === 0).length).toBe(19);
    expect((await exact([{ ...lineOf([0, 0], [11, 0]), strokeDasharray: [3, 1] }])).area).toBe(9);
  });

  it.each([
    ['and', 0x88],
    ['or', 0xee],
    ['xor', 0x66],
    ['copy', 0xaa],
    ['invert', 0x33],
  ])('writes with %s', async (blend, byte) => {
    expect(
      (await exact([{ type: 'rect', width: 9, height: 9, fill: '#aaa', blend }], { background: '#ccc' })).at(1, 1),
    ).toEqual([byte, byte, byte, 255]);
  });

  it('floods by 4 and by 8 neighbours, and up to a boundary', async () => {
    const wall = lineOf([0, 9], [9, 0]);
    const reds = async (fill) =>
      (await exact([wall, { type: 'point', x: 1, y: 1, fill: 'blue' }, { x: 0, y: 0, fill: 'red', ...fill }])).where(
        ([red]) => red,
      ).length;
    expect(await reds({ type: 'floodFill' })).toBe(44);
    expect(await reds({ type: 'boundaryFill', boundary: 'black' })).toBe(45);
    expect(await reds({ type: 'floodFill', connectivity: 8 })).toBe(96 * 96 - 11);
  });
});

describe('transforms and views', () => {
  it('give the points of the worked examples', () => {
    const { corners, expected } = worked['rectangle-transforms'];
    const steps = {
      translated: [{ translate: [150, 150] }],
      rotated: 'rotate(70, 300 300)',
      scaled: [{ scale: 2 }],
      mirror_y_150: [{ reflect: 'x', about: [150, 150] }],
      mirror_x_150: [
        {
          reflect: [
            [150, 0],
            [150, 9],
          ],
        },
      ],
      mirror_both: [{ reflect: 'origin', about: [150, 150] }],
      shear_x: [{ shear: [2, 0] }],
      shear_y: [{ shear: [0, 2] }],
    };
    for (const [name, transform] of Object.entries(steps))
      expectClose(
        corners.map((corner) => apply(transformed(IDENTITY, transform, ''), ...corner)),
        expected[name],
      );
    expect(transformed(IDENTITY, [{ translate: [3, 1] }, { scale: 2 }], '')).toEqual([2, 0, 0, 2, 3, 1]);
    const fixed = worked['fixed-point-scale'];
    expectClose(
      fixed.points.map((point) => apply(transformed(IDENTITY, [{ scale: 2, about: fixed.fixed }], ''), ...point)),
      fixed.expected.points,
    );
    const { matrix } = viewMapping(
      { window: { xMin: -2, xMax: 2, yMin: -2, yMax: 2 }, viewport: { width: 100, height: 50 } },
      undefined,
      '',
    );
    expectClose(
      worked['window-viewport-aspect'].points.map((point) => apply(matrix, ...point)),
      worked['window-viewport-aspect'].expected.points,
    );
  });

  it('flips y, keeps shapes, and clips to the viewport', async () => {
    const view = {
      window: { width: 10, height: 10, yUp: true },
      viewport: { x: 8, y: 8, width: 80, height: 40 },
      fit: 'uniform',
    };
    expect((await draw([{ type: 'rect', x: -50, y: -50, width: 55, height: 55 }], { view })).boxOf()).toMatchObject({
      left: 28,
      right: 48,
      top: 28,
      bottom: 48,
    });
  });
});
