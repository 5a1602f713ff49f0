import { describe, expect, it } from 'vitest';
import { readPly } from '../../../src/inputs/model/ply/read-ply.js';
import {
  area,
  atCorners,
  bitmap,
  CUBE_FACES,
  CUBE_VERTICES,
  cubeCorners,
  cubePly,
  ply,
  refusal,
  run,
  worldCorners,
  xyz,
} from './polygon-fixtures.js';

const read = (body, files?) => run(readPly, body, files);
const rgb = (type) => ['red', 'green', 'blue'].map((channel) => `${type} ${channel}`);
const SQUARE = CUBE_VERTICES.slice(0, 4);
const INDICES = 'list uchar int vertex_indices';

describe.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('PLY in %s', (encoding) => {
  it.each(['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'float', 'double'])(
    'reads %s, in any order',
    async (type) => {
      const body = ply(encoding, {
        face: [[`${type} flags`, `list ushort ${type} vertex_index`], CUBE_FACES[1].map(([quad]) => [7, quad])],
        camera: [['list uchar double matrix'], [[[1, 2, 3]]]],
        vertex: [xyz(type).reverse(), CUBE_VERTICES.map((vertex) => vertex.toReversed())],
      });
      expect(worldCorners(await read(body))).toEqual(cubeCorners());
    },
  );

  it.each([
    ['uchar', 255],
    ['ushort', 65535],
    ['float', 1],
    ['float', 255],
  ])('reads a cloud with %s colours up to %d', async (type, full) => {
    const { mesh, material } = await read(
      ply(encoding, { vertex: [[...xyz(), ...rgb(type)], [[1, 2, 3, full, 0, full]]] }),
    );
    expect([mesh.kind, ...mesh.colors]).toEqual(['points', 255, 0, 255, 255]);
    expect(material).toMatchObject({ color: [1, 1, 1, 1], alphaMode: 'opaque' });
  });

  it('prefers face colours to placeholder vertex colours', async () => {
    const { mesh, material } = await read(
      ply(encoding, {
        vertex: [[...xyz(), ...rgb('uchar')], SQUARE.map((vertex) => [...vertex, 255, 255, 255])],
        face: [
          [INDICES, ...rgb('uchar'), 'uchar alpha'],
          [
            [[0, 1, 2], 9, 0, 0, 255],
            [[2, 1, 3], 0, 9, 0, 99],
          ],
        ],
      }),
    );
    expect(atCorners(mesh, 'colors').slice(2, 4)).toEqual([
      [9, 0, 0, 255],
      [0, 9, 0, 99],
    ]);
    expect(material.alphaMode).toBe('blend');
  });

  it('gives each face its texture, and names a missing one', async () => {
    const uvs = [0, 0, 1, 0, 0, 0.75];
    const face = [
      [INDICES, 'list uchar float texcoord', 'int texnumber'],
      [
        [[0, 1, 2], uvs, 1],
        [[2, 1, 3], uvs, 0],
      ],
    ];
    const body = ply(
      encoding,
      { vertex: [xyz(), SQUARE], face },
      'comment TextureFile a b.png\ncomment TextureFile c.png\n',
    );
    const image = bitmap([1, 2, 3, 255]);
    const { instances, mesh, warnings } = await read(body, { 'a b.png': image });
    expect(instances.map(({ material }) => material.colorTexture?.image)).toEqual([image, undefined]);
    expect(atCorners(mesh, 'uvs').flat()).toEqual([0, 1, 1, 1, 0, 0.25]);
    expect(warnings).toEqual([{ code: 'missing_file', message: expect.stringContaining('"c.png"') }]);
  });

  it('reads strips and edges', async () => {
    const { instances } = await read(
      ply(encoding, {
        vertex: [xyz(), CUBE_VERTICES],
        tristrips: [['list int int vertex_indices'], [[[0, 1, 2, 3, -1, 4, 5, 6]]]],
        edge: [['int vertex1', 'int vertex2'], [[0, 7]]],
      }),
    );
    expect(area(instances[0].mesh)).toBe(1.5);
    expect(worldCorners(instances[1]).flat()).toEqual([0, 0, 0, 1, 1, 1]);
  });

  it('leaves out non-finite points with their colours', async () => {
    const rows = [
      [Number.NaN, 0, 0, 1, 1, 1],
      [1, 2, 3, 4, 5, 6],
    ];
    const { mesh, codes } = await read(ply(encoding, { vertex: [[...xyz(), ...rgb('uchar')], rows] }));
    expect([[...mesh.colors], codes]).toEqual([[4, 5, 6, 255], ['non_finite_vertex']]);
  });

  it('refuses truncation, a false count, a stray index and emptiness', async () => {
    const cube = cubePly(encoding);
    const inflated = Buffer.from(cube.toString('latin1').replace('vertex 8', 'vertex 4000000000'), 'latin1');
    for (const body of [cube.subarray(0, -5), cube.subarray(0, 60), inflated]) {
      await expect(read(body)).rejects.toMatchObject(refusal('damaged_model', /truncated/));
    }
    const stray = ply(encoding, { vertex: [xyz(), SQUARE], face: [[INDICES], [[[0, 1, 4]]]] });
    await expect(read(stray)).rejects.toMatchObject(refusal('damaged_model', /no vertex 4/));
    await expect(read(ply(encoding, { vertex: [xyz(), []] }))).rejects.toMatchObject(
      refusal('empty_model', /no vertices/),
    );
  });
});

it('does not take a first data byte of 10 for part of the header', async () => {
  const body = ply('binary_little_endian', { vertex: [xyz('uchar'), [[10, 13, 32]]] });
  expect(worldCorners(await read(body))).toEqual([[10, 13, 32]]);
});

it('warns of lines that the header does not declare', async () => {
  expect((await read(`${cubePly('ascii')}3 0 1 2\n`)).codes).toEqual(['trailing_data']);
});

it('passes over a bare comment, but not a mangled declaration', async () => {
  const cube = cubePly('ascii').toString();
  expect(worldCorners(await read(cube.replace('element', 'Created by a program\nelement')))).toEqual(cubeCorners());
  const mangled = cube.replace('property double z', 'property_double z');
  await expect(read(mangled)).rejects.toMatchObject(refusal('damaged_model', /line 6/));
});

it('warns of binary data that the header does not declare, but not of padding', async () => {
  const codesWith = async (tail) =>
    (await read(Buffer.concat([cubePly('binary_little_endian'), Buffer.from(tail)]))).codes;
  expect([await codesWith('\x03\0\0'), await codesWith('\0\0\r\n')]).toEqual([['trailing_data'], []]);
});

it.each([
  ['polygon', CUBE_FACES, ['unsupported_feature']],
  ['material', [rgb('uchar'), [[255, 0, 0]]], ['unsupported_feature']],
  ['camera', [['float view_px'], [[1]]], []],
])('warns of the element %s only if it could change the picture', async (name, element, codes) => {
  expect((await read(ply('ascii', { vertex: [xyz(), CUBE_VERTICES], [name]: element }))).codes).toEqual(codes);
});

it('warns of a textured face with no coordinates', async () => {
  const rows = [
    [[0, 1, 2], []],
    [
      [2, 1, 3],
      [0, 0, 1, 0, 0, 1],
    ],
  ];
  const face = [[INDICES, 'list uchar float texcoord'], rows];
  const body = ply('ascii', { vertex: [xyz(), SQUARE], face }, 'comment TextureFile t\n');
  expect((await read(body, { t: bitmap([1, 2, 3, 255]) })).codes).toEqual(['missing_uvs']);
});

it('passes over comments among the data', async () => {
  const lines = `${cubePly('ascii')}`.trimEnd().split('\n');
  const data = lines.indexOf('end_header') + 1;
  const commented = lines.map((line, i) => (i < data ? line : `comment row ${i}\n${line}${i % 2 ? ' comment 7' : ''}`));
  const model = await read(`${commented.join('\n')}\nCOMMENT the end\n`);
  expect([worldCorners(model), model.codes]).toEqual([cubeCorners(), []]);
});
