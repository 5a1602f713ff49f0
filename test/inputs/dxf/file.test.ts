import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { inspectModel, renderDxf, renderModel } from '../../../src/index.js';
import { kindOfFile } from '../../../src/jobs/file-kinds.js';
import { pngOf, refusal } from '../../support.js';
import { binaryDxf, block, dxf, FRAME, line, plot, read, SAMPLER } from './support.js';

const bytes = (given) => Buffer.from(dxf(given));

it('draws the same picture however the file is written', async () => {
  const text = dxf(SAMPLER);
  const expected = await plot(SAMPLER);
  expect(expected.warnings).toEqual([]);
  for (const file of [
    binaryDxf(SAMPLER),
    binaryDxf(SAMPLER, 1),
    Buffer.from(`\ufeff999\r\nA comment\r\n${text.replaceAll('\n', '\r\n')}\x1a`),
    Buffer.from(text.replaceAll('\n', '\r')),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text.replace(/^0\.5$/gm, ' 0,5 ').replace(/^30$(?=\n40\n)/gm, '3.0E+01')),
    zipSync({ 'notes.txt': Buffer.from('x'), 'a/plan.dxf': Buffer.from(text) }),
  ])
    expect((await plot(file)).bytes.equals(expected.bytes)).toBe(true);
});

it.each([
  ['ANSI_1251', 'd7e5f0f2b8e6', 'Чертёж'],
  ['ANSI_1252', '4772f6df6580', 'Größe€'],
  ['ANSI_932', '955c8e86', '表紙'],
  ['ANSI_936', 'cdbc', '图'],
  ['DOS850', '9d35', 'Ø5'],
  ['ANSI_1252', 'c39835', 'Ø5'],
  ['ANSI_1252', Buffer.from('\\U+0416\\M+18e86').toString('hex'), 'Ж紙'],
])('reads text in %s', async (page, hex, expected) => {
  const text = Buffer.from(hex, 'hex').toString('latin1');
  const file = dxf({ header: `9=$DWGCODEPAGE|3=${page}`, entities: `TEXT|1=@|MTEXT|1=@` }).replaceAll('@', text);
  expect((await read(Buffer.from(file, 'latin1'))).words).toEqual([expected, expected]);
});

it.each([
  ['AC1032\0\0\0\0\0', 415, 'DWG file, which must first be saved as DXF'],
  ['%PDF-1.7', 415, 'is a PDF'],
  ['0\nSECTION\n2\nENTITIES\nLINE\n8\n', 400, 'line 5: "LINE" is not a group code'],
  ['0\nSECTION\n2\nHEADER\n9\n$ACADVER\n', 400, 'truncated'],
  [dxf('3DSOLID|70=1'), 422, 'ACIS solids'],
  [dxf(''), 422, 'nothing to draw'],
])('refuses %j', async (text, status, words) =>
  expect(await refusal(renderDxf(text))).toMatchObject({ status, detail: expect.stringContaining(words) }),
);

it.each([
  ['PDFUNDERLAY|10=0', 'PDFUNDERLAY'],
  ['CIRCLE|40=1.#QNAN', '"1.#QNAN" is not a number'],
  ['CIRCLE|40=1e30', 'out of the range'],
  ['INSERT|2=NONE', 'does not define the block "NONE"'],
  ['INSERT|2=XREF', 'external reference "site.dwg"'],
  ['INSERT|2=LOOP', 'holds itself'],
  [line(0, 0, 1, 1, '6=GAS'), 'symbols of the line type "GAS"'],
  ['IMAGE|11=1|22=1|13=5|23=5|340=AA', 'no file "scan.png"'],
])('draws the rest, and names what it leaves out of %j', async (entity, words) => {
  const { extents, warnings } = await read({
    tables: 'LTYPE|2=GAS|49=1|74=0|49=-1|74=2',
    blocks: block('XREF', '', '70=4|1=site.dwg') + block('LOOP', 'INSERT|2=LOOP'),
    entities: FRAME + entity,
    objects: 'IMAGEDEF|5=AA|1=C:\\scans\\scan.png',
  });
  expect([extents, warnings]).toEqual([[0, 0, 100, 100], expect.stringContaining(words)]);
});

it('draws the whole entities of a truncated file, and says so', async () => {
  const { extents, warnings } = await read(Buffer.from(dxf(FRAME + line(0, 0, 500, 500)).split('21\n500')[0]));
  expect([extents, warnings]).toEqual([[0, 0, 100, 100], expect.stringContaining('truncated')]);
});

it('draws an image that is sent with the drawing, with its first row at the top', async () => {
  const file = bytes({
    entities: `${FRAME}IMAGE|11=100|22=50|13=1|23=2|340=AA`,
    objects: 'IMAGEDEF|5=AA|1=C:\\a\\scan.png',
  });
  const { colorAt } = await plot(zipSync({ 'a.dxf': file, 'scan.png': await pngOf(1, 2, [255, 0, 0, 0, 0, 255]) }));
  expect([colorAt(50, 95), colorAt(50, 5)]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
});

const TETRAHEDRON = '10=0|20=0|30=0|10=6|20=0|30=0|10=0|20=6|30=0|10=0|20=0|30=6';
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];
const vertices = TETRAHEDRON.split(/\|(?=10)/);

it.each([
  [
    '3DFACE',
    FACES.map((face) => `3DFACE|${face.map((v, i) => vertices[v].replaceAll('0=', `${i}=`)).join('|')}`).join('|'),
    36,
  ],
  [
    'MESH',
    `MESH|71=2|92=4|${TETRAHEDRON}|93=16|${FACES.map((face) => `90=3|90=${face.join('|90=')}`).join('|')}|94=0|90=0`,
    36,
  ],
  [
    'a polyface',
    `POLYLINE|70=64|VERTEX|70=192|${vertices.join('|VERTEX|70=192|')}|${FACES.map(([a, b, c]) => `VERTEX|70=128|71=${a + 1}|72=${-b - 1}|73=${c + 1}`).join('|')}`,
    36,
  ],
  ['a thickness', 'SOLID|39=5|10=0|20=0|11=2|21=0|12=0|22=3|13=2|23=3', 30],
])('makes a model of %s, in a mirrored array of blocks', async (_, entities, volume) => {
  const file = bytes({
    header: '9=$INSUNITS|70=4',
    blocks: block('B', entities),
    entities: 'INSERT|2=B|41=-2|70=3|44=20',
  });
  expect(await inspectModel(file)).toMatchObject({
    format: 'dxf',
    unit: 'millimeter',
    watertight: true,
    shells: 3,
    volume: expect.closeTo(volume * 6),
  });
});

it('tells a drawing from a model by its content, unless an option does', async () => {
  const face = '3DFACE|11=1|22=1\n';
  const kinds = [
    [face, {}],
    [face, { layers: 'A' }],
    [face + FRAME, {}],
    [face + FRAME, { view: 'top' }],
  ];
  expect(kinds.map(([entities, query]) => kindOfFile('a', bytes(entities), query))).toEqual([
    'model',
    'dxf',
    'dxf',
    'model',
  ]);
  expect((await refusal(renderModel(bytes(FRAME)))).detail).toContain('goes to /v1/dxf');
  expect((await renderModel(bytes(face + FRAME), { width: 16 })).warnings[0].message).toContain('LWPOLYLINE');
});
