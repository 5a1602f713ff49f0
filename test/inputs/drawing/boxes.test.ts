import { describe, expect, it } from 'vitest';
import { inspectDrawing } from '../../../src/index.js';
import { dataUri, draw, expectClose, pngOf, refusal } from '../../support.js';

/** A letter is 6 wide, and a line 12 high. */
const mono = { fontFamily: 'monospace', fontSize: 10 };
const box = (children, more = {}) => ({ type: 'box', children, ...more });
const text = (words, more = {}) => ({ type: 'text', id: 't', text: words, ...more });
const measure = (elements, more = {}) => inspectDrawing({ width: 200, height: 100, ...mono, elements, ...more });
const placeOf = async (element, id = 't') => Object.values((await measure([element])).elements[id]);
const red = dataUri(await pngOf(2, 1, [255, 0, 0, 255, 0, 0]));

describe('boxes', () => {
  it('fit a pill to its text, and fill the width when they are not placed', async () => {
    expectClose(
      await placeOf(box([text('abcd')], { id: 'b', x: 10, y: 5, padding: '2 8' }), 'b'),
      [10, 5, 40, 16],
      0.02,
    );
    expectClose(await placeOf(box([text('abcd')], { id: 'b', borderWidth: 1 }), 'b'), [0, 0, 200, 14]);
  });

  it('place shapes and images that have no x or y', async () => {
    const children = [
      { type: 'circle', id: 'c', cx: 500, r: 10 },
      { type: 'image', id: 'i', src: red, width: 40 },
      { type: 'rect', id: 'r', width: 1, height: '50%', flexGrow: 1 },
    ];
    const { elements } = await measure([box(children, { height: 60, gap: 5, alignItems: 'end' })]);
    expectClose(
      Object.values(elements).map(Object.values),
      [
        [0, 40, 20, 20],
        [25, 40, 40, 20],
        [70, 30, 130, 30],
      ],
      0.01,
    );
  });

  it('place children by named areas, and from the right', async () => {
    const grid = {
      display: 'grid',
      gridTemplateColumns: [50, '1fr'],
      gridTemplateAreas: ['. a', '. a'],
      gridAutoRows: 20,
    };
    expect(await placeOf(box([box([], { id: 't', gridArea: 'a' })], grid))).toEqual([50, 0, 150, 40]);
    expect(await placeOf(box([box([], { id: 't', width: 30, height: 9 })], { direction: 'rtl' }))).toEqual([
      170, 0, 30, 9,
    ]);
  });

  it('align baselines', async () => {
    const { boxOf } = await draw([
      box([text('H', { fontSize: 50, fill: 'red' }), text('H', { fontSize: 20 })], { alignItems: 'baseline' }),
    ]);
    expect(boxOf(([r, , , a]) => a > 127 && r > 127).bottom).toBe(boxOf(([r, , , a]) => a > 127 && r < 127).bottom);
  });

  it('give a drawing its height', async () => {
    const rows = box([text('one two three four'), text('x')], { flexDirection: 'column', padding: 4, marginBottom: 3 });
    expect((await measure([rows], { width: 60, height: 'auto' })).height).toBe(4 * 12 + 8 + 3);
    expect((await draw([{ type: 'circle', cy: 10, r: 20 }], { height: 'auto' }, { scale: 2 })).height).toBe(60);
  });

  it('paint a border inside, round it, clip to it, and turn about the centre', async () => {
    const child = { type: 'rect', width: 200, height: 200, fill: 'red' };
    const { at, boxOf } = await draw([
      box([child], {
        x: 28,
        y: 8,
        width: 40,
        height: 80,
        borderWidth: 4,
        borderColor: 'blue',
        borderRadius: 16,
        overflow: 'hidden',
        transform: 'rotate(90)',
      }),
    ]);
    expect(boxOf()).toMatchObject({ left: 8, top: 28, width: 80, height: 40 });
    expect([at(9, 29), at(48, 31), at(48, 32)]).toEqual([
      [0, 0, 0, 0],
      [0, 0, 255, 255],
      [255, 0, 0, 255],
    ]);
  });

  it.each([
    [{ width: 'wide' }, '/elements/0/width'],
    [{ padding: 'auto' }, '/elements/0/padding'],
    [{ display: 'grid', gridTemplateColumns: '1fr 2kg' }, '/elements/0/gridTemplateColumns'],
    [{ display: 'grid', gridTemplateColumns: 'repeat(auto-fill, 1fr)' }, '/elements/0/gridTemplateColumns'],
    [{ display: 'grid', children: [box([], { gridColumn: 0 })] }, '/elements/0/children/0/gridColumn'],
    [{ background: 'linear-gradient(to nowhere, red, blue)' }, '/elements/0/background'],
    [{ background: 'url(a.png)' }, '/elements/0/background'],
  ])('refuse %j', async (fields, pointer) => expect((await refusal(draw([box([], fields)]))).pointer).toBe(pointer));

  it('warn of a field that does nothing where it is', async () => {
    const { warnings } = await draw([{ type: 'circle', r: 9, flexGrow: 1 }, box([], { gridTemplateRows: 2 })]);
    expect(warnings.map(({ message }) => message.split(' ')[0])).toEqual([
      '/elements/0/flexGrow',
      '/elements/1/gridTemplateRows',
    ]);
  });
});

describe('text in a box', () => {
  const inBox = (child, more = {}) => box([child], { width: 61, height: 24, alignItems: 'start', ...more });
  const codesOf = async (element) => (await draw([element], mono)).codes;

  it('wraps to its room, and breaks a word that is wider', async () => {
    expectClose(await placeOf(inBox(text('one two three'))), [0, 0, 61, 24], 0.01);
    expectClose(await placeOf(inBox(text('abcdefghijklmno'))), [0, 0, 61, 24], 0.01);
  });

  it('shrinks no more than it must, and warns if that is not enough', async () => {
    const long = 'aaaaaaaaaaaaaaaaaaaa';
    expectClose((await placeOf(inBox(text(long, { minFontSize: 2 }))))[3], 5 * 1.2, 0.01);
    expect(await codesOf(inBox(text('aaaa bbbb cccc dddd eeee', { minFontSize: 4 })))).toEqual([]);
    expect(await codesOf(inBox(text('aaaa bbbb cccc dddd eeee')))).toEqual(['text_overflow']);
    expect(await codesOf(inBox(text(long.repeat(3), { minFontSize: 9 }), { overflow: 'hidden' }))).toEqual([
      'text_overflow',
    ]);
    expect(await codesOf(inBox(text('aaaa bbbb cccc dddd eeee', { maxLines: 2 })))).toEqual([]);
  });
});

describe('spans', () => {
  const line = (words, more = {}) => draw([text(words, { y: 20, ...more })], mono);

  it('are shaped as one paragraph', async () => {
    const [whole, split] = await Promise.all(
      ['AVA To', ['A', { text: 'VA' }, ' T', { text: 'o' }]].map((words) =>
        placeOf(text(words, { fontFamily: 'serif' })),
      ),
    );
    expect(split).toEqual(whole);
    expectClose(
      (await placeOf(text(['ab', { text: 'cd', fontSize: 20 }, { src: red, height: 5 }])))[2],
      12 + 24 + 10,
      0.02,
    );
  });

  it('keep their own paint across a wrap', async () => {
    const { boxOf } = await line(['aa ', { text: 'bb cc', fill: 'red' }], { maxWidth: 31 });
    expect(boxOf(([r, , , a]) => a > 99 && r > 127)).toMatchObject({ left: 1, right: 29, bottom: 32 });
  });

  it('justify and balance', async () => {
    expect((await line('H H H HHHHHH', { maxWidth: 50, textAlign: 'justify' })).boxOf().right).toBe(50);
    expectClose((await placeOf(text('aa bb cc dd', { maxWidth: 50, textWrap: 'balance' }))).slice(2), [30, 24], 0.01);
  });
});

it('masks by brightness or alpha, and paints a stroke first', async () => {
  const masked = (more) =>
    draw([{ type: 'rect', width: 96, height: 96, mask: { type: 'rect', width: 9, height: 9, fill: 'lime' }, ...more }]);
  expectClose([(await masked({})).area / 81, (await masked({ maskType: 'alpha' })).area], [0.7152, 81], 0.005);
  const ringed = {
    type: 'rect',
    x: 9,
    y: 9,
    width: 30,
    height: 30,
    fill: 'red',
    stroke: 'blue',
    strokeWidth: 8,
    paintOrder: 'stroke',
  };
  const { at } = await draw([ringed]);
  expect([at(8, 20), at(9, 20)]).toEqual([
    [0, 0, 255, 255],
    [255, 0, 0, 255],
  ]);
});

it("lays a typed gradient over the shape's box, and sweeps a conic one", async () => {
  const stops = [
    { offset: 0, color: 'black' },
    { offset: 1, color: 'white' },
  ];
  const filled = (fill) =>
    draw([
      {
        type: 'rect',
        x: 16,
        y: 16,
        width: 64,
        height: 64,
        fill: { stops, gradientUnits: 'objectBoundingBox', ...fill },
      },
    ]);
  expectClose(
    (await filled({ type: 'linearGradient', x1: 0, y1: 0, x2: 1, y2: 0 })).at(31, 40)[0],
    (255 * 15.5) / 64,
    1,
  );
  expectClose((await filled({ type: 'conicGradient', cx: 0.5, cy: 0.5 })).at(27, 68)[0], (255 * 5) / 8, 1);
});
