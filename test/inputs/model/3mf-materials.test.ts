import { expect, it } from 'vitest';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { DEFAULT_MATERIAL } from '../../../src/render/3d/material.js';
import { COLORS, layers, MATERIALS, modelXml, package3mf, TEXTURE, tetrahedron } from './3mf-fixtures.js';
import { png, read } from './upload-fixtures.js';

const image = { '3D/Textures/a.png': await png([0, 0, 255, 255], [255, 255, 255, 0]) };
const painted = (resources, options, others = image) =>
  read(package3mf(modelXml(resources + tetrahedron(1, options)), others));
const corners = (pid) => ({ faces: [`pid="${pid}" p1="0" p2="1" p3="2"`] });

it('leaves an unpainted object the default colour itself', async () => {
  expect((await painted('', {})).instances[0].material.color).toBe(DEFAULT_MATERIAL.color);
});

it('splits an object by base material, and it is still one solid', async () => {
  const model = await painted(MATERIALS, { attributes: 'pid="10" pindex="0"', faces: ['', 'p1="1"'] });
  expect(model.instances.map(({ material }) => [material.color, material.alphaMode])).toEqual([
    [[1, 0, 0, 1], 'opaque'],
    [[0, 0, 1, 128 / 255], 'blend'],
  ]);
  expect(inspectModel(model)).toMatchObject({ materials: ['Red', 'Glass'], shells: 1, volume: 36 });
});

it('reads names in the declared encoding', async () => {
  const xml = modelXml(MATERIALS.replace('Red', 'Grün') + tetrahedron(1, { attributes: 'pid="10" pindex="0"' }));
  const model = await read(package3mf(Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1')));
  expect(model.materials).toEqual(['Grün']);
});

it('mixes composites and reads metallic display properties', async () => {
  const resources = `${MATERIALS}
    <m:pbmetallicdisplayproperties id="21"><m:pbmetallic metallicness="1" roughness="0.25"/></m:pbmetallicdisplayproperties>
    <m:compositematerials id="20" matid="10" matindices="0 2" displaypropertiesid="21"><m:composite values="0.3 0.1"/></m:compositematerials>`;
  const { material } = (await painted(resources, { attributes: 'pid="20" pindex="0"' })).instances[0];
  expect(material).toMatchObject({
    color: [0.75, 0.25, 0, 1].map((c) => expect.closeTo(c)),
    metallic: 1,
    roughness: 0.25,
  });
});

it('gives colour groups as opaque vertex colours on white', async () => {
  const { mesh, material } = (
    await painted(COLORS.replace('#00FF00', '#F00400'), { faces: ['pid="11" p1="0" p2="1"'] })
  ).instances[0];
  expect([...mesh.colors]).toEqual([255, 0, 0, 255, 240, 4, 0, 255, 255, 0, 0, 255]);
  expect(material.color).toEqual([1, 1, 1, 1]);
});

it('turns texture coordinates to start at the top', async () => {
  const { mesh, material } = (await painted(TEXTURE, corners(13))).instances[0];
  expect([...mesh.uvs]).toEqual([0, 1, 1, 1, 0, 0.25]);
  expect(material.colorTexture).toMatchObject({ wrapU: 'mirror', wrapV: 'clamp', nearest: true, image: { width: 2 } });
});

it.each([
  ['a colour under a texture', '11 13', '', [0, 0, 255, 255, 255, 0, 0, 255]],
  ['a material under a texture', '10 13', '', [0, 0, 255, 255, 255, 0, 0, 255]],
  ['a colour times a texture', '11 13', 'multiply', [0, 0, 0, 255, 255, 0, 0, 255]],
])('blends %s', async (_, pids, methods, pixels) => {
  const model = await painted(MATERIALS + COLORS + TEXTURE + layers(pids, ['0', '0 1', '0 2'], methods), corners(14));
  expect([...model.instances[0].material.colorTexture.image.pixels]).toEqual(pixels);
  expect(model.warnings).toEqual([]);
});

it('blends colours over a material at the vertices', async () => {
  const model = await painted(MATERIALS + COLORS + layers('10 11', ['2 1']), { attributes: 'pid="14" pindex="0"' });
  expect([[...model.instances[0].mesh.colors.subarray(0, 4)], model.materials]).toEqual([[0, 255, 0, 255], ['Spare']]);
});

it('warns of a gradient under a texture', async () => {
  const model = await painted(COLORS + TEXTURE + layers('11 13', ['0 0', '1 1', '0 2']), corners(14));
  expect(model.codes).toEqual(['unsupported_feature']);
});

it.each([
  ['missing_file', TEXTURE, corners(13), {}],
  ['bad_texture', TEXTURE, corners(13), { '3D/Textures/a.png': 'not an image' }],
  ['bad_material', COLORS, corners(11), {}],
  ['bad_material', '', corners(99), {}],
])('falls back to the default colour with the warning %s', async (code, resources, options, others) => {
  const { instances, codes } = await painted(resources, options, others);
  expect(codes).toEqual([code]);
  expect(instances.map(({ material }) => material.color)).toEqual([DEFAULT_MATERIAL.color]);
});
