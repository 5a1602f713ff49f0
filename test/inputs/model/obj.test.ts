import { describe, expect, it } from 'vitest';
import { apply } from '../../../src/geometry/2d/affine.js';
import { readObj } from '../../../src/inputs/model/obj/read-obj.js';
import { DEFAULT_MATERIAL } from '../../../src/render/3d/material.js';
import { area, atCorners, bitmap, cubeObj, refusal, run, worldCorners } from './polygon-fixtures.js';

const read = (body, files?) => run(readObj, body, files);
const CORNERS = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const TEXTURED = `mtllib a.mtl\n${CORNERS}vt 0 0\nvt 1 0\nvt 0 0.75\nusemtl paint\nf 1/1 2/2 3/3\n`;
const withMtl = (statements, files = {}) => read(TEXTURED, { 'a.mtl': `newmtl paint\n${statements}\n`, ...files });
const RED = bitmap([255, 0, 0, 255]);

describe('OBJ geometry', () => {
  it.each([
    ['negative indices', `${CORNERS}f -3 -2 -1\n`],
    ['a face before its vertices', `f 1 2 3\n${CORNERS}`],
    ['continued lines', `${CORNERS}f 1 \\\r\n 2\\\n 3\n`],
    ['comments after statements', `${CORNERS.replaceAll('\n', ' # corner\n')}f 1 2 3# face\n`],
    ['weights', `${CORNERS.replaceAll('\n', ' 1.0\n')}f 1 2 3\n`],
    ['empty and dangling fields', `${CORNERS}f 1// 2/ 3//7\n`],
    ['an unused far vertex', `${CORNERS}v 1e9 nan 0\nf 1 2 3\n`],
  ])('reads %s', async (_, text) => {
    const model = await read(text);
    expect(worldCorners(model).flat()).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
    expect(model.warnings).toEqual([]);
  });

  it('covers a concave polygon exactly', async () => {
    const { mesh } = await read('v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf 1 2 3 4 5 6\n');
    expect(area(mesh)).toBe(3);
  });

  it('keeps faces, lines and points apart', async () => {
    const { instances } = await read(`${CORNERS}l 1 2 3\nf 1 2 3\np 1 3\n`);
    expect(instances.map(({ mesh }) => `${mesh.kind} ${mesh.indices.length}`)).toEqual([
      'triangles 3',
      'lines 4',
      'points 2',
    ]);
  });

  it('draws bare vertices as a point cloud, with colours in either range', async () => {
    for (const full of [1, 255]) {
      const { mesh } = await read(`v 0 0 0 ${full} 0 0\nv 1 0 0 0 0 ${full}\n`);
      expect(mesh.kind).toBe('points');
      expect([...mesh.colors]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
    }
  });

  it('follows smoothing groups, and the crease angle without them', async () => {
    const roof = (first, second) => `${CORNERS}v 0 -1 0.2\n${first}\nf 1 2 3\n${second}\nf 2 1 4\n`;
    const vertices = async (text) => (await read(text)).mesh.positions.length / 3;
    expect(await vertices(roof('', ''))).toBe(4);
    expect(await vertices(roof('s off', ''))).toBe(6);
    expect(await vertices(roof('s 1', 's 2'))).toBe(6);
    expect(await vertices(cubeObj())).toBe(24);
    expect(await vertices(`s 1\n${cubeObj()}`)).toBe(8);
  });

  it('keeps good normals, and replaces zero and wrong ones', async () => {
    const normalFor = async (vn) =>
      atCorners((await read(`${CORNERS}vn ${vn}\nf 1//1 2//1 3//1\n`)).mesh, 'normals')[0];
    expect((await normalFor('0 3 4'))[1]).toBeCloseTo(0.6);
    for (const wrong of ['0 0 0', 'nan 0 0', '1 0 0']) expect(await normalFor(wrong)).toEqual([0, 0, 1]);
  });

  it.each([
    [`${CORNERS}f 1 2 4\n`, 'damaged_model', /line 4.*no vertex 4/],
    [`${CORNERS}f 0 1 2\n`, 'damaged_model', /line 4.*no vertex 0/],
    [`${CORNERS}f 1 2 -4\n`, 'damaged_model', /no vertex -4/],
    [`${CORNERS}f 1 2 3.5\n`, 'damaged_model', /"3.5"/],
    [`${CORNERS}f 1 2`, 'damaged_model', /truncated/],
    [`${CORNERS}vt 0 0\nf 1/1 2/1 3`, 'damaged_model', /truncated/],
    [`${CORNERS}vt 0 0\n`, 'damaged_model', /truncated/],
    ['v 1,2,3\n', 'damaged_model', /line 1.*"1,2,3"/],
    [`${CORNERS}cstype bezier\ncurv 0 1 1 2 3\n`, 'damaged_model', /free-form/],
    ['mtllib a.mtl\n', 'empty_model', /no vertices/],
    ['v nan 0 0\n', 'empty_model', /non-finite/],
  ])('refuses %j', async (text, code, message) => {
    await expect(read(text)).rejects.toMatchObject(refusal(code, message));
  });
});

describe('OBJ materials', () => {
  it('makes an instance of each material that is used', async () => {
    const text = `mtllib my parts.mtl\n${CORNERS}v 0 0 1\nusemtl A\nf 1 2 3\nusemtl b 2\nf 1 2 4\nusemtl A\nf 1 3 4\n`;
    const model = await read(text, { 'my parts.mtl': 'newmtl A\nKd 1 0.5 0\nnewmtl B 2\nKd 0\nnewmtl unused\n' });
    expect(model.materials).toEqual(['A', 'B 2']);
    expect(model.instances.map(({ mesh }) => area(mesh))).toEqual([1, 0.5]);
    expect(model.material.color).toEqual([1, expect.closeTo(0.214, 3), 0, 1]);
    expect(model.warnings).toEqual([]);
  });

  it.each([
    ['d 0.25', 0.25],
    ['Tr 0.25', 0.75],
    ['d 1\nTr 0.5', 1],
    ['Tr 1', 1],
    ['d 0', 1],
  ])('takes the opacity of %j to be %d', async (statements, opacity) => {
    const { material } = await withMtl(statements);
    expect([material.color[3], material.alphaMode]).toEqual([opacity, opacity < 1 ? 'blend' : 'opaque']);
  });

  it('maps shininess, glow and the PBR statements', async () => {
    expect((await withMtl('Ns 30')).material.roughness).toBeCloseTo(0.5);
    expect((await withMtl('Ns 900\nKs 0 0 0')).material.roughness).toBe(0.9);
    expect((await withMtl('Pr 0.2\nPm 1\nKe 0 1 0')).material).toMatchObject({
      roughness: 0.2,
      metallic: 1,
      emissive: [0, 1, 0],
    });
  });

  it('flips v, applies texture options, and ignores a placeholder colour', async () => {
    const { mesh, material } = await withMtl('Kd 0 0 0\nmap_Kd -o 0.5 0.25 -s 2 3 1 -clamp on 2 red.png', {
      '2 red.png': RED,
    });
    expect(atCorners(mesh, 'uvs')[2]).toEqual([0, 0.25]);
    expect(material).toMatchObject({ color: [1, 1, 1, 1], colorTexture: { image: RED, wrapU: 'clamp' } });
    expect(apply(material.colorTexture.transform, 1, 0.25)).toEqual([2.5, 1 - (0.75 * 3 + 0.25)]);
  });

  it('packs opacity, roughness and metal maps into channels', async () => {
    const files = { red: RED, mask: bitmap([0, 0, 0, 255], [255, 255, 255, 255]), grey: bitmap([99, 99, 99, 255]) };
    const { material } = await withMtl('map_Kd red\nmap_d mask\nmap_Pr grey\nmap_Pm mask', files);
    expect([...material.colorTexture.image.pixels]).toEqual([255, 0, 0, 0, 255, 0, 0, 255]);
    expect(material.alphaMode).toBe('mask');
    expect([...material.metallicRoughnessTexture.image.pixels]).toEqual([255, 99, 0, 255, 255, 99, 255, 255]);
  });

  it('tells a normal map from a height map', async () => {
    const normal = await withMtl('map_Bump -bm 0.5 n', { n: bitmap([128, 128, 255, 255]) });
    expect(normal.material).toMatchObject({ normalScale: 0.5, normalTexture: {} });
    expect((await withMtl('bump h', { h: bitmap([200, 200, 200, 255]) })).codes).toEqual(['unsupported_texture']);
  });

  it.each([
    [{}, 'missing_file', '"a.mtl"'],
    [{ 'a.mtl': 'newmtl other' }, 'missing_material', '"paint"'],
    [{ 'a.mtl': 'newmtl paint\nKd 0 0 0\nmap_Kd gone.png' }, 'missing_file', '"gone.png"'],
    [{ 'a.mtl': 'newmtl paint\nKd spectral a.rfl' }, 'damaged_material', 'line 2'],
  ])('falls back to the default colour and names what is wrong with %j', async (files, code, name) => {
    const { material, warnings } = await read(TEXTURED, files);
    expect(material.color).toBe(DEFAULT_MATERIAL.color);
    expect(warnings).toEqual([{ code, message: expect.stringContaining(name) }]);
  });
});

it('warns of a material that no library is named for, but not of a default one', async () => {
  expect((await read(`${CORNERS}usemtl paint\nf 1 2 3\n`)).codes).toEqual(['missing_material']);
  expect((await read(`${CORNERS}usemtl Default\nf 1 2 3\n`)).codes).toEqual([]);
});

describe('textured OBJ faces with no coordinates', () => {
  const files = { 'a.mtl': 'newmtl paint\nmap_Kd t\nnewmtl glass\nKd 0 1 0\nd 0.5\nmap_Kd t\n', t: RED };

  it('keep their colour and opacity, whatever other faces have', async () => {
    const { instances, codes } = await read(`${TEXTURED}usemtl glass\nf 3 2 1\n`, files);
    expect(instances.map(({ material }) => material.colorTexture?.image)).toEqual([RED, undefined]);
    expect(instances[1].material).toMatchObject({ color: [0, 1, 0, 0.5], alphaMode: 'blend' });
    expect(codes).toEqual(['missing_uvs']);
  });

  it('give a warning among faces that have them', async () => {
    expect((await read(`${TEXTURED}f 3 2 1\n`, files)).codes).toEqual(['missing_uvs']);
  });
});

it.each([
  ['too bright', '0.2 0.8 0', '0.2 2.0 0', [51, 255, 0, 255]],
  ['negative', '0.2 0.8 0', '-0.2 0.8 0', [0, 204, 0, 255]],
  ['over a byte', '51 204 0', '51 300 0', [51, 255, 0, 255]],
])('clamps one vertex colour that is %s, and keeps the rest', async (_, usual, odd, clamped) => {
  const { mesh, codes } = await read(`${`v 0 0 0 ${usual}\n`.repeat(5)}v 1 0 0 ${odd}\n`);
  expect(atCorners(mesh, 'colors').slice(4)).toEqual([[51, 204, 0, 255], clamped]);
  expect(codes).toEqual(['invalid_attribute']);
});

it('leaves out normals that stand in the place of colours, and says so', async () => {
  const { mesh, codes } = await read('v 0 0 0 0 -1 0\nv 1 0 0 0.6 0.8 0\n');
  expect([mesh.colors, codes]).toEqual([undefined, ['invalid_attribute']]);
});
