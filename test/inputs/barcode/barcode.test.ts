// Barcodes are read back by zbar, and by ZXing, which has the types and the character sets that zbar lacks.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { createClient } from '../../../src/client.js';
import { inspectDrawing, renderBarcode, renderDrawing, renderSvg } from '../../../src/index.js';
import { bytesOf, service } from '../../server/service.js';
import { draw, pixelsOf, randomFrom, refusal } from '../../support.js';

const cwd = mkdtempSync(join(tmpdir(), 'barcodes-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (program, args, input?) => spawnSync(program, args, { cwd, input });
const hasDecoders = ['zbarimg', 'ZXingReader'].every((program) => !run(program, ['--version']).error);

function decoded(program, args, { bytes }) {
  writeFileSync(join(cwd, 'scan.png'), bytes);
  return run(program, [...args, 'scan.png']).stdout;
}
const zbar = (image) => decoded('zbarimg', ['-q', '--nodbus', '-Supca.enable'], image).toString().trimEnd();
const zxingBytes = (image) => decoded('ZXingReader', ['-bytes', '-noscale'], image);
const zxingFacts = (image) => decoded('ZXingReader', ['-noscale'], image).toString();
const isDark = ([red, , , alpha]) => red < 128 && alpha > 128;
const shadesOf = ({ data }) => [...new Set(data)].sort();

/** Type, text, what a scanner gives, zbar's name, and the least quiet zone of the standard. */
const SAMPLES = [
  ['qrcode', 'https://example.com/?a=1&b=^2', undefined, 'QR-Code', 4],
  ['code128', 'Rd-2704 921^', undefined, 'CODE-128', 10],
  ['gs1-128', '(01)09521234543213(10)A1(21)7', '010952123454321310A1\x1d217', 'CODE-128', 10],
  ['ean13', '400638133393', '4006381333931', 'EAN-13', 11],
  ['upca', '03600029145', '036000291452', 'UPC-A', 9],
  ['code39', 'RD-27 $4.', undefined, 'CODE-39', 10],
  ['itf14', '1540014128876', '15400141288763', 'I2/5', 10],
  ['datamatrix', 'Lot 2704, part ^921', undefined, undefined, 1],
  ['pdf417', 'Coach 7\nSeat 42', undefined, undefined, 2],
  ['azteccode', 'Coach 7, seat 42', undefined, undefined, 0],
];

describe.each(SAMPLES)('%s', (type, text, scanned = text, zbarName, quietZone) => {
  it.skipIf(!hasDecoders)('scans, also in one bit at 203 dpi', async () => {
    for (const options of [{}, { scale: 203 / 96, colors: 2 }, { width: 611, height: 233, colors: 2 }]) {
      const image = await renderBarcode(text, { type, strict: true, ...options });
      expect(zxingBytes(image).toString()).toBe(scanned);
      if (zbarName) expect(zbar(image)).toBe(`${zbarName}:${scanned}`);
    }
  });

  it('has its quiet zone, and modules of whole pixels at any scale', async () => {
    const pixels = await pixelsOf(
      (await renderBarcode(text, { type, moduleSize: 2, scale: 1.37, caption: false })).bytes,
    );
    expect(shadesOf(pixels)).toEqual([0, 255]);
    const row = Array.from({ length: pixels.width }, (_, x) => Number(isDark(pixels.at(x, pixels.height >> 1))));
    const runs = row
      .join('')
      .match(/0+|1+/g)
      .map(({ length }) => length / 3);
    expect(runs.filter((length) => length % 1)).toEqual([]);
    expect(Math.min(runs[0], runs.at(-1))).toBeGreaterThanOrEqual(quietZone);
  });
});

describe.skipIf(!hasDecoders)('a scanner', () => {
  it.each(['qrcode', 'datamatrix', 'pdf417', 'azteccode'])('reads any text from %s', async (type) => {
    const random = randomFrom(7);
    const long = random.list(300, () => String.fromCharCode(random.whole(32, 126))).join('');
    expect(zxingBytes(await renderBarcode(long, { type })).toString()).toBe(long);
    const text = 'Größe ^ECI000003 東京 🚀';
    const image = await renderBarcode(text, { type });
    expect(zxingBytes(image).toString()).toBe(text);
    expect(zxingFacts(image)).toMatch(/HasECI: +true/);
  });

  it("sees Latin-1, GS1's mark and the level of correction", async () => {
    expect(zxingBytes(await renderBarcode('Größe', { type: 'code128' })).toString('latin1')).toBe('Größe');
    expect(zxingFacts(await renderBarcode('(10)A1', { type: 'gs1-128' }))).toContain(']C1');
    expect(zxingFacts(await renderBarcode('a'.repeat(60), { errorCorrection: 'H' }))).toMatch(/EC Level: +H/);
  });

  it('reads the vector output and the shipping label', async () => {
    const { bytes } = await renderBarcode('vector', { format: 'svg' });
    expect(bytes.toString()).not.toContain('<image');
    expect(zbar(await renderSvg(bytes))).toBe('QR-Code:vector');
    const label = readFileSync('examples/drawing-shipping-label.json');
    expect(zbar(await renderDrawing(label, { colors: 2 }))).toBe('CODE-128:RD2704921');
  });

  it.each([
    [{ transform: 'translate(3.3 7.6) scale(1.13)' }, {}],
    [{ transform: 'translate(280.4 0.3) rotate(90)' }, {}],
    [{}, { view: { window: { xMin: 0, yMin: 0, xMax: 270, yMax: 270 } } }],
    [{}, { fill: 'white' }],
  ])('reads an element with %j in a drawing with %j', async (own, drawing) => {
    const elements = [
      { type: 'barcode', text: 'square', x: 0.4, y: 0.7, width: 101.5, ...own },
      { type: 'barcode', symbology: 'code128', text: 'bars', y: 150, width: 233.3, height: 60, caption: false, ...own },
    ];
    const image = await draw(elements, { width: 300, height: 300, background: 'white', ...drawing });
    expect(shadesOf(image)).toEqual([0, 255]);
    expect(zbar(image).split('\n').sort()).toEqual(['CODE-128:bars', 'QR-Code:square']);
  });
});

describe('a barcode', () => {
  it.each([
    ['4006381333932', { type: 'ean13' }, '/text', 'is 1, not 2'],
    ['1234', { type: 'upca' }, '/text', '11 digits, or 12'],
    ['15400141 28876', { type: 'itf14' }, '/text', 'only digits, not " "'],
    ['abc', { type: 'code39' }, '/text', 'capital letters'],
    ['5 €', { type: 'code128' }, '/text', 'not "€"'],
    ['0109521234543213', { type: 'gs1-128' }, '/text', 'in brackets'],
    ['(', { type: 'gs1-128' }, '/text', 'in brackets'],
    ['(10)A(21', { type: 'gs1-128' }, '/text', 'in brackets'],
    ['(01)09521234543210', { type: 'gs1-128' }, '/text', 'AI 01: Bad checksum'],
    ['x'.repeat(3000), {}, '/text', 'A lower errorCorrection'],
    ['x'.repeat(9000), { type: 'datamatrix' }, '/text', '9000 characters'],
    ['', {}, '/text', 'Is required'],
    ['a', { text: 'b' }, '/text', 'with a body'],
    ['a', { type: 'qr' }, '/type', 'Did you mean "qrcode"'],
    ['a', { width: 28 }, '/width', 'at least 29'],
    ['a', { height: 50, moduleSize: 2 }, '/height', 'at least 58'],
    ['a', { color: 'blak' }, '/color', 'blak'],
  ])('is refused, case %#', async (text, options, pointer, reason) => {
    expect(await refusal(renderBarcode(text, options))).toMatchObject({
      status: 400,
      pointer,
      detail: expect.stringContaining(reason),
    });
  });

  it('takes its size, margin and colours', async () => {
    const options = { width: 100, quietZone: 1, color: 'blue', background: 'transparent' };
    const pixels = await pixelsOf((await renderBarcode('a', options)).bytes);
    // 21 modules and the margin fit 4 times.
    expect(pixels.boxOf()).toMatchObject({ left: 8, top: 8, width: 84, height: 84 });
    expect([pixels.height, pixels.at(8, 8)]).toEqual([100, [0, 0, 255, 255]]);
  });

  it('has a caption that is text, with the check digit', async () => {
    const svgOf = async (caption) =>
      (await renderBarcode('1540014128876', { type: 'itf14', format: 'svg', caption })).bytes.toString();
    expect(await svgOf(true)).toContain('15400141288763');
    expect(await svgOf(false)).not.toContain('15400141288763');
  });

  it('stands in a box as an image does', async () => {
    const children = [
      { type: 'barcode', id: 'natural', text: 'a' },
      { type: 'barcode', id: 'sized', text: 'a', height: 58 },
      { type: 'barcode', id: 'rest', symbology: 'code128', text: 'a', flex: 1, height: 40 },
    ];
    const box = { type: 'box', gap: 10, alignItems: 'flex-start', children };
    expect((await inspectDrawing({ width: 400, height: 'auto', elements: [box] })).elements).toEqual({
      natural: { x: 0, y: 0, width: 116, height: 116 },
      sized: { x: 126, y: 0, width: 58, height: 58 },
      rest: { x: 194, y: 0, width: 206, height: 40 },
    });
  });

  it('says what is wrong with an element', async () => {
    const barcode = { type: 'barcode', text: 'a' };
    expect((await draw([{ ...barcode, width: 20 }])).codes).toEqual(['barcode_too_small']);
    expect((await draw([{ ...barcode, caption: true }])).codes).toEqual(['unused_option']);
    expect((await draw([{ ...barcode, symbology: 'code128', errorCorrection: 'H' }])).codes).toEqual(['unused_option']);
    const box = { type: 'box', children: [{ ...barcode, symbology: 'ean13' }] };
    expect((await refusal(draw([box]))).pointer).toBe('/elements/0/children/0/text');
  });
});

describe('every way in', async () => {
  const { url, get, post } = await service({ urlSecret: ['secret'] });
  const { bytes } = await renderBarcode('12 & 3', { type: 'code128' });
  const target = '/v1/barcode?type=code128&text=12+%26+3';

  it('gives the same picture', async () => {
    const client = createClient({ url, secret: 'secret' });
    const command = (args, input?) =>
      run(process.execPath, [resolve('dist/cli.js'), 'render', '--type', 'code128', '-o', '-', ...args], input).stdout;
    const answers = [
      await bytesOf(fetch(await client.barcodeUrl('12 & 3', { type: 'code128' }))),
      await bytesOf(get(target, { method: 'POST' })),
      await bytesOf(post('/v1/barcode', { type: 'code128', text: '12 & 3' }, { 'content-type': 'application/json' })),
      (await client.renderBarcode('12 & 3', { type: 'code128' })).bytes,
      command(['--text', '12 & 3']),
      command(['-'], '12 & 3\n'),
    ];
    expect(answers.map((answer) => bytes.equals(answer))).toEqual(answers.map(() => true));
  });

  it('encodes JSON as text if it is given as text', async () => {
    const text = '{"text": "a"}';
    const expected = (await renderBarcode('', { text })).bytes;
    expect((await renderBarcode(text)).bytes).toEqual(expected);
    expect(Buffer.from((await createClient({ url }).renderBarcode(text)).bytes)).toEqual(expected);
  });

  it('needs the signature for a GET', async () => {
    const signed = await createClient({ url, secret: 'secret' }).barcodeUrl('one');
    expect([(await get(target)).status, (await fetch(signed.replace('one', 'two'))).status]).toEqual([401, 403]);
  });
});
