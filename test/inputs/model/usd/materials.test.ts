import { expect, it } from 'vitest';
import { picture } from '../picture-fixtures.js';
import { png, read, zip } from '../upload-fixtures.js';

const shader = (name, id, ...inputs) =>
  `def Shader "${name}" {\ntoken info:id = "${id}"\n${inputs.map((input) => `float inputs:${input}\n`).join('')}}\n`;
const from = (input, node, output = 'out') => `${input}.connect = </M/${node}.outputs:${output}>`;
const material = (nodes, name = 'M') =>
  `def Material "${name}" {\ntoken outputs:surface.connect = </${name}/S.outputs:surface>\n${nodes}}\n`;
/** Two squares side by side, in the first two tiles. */
const strip = (more = 'rel material:binding = </M>') => `def Mesh "Strip" {
  int[] faceVertexCounts = [4, 4]
  int[] faceVertexIndices = [0, 1, 4, 3, 1, 2, 5, 4]
  point3f[] points = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (1, 1, 0), (2, 1, 0)]
  texCoord2f[] primvars:st = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (2, 1)] (interpolation = "vertex")
  ${more}
}\n`;
const upload = (stage, files = {}) => zip({ 'a.usda': `#usda 1.0\n${stage}`, ...files });

async function materialOf(nodes, files = {}) {
  const { instances, warnings } = await read(upload(strip() + material(nodes), files));
  expect(warnings).toEqual([]);
  return instances[0].material;
}

const near = (...values) => values.map((value) => expect.closeTo(value, 5));

it.each([
  ['UsdPreviewSurface', [], { color: near(0.18, 0.18, 0.18, 1), roughness: 0.5, metallic: 0 }],
  ['UsdPreviewSurface', ['clearcoat = 0.5', 'ior = 2'], { clearcoat: 0.5, clearcoatRoughness: 0.01, ior: 2 }],
  [
    'UsdPreviewSurface',
    ['useSpecularWorkflow = 1', 'metallic = 1', 'specularColor = (1, 0.5, 0)'],
    { metallic: 0, specularColor: [1, 0.5, 0] },
  ],
  ['UsdPreviewSurface', ['opacity = 0.25', 'opacityThreshold = 0.5'], { alphaMode: 'mask', alphaCutoff: 0.5 }],
  ['UsdPreviewSurface', ['opacity = 0'], { alphaMode: 'opaque', transmission: 1 }],
  ['UsdPreviewSurface', ['opacity = 0', 'opacityMode = "presence"'], { alphaMode: 'blend', transmission: 0 }],
  [
    'ND_standard_surface_surfaceshader',
    ['base = 0.5', 'base_color = (1, 0.5, 0)', 'coat = 1', 'sheen = 0.5', 'emission = 2', 'emission_color = (0, 1, 0)'],
    { color: [0.5, 0.25, 0, 1], roughness: 0.2, clearcoat: 1, sheen: [0.5, 0.5, 0.5], emissive: [0, 2, 0] },
  ],
  [
    'ND_standard_surface_surfaceshader',
    ['transmission = 1', 'transmission_color = (0, 1, 0)'],
    { color: [0, 1, 0, 1], transmission: 1 },
  ],
  [
    'ND_open_pbr_surface_surfaceshader',
    ['base_metalness = 1', 'coat_weight = 0.5'],
    { metallic: 1, clearcoat: 0.5, roughness: 0.3 },
  ],
  ['ND_gltf_pbr_surfaceshader', ['base_color = (0, 0, 1)'], { color: [0, 0, 1, 1], metallic: 1 }],
  ['OmniPBR', ['diffuse_color_constant = (0, 1, 1)', 'diffuse_tint = (1, 1, 0)'], { color: [0, 1, 0, 1] }],
])('reads %s with %j', async (id, inputs, expected) => {
  expect(await materialOf(shader('S', id, ...inputs))).toMatchObject(expected);
});

it("adds a texture's bias, and takes its fallback if it is missing", async () => {
  const nodes =
    shader('S', 'UsdPreviewSurface', from('diffuseColor', 'T', 'rgb')) +
    shader(
      'T',
      'UsdUVTexture',
      'file = @t.png@',
      'scale = (1, 0, 1, 1)',
      'bias = (0, 0, 1, 0)',
      'fallback = (0, 1, 0, 1)',
    );
  const { colorTexture } = await materialOf(nodes, { 't.png': await png([0, 255, 0, 255]) });
  expect([...colorTexture.image.pixels]).toEqual([0, 0, 255, 255]);
  const { instances, codes } = await read(upload(strip() + material(nodes)));
  expect([instances[0].material.color, codes]).toEqual([[0, 1, 0, 1], ['missing_file']]);
});

it("follows MaterialX's nodes to an image, and names one that it cannot", async () => {
  const nodes = (kind) =>
    shader('S', 'ND_standard_surface_surfaceshader', from('base_color', 'Tint')) +
    shader('Tint', `ND_${kind}_color3`, from('in1', 'T'), 'in2 = (1, 0.5, 0)') +
    shader('T', 'ND_tiledimage_color3', 'file = @t.png@', 'uvtiling = (3, 1)');
  const files = { 't.png': await png([9, 9, 9, 255]) };
  const { color, colorTexture } = await materialOf(nodes('multiply'), files);
  expect([color, colorTexture.transform[0]]).toEqual([[1, 0.5, 0, 1], 3]);
  expect((await read(upload(strip() + material(nodes('power')), files))).warnings[0].message).toMatch(/"power"/);
});

it('reads a material from a MaterialX file', async () => {
  const document = `<?xml version="1.0"?><materialx version="1.38" fileprefix="maps/">
    <nodegraph name="G"><image name="I" type="color3"><input name="file" type="filename" value="t.png"/></image>
      <output name="paint" type="color3" nodename="I"/></nodegraph>
    <standard_surface name="S" type="surfaceshader"><input name="metalness" type="float" value="0.75"/>
      <input name="base_color" type="color3" nodegraph="G" output="paint"/></standard_surface>
    <surfacematerial name="Brass" type="material"><input name="surfaceshader" type="surfaceshader" nodename="S"/></surfacematerial>
  </materialx>`;
  const stage = `${strip('rel material:binding = </L/Materials/Brass>')}def "L" (references = @m.mtlx@</MaterialX>) {}`;
  const { instances, warnings } = await read(
    upload(stage, { 'm.mtlx': document, 'maps/t.png': await png([7, 8, 9, 255]) }),
  );
  const { metallic, colorTexture } = instances[0].material;
  expect([warnings, metallic, colorTexture.image.pixels[0]]).toEqual([[], 0.75, 7]);
});

it('gives each face its UDIM tile', async () => {
  const nodes =
    shader('S', 'UsdPreviewSurface', from('diffuseColor', 'T', 'rgb')) +
    shader('T', 'UsdUVTexture', 'file = @t.<UDIM>.png@');
  const [red, green, blue] = [0, 1, 2].map((channel) => [0, 1, 2, 3].map((k) => (k === channel || k === 3 ? 255 : 0)));
  const files = { 't.1001.png': await png(red), 't.1002.png': await png(green, green, blue, blue) };
  const { pixels, width, height, warnings } = await picture(upload(strip() + material(nodes), files), {
    view: 'front',
  });
  const strongestAt = (share) => {
    const pixel = [...pixels.subarray((Math.floor(height / 2) * width + Math.round(width * share)) * 4)].slice(0, 3);
    return pixel.indexOf(Math.max(...pixel));
  };
  expect([warnings, [0.3, 0.6, 0.82].map(strongestAt)]).toEqual([[], [0, 1, 2]]);
});

it.each([
  ['the nearest', 'rel material:binding = </B>', 'A'],
  ['one that is marked stronger', 'rel material:binding = </B> (bindMaterialAs = "strongerThanDescendants")', 'B'],
  ['one for previews', 'rel material:binding:preview = </B>', 'B'],
  [
    'a stronger collection',
    `rel collection:c:includes = </P/Strip>
    rel material:binding:collection:c = [</P.collection:c>, </B>] (bindMaterialAs = "strongerThanDescendants")`,
    'B',
  ],
])('binds %s', async (_, binding, name) => {
  const looks = ['A', 'B'].map((each) => material(shader('S', 'UsdPreviewSurface'), each)).join('');
  const stage = `def "P" {\n${binding}\n${strip('rel material:binding = </A>')}}\n${looks}`;
  expect((await read(upload(stage))).materials).toEqual([name]);
});

it('keeps apart two uses of an asset, of which one overrides a shader or a primvar', async () => {
  const nodes =
    shader('S', 'UsdPreviewSurface', from('diffuseColor', 'R', 'result')) +
    shader('R', 'UsdPrimvarReader_float3', 'varname = "paint"');
  const asset = `#usda 1.0\ndef "P" {\n${strip() + material(nodes)}}`.replaceAll('</M', '</P/M');
  const use = (name, paint, more = '') =>
    `def "${name}" (references = @b.usda@</P>) {\ncolor3f primvars:paint = (${paint})\n${more}}\n`;
  const stage = use('A', '1, 0, 0') + use('B', '0, 0, 0', 'over "M" {\nover "S" {\nfloat inputs:metallic = 1\n}\n}\n');
  const { instances } = await read(upload(stage, { 'b.usda': asset }));
  expect(instances.map(({ material: { color, metallic } }) => [...color, metallic])).toEqual([
    [1, 0, 0, 1, 0],
    [0, 0, 0, 1, 1],
  ]);
});
