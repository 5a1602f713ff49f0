import { describe, expect, it } from 'vitest';
import { dracoCounts } from '../../../../src/inputs/model/gltf/data/draco-header.js';
import { inspectModel } from '../../../../src/inputs/model/inspect.js';
import { corners, Fixture, GRID_SIDE, packGlb, read, rounded, TRIANGLE, unpackGlb, writtenGrid } from './fixtures.js';

const row = (count) => Array.from({ length: count }, (_, x) => [x, x % 2, 0]).flat();
const columns = (model) => corners(model).map(([x]) => x);

describe('primitive modes', () => {
  it.each([
    [0, 'points', [0, 1, 2, 3, 4]],
    [1, 'lines', [0, 1, 2, 3]],
    [2, 'lines', [0, 1, 1, 2, 2, 3, 3, 4, 4, 0]],
    [3, 'lines', [0, 1, 1, 2, 2, 3, 3, 4]],
    [4, 'triangles', [0, 1, 2]],
    [5, 'triangles', [0, 1, 2, 1, 3, 2, 2, 3, 4]],
    [6, 'triangles', [1, 2, 0, 2, 3, 0, 3, 4, 0]],
  ])('mode %i gives %s, with or without indices', async (mode, kind, order) => {
    for (const fixture of [new Fixture(row(5)), new Fixture(row(5)).indexed([0, 1, 2, 3, 4], Uint8Array)]) {
      fixture.primitive.mode = mode;
      const model = await read(fixture);
      expect([model.mesh.kind, columns(model)]).toEqual([kind, order]);
    }
  });

  it('restarts a strip', async () => {
    const fixture = new Fixture(row(5)).indexed([0, 1, 0xffff, 0xffff, 2, 3, 4]);
    fixture.primitive.mode = 3;
    expect(columns(await read(fixture))).toEqual([0, 1, 2, 3, 3, 4]);
  });

  it('refuses an index out of range', async () => {
    await expect(read(new Fixture().indexed([0, 1, 3]))).rejects.toThrow('names vertex 3 and has only 3');
  });

  it.each([10, 1000])('keeps only the used part of %i vertices', async (count) => {
    const model = await read(new Fixture(row(count)).indexed([7, 0, 9, 9, 0, 4]));
    expect([columns(model), model.mesh.positions.length]).toEqual([[7, 0, 9, 9, 0, 4], 12]);
  });
});

describe('accessors', () => {
  it('uses plain floats and indices in place', async () => {
    const glb = new Uint8Array(new Fixture().indexed([0, 1, 2], Uint32Array).glb());
    const { mesh } = await read(glb);
    expect(mesh.positions.buffer).toBe(glb.buffer);
    expect(mesh.indices.buffer).toBe(glb.buffer);
  });

  it('reads interleaved and quantised data', async () => {
    const fixture = new Fixture();
    const data = Int16Array.of(1, 2, 3, 0, -32768, 0, 4, 5, 6, 32767, 0, 0, -7, 8, 9, 0, 0, 32767);
    const shared = { bufferView: fixture.view(data, { byteStride: 12 }), componentType: 5122, type: 'VEC3', count: 3 };
    fixture.primitive.attributes = {
      POSITION: fixture.add('accessors', shared),
      NORMAL: fixture.add('accessors', { ...shared, byteOffset: 6, normalized: true }),
    };
    const { mesh } = await read(fixture);
    expect([...mesh.positions]).toEqual([1, 2, 3, 4, 5, 6, -7, 8, 9]);
    expect([...mesh.normals]).toEqual([0, -1, 0, 1, 0, 0, 0, 0, 1]);
  });

  it('lays sparse values over a view, or over zeroes', async () => {
    const fixture = new Fixture();
    fixture.json.accessors[0].sparse = {
      count: 1,
      indices: { bufferView: fixture.view(Uint8Array.of(2)), componentType: 5121 },
      values: { bufferView: fixture.view(Float32Array.of(7, 8, 9)) },
    };
    expect(corners(await read(fixture)).flat()).toEqual([0, 0, 0, 1, 0, 0, 7, 8, 9]);
    fixture.json.accessors[0].bufferView = undefined;
    expect(corners(await read(fixture)).flat()).toEqual([0, 0, 0, 0, 0, 0, 7, 8, 9]);
  });

  it('checks a count before it allocates', async () => {
    const fixture = new Fixture();
    fixture.json.accessors[0].count = 3e9;
    await expect(read(fixture)).rejects.toThrow('of a view that has 36');
    fixture.json.accessors[0].bufferView = undefined;
    await expect(read(fixture)).rejects.toThrow('RASTERD_MAX_UNPACKED_BYTES');
  });

  it('stores linear vertex colours as sRGB bytes', async () => {
    const floats = await read(new Fixture().attribute('COLOR_0', 'VEC3', [1, 0.2, 0, 2, -1, 0.002, 0, 0, 0]));
    expect([...floats.mesh.colors.subarray(0, 8)]).toEqual([255, 124, 0, 255, 255, 0, 7, 255]);
    const bytes = await read(new Fixture().attribute('COLOR_0', 'VEC4', new Uint8Array(12).fill(51)));
    expect([...bytes.mesh.colors.subarray(0, 4)]).toEqual([124, 124, 124, 51]);
  });
});

describe('faulty vertices', () => {
  it('leaves out triangles that are not finite, with a warning', async () => {
    const model = await read(new Fixture([Number.NaN, 0, 0, 9, 9, 9, 8, 8, 8, ...TRIANGLE]));
    expect(corners(model).flat()).toEqual(TRIANGLE);
    expect(Math.max(...model.mesh.positions)).toBe(1);
    expect(model.warnings).toMatchObject([{ code: 'non_finite_vertex' }]);
  });

  it('mends normals that have no direction', async () => {
    const some = await read(new Fixture().attribute('NORMAL', 'VEC3', [0, 0, 0, Number.NaN, 0, 0, 1, 0, 0]));
    expect(rounded(some.mesh.normals)).toEqual([0, 0, 1, 0, 0, 1, 1, 0, 0]);
    expect((await read(new Fixture().attribute('NORMAL', 'VEC3', new Float32Array(9)))).mesh.normals).toBeUndefined();
  });

  it('drops an attribute that is too short, with a warning', async () => {
    const { mesh, warnings } = await read(new Fixture().attribute('NORMAL', 'VEC3', [0, 0, 1]));
    expect(mesh.normals).toBeUndefined();
    expect(warnings).toMatchObject([{ code: 'invalid_attribute', message: expect.stringContaining('NORMAL') }]);
  });

  it('moves the distance of a far-off mesh into its matrix', async () => {
    const far = TRIANGLE.map((value) => value + 5e6);
    const model = await read(new Fixture(far));
    expect([[...model.mesh.positions], corners(model).flat()]).toEqual([TRIANGLE, far]);
  });
});

describe('compression', () => {
  const faces = 2 * (GRID_SIDE - 1) ** 2;
  const renamed = (glb, from, to) => {
    const { json, binary } = unpackGlb(glb);
    return packGlb(JSON.parse(JSON.stringify(json).replaceAll(from, to)), binary);
  };

  it.each([
    ['Draco edgebreaker', () => writtenGrid('draco')],
    ['Draco sequential', () => writtenGrid('draco', { method: 0 })],
    ['EXT meshopt', () => writtenGrid('meshopt')],
    ['KHR meshopt', async () => renamed(await writtenGrid('meshopt'), 'EXT_meshopt', 'KHR_meshopt')],
  ])('reads %s as the plain file', async (_, write) => {
    const [plain, packed] = [await read(await writtenGrid('plain')), await read(await write())];
    expect(corners(packed).sort()).toEqual(corners(plain).sort());
    expect(packed.mesh.colors).toEqual(plain.mesh.colors);
    expect(packed.mesh.normals[2]).toBeCloseTo(1);
    expect(packed.warnings).toEqual([]);
  });

  it.each([0, 1])('learns the size of a Draco mesh of method %i from its header', async (method) => {
    const glb = await writtenGrid('draco', { method });
    const { binary } = unpackGlb(glb);
    expect(dracoCounts(binary)).toEqual({ faces, vertices: GRID_SIDE ** 2 });
    await expect(read(glb, { limits: { triangles: faces - 1 } })).rejects.toThrow(`${faces} triangles`);
  });

  it("steps over Draco's metadata", () => {
    const pair = [1, 65, 2, 66, 67];
    const metadata = [1, 0, ...[1, ...pair, 0], ...[0, 2, ...[1, 68, 1, ...pair, 0], ...[1, 69, 0, 0]]];
    const bytes = Uint8Array.of(...Buffer.from('DRACO'), 2, 2, 1, 0, 0, 0x80, ...metadata, 0x80, 1, 9);
    expect(dracoCounts(bytes)).toEqual({ faces: 128, vertices: 9 });
  });

  it('refuses damaged Draco data, and reads the next file', async () => {
    const glb = await writtenGrid('draco');
    const { json, binary } = unpackGlb(glb);
    await expect(read(packGlb(json, binary.fill(0xff, 16)))).rejects.toThrow('Draco data that cannot be decoded');
    expect(corners(await read(glb))).toHaveLength(faces * 3);
  });

  it('refuses a meshopt count that its bytes cannot hold', async () => {
    const { json, binary } = unpackGlb(await writtenGrid('meshopt'));
    for (const view of json.bufferViews) view.extensions.EXT_meshopt_compression.count = 3e7;
    await expect(read(packGlb(json, binary))).rejects.toThrow('packed bytes can hold');
  });
});

it.each([0, 5e6])('keeps a solid closed whose small cap is a primitive of its own, %d from the origin', async (far) => {
  const spike = [0, 0, 0, 0, 0, 300, 1, 0, 300, 0, 1, 300].map((value) => value + far);
  const fixture = new Fixture(spike).indexed([0, 2, 1, 0, 3, 2, 0, 1, 3]);
  fixture.json.meshes[0].primitives.push({ attributes: { POSITION: fixture.accessor('VEC3', spike.slice(3)) } });
  const model = await read(fixture);
  expect(inspectModel(model)).toMatchObject({ watertight: true, shells: 1, volume: expect.closeTo(50) });
  expect(Math.max(...model.mesh.positions)).toBe(300);
});
