import { describe, expect, it } from 'vitest';
import { isOff, readOff } from '../../../src/inputs/model/off/read-off.js';
import { atCorners, binaryOff, cubeCorners, cubeOff, refusal, run, worldCorners } from './polygon-fixtures.js';

const read = (body) => {
  expect(isOff(Buffer.from(body))).toBe(true);
  return run(readOff, body);
};
const triangle = (keyword, vertexTail, faceTail = '') =>
  `${keyword}\n3 1 0\n0 0 0 ${vertexTail}\n2 0 0 ${vertexTail}\n0 2 0 ${vertexTail}\n3 0 1 2 ${faceTail}\n`;

describe('OFF', () => {
  it.each([
    ['counts joined to the keyword', cubeOff().replace('OFF\n', 'OFF')],
    ['no keyword', cubeOff().replace('OFF\n', '')],
    ['no edge count', cubeOff().replace('8 6 0', '8 6')],
    ['comments', `# A cube\n${cubeOff().replaceAll('\n', ' # note\n')}`],
    ['a stated dimension', cubeOff().replace('OFF', 'nOFF\n3')],
    ['big-endian binary', binaryOff(false, [])],
    ['binary with colours', binaryOff(false, [1, 0, 0])],
    ['little-endian binary without colour counts', binaryOff(true)],
  ])('reads a cube with %s', async (_, body) => {
    const model = await read(body);
    expect(worldCorners(model)).toEqual(cubeCorners());
    expect(model.warnings).toEqual([]);
  });

  it.each([
    ['COFF', '255 0 51 255', ''],
    ['OFF', '1.0 0.0 0.2', ''],
    ['STCNOFF', '0 0 1 1.0 0.0 0.2 1.0 0.5 0.5', ''],
    ['OFF', '', '255 0 51'],
    ['OFF', '', '1 0 0.2 1'],
  ])('reads the colour of %s with %j on vertices and %j on faces', async (...parts) => {
    expect(atCorners((await read(triangle(...parts))).mesh, 'colors')[0]).toEqual([255, 0, 51, 255]);
  });

  it('divides by the weight of 4OFF', async () => {
    expect(worldCorners(await read(triangle('4OFF', '2')))[1]).toEqual([1, 0, 0]);
  });

  it('warns of colour-map indices', async () => {
    expect((await read(triangle('OFF', '', '7'))).codes).toEqual(['unsupported_feature']);
  });

  it.each([
    [cubeOff().replace('8 6', '8 4000000000'), 'damaged_model', /truncated after 6 of its 4000000000 faces/],
    [cubeOff().slice(0, -4), 'damaged_model', /line 16.*truncated/],
    [cubeOff().replace('4 0 2', '4 8 2'), 'damaged_model', /line 11.*no vertex 8/],
    [binaryOff(true).subarray(0, -6), 'damaged_model', /truncated/],
    [binaryOff(false, []).subarray(0, 50), 'damaged_model', /truncated/],
    ['OFF\n0 0 0\n', 'empty_model', /no vertices/],
  ])('refuses a bad file, case %#', async (body, code, message) => {
    await expect(read(body)).rejects.toMatchObject(refusal(code, message));
  });
});

it('reads bytes and fractions in one file', async () => {
  const faces = ['255 0 0 255', '0 0 255 255', '0.0 0.8 0.0 1.0'].map((color) => `3 0 1 2 ${color}\n`);
  const { mesh, codes } = await read(`OFF\n3 3 0\n0 0 0\n1 0 0\n0 1 0\n${faces.join('')}`);
  expect(atCorners(mesh, 'colors').slice(5, 7).flat()).toEqual([0, 0, 255, 255, 0, 204, 0, 255]);
  expect(codes).toEqual([]);
});

it('warns of binary faces beyond the count', async () => {
  const body = binaryOff(true, [1, 0, 0]);
  body.writeUInt32LE(5, 'OFF BINARY\n'.length + 4);
  expect((await read(body)).codes).toEqual(['trailing_data']);
});
