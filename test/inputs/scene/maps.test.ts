import { expect, it } from 'vitest';
import { linearFromSrgb, srgbFromLinear } from '../../../src/base/color.js';
import { dataUri, expectClose, largestDifference, pngOf, refusal, shoot } from '../../support.js';

const texel = async (...channels) => dataUri(await pngOf(1, 1, channels));
const ball = (material) =>
  shoot([{ type: 'sphere', segments: 24, material: { color: '#a86', ...material } }], { width: 40, height: 40 });

// A map of one texel must do what the factor does that glTF has it multiply.
it.each([
  ['metallicRoughnessTexture', [0, 51, 204], {}, { roughness: 0.2, metallic: 0.8 }],
  ['emissiveTexture', [0, 102, 204], {}, { emissive: '#06c' }],
  ['transmissionTexture', [153, 0, 0], {}, { transmission: 0.6 }],
  ['thicknessTexture', [0, 51, 0], { transmission: 1, thickness: 2, attenuationColor: '#fcc' }, { thickness: 0.4 }],
  ['specularTexture', [9, 9, 9, 51], { roughness: 0.1 }, { specular: 0.2 }],
  ['specularColorTexture', [255, 0, 102], { roughness: 0.1 }, { specularColor: '#f06' }],
  ['clearcoatTexture', [204, 0, 0], {}, { clearcoat: 0.8 }],
  ['clearcoatRoughnessTexture', [0, 102, 0], { clearcoat: 1 }, { clearcoatRoughness: 0.4 }],
  ['sheenColorTexture', [0, 204, 255], {}, { sheenColor: '#0cf' }],
  ['sheenRoughnessTexture', [9, 9, 9, 51], { sheenColor: 'white' }, { sheenRoughness: 0.2 }],
  ['iridescenceTexture', [204, 0, 0], { metallic: 1 }, { iridescence: 0.8 }],
  ['iridescenceThicknessTexture', [0, 102, 0], { iridescence: 1, metallic: 1 }, { iridescenceThickness: 220 }],
  ['anisotropyTexture', [255, 128, 204], { metallic: 1 }, { anisotropy: 0.8, anisotropyRotation: 0.225 }],
  ['diffuseTransmissionTexture', [9, 9, 9, 153], {}, { diffuseTransmission: 0.6 }],
  ['diffuseTransmissionColorTexture', [0, 255, 51], { diffuseTransmission: 1 }, { diffuseTransmissionColor: '#0f3' }],
])('%s of %j stands for its factor', async (name, channels, base, factors) => {
  const mapped = await ball({ ...base, [name]: await texel(...channels) });
  expect(mapped.codes).toEqual([]);
  expect(largestDifference(mapped.data, (await ball(base)).data)).toBeGreaterThan(10);
  // Without maps, neighbouring triangles in a pixel are shaded together.
  const plain = await ball({ ...base, ...factors, texture: await texel(255, 255, 255) });
  expect(largestDifference(mapped.data, plain.data)).toBeLessThanOrEqual(3);
});

const matte = { color: 'white', roughness: 1, specular: 0 };
async function lightOnPlane(material, light) {
  const options = { width: 8, height: 8, camera: { view: 'top' }, toneMapping: 'none', lights: [light] };
  return (await shoot([{ type: 'plane', material: { ...matte, ...material } }], options)).at(4, 4)[0];
}

it('tilts a surface by a normal map, times its scale', async () => {
  const normalTexture = await texel(204, 128, 230);
  const lamp = { type: 'directional', position: [-1, 2, 0] };
  for (const normalScale of [1, -0.5]) {
    const [x, y] = [0.6 * normalScale, 0.804];
    const cosine = (2 * y - x) / Math.hypot(x, y) / Math.sqrt(5);
    expectClose(await lightOnPlane({ normalTexture, normalScale }, lamp), srgbFromLinear(cosine) * 255, 2);
  }
});

it('dims ambient light by an occlusion map, as far as its strength', async () => {
  const level = await lightOnPlane(
    { occlusionTexture: await texel(51, 0, 0), occlusionStrength: 0.5 },
    { type: 'ambient' },
  );
  expectClose(linearFromSrgb(level / 255), 0.6, 0.01);
});

it("tilts a clear coat's normals", async () => {
  const tilted = await ball({ clearcoat: 1, clearcoatNormalTexture: await texel(204, 128, 230) });
  expect(largestDifference(tilted.data, (await ball({ clearcoat: 1 })).data)).toBeGreaterThan(10);
});

it('names a map that cannot be read, or can show nothing', async () => {
  expect((await refusal(ball({ normalTexture: dataUri('no') }))).pointer).toBe('/objects/0/material/normalTexture');
  const { warnings } = await ball({ clearcoatNormalTexture: await texel(1, 2, 3) });
  expect(warnings[0].message).toContain('has no effect without clearcoat');
  const mesh = { type: 'mesh', positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], faces: [[0, 1, 2]] };
  expect((await shoot([{ ...mesh, material: { normalTexture: await texel(1, 2, 3) } }])).codes).toEqual([
    'missing_uvs',
  ]);
});
