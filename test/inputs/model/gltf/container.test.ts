import { describe, expect, it } from 'vitest';
import { isGltf } from '../../../../src/inputs/model/gltf/read-gltf.js';
import { corners, Fixture, packGlb, read, TRIANGLE } from './fixtures.js';

const text = new Fixture().gltf().toString();
const SPELLINGS = {
  GLB: new Fixture().glb(),
  'GLB with trailing bytes': Buffer.concat([new Fixture().glb(), Buffer.from('trailing')]),
  'GLB padded with zeroes': packGlb({ ...new Fixture().json, extras: 'a' }, new Fixture().binary, 0),
  'GLB at an odd address': Buffer.concat([Buffer.alloc(1), new Fixture().glb()]).subarray(1),
  JSON: Buffer.from(text),
  'JSON with a mark and CRLF': Buffer.from(`\ufeff\r\n${text}\r\n`),
  'JSON with comments': Buffer.from(`// A 6" {cube\n/* é */{ /* "edges": [ */ "a": "//",${text.slice(1)} // end`),
  'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with no mark': Buffer.from(text, 'utf16le').swap16(),
};

const damaged = (words) => ({ status: 422, code: 'damaged_model', message: expect.stringContaining(words) });

describe('recognising glTF', () => {
  it.each(Object.entries(SPELLINGS))('knows and reads %s', async (name, bytes) => {
    expect(isGltf(bytes)).toBe(true);
    const model = await read(bytes);
    expect(model).toMatchObject({ format: name.startsWith('GLB') ? 'glb' : 'gltf', unit: 'meter', warnings: [] });
    expect(corners(model).flat()).toEqual(TRIANGLE);
  });

  it.each(['{"nodes":[{"name":"\\\\"}],"x":"\\"edges","asset":{}}', '{"accessors":[{"cou'])('knows %s', (json) => {
    expect(isGltf(Buffer.from(json))).toBe(true);
  });

  it.each([
    '',
    '{"elements":[{"type":"text","text":"asset"}]}',
    '{"background":"asset","objects":[],"asset":{}}',
    '{"nodes":[{"id":"a","asset":{"version":"2.0"}},"asset"]}',
    '["asset"]',
    'glTF exported as binary STL',
  ])('does not claim %j', (body) => {
    expect(isGltf(Buffer.from(body))).toBe(false);
  });
});

describe('refusing glTF', () => {
  it('says that a file is truncated, wherever it is cut', async () => {
    for (const whole of [SPELLINGS.GLB, SPELLINGS.JSON]) {
      for (let length = 4; length < whole.length; length += 7) {
        await expect(read(whole.subarray(0, length))).rejects.toMatchObject(damaged('truncated'));
      }
    }
  });

  it('names the version of glTF 1.0', async () => {
    const glb = new Fixture().glb();
    glb[4] = 1;
    for (const file of [glb, Buffer.from('{"asset":{"version":"1.0"}}'), Buffer.from('{"asset":{},"meshes":{}}')]) {
      await expect(read(file)).rejects.toMatchObject(damaged('glTF 1.0'));
    }
  });

  it('names the line of a fault in the JSON', async () => {
    await expect(read(Buffer.from('{/*\n*/"asset":{}\n"nodes":[]}'))).rejects.toMatchObject(damaged('on line 3'));
  });

  it('points at a wrong field', async () => {
    const wrongType = new Fixture().with({ nodes: [{ mesh: 0, scale: 'big' }] });
    await expect(read(wrongType)).rejects.toMatchObject(damaged('/nodes/0/scale'));
    await expect(read(new Fixture().with({ nodes: [{ mesh: 3 }] }))).rejects.toMatchObject(damaged('/meshes/3'));
  });

  it('calls a file with nothing to draw empty', async () => {
    for (const file of [Buffer.from('{"asset":{}}'), new Fixture().with({ nodes: [{}] }), new Fixture([0, 0, 0])]) {
      await expect(read(file)).rejects.toMatchObject({ status: 422, code: 'empty_model' });
    }
  });
});

describe('buffers', () => {
  const fixture = new Fixture();

  it('come from side files', async () => {
    const model = await read(fixture.gltf('a.bin'), { files: { 'a.bin': fixture.binary } });
    expect(corners(model).flat()).toEqual(TRIANGLE);
  });

  it('are named when they are not in the upload', async () => {
    await expect(read(fixture.gltf('a.bin'))).rejects.toMatchObject(damaged('"a.bin" is missing'));
  });

  it('are refused when they are short', async () => {
    const files = { 'a.bin': fixture.binary.subarray(0, 20) };
    await expect(read(fixture.gltf('a.bin'), { files })).rejects.toMatchObject(damaged('truncated'));
  });
});

describe('extensions', () => {
  it('draws a file that requires a look, and warns only if that is unknown', async () => {
    const { warnings } = await read(new Fixture().with({ extensionsRequired: ['KHR_materials_clearcoat', 'X_fur'] }));
    expect(warnings).toEqual([{ code: 'unsupported_extension', message: expect.stringContaining('"X_fur"') }]);
  });

  it.each([
    ['KHR_gaussian_splatting', () => {}],
    ['X_packed', ({ json }) => Object.assign(json.bufferViews[0], { extensions: { X_packed: {} } })],
    ['X_doubles', ({ json }) => Object.assign(json.accessors[0], { componentType: 5130 })],
    [
      'X_shape',
      ({ json, primitive }) => {
        json.accessors[0].bufferView = undefined;
        primitive.extensions = { X_shape: {} };
      },
    ],
  ])('calls a file unsupported whose geometry needs %s', async (name, change) => {
    const fixture = new Fixture().with({ extensionsRequired: ['KHR_mesh_quantization', name] });
    change(fixture);
    const message = expect.stringContaining(`supported: "${name}".`);
    await expect(read(fixture)).rejects.toMatchObject({ status: 415, code: 'unsupported_format', message });
  });

  it('warns only of optional ones that would change the picture', async () => {
    const { warnings } = await read(
      new Fixture().with({
        extensionsUsed: ['KHR_xmp_json_ld', 'X_fur', 'MSFT_lod', 'KHR_lights_punctual'],
      }),
    );
    expect(warnings).toEqual([{ code: 'unsupported_extension', message: expect.stringContaining('X_fur') }]);
  });

  it('draws a file that requires lights, and says that they are not used', async () => {
    const { warnings } = await read(new Fixture().with({ extensionsRequired: ['KHR_lights_punctual'] }));
    expect(warnings).toEqual([{ code: 'unsupported_extension', message: expect.stringContaining('studio lights') }]);
  });
});
