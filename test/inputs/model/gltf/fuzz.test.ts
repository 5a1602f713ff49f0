import { expect, it, vi } from 'vitest';
import { RequestError } from '../../../../src/base/errors.js';
import { IDENTITY } from '../../../../src/geometry/3d/mat4.js';
import { isGltf } from '../../../../src/inputs/model/gltf/read-gltf.js';
import { Fixture, packGlb, pixel, read, TRIANGLE, unpackGlb, writtenGrid } from './fixtures.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const LIMITS = { unpackedBytes: 2 ** 24, triangles: 1e5, elements: 1e4, imagePixels: 1e6 };
const NUMBERS = [-1, 0, 1, 2, 3, 4, 5, 6, 12, 0.5, 255, 5120, 5123, 5125, 5126, 1e6, 2 ** 32, 1e38, 1e308, -1e308];
const ODD_VALUES = [undefined, null, true, '', 'VEC2', 'MAT4', 'SCALAR', '__proto__', 'data:,', [], [0], [[]], {}];
const WIDTHS = { normals: 3, tangents: 4, uvs: 2, secondUvs: 2, colors: 4 };

async function everyFeature() {
  const fixture = new Fixture([...TRIANGLE, 1, 1, 0]).indexed([0, 1, 2, 2, 1, 3]);
  const ones = (width) => new Float32Array(width * 4).fill(1);
  const map = { ...fixture.texture(await pixel([9, 9, 9, 255]), { sampler: 0 }), texCoord: 1 };
  const turned = { ...map, extensions: { KHR_texture_transform: { rotation: 1, scale: [1, 2], offset: [0, 1] } } };
  const older = { KHR_materials_pbrSpecularGlossiness: { diffuseTexture: map, specularGlossinessTexture: map } };
  fixture.material({ pbrMetallicRoughness: { baseColorTexture: turned }, emissiveFactor: [1, 0, 0] });
  const types = { NORMAL: 3, TANGENT: 4, TEXCOORD_0: 2, TEXCOORD_1: 2, COLOR_0: 3, WEIGHTS_0: 4 };
  for (const [name, width] of Object.entries(types)) fixture.attribute(name, `VEC${width}`, ones(width));
  fixture.attribute('JOINTS_0', 'VEC4', new Uint8Array(16));
  const indices = { bufferView: fixture.view(Uint8Array.of(1)), componentType: 5121 };
  const offsets = fixture.accessor('VEC3', ones(3), { sparse: { count: 1, indices, values: { bufferView: 0 } } });
  fixture.primitive.targets = [{ POSITION: offsets, NORMAL: offsets }];
  const material = fixture.add('materials', { extensions: older });
  fixture.json.meshes[0].primitives.push({ ...fixture.primitive, mode: 5, material }, { attributes: { POSITION: 0 } });
  const instanced = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0, SCALE: offsets } } };
  const nodes = [
    { mesh: 0, skin: 0, weights: [0.5], children: [1, 2] },
    { mesh: 0, rotation: [0, 1, 0, 0], scale: [1, 2, 3], extensions: instanced },
    { matrix: IDENTITY },
  ];
  const skins = [{ joints: [2], inverseBindMatrices: fixture.accessor('MAT4', IDENTITY) }];
  return fixture.with({ nodes, skins, samplers: [{ wrapS: 33071 }] }).glb();
}

/** Whole numbers below a bound, the same on every run. */
function randomBelow() {
  let state = 1;
  return (bound) => {
    state = (state * 48271) % 0x7fffffff;
    return state % bound;
  };
}

function fieldsOf(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...fieldsOf(value[key])]);
}

function mutate(glb, below) {
  const pick = (choices) => choices[below(choices.length)];
  const { json, binary } = unpackGlb(glb);
  const target = pick(['json', 'json', 'binary', 'file']);
  const bytes = target === 'file' ? Buffer.from(glb) : binary;
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const [owner, key] = pick(fieldsOf(json));
    if (target === 'json') owner[key] = structuredClone(pick(pick([NUMBERS, NUMBERS, ODD_VALUES])));
    else bytes[below(bytes.length)] = pick([0, 0x7f, 0xff, below(256)]);
  }
  return target === 'file' ? bytes : packGlb(json, binary);
}

function expectSound({ mesh, material, worldFromMesh }) {
  const count = mesh.positions.length / 3;
  const length = mesh.indices?.length ?? count;
  expect(length > 0 && length % { points: 1, lines: 2, triangles: 3 }[mesh.kind] === 0).toBe(true);
  expect(mesh.indices?.every((index) => index < count) ?? true).toBe(true);
  const present = Object.keys(WIDTHS).filter((name) => mesh[name]);
  for (const name of present) expect(mesh[name].length).toBe(count * WIDTHS[name]);
  const factors = [...material.color, ...material.emissive, material.metallic, material.roughness];
  for (const values of [mesh.positions, worldFromMesh, factors, ...present.map((name) => mesh[name])]) {
    expect(values.every(Number.isFinite)).toBe(true);
  }
}

it.each([
  ['plain', everyFeature],
  ['Draco', () => writtenGrid('draco')],
  ['meshopt', () => writtenGrid('meshopt')],
])(
  'ends a mutated %s file in a sound model or a refusal, in silence',
  async (_, write) => {
    const glb = await write();
    expect((await read(glb)).warnings).toEqual([]);
    const logs = ['log', 'warn', 'error'].map((method) => vi.spyOn(console, method));
    const below = randomBelow();
    for (let run = 0; run < RUNS; run++) {
      const file = mutate(glb, below);
      isGltf(file);
      const model = await read(file, { limits: LIMITS }).catch((error) => {
        if (!(error instanceof RequestError)) throw new Error(`Run ${run} threw`, { cause: error });
      });
      model?.instances.forEach(expectSound);
    }
    for (const log of logs) expect(log).not.toHaveBeenCalled();
  },
  60_000 + RUNS * 50,
);
