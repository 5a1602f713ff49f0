import { describe, expect, it } from 'vitest';
import { apply } from '../../../../src/geometry/2d/affine.js';
import { DEFAULT_MATERIAL } from '../../../../src/render/3d/material.js';
import { Fixture, pixel, read, rounded } from './fixtures.js';

const RED = await pixel([255, 0, 0, 255]);
const texel = (texture) => [...texture.image.pixels];

/** Reads a triangle whose material `describeMaterial` makes, given the fixture to add textures to. */
function readWith(describeMaterial, options) {
  const fixture = new Fixture();
  return read(fixture.material(describeMaterial(fixture)), options);
}
const prefixed = (extensions) =>
  Object.fromEntries(Object.entries(extensions).map(([name, fields]) => [`KHR_materials_${name}`, fields]));
const colored = (baseColorTexture) => ({ pbrMetallicRoughness: { baseColorTexture } });

describe('materials', () => {
  it('gives the default to a primitive with none, in white under vertex colours', async () => {
    expect((await read(new Fixture())).material).toBe(DEFAULT_MATERIAL);
    const { material } = await read(new Fixture().attribute('COLOR_0', 'VEC3', new Float32Array(9)));
    expect(material).toEqual({ ...DEFAULT_MATERIAL, color: [1, 1, 1, 1] });
  });

  it("has the specification's defaults", async () => {
    const { material } = await readWith(() => ({}));
    expect(material).toMatchObject({ color: [1, 1, 1, 1], metallic: 1, roughness: 1, alphaMode: 'opaque', ior: 1.5 });
  });

  it('reads factors and extensions', async () => {
    const { material, materials } = await readWith(() => ({
      name: 'Samt ü',
      pbrMetallicRoughness: { baseColorFactor: [0.1, 0.2, 3, 0.4], metallicFactor: 0.5, roughnessFactor: 0.6 },
      emissiveFactor: [1, 0.5, 0],
      alphaMode: 'MASK',
      alphaCutoff: 0.25,
      doubleSided: true,
      extensions: {
        KHR_materials_emissive_strength: { emissiveStrength: 4 },
        KHR_materials_sheen: { sheenColorFactor: [0, 0, 1] },
        KHR_materials_transmission: { transmissionFactor: 0.9 },
        KHR_materials_ior: { ior: 1.3 },
      },
    }));
    expect(materials).toEqual(['Samt ü']);
    expect(material).toMatchObject({ color: [0.1, 0.2, 1, 0.4], metallic: 0.5, roughness: 0.6, emissive: [4, 2, 0] });
    expect(material).toMatchObject({ alphaMode: 'mask', alphaCutoff: 0.25, doubleSided: true });
    expect(material).toMatchObject({ sheen: [0, 0, 1], transmission: 0.9, ior: 1.3 });
  });

  it('reads the factors of every extension', async () => {
    const extensions = prefixed({
      specular: { specularFactor: 0.1, specularColorFactor: [0, 2, 0.5] },
      sheen: { sheenRoughnessFactor: 0.2 },
      clearcoat: { clearcoatFactor: 0.3, clearcoatRoughnessFactor: 0.4 },
      iridescence: { iridescenceFactor: 0.5, iridescenceIor: 2, iridescenceThicknessMaximum: 900 },
      anisotropy: { anisotropyStrength: 0.6, anisotropyRotation: 1.5 },
      volume: { thicknessFactor: 3, attenuationDistance: 2, attenuationColor: [1, 0.25, 0] },
      dispersion: { dispersion: 5 },
      diffuse_transmission: { diffuseTransmissionFactor: 0.7, diffuseTransmissionColorFactor: [0, 1, 0] },
    });
    const { material } = await readWith(() => ({ extensions }));
    expect(material).toMatchObject({ specular: 0.1, specularColor: [0, 2, 0.5], sheenRoughness: 0.2 });
    expect(material).toMatchObject({ clearcoat: 0.3, clearcoatRoughness: 0.4, roughness: 1, color: [1, 1, 1, 1] });
    expect(material).toMatchObject({ iridescence: 0.5, iridescenceIor: 2, iridescenceThickness: [100, 900] });
    expect(material).toMatchObject({ anisotropy: 0.6, anisotropyRotation: 1.5, dispersion: 5 });
    expect(material).toMatchObject({ thickness: 3, attenuationDistance: 2, attenuationColor: [1, 0.25, 0] });
    expect(material).toMatchObject({ diffuseTransmission: 0.7, diffuseTransmissionColor: [0, 1, 0] });
  });

  it('makes glass with no volume a thin wall', async () => {
    const { material } = await readWith(() => ({ extensions: prefixed({ transmission: { transmissionFactor: 1 } }) }));
    expect(material).toMatchObject({ transmission: 1, thickness: 0, attenuationDistance: Infinity });
  });

  it("reads every extension's maps with their transforms, and only colours as colours", async () => {
    const owners = {
      transmission: [{ transmissionFactor: 1 }, 'transmission'],
      volume: [{ thicknessFactor: 1 }, 'thickness'],
      specular: [{}, 'specular', 'specularColor'],
      sheen: [{ sheenColorFactor: [1, 1, 1] }, 'sheenColor', 'sheenRoughness'],
      clearcoat: [{ clearcoatFactor: 1 }, 'clearcoat', 'clearcoatRoughness', 'clearcoatNormal'],
      iridescence: [{ iridescenceFactor: 1 }, 'iridescence', 'iridescenceThickness'],
      anisotropy: [{ anisotropyStrength: 1 }, 'anisotropy'],
      diffuse_transmission: [{ diffuseTransmissionFactor: 1 }, 'diffuseTransmission', 'diffuseTransmissionColor'],
    };
    const names = Object.values(owners).flatMap(([, ...maps]) => maps);
    const files = Object.fromEntries(names.map((name) => [name, Buffer.from(RED)]));
    const moved = { scale: 3, extensions: { KHR_texture_transform: { offset: [5, 6] } } };
    const { material, asData, warnings } = await readWith(
      (fixture) => {
        for (const [fields, ...maps] of Object.values(owners))
          for (const map of maps) fields[`${map}Texture`] = { ...fixture.texture(map), ...moved };
        return { extensions: prefixed(Object.fromEntries(Object.entries(owners).map(([name, [f]]) => [name, f]))) };
      },
      { files },
    );
    for (const name of names) expect(apply(material[`${name}Texture`].transform, 0, 0)).toEqual([5, 6]);
    expect(asData.sort()).toEqual(names.filter((name) => !name.endsWith('Color')).sort());
    expect([material.clearcoatNormalScale, warnings]).toEqual([3, []]);
  });

  it('gives specular-glossiness its specular colour as the reflectance head on', async () => {
    const fields = { diffuseFactor: [0.5, 0.2, 0, 0.5], specularFactor: [1, 0.8, 0.3], glossinessFactor: 0.75 };
    const { material } = await readWith(() => ({ extensions: prefixed({ pbrSpecularGlossiness: fields }) }));
    const { ior, specularColor } = material;
    expect(rounded(specularColor.map((tint) => tint * ((ior - 1) / (ior + 1)) ** 2))).toEqual([1, 0.8, 0.3]);
    expect(material).toMatchObject({ color: [0.5, 0.2, 0, 0.5], metallic: 0, roughness: 0.25 });
  });

  it('turns a map of glossiness into one of roughness', async () => {
    const gold = await pixel([255, 200, 100, 200]);
    const { material } = await readWith((fixture) => ({
      extensions: prefixed({ pbrSpecularGlossiness: { specularGlossinessTexture: fixture.texture(gold) } }),
    }));
    expect(texel(material.specularColorTexture).slice(0, 3)).toEqual([255, 200, 100]);
    expect(texel(material.metallicRoughnessTexture)[1] * material.roughness).toBe(55);
  });
});

describe('textures', () => {
  const everyMap = (fixture) => {
    const map = fixture.texture('red.png');
    return {
      pbrMetallicRoughness: { baseColorTexture: map, metallicRoughnessTexture: fixture.texture('red.png') },
      normalTexture: { ...map, scale: 2 },
      occlusionTexture: { ...map, strength: 0.5 },
      emissiveTexture: map,
      emissiveFactor: [1, 1, 1],
    };
  };

  it('reads all five maps, and decodes their image once', async () => {
    const { material, decoded } = await readWith(everyMap, { files: { 'red.png': RED } });
    expect(decoded).toEqual(['red.png']);
    expect(material).toMatchObject({ normalScale: 2, occlusionStrength: 0.5, metallic: 1, emissive: [1, 1, 1] });
    for (const map of ['metallicRoughness', 'normal', 'occlusion', 'emissive']) {
      expect(material[`${map}Texture`].image).toBe(material.colorTexture.image);
    }
  });

  it('names a missing image, and neither glows nor turns to metal without it', async () => {
    const { material, warnings } = await readWith(everyMap);
    expect(warnings).toEqual([{ code: 'missing_file', message: expect.stringContaining('"red.png"') }]);
    expect(material).toMatchObject({ colorTexture: undefined, metallic: 0, emissive: [0, 0, 0] });
  });

  it('decodes nothing that is not shown', async () => {
    const { material, decoded, materials } = await readWith((fixture) => {
      fixture.add('materials', colored(fixture.texture(RED)));
      return { normalTexture: fixture.texture(RED), extensions: { KHR_materials_unlit: {} } };
    });
    expect([material.shading, decoded, materials]).toEqual(['unlit', [], ['material 1']]);
  });

  it('reads a sampler, and an image in a data URI', async () => {
    const { material } = await readWith((fixture) => {
      const sampler = fixture.add('samplers', { wrapS: 33071, wrapT: 33648, magFilter: 9728 });
      return colored(fixture.texture(`data:image/png;base64,${RED.toString('base64')}`, { sampler }));
    });
    expect(material.colorTexture).toMatchObject({ wrapU: 'clamp', wrapV: 'mirror', nearest: true, uvSet: 0 });
  });

  it.each(['webp', 'avif'])('prefers %s to its fallback', async (format) => {
    const blue = await pixel([0, 0, 255, 255], format);
    const { material } = await readWith((fixture) => {
      const source = fixture.add('images', { bufferView: fixture.view(blue) });
      return colored(fixture.texture(RED, { extensions: { [`EXT_texture_${format}`]: { source } } }));
    });
    expect(texel(material.colorTexture)[2]).toBeGreaterThan(250);
  });

  it('reads an image that only KHR_texture_basisu names', async () => {
    const { material, warnings } = await readWith((fixture) => {
      const source = fixture.add('images', { bufferView: fixture.view(RED) });
      fixture.with({ extensionsRequired: ['KHR_texture_basisu'] });
      return colored({ index: fixture.add('textures', { extensions: { KHR_texture_basisu: { source } } }) });
    });
    expect([texel(material.colorTexture), warnings]).toEqual([[255, 0, 0, 255], []]);
  });

  it('scales, turns u upwards, and then offsets', async () => {
    const extensions = { KHR_texture_transform: { scale: [2, 3], rotation: Math.PI / 2, offset: [10, 20] } };
    const { material } = await readWith((fixture) => colored({ ...fixture.texture(RED), extensions }));
    expect(rounded(apply(material.colorTexture.transform, 1, 1))).toEqual([13, 18]);
  });

  it.each([1, 3])('reads TEXCOORD_%i as the second set', async (texCoord) => {
    const { material, mesh, warnings } = await readWith((fixture) => {
      fixture.attribute(`TEXCOORD_${texCoord}`, 'VEC2', [6, 5, 4, 3, 2, 1]);
      return { ...colored(fixture.texture(RED)), occlusionTexture: { ...fixture.texture(RED), texCoord } };
    });
    expect([material.colorTexture.uvSet, material.occlusionTexture.uvSet, warnings]).toEqual([0, 1, []]);
    expect([mesh.uvs[0], mesh.secondUvs[0]]).toEqual([0, 6]);
  });
});

it('tells missing coordinates from a third set, which is not applied', async () => {
  const fixture = new Fixture();
  const map = fixture.texture(await pixel([9, 9, 9, 255]));
  fixture.material({
    pbrMetallicRoughness: { baseColorTexture: map },
    normalTexture: { ...map, texCoord: 1 },
    emissiveFactor: [1, 1, 1],
    emissiveTexture: { ...map, texCoord: 2 },
  });
  expect((await read(fixture)).warnings.map(({ code }) => code)).toEqual(['missing_uvs', 'unsupported_texture']);
});
