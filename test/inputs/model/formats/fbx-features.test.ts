import { describe, expect, it } from 'vitest';
import { inspectModel } from '../../../../src/inputs/model/inspect.js';
import { png, read, zip } from '../upload-fixtures.js';
import { binaryFbx, boxOf, factsOf, fbxModel, fbxProperties, fbxScene, fbxSquare, textFbx } from './fixtures.js';

const mapping = (type) => ['MappingInformationType', [type]];
const UVS = ['LayerElementUV', [0], mapping('ByVertice'), ['UV', [[0, 0, 1, 0, 1, 1, 0, 1]]]];
const file = (name) => ['RelativeFilename', [name]];
const texelsOf = ({ image }) => [...image.pixels];

/** A square, as model 2, among further objects. */
const square = (objects, links, ...layers) =>
  textFbx(fbxScene([fbxSquare(1n, UVS, ...layers), fbxModel(2n), ...objects], [[1n, 2n], ...links]));

describe.each([
  ['text', textFbx, (type, name) => `${type}::${name}`],
  ['binary', (records) => binaryFbx(records, 6100), (type, name) => `${name}\0\x01${type}`],
])('version 6 in %s', (_, write, id) => {
  const properties = (values) => [
    'Properties60',
    [],
    ...Object.entries(values).map(([name, value]) => ['Property', [name, '', '', ...[value].flat()]]),
  ];
  const object = (type, name, subtype, ...children) => [type, [id(type, name), subtype], ...children];
  const mesh = (...rest) =>
    object(
      'Model',
      'a',
      'Mesh',
      ['Vertices', [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]],
      ['PolygonVertexIndex', [0, 1, -3, 0, 2, -4]],
      ...rest,
    );
  const scene = (objects, links = []) =>
    write([
      ['FBXHeaderExtension', [], ['FBXVersion', [6100]]],
      ['Objects', [], ...objects],
      [
        'Connections',
        [],
        ...links.map((link) => ['Connect', ['OO', ...link.split(' ').map((end) => id(...end.split(':')))]]),
      ],
    ]);

  it('reads the hierarchy, instances, shapes and the unit', async () => {
    const name = ['NodeAttributeName', ['Geometry::a']];
    const shape = ['Shape', ['Lift'], ['Indexes', [2]], ['Vertices', [0, 0, 4]]];
    const objects = [
      mesh(properties({ Lift: 25 }), shape, name),
      object('Model', 'b', 'Mesh', properties({ 'Lcl Translation': [2, 0, 0] }), name),
      object('Model', 'c', 'Null', properties({ 'Lcl Scaling': [3, 1, 1] })),
      ['GlobalSettings', [], properties({ UnitScaleFactor: 2.54 })],
    ];
    const facts = await factsOf(scene(objects, ['Model:b Model:c']));
    expect(facts).toMatchObject({ triangles: 4, unit: 'inch', bounds: { min: [0, 0, 0], max: [9, 1, 1] } });
  });

  it('poses a skin', async () => {
    const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const objects = [
      mesh(),
      object('Deformer', 'skin', 'Skin'),
      object('Deformer', 'knee', 'Cluster', ['Indexes', [2]], ['Weights', [1]], ['Transform', identity]),
      object('Model', 'knee', 'Limb', properties({ 'Lcl Translation': [0, 0, 4] })),
    ];
    const links = ['Deformer:skin Model:a', 'Deformer:knee Deformer:skin', 'Model:knee Deformer:knee'];
    expect(await boxOf(scene(objects, links))).toEqual([0, 0, 0, 1, 1, 4]);
  });

  it('gives each face its own texture', async () => {
    const layer = ['LayerElementTexture', [0], mapping('ByPolygon'), ['TextureId', [-1, 0]]];
    const objects = [
      mesh(['LayerElementUV', [0], mapping('ByVertice'), ['UV', [0, 0, 1, 0, 1, 1, 0, 1]]], layer),
      object('Material', 'Paint', '', properties({ DiffuseColor: [0, 1, 0] })),
      object('Texture', 't', '', file('a.png')),
      object('Video', 't', 'Clip', file('a.png'), ['Content', [await png([7, 8, 9, 255])]]),
    ];
    const { instances, materials, codes } = await read(scene(objects, ['Material:Paint Model:a', 'Texture:t Model:a']));
    expect([instances[0].material.color, texelsOf(instances[1].material.colorTexture)]).toEqual([
      [0, 1, 0, 1],
      [7, 8, 9, 255],
    ]);
    expect([materials, codes]).toEqual([['Paint'], []]);
  });
});

it('leaves out the faces that are holes, and keeps the colours of the rest', async () => {
  const geometry = [
    'Geometry',
    [1n, '', 'Mesh'],
    ['Vertices', [[0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 3, 0]]],
    ['PolygonVertexIndex', [[0, 2, -4, 0, 1, -3]]],
    ['LayerElementHole', [0], mapping('ByPolygon'), ['Hole', [[1, 0]]]],
    ['LayerElementColor', [0], mapping('ByPolygon'), ['Colors', [[1, 0, 0, 1, 0, 0, 1, 1]]]],
  ];
  const model = await read(textFbx(fbxScene([geometry, fbxModel(2n)], [[1n, 2n]])));
  expect([inspectModel(model).surfaceArea, ...model.instances[0].mesh.colors.subarray(0, 3)]).toEqual([0.5, 0, 0, 255]);
});

it.each([
  [25, 2],
  [50, 4],
  [75, 3],
  [100, 2],
])('passes through an in-between shape, at %i percent', async (percent, height) => {
  const shape = (id, z) => ['Geometry', [id, '', 'Shape'], ['Indexes', [[1]]], ['Vertices', [[0, 0, z]]]];
  const channel = [
    'Deformer',
    [4n, '', 'BlendShapeChannel'],
    ['DeformPercent', [percent]],
    ['FullWeights', [[50, 100]]],
  ];
  const objects = [['Deformer', [3n, '', 'BlendShape']], channel, shape(5n, 4), shape(6n, 2)];
  const links = [
    [3n, 1n],
    [4n, 3n],
    [5n, 4n],
    [6n, 4n],
  ];
  expect((await boxOf(square(objects, links)))[5]).toBe(height);
});

describe('textures', () => {
  const material = (values = {}) => ['Material', [3n, 'Material::m', ''], fbxProperties(values)];
  const images = async () => ({
    'a.png': await png([200, 100, 0, 255]),
    'b.png': await png([51, 255, 0, 255], [0, 0, 255, 0]),
  });
  const materialOf = async (objects, links) => {
    const model = await read(zip({ 'a.fbx': square(objects, [[3n, 2n], ...links]), ...(await images()) }));
    return { ...model.instances[0].material, codes: model.codes };
  };

  it.each([
    ['over', 4, 1, {}, [51, 255, 0, 255, 200, 100, 0, 255]],
    ['multiplied', 2, 1, {}, [40, 100, 0, 255, 200, 100, 0, 255]],
    ['half added', 1, 0.4, {}, [220, 162, 0, 255, 200, 100, 0, 255]],
    ['moved', 4, 1, { Translation: [0.5, 0, 0] }, [200, 100, 0, 255, 51, 255, 0, 255]],
  ])('flattens a layer that is %s', async (_, mode, alpha, placing, texels) => {
    const objects = [
      material(),
      ['LayeredTexture', [4n], ['BlendModes', [5, mode]], ['Alphas', [1, alpha]]],
      ['Texture', [5n], file('a.png')],
      ['Texture', [6n], file('b.png'), fbxProperties(placing)],
    ];
    const { colorTexture, codes } = await materialOf(objects, [
      [4n, 3n, 'DiffuseColor'],
      [5n, 4n],
      [6n, 4n],
    ]);
    expect([texelsOf(colorTexture), codes]).toEqual([texels, []]);
  });

  it.each([
    ['3dsMax|maps|texmap_diffuse', {}, 'colorTexture', 0, 200],
    ['3dsMax|CoronaMtlPb|texmapOpacity', {}, 'colorTexture', 3, 200],
    ['3dsMax|maps|texmap_reflectionGlossiness', {}, 'metallicRoughnessTexture', 1, 55],
    ['3dsMax|Parameters|roughness_map', { '3dsMax|Parameters|roughness_inv': 1 }, 'metallicRoughnessTexture', 1, 55],
    ['3dsMax|main|glossiness_map', { '3dsMax|main|useGlossiness': 2 }, 'metallicRoughnessTexture', 1, 200],
    ['3dsMax|Parameters|coat_map', {}, 'clearcoatTexture', 0, 200],
    ['3dsMax|Parameters|base_color_map', { '3dsMax|Parameters|base_color_map_on': 0 }, 'colorTexture', 0, undefined],
  ])('reads %s with %j', async (property, values, texture, channel, byte) => {
    const made = await materialOf([material(values), ['Texture', [4n], file('a.png')]], [[4n, 3n, property]]);
    expect([made[texture]?.image.pixels[channel], made.codes]).toEqual([byte, []]);
  });

  it('keeps the coordinates for any map, and drops the map if there are none', async () => {
    const objects = [fbxModel(2n), material(), ['Texture', [4n], file('a.png')]];
    const links = [
      [1n, 2n],
      [3n, 2n],
      [4n, 3n, '3dsMax|Parameters|transparency_map'],
    ];
    const modelWith = async (...layers) =>
      read(zip({ 'a.fbx': textFbx(fbxScene([fbxSquare(1n, ...layers), ...objects], links)), ...(await images()) }));
    expect((await modelWith(UVS)).instances[0].mesh.uvs).toHaveLength(8);
    const { instances, codes } = await modelWith();
    expect([instances[0].material.transmission, instances[0].material.transmissionTexture, codes]).toEqual([
      0,
      undefined,
      ['missing_uvs'],
    ]);
  });

  it("reads 3ds Max's physical glass", async () => {
    const values = {
      base_color: [0.5, 0.5, 0.5],
      transparency: 1,
      trans_color: [0, 1, 0],
      trans_ior: 1.3,
      coating: 0.5,
    };
    const prefixed = Object.entries(values).map(([name, value]) => [`3dsMax|Parameters|${name}`, value]);
    const glass = await materialOf([material({ ...Object.fromEntries(prefixed), Opacity: 0.4 })], []);
    expect(glass).toMatchObject({ color: [0, 1, 0, 1], transmission: 1, ior: 1.3, clearcoat: 0.5 });
  });
});

describe('a rig', () => {
  const line = ['Geometry', [3n, '', 'Line'], ['Points', [[0, 0, 0, 0, 0, 9]]], ['PointsIndex', [[0, -2]]]];
  const far = fbxProperties({ 'Lcl Translation': [9, 0, 0] });

  it('shows none of its curves, bones, widgets or hidden layers', async () => {
    const objects = [
      line,
      fbxModel(4n),
      ['Geometry', [5n, '', 'NurbsCurve']],
      fbxModel(6n),
      ['Model', [7n, 'Model::Thigh', 'LimbNode'], far],
      ['Model', [8n, 'Model::WGT-hand', 'Mesh'], far],
      ['Model', [9n, 'Model::Proxy', 'Mesh'], far],
      ['CollectionExclusive', [10n, '', 'DisplayLayer'], fbxProperties({ Show: 0 })],
    ];
    const model = await read(
      square(objects, [
        [3n, 4n],
        [5n, 6n],
        [1n, 7n],
        [1n, 8n],
        [1n, 9n],
        [9n, 10n],
      ]),
    );
    expect([model.instances.length, model.codes]).toEqual([1, []]);
  });

  it('is not assumed of a line alone, and one beside a mesh is named in a warning', async () => {
    expect((await boxOf(textFbx(fbxScene([line, fbxModel(4n)], [[3n, 4n]]))))[5]).toBe(9);
    expect((await read(square([line, fbxModel(4n)], [[3n, 4n]]))).codes).toEqual(['unsupported_feature']);
  });
});
