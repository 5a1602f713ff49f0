// What typed drawings share with SVG: filters, text on a path, and SVG itself as an image.
import { describe, expect, it } from 'vitest';
import { inspectDrawing } from '../../../src/index.js';
import { dataUri, draw, meanDifference, refusal } from '../../support.js';
import { BLUE, CLEAR, drawFile, RED, svg } from '../svg/support.js';

const likeSvg = (content) => drawFile(svg(content, 'width="96" height="96" font-family="sans-serif"'));

describe('filter', () => {
  const square = { type: 'rect', x: 30, y: 30, width: 30, height: 30, fill: 'red' };

  it('acts as it does in SVG, before the opacity', async () => {
    const filter = 'hue-rotate(90deg) drop-shadow(4px 4px 2px blue)';
    const { data } = await likeSvg(
      `<rect x="30" y="30" width="30" height="30" fill="red" opacity=".5" filter="${filter}"/>`,
    );
    expect(meanDifference((await draw([{ ...square, filter, opacity: 0.5 }])).data, data)).toBeLessThan(0.05);
  });

  it('is clipped afterwards', async () => {
    expect((await draw([{ ...square, filter: 'blur(5px)', clip: square }])).boxOf()).toMatchObject({
      left: 30,
      width: 30,
    });
  });

  it.each([
    ['greyscale(1)', 'grayscale'],
    ['blur(-1px)', 'arguments'],
  ])('refuses %s', async (filter, hint) => {
    expect(await refusal(draw([{ ...square, filter }]))).toMatchObject({
      pointer: '/elements/0/filter',
      detail: expect.stringContaining(hint),
    });
  });
});

describe('text on a path', () => {
  const path = 'M8 70A40 40 0 0 1 88 70';

  it.each(['left', 'right'])('lies where it does in SVG, on the %s', async (side) => {
    const ours = await draw([{ type: 'text', text: 'round', path, side, startOffset: '50%', textAnchor: 'middle' }]);
    const { data } = await likeSvg(
      `<text text-anchor="middle"><textPath path="${path}" side="${side}" startOffset="50%">round</textPath></text>`,
    );
    expect([ours.area > 50, ours.codes]).toEqual([true, []]);
    expect(meanDifference(ours.data, data)).toBeLessThan(0.05);
  });

  it('warns if it is cut', async () => {
    expect((await draw([{ type: 'text', text: 'round '.repeat(9), path }])).codes).toEqual(['text_overflow']);
  });
});

describe('an SVG image', () => {
  const src = dataUri(
    svg(
      '<rect x="-9" width="10" height="2" fill="red"/><rect x="1" width="9" height="2" fill="blue"/>',
      'viewBox="0 0 2 2"',
    ),
    'image/svg+xml',
  );
  const image = { type: 'image', id: 'a', src, x: 8, width: 80 };

  it('is sharp at any size, and ends at its edges', async () => {
    const { at } = await draw([image]);
    expect([7, 8, 47, 48, 87, 88].map((x) => at(x, 9))).toEqual([CLEAR, RED, RED, BLUE, BLUE, CLEAR]);
    const { elements } = await inspectDrawing({ width: 96, height: 96, elements: [image] });
    expect(elements.a).toEqual({ x: 8, y: 0, width: 80, height: 80 });
  });

  it.each([
    ['a box', { type: 'box', children: [{ type: 'image', src, width: 80 }] }],
    ['a line of text', { type: 'text', y: 80, text: [{ src, height: 80, verticalAlign: 'baseline' }] }],
    ['a pattern', { type: 'rect', width: 96, height: 96, fill: { type: 'pattern', src, width: 80 } }],
    [
      'perspective',
      {
        type: 'image',
        src,
        corners: [
          [0, 0],
          [80, 20],
          [80, 60],
          [0, 80],
        ],
      },
    ],
  ])('can be in %s', async (_, element) => {
    const { at } = await draw([element]);
    expect([at(20, 40), at(70, 40)]).toEqual([RED, BLUE]);
  });

  it('keeps the labels of its foreignObject, and blames its field if it is malformed', async () => {
    const labelled = svg('<foreignObject width="99" height="99">label</foreignObject>');
    expect((await draw([{ type: 'image', src: dataUri(labelled) }])).area).toBeGreaterThan(30);
    expect((await refusal(draw([{ type: 'image', src: dataUri('<svg><g></svg>') }]))).pointer).toBe('/elements/0/src');
  });
});
