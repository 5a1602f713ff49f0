import { describe, expect, it } from 'vitest';
import { boxOf, factsOf, USDA, USDC } from '../formats/fixtures.js';
import { png, read, refusal, zip } from '../upload-fixtures.js';

const usda = (body) => `#usda 1.0\n${body}\n`;
const square = (more = '') => `def Mesh "M" {
  int[] faceVertexCounts = [3, 3]
  int[] faceVertexIndices = [0, 1, 2, 0, 2, 3]
  point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
  ${more}
}`;

describe.each([
  ['usda', USDA],
  ['usdc', USDC],
])('a stage as %s', (format, file) => {
  it('composes references, classes, variants and instancers, and poses skins', async () => {
    expect(await factsOf(file)).toMatchObject({
      format,
      triangles: 4 * 16 + 12,
      unit: 'millimeter',
      materials: ['Red'],
    });
    expect(await boxOf(file)).toEqual([-0.5, -0.5, -0.5, 10, 21, 6]);
    expect((await factsOf(file)).surfaceArea).toBeCloseTo(6 + 6 + 2 + 1, 4);
  });

  it('follows connections, and builds a shared mesh once', async () => {
    const { instances, warnings } = await read(file);
    const strips = instances.filter(({ material }) => `${material.color} ${material.roughness}` === '1,0,0,1 0.25');
    expect(strips).toHaveLength(4);
    expect(new Set(strips.map(({ mesh }) => mesh)).size).toBe(2);
    expect(warnings).toEqual([]);
  });
});

it('reads a USDZ from its first layer, with textures beside the layer that names them', async () => {
  const part = usda(`( defaultPrim = "P" )
def "P" {
  ${square(`texCoord2f[] primvars:map = [(0, 0), (1, 0), (1, 1), (0, 1)] (interpolation = "vertex")
  rel material:binding = </P/Look>`)}
  def Material "Look" {
    token outputs:surface.connect = </P/Look/S.outputs:surface>
    def Shader "S" {
      uniform token info:id = "UsdPreviewSurface"
      color3f inputs:diffuseColor.connect = </P/Look/T.outputs:rgb>
      float inputs:metallic.connect = </P/Look/T.outputs:r>
    }
    def Shader "T" {
      asset inputs:file = @a.png@
      token inputs:wrapS = "clamp"
      float2 inputs:st.connect = </P/Look/R.outputs:result>
    }
    def Shader "R" { string inputs:varname = "map" }
  }
}`);
  const files = {
    'root.usda': usda('def "A" ( prepend references = @./parts/p.usda@ ) {}'),
    'a.png': await png([0, 0, 0, 255]),
    'parts/p.usda': part,
    'parts/a.png': await png([200, 9, 9, 255]),
  };
  const { format, instances, warnings } = await read(zip(files, { stored: true }));
  const { colorTexture, metallicRoughnessTexture } = instances[0].material;
  expect([format, warnings, colorTexture.wrapU]).toEqual(['usdz', [], 'clamp']);
  expect([colorTexture.image.pixels[0], metallicRoughnessTexture.image.pixels[2]]).toEqual([200, 200]);
});

it('colours faces by a uniform primvar', async () => {
  const file = usda(square('color3f[] primvars:displayColor = [(1, 0, 0), (0, 0, 1)] (interpolation = "uniform")'));
  const { colors } = (await read(file)).instances[0].mesh;
  expect([...colors.subarray(0, 4), ...colors.subarray(-4)]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
});

it.each([
  ['Cube', '', 8],
  ['Sphere', '', (4 / 3) * Math.PI],
  ['Cylinder', 'double height = 3', 3 * Math.PI],
  ['Cone', 'uniform token axis = "X"', (2 / 3) * Math.PI],
  ['Capsule', '', Math.PI / 4 + Math.PI / 6],
])('gives a %s its volume', async (type, properties, volume) => {
  expect((await factsOf(usda(`def ${type} "S" { ${properties} }`))).volume / volume).toBeCloseTo(1, 1);
});

it('names what it leaves out', async () => {
  const { codes } = await read(usda(`${square()}\ndef BasisCurves "Hair" {}\ndef "Far" (payload = @far.usd@) {}`));
  expect(codes).toEqual(['missing_file', 'unsupported_feature']);
});

it('leaves out an arc from a prim to itself, and refuses a file that is cut short', async () => {
  const { instances, warnings } = await read(usda('def "A" { def Cube "B" (references = </A>) {} }'));
  expect([instances.length, warnings[0].message]).toEqual([1, expect.stringMatching(/refers to itself/)]);
  expect((await refusal(USDA.subarray(0, 900))).detail).toMatch(/line \d+.*truncated/);
});

it('reads no-break spaces as plain ones', async () => {
  const text = usda(square());
  expect(await factsOf(Buffer.from(text.replaceAll(' ', '\u00a0')))).toEqual(await factsOf(Buffer.from(text)));
});
