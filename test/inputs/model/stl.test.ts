import { describe, expect, it } from 'vitest';
import { isStl, readStl } from '../../../src/inputs/model/stl/read-stl.js';
import { DEFAULT_MATERIAL } from '../../../src/render/3d/material.js';
import { area, asciiStl, atCorners, binaryStl, cubeCorners, refusal, run, worldCorners } from './polygon-fixtures.js';

const read = (body, limits?) => {
  expect(isStl(Buffer.from(body))).toBe(true);
  return run(readStl, body, {}, limits);
};
const edited = (edit) => {
  const bytes = binaryStl();
  edit(bytes);
  return bytes;
};

describe('STL', () => {
  it.each([
    ['binary', binaryStl()],
    ['a binary header that begins "solid"', binaryStl({ header: 'solid part\nfacet normal' })],
    ['trailing bytes', Buffer.concat([binaryStl({ header: 'solid' }), Buffer.from('\r\nendsolid')])],
    ['a facet of padding', Buffer.concat([binaryStl(), Buffer.alloc(50)])],
    ['a count left at zero', edited((bytes) => bytes.writeUInt32LE(0, 80))],
    ['bytes at an odd address', Buffer.concat([Buffer.alloc(1), binaryStl()]).subarray(1)],
    ['no endsolid', asciiStl().replace('endsolid cube\n', '')],
    ['a name with keywords and accents', asciiStl().replaceAll('cube', 'Würfel #2 facet normal vertex 部品')],
    ['normals that are not numbers', asciiStl().replaceAll('normal 0 0 0', 'normal -1.#IND00 nan ?')],
    ['one line', asciiStl().replaceAll('\n', ' ')],
    ['a signature after the solid', `${asciiStl()}Made by a program\n\x1a`],
  ])('reads a plain, faceted cube from %s', async (_, body) => {
    const model = await read(body);
    expect(worldCorners(model)).toEqual(cubeCorners());
    expect(Object.keys(model.mesh).sort()).toEqual(['kind', 'positions']);
    expect(model.material.color).toBe(DEFAULT_MATERIAL.color);
    expect(model.material.doubleSided).toBe(true);
    expect(model.warnings).toEqual([]);
  });

  it('reads several solids', async () => {
    const model = await read(`${asciiStl()}\ufeff${asciiStl([2, 0, 0])}`);
    expect(worldCorners(model)).toEqual([...cubeCorners(), ...cubeCorners([2, 0, 0])]);
  });

  it('triangulates a loop of more than three vertices', async () => {
    const loop = 'vertex 0 0 0 vertex 2 0 0 vertex 2 2 0 vertex 0 2 0';
    expect(area((await read(`solid\nfacet normal 0 0 1 outer loop ${loop} endloop endfacet`)).mesh)).toBe(4);
  });

  it('recentres a far-off binary file', async () => {
    const model = await read(binaryStl({ offset: [1e6, 0, 0] }));
    expect(Math.max(...model.mesh.positions)).toBe(1);
    expect(worldCorners(model)).toEqual(cubeCorners([1e6, 0, 0]));
  });

  it('reads VisCAM colours, blue lowest', async () => {
    const { mesh, material } = await read(binaryStl({ attribute: (facet) => (facet ? 0xfc00 : 0x801f) }));
    expect(atCorners(mesh, 'colors').slice(2, 4)).toEqual([
      [0, 0, 255, 255],
      [255, 0, 0, 255],
    ]);
    expect(material.color).toEqual([1, 1, 1, 1]);
  });

  it('reads Magics colours, red lowest, over the colour of the part', async () => {
    const header = 'COLOR=\x00\xff\x00\xff';
    const { mesh } = await read(binaryStl({ header, attribute: (facet) => (facet ? 0x8000 : 0x001f) }));
    expect(atCorners(mesh, 'colors').slice(2, 4)).toEqual([
      [255, 0, 0, 255],
      [0, 255, 0, 255],
    ]);
    expect((await read(binaryStl({ header }))).material.color).toEqual([0, 1, 0, 1]);
  });

  it.each([
    ['binary', edited((bytes) => bytes.writeFloatLE(Number.NaN, 96))],
    ['ASCII', asciiStl().replace('vertex 0', 'vertex 1.#INF00')],
  ])('leaves out a non-finite triangle of %s, and warns', async (_, body) => {
    const model = await read(body);
    expect(worldCorners(model)).toEqual(cubeCorners().slice(3));
    expect(model.codes).toEqual(['non_finite_vertex']);
  });

  it('warns of facets beyond the count', async () => {
    expect((await read(edited((bytes) => bytes.writeUInt32LE(6, 80)))).codes).toEqual(['trailing_data']);
  });

  it.each([
    [binaryStl().subarray(0, 400), 'damaged_model', /truncated.*12 triangles.*holds 6/],
    [binaryStl({ header: 'solid' }).subarray(0, 60), 'damaged_model', /truncated/],
    [edited((bytes) => bytes.writeUInt32LE(4e9, 80)), 'damaged_model', /4000000000/],
    [asciiStl().slice(0, 60), 'damaged_model', /line 5.*truncated/],
    [asciiStl().replace('vertex 0 1 0', 'vertex 0 one 0'), 'damaged_model', /line 5.*"one"/],
    [Buffer.alloc(84), 'empty_model', /no triangles/],
    ['solid nothing\nendsolid nothing\n', 'empty_model', /no triangles/],
  ])('refuses a bad file, case %#', async (body, code, message) => {
    await expect(read(body)).rejects.toMatchObject(refusal(code, message));
  });

  it('holds a binary file to the triangle limit', async () => {
    await expect(read(binaryStl(), { triangles: 5 })).rejects.toMatchObject(refusal('limit_exceeded', /^12 triangles/));
  });
});
