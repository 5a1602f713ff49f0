import { expect, it } from 'vitest';
import { indexedColor } from '../../../src/inputs/dxf-file/colors.js';
import { expectClose, refusal } from '../../support.js';
import { block, FRAME, line, loop, plot, read, square } from './support.js';

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const ROOT_HALF = Math.SQRT1_2;

it.each([
  ['an arc through 0°', 'ARC|40=2|50=300|51=90', [0, -Math.sqrt(3), 2, 2]],
  ['an arc seen from below', 'ARC|10=5|40=1|50=0|51=90|230=-1', [-6, 0, -5, 1]],
  ['a circle on its edge', 'CIRCLE|10=1|30=7|40=2|210=1|220=0|230=0', [7, -1, 7, 3]],
  ['half an ellipse', `ELLIPSE|11=0|21=4|40=0.5|41=0|42=${Math.PI}`, [-2, -4, 0, 4]],
  ['a bulge', 'LWPOLYLINE|10=0|20=0|42=1|10=4|20=0', [0, -2, 4, 0]],
  ['the bulge that closes a polyline', 'POLYLINE|70=1|VERTEX|10=0|VERTEX|10=4|42=0.5|SEQEND', [0, 0, 4, 1]],
  ['a taper', 'LWPOLYLINE|10=0|20=0|40=2|41=0|10=4|20=0', [0, -1, 4, 1]],
  ['a parabola', 'SPLINE|71=2|40=0|40=0|40=0|40=1|40=1|40=1|10=0|20=0|10=1|20=4|10=2|20=0', [0, 0, 2, 2]],
  [
    'a rational quarter circle',
    `SPLINE|71=2|41=1|41=${ROOT_HALF}|41=1|10=-1|20=1|10=0|20=2|10=1|20=1`,
    [-1, 1, 1, Math.SQRT2],
  ],
  ['a spline through points', 'SPLINE|11=0|21=0|11=1|21=3|11=2|21=0', [0, 0, 2, 3]],
  ['a clockwise edge', 'HATCH|70=1|91=1|92=1|93=1|72=2|10=0|20=0|40=1|50=0|51=90|73=0', [0, -1, 1, 0]],
  ['an array of turned blocks', 'INSERT|2=B|10=10|41=2|50=90|70=3|44=5', [9, 0, 10, 14]],
  ['a table', 'ACAD_TABLE|2=B|10=5|20=5|11=0|21=1', [4, 5, 5, 7]],
  ['the block of a dimension', 'DIMENSION|2=B|10=50|20=50', [0, 0, 2, 1]],
  ['a multiline', 'MLINE|11=0|13=0|23=1|74=1|41=1|74=1|41=-2|11=5|13=0|23=1|74=1|41=1|74=1|41=-2', [0, -2, 5, 1]],
  ['a clipped block', 'INSERT|2=B|102={ACAD_XDICTIONARY|360=A|102=}', [0.5, 0, 1, 1]],
  ['a line beside a ray', `${line(0, 0, 1, 1)}RAY|11=1`, [0, 0, 1, 1]],
])('finds the extents of %s', async (_, entities, extents) => {
  const objects =
    'DICTIONARY|5=A|3=ACAD_FILTER|360=B|DICTIONARY|5=B|3=SPATIAL|360=C|SPATIAL_FILTER|5=C|10=1.5|20=-9|10=2|20=9|71=1';
  expectClose(
    (await read({ blocks: block('B', line(1, 1, 3, 2), '10=1|20=1'), entities, objects })).extents,
    extents,
    1e-4,
  );
});

it("draws the picture that another application's entity carries", async () => {
  const picture = Buffer.alloc(72);
  for (const [at, value] of [
    [0, 72],
    [4, 1],
    [8, 64],
    [12, 2],
  ])
    picture.writeInt32LE(value, at);
  for (const [i, value] of [5, 6, 0, 2, 0, 0, 1].entries()) picture.writeDoubleLE(value, 16 + 8 * i);
  expect(await read(`AEC_WALL|92=72|310=${picture.toString('hex')}`)).toMatchObject({
    extents: [3, 4, 7, 8],
    warnings: '',
  });
});

it("has AutoCAD's palette", () =>
  expectClose([1, 30, 21, 150, 62].map(indexedColor), [
    [1, 0, 0],
    [1, 0.5, 0],
    [1, 0.625, 0.5],
    [0, 0.5, 1],
    [0.4875, 0.65, 0],
  ]));

const LAYERED = {
  tables: 'LAYER|2=Red|62=1|370=50|LAYER|2=Blue|62=5|LAYER|2=Off|62=-3|LAYER|2=Frozen|70=1',
  blocks: block('B', 'TEXT|1=zero|TEXT|62=0|1=block|TEXT|8=BLUE|1=own'),
  entities:
    'INSERT|2=B|8=Red|62=3|INSERT|2=B|8=Off|INSERT|2=B|8=Frozen|TEXT|8=Loose|420=65535|1=true|TEXT|60=1|1=unseen',
};

it('inherits from layers and blocks, and hides what the file hides', async () => {
  const { texts } = await read(LAYERED);
  expect(texts.map(({ run, tint }) => `${run.text} ${tint.color} ${tint.weight}`)).toEqual([
    'zero 1,0,0 0.5',
    'block 0,1,0 0.5',
    'own 0,0,1 0.25',
    'own 0,0,1 0.25',
    'true 0,1,1 0.25',
  ]);
});

it.each([
  [['red'], 'zero block'],
  [['Off', 'Loose'], 'zero block true'],
  [['-Red'], 'own true'],
  [['*e*', '-R*d'], 'own true'],
])('draws the layers %j', async (layers, words) =>
  expect((await read(LAYERED, { layers })).words.join(' ')).toBe(words),
);

it('lists the layers and the layouts when one is not found', async () => {
  expect(await refusal(read(LAYERED, { layers: ['Rde'] }))).toMatchObject({
    pointer: '/layers/0',
    detail: expect.stringContaining('"Loose"'),
  });
  expect(await refusal(read(LAYERED, { layout: 'A3' }))).toMatchObject({
    pointer: '/layout',
    detail: expect.stringContaining('"Model", "Layout1"'),
  });
});

it('shows model space through the viewports of a layout', async () => {
  const file = {
    tables: 'LAYER|5=F|2=Notes|BLOCK_RECORD|5=P|2=*Paper_Space0',
    blocks: block(
      '*Paper_Space0',
      `${FRAME}VIEWPORT|69=1|40=200|41=200|45=200|VIEWPORT|69=2|10=50|20=50|40=40|41=40|12=0|22=500|45=400|51=90|331=F`,
    ),
    entities: 'SOLID|62=1|10=500|20=0|11=5000|21=0|12=500|22=5000|TEXT|8=Notes|10=500|1=frozen',
    objects: 'LAYOUT|330=D|100=AcDbLayout|1=Sheet|71=1|330=P',
  };
  const { colorAt } = await plot(file, { layout: 'sheet' });
  expect(
    [
      [40, 60],
      [60, 60],
      [40, 40],
      [40, 75],
    ].map(([x, y]) => colorAt(x, y)),
  ).toEqual([RED, WHITE, WHITE, WHITE]);
  expect(await read(file, { layout: 1 })).toMatchObject({ words: [], extents: [0, 0, 100, 100] });
  expect((await read('TEXT|67=1|1=sheet')).words).toEqual(['sheet']);
});

it.each([
  [0, [BLUE, WHITE, BLUE]],
  [1, [BLUE, WHITE, WHITE]],
  [2, [BLUE, BLUE, BLUE]],
])('fills the islands of a hatch in style %i', async (style, colors) => {
  const { colorAt } = await plot(
    `HATCH|62=5|70=1|91=3|${loop(0, 100)}|${loop(20, 80, 18)}|${loop(40, 60, 2)}|75=${style}`,
  );
  expect([10, 30, 50].map((x) => colorAt(x, 50))).toEqual(colors);
});

it('cuts the dashes of a pattern to the boundary, and shifts each row', async () => {
  const { isInked } = await plot(
    `${FRAME}HATCH|370=211|91=1|${loop(10, 70)}|75=0|53=0|43=0|44=20.25|45=10|46=20|49=10|49=-10`,
  );
  const rowAt = (y) => [5, 15, 25, 35, 45, 55, 65, 75].map((x) => Number(isInked(x, y + 0.25))).join('');
  expect([20, 30, 40, 80].map(rowAt)).toEqual(['00101010', '00000000', '01010100', '00000000']);
});

it('scales a line type, and starts and ends it in a dash', async () => {
  const file = {
    header: '9=$LTSCALE|40=5',
    tables: 'LTYPE|2=D|49=1|49=-1',
    entities: FRAME + line(10, 50.25, 90, 50.25, '6=D|48=2|370=211'),
  };
  const { isInked } = await plot(file);
  expect([12, 20, 30, 40, 50, 60, 70, 80, 88].map((x) => Number(isInked(x, 50.25))).join('')).toBe('101010101');
});

it('gives a weight in millimetres, and a width in the units of the drawing', async () => {
  const { data, width } = await plot(`${line(0, 0, 100, 0, '370=200')}LWPOLYLINE|43=2|10=10|20=5|10=90|20=5`, {
    width: 1040,
    background: 'none',
  });
  let ink = 0;
  for (let at = 520 * 4 + 3; at < data.length; at += width * 4) ink += data[at] / 255;
  expect(ink).toBeCloseTo((2 / 25.4) * 96 + 20, 1);
});

it('keeps lines visible on any background, and draws in the order of the sort table', async () => {
  const wide = (y, more) => `LWPOLYLINE|${more}|43=8|10=10|20=${y}|10=90|20=${y}\n`;
  const entities = `${FRAME}${wide(20, '5=1|62=7')}${wide(40, '5=2|420=16777215')}${wide(60, '5=3|62=1')}${wide(60, '5=4|62=3')}`;
  const file = {
    tables: 'BLOCK_RECORD|5=M|2=*Model_Space',
    entities,
    objects: 'SORTENTSTABLE|100=AcDbSortentsTable|330=M|331=3|5=9',
  };
  const colorsIn = async (query) => [20, 40, 60].map((await plot(file, query)).colorAt.bind(null, 50));
  expect(await colorsIn({})).toEqual([[0, 0, 0], [0, 0, 0], RED]);
  expect(await colorsIn({ background: 'black' })).toEqual([WHITE, WHITE, RED]);
  expect(await colorsIn({ color: 'lime' })).toEqual([GREEN, GREEN, GREEN]);
});

it('covers what lies under a wipeout', async () => {
  const { colorAt } = await plot(
    `HATCH|62=5|70=1|91=1|${loop(0, 100)}|WIPEOUT|11=100|22=100|13=1|23=1|${square(-0.5, 0).replaceAll('0=', '4=')}`,
  );
  expect([colorAt(25, 75), colorAt(25, 25), colorAt(75, 75)]).toEqual([WHITE, BLUE, BLUE]);
});

it.each([
  ['70=0|50=90|10=9|13=0|23=0|14=3|24=4', '4.00'],
  ['70=1|10=9|13=0|23=0|14=3|24=4|1=<> TYP', '5.00 TYP'],
  ['70=2|13=0|14=5|15=0|10=5|20=5|16=-5|26=1', '135°'],
  ['70=3|10=0|15=7', 'Ø7.00'],
  ['70=4|10=0|15=7|1001=ACAD|1000=DSTYLE|1002={|1070=144|1040=0.5|1070=78|1070=8|1002=}', 'R3.5'],
  ['70=5|13=5|14=0|24=5|10=-3|20=-3', '270°'],
  ['70=70|13=12|23=3|14=12|24=9', '12.00'],
  ['70=0|14=30.5|1001=ACAD|1000=DSTYLE|1002={|1070=277|1070=4|1002=}', '2\'-6 1/2"'],
])('measures the dimension %s, which has no block', async (tags, text) =>
  expect((await read({ tables: 'DIMSTYLE|2=Standard|271=2', entities: `DIMENSION|${tags}` })).words).toEqual([text]),
);

it('draws the arrows, lines and text of leaders', async () => {
  const { marks, words } = await read(`LEADER|10=0|20=0|10=5|20=0
    MULTILEADER|300=CONTEXT_DATA{|41=1|140=3|290=1|304=Note|12=12|22=10|302=LEADER{|10=9|20=9|11=1|40=2|304=LEADER_LINE{|10=9|20=0|301=}|170=1`);
  expect(words).toEqual(['Note']);
  expectClose(
    marks.filter(({ kind }) => kind !== 'text').map(({ box }) => [box.left, box.top, box.right, box.bottom]),
    [
      [0, 0, 5, 0],
      [0, -0.03, 0.18, 0.03],
      [9, 0, 9, 9],
      [8.5, 0, 9.5, 3],
      [9, 9, 11, 9],
    ],
  );
});
