import { describe, expect, it } from 'vitest';
import { determinant, translation } from '../../../../src/geometry/3d/mat4.js';
import { corners, Fixture, read, rounded, TRIANGLE } from './fixtures.js';

const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const withNodes = (nodes) => new Fixture().with({ nodes });
const origins = ({ instances }) => instances.map((instance) => corners(instance)[0][0]);
const at = (x, fields = {}) => ({ mesh: 0, translation: [x, 0, 0], ...fields });
const chain = (length, link) => [...Array.from({ length }, (_, i) => ({ children: link(i + 1) })), { mesh: 0 }];

describe('hierarchy', () => {
  it('scales, rotates and translates, from child to parent', async () => {
    const child = { mesh: 0, translation: [1, 0, 0], rotation: QUARTER_TURN, scale: [2, 3, 1] };
    const model = await read(withNodes([{ matrix: translation([0, 0, 5]), children: [1] }, child]));
    expect(corners(model).flat()).toEqual([1, 0, 5, 1, 2, 5, -2, 0, 5]);
  });

  it('shares one mesh and material, even with a mirrored node', async () => {
    const fixture = withNodes([at(0, { children: [1] }), at(0, { scale: [-1, 1, 1] })]).material({});
    const [first, second] = (await read(fixture)).instances;
    expect(second.mesh).toBe(first.mesh);
    expect(second.material).toBe(first.material);
    expect(determinant(second.worldFromMesh)).toBe(-1);
  });

  it('draws the default scene, else the first with nodes, else every root, else every mesh', async () => {
    const fixture = withNodes([at(1), at(2, { children: [2] }), at(3)]);
    fixture.with({ scenes: [{}, { nodes: [0] }, { nodes: [1] }], scene: 2 });
    expect(origins(await read(fixture))).toEqual([2, 5]);
    expect(origins(await read(fixture.with({ scene: undefined })))).toEqual([1]);
    expect(origins(await read(fixture.with({ scenes: undefined })))).toEqual([1, 2, 5]);
    expect(origins(await read(fixture.with({ nodes: undefined })))).toEqual([0]);
  });

  it('hides a node with all that is under it', async () => {
    const hidden = at(2, { children: [2], extensions: { KHR_node_visibility: { visible: false } } });
    expect(origins(await read(withNodes([at(1, { children: [1] }), hidden, at(3)])))).toEqual([1]);
  });

  it('refuses a cycle, with or without a scene', async () => {
    const fixture = withNodes([at(0, { children: [1] }), { children: [0] }]);
    await expect(read(fixture)).rejects.toThrow('cycle');
    await expect(read(fixture.with({ scenes: undefined }))).rejects.toThrow('cycle');
  });

  it('refuses runaway depth, and a tree that doubles at each level', async () => {
    await expect(read(withNodes(chain(20_000, (next) => [next])))).rejects.toThrow('RASTERD_MAX_DEPTH');
    const doubling = withNodes(chain(50, (next) => [next, next]));
    await expect(read(doubling, { limits: { elements: 1000 } })).rejects.toThrow('RASTERD_MAX_ELEMENTS');
  });
});

describe('GPU instancing', () => {
  const fixture = new Fixture();
  const attributes = {
    TRANSLATION: fixture.accessor('VEC3', [0, 0, 0, 5, 0, 0]),
    ROTATION: fixture.accessor('VEC4', Int8Array.of(0, 0, 0, 127, 0, 0, 90, 90), { normalized: true }),
  };
  fixture.with({ nodes: [{ mesh: 0, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } }] });

  it('places each instance inside its node', async () => {
    const { instances } = await read(fixture);
    expect(corners(instances[1]).flat()).toEqual([10, 0, 0, 10, 2, 0, 8, 0, 0]);
    expect(instances[1].mesh).toBe(instances[0].mesh);
  });

  it('counts instances against the limits', async () => {
    await expect(read(fixture, { limits: { triangles: 1 } })).rejects.toThrow('2 triangles');
    await expect(read(fixture, { limits: { elements: 1 } })).rejects.toThrow('2 elements');
  });
});

describe('default pose', () => {
  it("morphs by the node's weights, else the mesh's", async () => {
    const fixture = withNodes([{ mesh: 0, children: [1] }, at(0, { weights: [1, 1] })]);
    fixture.json.meshes[0].weights = [0.5, 0];
    fixture.primitive.targets = [
      { POSITION: fixture.accessor('VEC3', [2, 0, 0, 0, 0, 0, 0, 0, 0]) },
      { POSITION: fixture.accessor('VEC3', [4, 0, 0, 0, 0, 0, 0, 0, 0]) },
    ];
    expect(origins(await read(fixture))).toEqual([1, 6]);
  });

  it('morphs other attributes, and keeps the handedness of tangents', async () => {
    const fixture = withNodes([{ mesh: 0, weights: [0.5] }])
      .attribute('NORMAL', 'VEC3', new Float32Array(9).fill(1))
      .attribute('TANGENT', 'VEC4', new Float32Array(12).fill(-1))
      .attribute('TEXCOORD_0', 'VEC2', new Float32Array(6));
    const TEXCOORD_0 = fixture.accessor('VEC2', new Float32Array(6).fill(4));
    fixture.primitive.targets = [{ TANGENT: fixture.accessor('VEC3', new Float32Array(9).fill(4)), TEXCOORD_0 }];
    const { mesh } = await read(fixture);
    expect([...mesh.tangents.subarray(0, 4), mesh.uvs[0]]).toEqual([1, 1, 1, -1, 2]);
  });

  function skinned(node = {}) {
    const fixture = new Fixture()
      .attribute('NORMAL', 'VEC3', [1, 0, 0, 1, 0, 0, 1, 0, 0])
      .attribute('TANGENT', 'VEC4', [0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1])
      .attribute('JOINTS_0', 'VEC4', Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0))
      .attribute('WEIGHTS_0', 'VEC4', [1, 0, 0, 0, 1, 0, 0, 0, 2, 2, 0, 0]);
    const inverseBindMatrices = fixture.accessor('MAT4', [...translation([0, 0, 0]), ...translation([0, 0, -1])]);
    const joints = [{ translation: [0, 0, 10], children: [2] }, { rotation: QUARTER_TURN }];
    return fixture.with({
      nodes: [at(100, { skin: 0, ...node }), ...joints],
      skins: [{ joints: [1, 2], inverseBindMatrices }],
    });
  }
  const POSED = [0, 0, 10, 0, 1, 9, -0.5, 0.5, 9.5];

  it("skins by the joints, and ignores the node's own place", async () => {
    const model = await read(skinned());
    expect(corners(model).flat()).toEqual(POSED);
    expect(rounded(model.mesh.normals)).toEqual(rounded([1, 0, 0, 0, 1, 0, Math.SQRT1_2, Math.SQRT1_2, 0]));
    expect(rounded(model.mesh.tangents.subarray(4, 8))).toEqual([-1, 0, 0, -1]);
  });

  it('takes the front faces of a skin from its node', async () => {
    const model = await read(skinned({ scale: [1, -1, 1] }));
    expect([corners(model).flat(), determinant(model.worldFromMesh)]).toEqual([POSED, -1]);
  });

  it('leaves a mesh with no joints at its node', async () => {
    const fixture = withNodes([{ mesh: 0, skin: 0 }, at(9)]).with({ skins: [{ joints: [1] }] });
    expect(corners(await read(fixture)).flat()).toEqual(TRIANGLE);
  });
});
