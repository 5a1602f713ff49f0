import { expect, it } from 'vitest';
import { isModel } from '../../../src/inputs/model/read-model.js';
import { png, read, refusal, TRIANGLE_STL } from './upload-fixtures.js';

const OBJ = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const PLY = `ply\nformat ascii 1.0\nelement vertex 1\n${[...'xyz'].map((axis) => `property float ${axis}\n`).join('')}end_header\n1 2 3\n`;
const GLTF = JSON.stringify({
  asset: { version: '2.0' },
  scenes: [{ nodes: [0] }],
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
  accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
  bufferViews: [{ buffer: 0, byteLength: 36 }],
  buffers: [{ byteLength: 36, uri: `data:;base64,${Buffer.alloc(36).toString('base64')}` }],
});

/** An 80-byte header and a count, then numbers that pass for coordinates. */
function withCoordinates(header, count) {
  const start = Buffer.alloc(84);
  start.write(header, 'latin1');
  start.writeUInt32LE(count, 80);
  return Buffer.concat([start, Buffer.from(new Float32Array(12).map((_, i) => (i * i) % 7).buffer), Buffer.alloc(2)]);
}

it.each([
  ['stl', TRIANGLE_STL],
  ['stl', withCoordinates('-- exported from an FBX file', 1)],
  ['obj', OBJ],
  ['ply', PLY],
  ['off', 'OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n'],
  ['gltf', GLTF],
])('tells %s by content', async (format, bytes) => {
  expect(isModel(Buffer.from(bytes))).toBe(true);
  expect((await read(bytes)).format).toBe(format);
});

it.each(['', '{"objects": []}', 'digraph { a -> b }', 'Hello'])('does not take %j for a model', (text) => {
  expect(isModel(Buffer.from(text))).toBe(false);
});

it.each([
  ['FBX', withCoordinates('Kaydara FBX Binary  \0', 500)],
  ['IFC as XML', '<?xml version="1.0"?><ifcXML>'],
  ['Blender', 'BLENDER-v300'],
  ['image', await png([0, 0, 0, 255])],
  ['MTL', 'newmtl a\nKd 1 0 0\n'],
  ['Git LFS', 'version https://git-lfs.github.com/spec/v1\n'],
  ['not in a known', 'Hello'],
])('answers 415 and says %s', async (name, bytes) => {
  const detail = expect.stringMatching(new RegExp(`${name}.*STL, OBJ, PLY, OFF, glTF, GLB and 3MF`));
  expect(await refusal(bytes)).toMatchObject({ status: 415, detail });
});

it('answers 422 for an empty body', async () => {
  expect(await refusal('')).toMatchObject({ status: 422, code: 'empty_model' });
});

it("takes the caller's side files, and reduces or refuses large textures", async () => {
  const files = {
    'a.mtl': Buffer.from('newmtl a\nmap_Kd a.png'),
    'a.png': await png(...Array(8).fill([0, 0, 0, 255])),
  };
  const [obj, sideFiles] = [`mtllib a.mtl\nusemtl a\n${OBJ}`, { find: (path) => files[path] }];
  const { instances } = await read(obj, { sideFiles, maxTextureSide: 4 });
  expect(instances[0].material.colorTexture.image.width).toBe(4);
  expect((await refusal(obj, { sideFiles, limits: { imagePixels: 4 } })).code).toBe('limit_exceeded');
});

it.each([0, 128])('keeps the colour of texels with an alpha of %i as it reduces them', async (alpha) => {
  const files = {
    'a.mtl': Buffer.from('newmtl a\nmap_Kd a.png'),
    'a.png': await png(...Array(8).fill([201, 99, 3, alpha])),
  };
  const sideFiles = { find: (path) => files[path] };
  const { instances } = await read(`mtllib a.mtl\nusemtl a\n${OBJ}`, { sideFiles, maxTextureSide: 2 });
  expect([...instances[0].material.colorTexture.image.pixels]).toEqual([201, 99, 3, alpha, 201, 99, 3, alpha]);
});
