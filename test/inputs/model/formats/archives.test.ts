import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { multipart, read, refusal, zip } from '../upload-fixtures.js';
import { binaryFbx, dae, gcodeSquares, tar, USDC } from './fixtures.js';

const FOLDER = 'folder/'.repeat(20);
const TAR = tar({
  [`./${FOLDER}a.obj`]: 'mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
  [`./${FOLDER}a.mtl`]: 'newmtl red\nKd 1 0 0\n',
});

it.each([
  ['a tar', TAR],
  ['a gzipped tar', gzipSync(TAR)],
  ['a gzipped tar in a form', multipart([['file', 'a.tar.gz', gzipSync(TAR)]])],
])('reads %s with its side files', async (_, upload) => {
  expect(await read(upload)).toMatchObject({ format: 'obj', materials: ['red'], warnings: [] });
});

it('refuses a tar that is cut short, and gzip that unpacks past the limit', async () => {
  expect((await refusal(TAR.subarray(0, 1540))).detail).toMatch(/truncated/);
  expect((await refusal(zip({ 'a.tgz': gzipSync(TAR) }), { limits: { unpackedBytes: 2000 } })).status).toBe(413);
});

it.each([
  ['collada', 'a.DAE', dae()],
  ['usdc', 'a.usd', USDC],
  ['gcode', 'no extension', gcodeSquares()],
])('finds %s in a zip', async (format, name, file) => {
  expect((await read(zip({ 'notes.txt': 'Hello', [name]: file }))).format).toBe(format);
});

it.each([
  ['IFC as XML', '<ifcXML>'],
  ['before version 6', binaryFbx([], 5000)],
  ['before version 6', '; FBX 5.8.0 project file\nFBXHeaderExtension: {\n FBXVersion: 5800\n}'],
  ['saved as text', 'Kaydara FBX Binary   \x1a '],
  ['Blender', gzipSync('BLENDER-v279')],
  ['Parasolid', '**ABCDEFGHIJKLMNOPQRSTUVWXYZabc'],
])('names %s in the 415', async (name, file) => {
  for (const upload of [file, zip({ 'a.fbx': file })]) {
    expect(await refusal(upload)).toMatchObject({ status: 415, detail: expect.stringContaining(name) });
  }
});
