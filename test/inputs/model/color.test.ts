import { expect, it } from 'vitest';
import { differingBytes, picture } from './picture-fixtures.js';
import { binaryStl, CUBE_VERTICES, ply, xyz } from './polygon-fixtures.js';
import { zip } from './upload-fixtures.js';

const off = (color) => `OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n3 0 1 2 255 0 0\n3 2 1 3 ${color}\n`;
const obj = (color) => `v 0 0 0 1 0 0\nv 1 0 0 ${color}\nv 0 1 0 ${color}\nf 1 2 3\n`;
const stl = (attribute) => binaryStl({ attribute: (facet) => (facet % 2 ? 0xfc00 : attribute) });
const withMtl = (statements, body = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n') =>
  zip({ 'a.obj': `mtllib a.mtl\nusemtl a\n${body}`, 'a.mtl': `newmtl a\n${statements}\n` });
const RGB = ['uchar red', 'uchar green', 'uchar blue'];
const plyWithStrip = (properties, color) =>
  ply('ascii', {
    vertex: [xyz(), CUBE_VERTICES],
    face: [['list uchar int vertex_indices', ...RGB], [[[0, 1, 2], 255, 0, 0]]],
    tristrips: [['list uchar int vertex_indices', ...properties], [[[2, 1, 3], ...color]]],
  });

it.each([
  ['OFF faces', off(''), off('0 255 0')],
  ['OBJ vertices', obj(''), obj('0 1 0')],
  ['STL facets', stl(0), stl(0x83e0)],
  ['PLY strips', plyWithStrip([], []), plyWithStrip(RGB, [0, 255, 0])],
  ['a material with only an opacity', withMtl('d 0.5'), withMtl('d 0.5\nKd 0 1 0')],
])('color paints %s as the file could have', async (_, partial, whole) => {
  for (const options of [{}, { smooth: 60 }]) {
    const painted = await picture(partial, { ...options, color: 'lime' });
    expect([differingBytes(painted, await picture(whole, options)), painted.warnings]).toEqual([0, []]);
  }
  expect((await picture(whole, { color: 'blue' })).warnings).toMatchObject([{ code: 'unused_option' }]);
});

it('gives uncoloured vertices the colour of their material', async () => {
  const [partial, whole] = [withMtl('Kd 0 1 0', obj('')), withMtl('Kd 0 1 0', obj('0 1 0'))];
  expect(differingBytes(await picture(partial), await picture(whole))).toBe(0);
});
