import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Budget } from '../../../src/base/limits.js';
import { Folder } from '../../../src/inputs/folder.js';
import { filesBeside } from '../../../src/inputs/model/upload/folder-files.js';
import { multipart, png, read, TRIANGLE_STL, zip } from './upload-fixtures.js';

const beside = (root) => filesBeside(new Folder({ root }, new Budget()));
const top = mkdtempSync(join(tmpdir(), 'rasterd-side-files-'));
afterAll(() => rmSync(top, { recursive: true }));

function folderOf(files) {
  const folder = mkdtempSync(join(top, 'model-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const OBJ = `mtllib a/a.mtl\nmtllib b/b.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0
usemtl A\nf 1/1 2/1 3/1\nusemtl B\nf 3/1 2/1 1/1\n`;
const [ONE, TWO, THREE] = await Promise.all([1, 2, 3].map((red) => png([red, 0, 0, 255])));

describe.each([
  ['a zip', (files) => read(zip({ 'm.obj': OBJ, ...files }))],
  ['a folder', (files) => read(OBJ, { sideFiles: beside(folderOf(files)) })],
])('textures in %s', (_, readWith) => {
  it.each([
    ['beside each library', 'd.png', { 'a/d.png': ONE, 'b/d.png': TWO, 'd.png': THREE }, [1, 2]],
    ['beside the model', 'd.png', { 'a/old/d.png': ONE, 'd.png': THREE }, [3, 3]],
    ['under a stale path', 'C:\\old\\D.png', { 'maps/d.png': TWO }, [2, 2]],
  ])('are found %s', async (_, path, images, reds) => {
    const libraries = { 'a/a.mtl': `newmtl A\nmap_Kd ${path}`, 'b/b.mtl': `newmtl B\nmap_Kd ${path}` };
    const { instances, warnings } = await readWith({ ...libraries, ...images });
    expect([instances.map(({ material }) => material.colorTexture.image.pixels[0]), warnings]).toEqual([reds, []]);
  });
});

it('reads a file in a folder once, under any name', () => {
  const files = beside(folderOf({ 'a.bin': 'a' }));
  expect(files.find('a.bin')).toHaveLength(1);
  expect(files.find('./A.BIN')).toBe(files.find('a.bin'));
});

it('follows a linked folder that is named, and never looks above the model', () => {
  const folder = folderOf({ 'above.bin': 'a', 'm/m.obj': '', 'maps/b.bin': 'b' });
  symlinkSync(join(folder, 'maps'), join(folder, 'm/linked'));
  const files = beside(join(folder, 'm'));
  expect(`${files.find('linked/b.bin')}`).toBe('b');
  for (const path of ['../above.bin', '..%2Fabove.bin', join(folder, 'above.bin')])
    expect(files.find(path)).toBeUndefined();
});

describe('an environment', () => {
  // Its pixels read as a larger OBJ than the model.
  const sky = `#?RADIANCE\n${'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'.repeat(20)}`;
  const fields = multipart([
    ['sky', undefined, sky],
    ['model', undefined, TRIANGLE_STL],
  ]);

  it.each([
    ['a zip', zip({ 'a/model': TRIANGLE_STL, 'maps/sky': sky }), {}],
    ['a form', fields, {}],
    [
      'a form beside a zip',
      multipart([
        ['sky', undefined, sky],
        ['f', 'm.zip', zip({ 'm.stl': TRIANGLE_STL })],
      ]),
      {},
    ],
    ['a folder', TRIANGLE_STL, { sideFiles: beside(folderOf({ sky })) }],
  ])('is found in %s, and is not taken for the model', async (_, body, options) => {
    const { format, sideFiles, warnings } = await read(body, { ...options, namedFile: 'sky' });
    expect([format, Buffer.from(sideFiles.find('sky')).toString(), warnings]).toEqual(['stl', sky, []]);
  });

  it('is an unused field unless it is named', async () => {
    expect((await read(fields, { namedFile: 'sunset' })).warnings).toMatchObject([{ code: 'unused_option' }]);
  });
});
