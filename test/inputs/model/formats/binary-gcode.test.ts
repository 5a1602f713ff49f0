import { crc32, deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Budget } from '../../../../src/base/limits.js';
import { textOfBinaryGcode } from '../../../../src/inputs/model/gcode/binary-gcode.js';
import { refusal, zip } from '../upload-fixtures.js';
import { boxOf, gcodeSquares } from './fixtures.js';

const words = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const long = (value) => Buffer.from(Uint32Array.of(value).buffer);

function block(type, compression, parameters, data, size = data.length) {
  const sizes = compression ? [long(size), long(data.length)] : [long(size)];
  const bytes = Buffer.concat([words(type, compression), ...sizes, words(...parameters), Buffer.from(data)]);
  return Buffer.concat([bytes, long(crc32(bytes))]);
}
const file = (...blocks) => Buffer.concat([Buffer.from('GCDE'), long(1), words(1), ...blocks]);
const textOf = (...blocks) => `${textOfBinaryGcode(file(...blocks), new Budget())}`;
const ofBits = (bits) =>
  Buffer.from(
    bits
      .replaceAll(' ', '')
      .match(/.{1,8}/g)
      .map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
  );

const SQUARES = gcodeSquares();
const PRINT = file(
  block(3, 0, [0], 'printer_model=MK4\n'),
  block(5, 0, [0, 16, 16], 'G1 X99 Y99 E99\n'),
  block(1, 1, [0], deflateSync(SQUARES.slice(0, 70)), 70),
  block(1, 0, [0], SQUARES.slice(70)),
);

it('draws what the text does, alone, in a zip or in a sliced 3MF', async () => {
  const sliced = zip({ '3D/3dmodel.model': '<model><resources/><build/></model>', 'Metadata/plate_1.bgcode': PRINT });
  for (const upload of [PRINT, zip({ 'a.bgcode': PRINT }), sliced])
    expect(await boxOf(upload)).toEqual(await boxOf(SQUARES));
});

it('keeps the settings as comments', () => {
  const settings = 'filament_diameter=2.85\nuse_volumetric_e=0';
  expect(textOf(block(2, 1, [0], deflateSync(settings), settings.length))).toBe(
    ';filament_diameter=2.85\n;use_volumetric_e=0\n',
  );
});

it.each([
  [2, '00000000001'],
  [3, '000000000001'],
])('unpacks heatshrink of type %i', (compression, distance) => {
  // "G", "1", and then five bytes from two back.
  expect(textOf(block(1, compression, [0], ofBits(`1 01000111 1 00110001 0 ${distance} 0100`), 7))).toBe('G1G1G1G');
});

it('unpacks MeatPack', () => {
  const [start, stop, dropSpaces] = [251, 250, 247].map((command) => [255, 255, command]);
  const [y, z, m, s] = Buffer.from('YZMS');
  const move = [0x1d, 0x2e, 0x5f, y, 0xfa, z, 0xb3, 0xc4];
  const packed = [...start, ...dropSpaces, ...move, ...stop, ...Buffer.from(';a b\n'), ...start, 0xff, m, s, 0xcc];
  expect(textOf(block(1, 0, [2], packed))).toBe('G1X2Y5.Z3E4\n;a b\nMS\n');
});

it('says what is wrong with a file', async () => {
  expect((await refusal(PRINT.subarray(0, -20))).detail).toMatch(/truncated/);
  expect((await refusal(Buffer.from(PRINT).fill(48, 120, 122))).detail).toMatch(/checksum/);
  expect((await refusal(file(block(1, 2, [0], [0xff], 900)))).detail).toMatch(/cannot be unpacked/);
  expect((await refusal(file(block(1, 9, [0], 'G1')))).status).toBe(415);
  expect((await refusal(file(block(1, 2, [0], [0], 2 ** 31)))).status).toBe(413);
});
