import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { FileIndex } from '../../../src/inputs/model/upload/file-index.js';
import { listZip } from '../../../src/inputs/model/upload/zip.js';
import { modelXml, package3mf, tetrahedron } from './3mf-fixtures.js';
import { multipart, png, read, refusal, TRIANGLE_STL, zip } from './upload-fixtures.js';

const OBJ = 'mtllib a.mtl\nusemtl skin\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n';
const MTL = 'newmtl skin\nmap_Kd C:\\Art\\Maps\\Skin.PNG\n';
const PNG = await png([1, 2, 3, 255]);
const texelOf = (model) => [...model.instances[0].material.colorTexture.image.pixels];

describe('zip', () => {
  const FILES = { 'm/': '', '__MACOSX/m/._a.obj': 'junk', 'm/a.obj': OBJ, 'm/a.mtl': MTL, 'm/maps/skin.png': PNG };

  it.each([{}, { stored: true }, { zip64: true }, { streamed: true }, { comment: 'Made by a store' }])(
    'reads a model and its side files from %j',
    async (options) => {
      const model = await read(zip(FILES, options));
      expect([texelOf(model), model.warnings]).toEqual([[1, 2, 3, 255], []]);
    },
  );

  it('reads an archive from another writer', async () => {
    expect((await read(zipSync({ 'a.stl': Buffer.from(TRIANGLE_STL) }))).format).toBe('stl');
  });

  it('opens a zipped 3MF, and a zip whose textures lie outside it', async () => {
    expect((await read(zip({ 'a.3mf': package3mf(modelXml(tetrahedron(1))) }))).format).toBe('3mf');
    const model = await read(zip({ 'source/a.zip': zip({ 'a.obj': OBJ, 'a.mtl': MTL }), 'textures/skin.png': PNG }));
    expect(texelOf(model)).toEqual([1, 2, 3, 255]);
  });

  it('tells a model by content, whatever its name', async () => {
    expect((await read(zip({ 'notes.txt': 'Hello', download: TRIANGLE_STL }))).format).toBe('stl');
    expect((await read(zip({ 'a.obj': TRIANGLE_STL }))).format).toBe('stl');
  });

  it('chooses among models whatever their order, and warns', async () => {
    const entries = Object.entries({ 'b.stl': TRIANGLE_STL, 'a.stl': TRIANGLE_STL, '0/a.stl': TRIANGLE_STL });
    for (const order of [entries, entries.toReversed()]) {
      const [warning] = (await read(zip(order))).warnings;
      expect(warning).toEqual({ code: 'several_models', message: expect.stringContaining('"a.stl" is used') });
    }
  });

  it('unpacks only what the model needs', async () => {
    const bytes = zip({ 'a.stl': TRIANGLE_STL, 'video.mp4': Buffer.alloc(100_000) });
    expect((await read(bytes, { limits: { unpackedBytes: 1000 } })).format).toBe('stl');
    expect((await refusal(bytes, { limits: { unpackedBytes: 50 } })).status).toBe(413);
  });

  const STL = { 'a.stl': TRIANGLE_STL };
  const LARGE_PART = { '3D/3dmodel.model': `<model>${' '.repeat(2e6)}</model>` };
  it.each([
    [422, /truncated/, zip(STL).subarray(0, 60)],
    [422, /larger than its header/, zip(STL, { claims: { size: 10 } })],
    [422, /larger than its header/, zip(LARGE_PART, { claims: { size: 300_000 } })],
    [413, /RASTERD_MAX_UNPACKED_BYTES/, zip(STL, { zip64: true, claims: { size: 2 ** 40 } })],
    [422, /checksum/, zip(STL, { claims: { checksum: 1 } })],
    [422, /encrypted/, zip(STL, { claims: { flags: 1 } })],
    [422, /LZMA/, zip(STL, { claims: { method: 14 } })],
    [422, /no files/, zip({})],
    [422, /inside one another/, [1, 2, 3, 4, 5].reduce((inner) => zip({ 'a.zip': inner }), zip(STL))],
    [415, /"a.blend" is a Blender/, zip({ 'a.png': PNG, 'a.blend': 'BLEND' })],
  ])('answers %i with %s', async (status, detail, bytes) => {
    expect(await refusal(bytes)).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });
});

describe('side file paths', () => {
  const names = ['m/a.png', 'm/A.png', 'm/t/b.png', 'other/b.png', 'up.png', 'm/x y.png', 'm/5%20.png', 'e\u0301.png'];
  const legacy = [Buffer.from('t\x81r.png', 'latin1'), Buffer.from([0x96, 0xd8, ...Buffer.from('.png')])];
  const archive = zip([...names, ...legacy].map((name) => [name, name]));
  const index = new FileIndex(listZip(archive, createContext().budget));

  it.each([
    ['a.png', 'm/a.png'],
    ['./A.png', 'm/A.png'],
    ['T\\B.PNG', 'm/t/b.png'],
    ['../up.png', 'up.png'],
    ['../../../other/b.png', 'other/b.png'],
    ['D:\\old\\other\\b.png', 'other/b.png'],
    ['file:///home/me/b.png', 'm/t/b.png'],
    ['x%20y.png', 'm/x y.png'],
    ['5%20.png', 'm/5%20.png'],
    ['é.png', 'e\u0301.png'],
    ['tür.png', legacy[0]],
    ['木.png', legacy[1]],
  ])('finds %s', (path, name) => {
    expect(Buffer.from(index.find(path, 'm/model.obj').bytes())).toEqual(Buffer.from(name));
  });

  it.each(['', '..', '/etc/passwd', '%', 'c.png'])('finds nothing for %j', (path) => {
    expect(index.find(path, 'm/model.obj')).toBeUndefined();
  });
});

describe('multipart', () => {
  const body = multipart([
    ['note', undefined, 'Hello'],
    ['files[]', 'skin.png', PNG],
    ['a.mtl', 'blob', MTL],
    ['files[]', 'modèle.obj', OBJ],
  ]);

  it.each([undefined, 'multipart/form-data; boundary="----form7"', 'multipart/form-data'])(
    'reads any fields with the content type %s',
    async (contentType) => {
      const model = await read(body, { contentType });
      expect([texelOf(model), model.warnings]).toEqual([
        [1, 2, 3, 255],
        [{ code: 'unused_option', message: expect.stringContaining('"note"') }],
      ]);
    },
  );

  it('takes the boundary from the header when there is a preamble', async () => {
    const bytes = Buffer.concat([Buffer.from('A preamble\r\n'), multipart([['m', undefined, TRIANGLE_STL]], 'x')]);
    expect((await read(bytes, { contentType: 'multipart/form-data; boundary=x' })).format).toBe('stl');
  });

  it('reads a bare model that is wrongly called multipart', async () => {
    expect((await read(TRIANGLE_STL, { contentType: 'multipart/form-data; boundary=x' })).format).toBe('stl');
  });

  it('refuses a body that is cut short', async () => {
    expect((await refusal(body.subarray(0, -30))).status).toBe(400);
  });
});

it('warns of a text field of any length or name, unless it is read as a file', async () => {
  const { warnings } = await read(
    multipart([
      ['model', undefined, OBJ],
      ['a.mtl', undefined, 'newmtl skin'],
      ['camera', undefined, '{"position":[0,0,9],"target":[0,0,0]}'],
      ['camera.fov', undefined, '30'],
    ]),
  );
  expect(warnings.map(({ code, message }) => `${code} ${message.split('"')[1]}`)).toEqual([
    'unused_option camera',
    'unused_option camera.fov',
  ]);
});

it('does not take an empty file for another model', async () => {
  expect((await read(zip({ 'a.stl': TRIANGLE_STL, 'b.stl': '' }))).warnings).toEqual([]);
});
