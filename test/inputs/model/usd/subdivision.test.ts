import { expect, it } from 'vitest';
import { boxOf, factsOf } from '../formats/fixtures.js';
import { png, read, zip } from '../upload-fixtures.js';

const mesh = (points, faces, more, scheme = 'catmullClark') => `#usda 1.0
def Mesh "M" {
  point3f[] points = [${points}]
  int[] faceVertexCounts = [${faces.map((face) => face.length)}]
  int[] faceVertexIndices = [${faces}]
  token subdivisionScheme = "${scheme}"
  ${more}
}`;
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => [1, 2, 4].map((bit) => (corner & bit ? 1 : -1)));
const SIDES = ['0231', '4576', '0154', '2673', '0462', '1375'].map((side) => [...side]);
const cube = (more = '') => mesh(CORNERS, SIDES, more);
const creased = (sharpness) =>
  cube(`int[] creaseIndices = [${SIDES.map((side) => [...side, side[0]])}]
  int[] creaseLengths = [${SIDES.map(() => 5)}]\nfloat[] creaseSharpnesses = [${SIDES.map(() => sharpness)}]`);
const TEXTURED = `
def Material "Look" {
  token outputs:surface.connect = </Look/S.outputs:surface>
  def Shader "S" {
    token info:id = "UsdPreviewSurface"
    color3f inputs:diffuseColor.connect = </Look/T.outputs:rgb>
  }
  def Shader "T" { asset inputs:file = @t.png@ }
}`;

it("rounds a cube to Catmull and Clark's limit, which reaches 68/81", async () => {
  const { bounds, watertight } = await factsOf(cube());
  expect([bounds.max[0], watertight]).toEqual([expect.closeTo(68 / 81, 2), true]);
});

it("rounds an octahedron to Loop's limit, which reaches 24/55", async () => {
  const points = [1, -1].flatMap((end) => [0, 1, 2].map((axis) => [0, 1, 2].map((k) => (k === axis ? end : 0))));
  const faces = ['012', '132', '342', '402', '105', '315', '435', '045'].map((face) => [...face]);
  expect((await factsOf(mesh(points, faces, '', 'loop'))).bounds.max[2]).toBeCloseTo(24 / 55, 2);
});

it('keeps more of a cube the sharper its creases are', async () => {
  const volumes = await Promise.all(
    [0, 0.5, 1, 2, 10].map(async (sharpness) => (await factsOf(creased(sharpness))).volume),
  );
  expect(new Set(volumes).size).toBe(5);
  expect(volumes).toEqual([...volumes.slice(0, 4).sort((a, b) => a - b), expect.closeTo(8, 5)]);
});

it('pins a sharp corner, and cuts holes after subdividing', async () => {
  const pinned = cube('int[] cornerIndices = [7]\nfloat[] cornerSharpnesses = [10]');
  expect((await boxOf(pinned)).slice(3)).toEqual([1, 1, 1]);
  const [whole, holed] = await Promise.all([cube(), cube('int[] holeIndices = [1]')].map((file) => factsOf(file)));
  expect(holed.surfaceArea / whole.surfaceArea).toBeCloseTo(5 / 6, 5);
});

it('carries texture coordinates along', async () => {
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const file = mesh(
    square.map((point) => [...point, 0]),
    [[0, 1, 2, 3]],
    `float2[] primvars:st = [${square}] (interpolation = "faceVarying")\nrel material:binding = </Look>`,
  );
  const { positions, uvs } = (await read(zip({ 'a.usda': file + TEXTURED, 't.png': await png([0, 0, 0, 255]) })))
    .instances[0].mesh;
  expect(uvs.length).toBe(17 * 17 * 2);
  expect([...uvs]).toEqual([...uvs].map((_, i) => (i % 2 ? 1 - positions[(i - 1) * 1.5 + 1] : positions[i * 1.5])));
});

it('refines less under a lower limit', async () => {
  expect((await factsOf(cube(), { limits: { triangles: 400 } })).triangles).toBe(6 * 16 * 2);
});
