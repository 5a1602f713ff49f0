import { describe, expect, it } from 'vitest';
import { createContext } from '../../../../src/base/context.js';
import { MaterialMaker } from '../../../../src/inputs/model/materials/material-maker.js';

const mapOf = (texel, rest = {}) => ({
  name: `${texel}`,
  image: { width: 1, height: 1, pixels: Uint8Array.from(texel) },
  ...rest,
});
const make = (appearance) =>
  new MaterialMaker({ ...createContext({}), sideFiles: { find: () => undefined } }).make({ maps: {}, ...appearance });
const texelOf = (texture) => [...texture.image.pixels];

describe('the material model', () => {
  it('keeps a scale as a factor, and bakes a bias in linear light', async () => {
    const tinted = mapOf([0, 128, 255, 255], { scale: [0.5, 0.25, 1] });
    const material = await make({ maps: { color: tinted } });
    expect(material.color).toEqual([0.5, 0.25, 1, 1]);
    expect(material.colorTexture.image).toBe(tinted.image);
    const biased = await make({ maps: { color: mapOf([0, 128, 255, 9], { bias: [0.5, 0, -1] }) } });
    expect(texelOf(biased.colorTexture)).toEqual([188, 128, 0, 9]);
  });

  it('lets a glow pass white', async () => {
    const { emissive, emissiveTexture } = await make({
      maps: { emissive: mapOf([255, 0, 0, 255], { scale: 3, bias: 1 }) },
    });
    expect([emissive, texelOf(emissiveTexture)]).toEqual([
      [4, 4, 4],
      [255, 137, 137, 255],
    ]);
  });

  it('moves each quantity to the channel that glTF names', async () => {
    const source = (channel, rest) => mapOf([10, 20, 30, 40], { channel, ...rest });
    const material = await make({
      maps: {
        clearcoat: source(2, { scale: 0.5 }),
        clearcoatRoughness: source(0, { isInverted: true }),
        sheenRoughness: source(1, { scale: 2, bias: 0.2 }),
        transmission: source(3),
      },
    });
    expect([material.clearcoat, texelOf(material.clearcoatTexture)[0]]).toEqual([0.5, 30]);
    expect(texelOf(material.clearcoatRoughnessTexture)[1]).toBe(245);
    expect(texelOf(material.sheenRoughnessTexture)[3]).toBe(91);
    expect([material.transmission, texelOf(material.transmissionTexture)[0]]).toEqual([1, 40]);
  });

  it('does not let the rest of a roughness or metal map act on the other', async () => {
    const rough = await make({ metallic: 1, maps: { roughness: mapOf([0, 99, 0, 255], { channel: 1 }) } });
    expect(texelOf(rough.metallicRoughnessTexture).slice(1, 3)).toEqual([99, 255]);
    const metal = await make({ roughness: 0.5, maps: { metallic: mapOf([0, 0, 99, 255], { channel: 2 }) } });
    expect(texelOf(metal.metallicRoughnessTexture).slice(1, 3)).toEqual([255, 99]);
  });

  it('turns over the green of a normal map that says so', async () => {
    const normal = mapOf([10, 20, 250, 255], { scale: [2, -2, 2], bias: [-1, 1, -1] });
    expect(texelOf((await make({ maps: { normal } })).normalTexture)).toEqual([10, 235, 250, 255]);
  });

  it('reflects the specular colour head on in the specular workflow', async () => {
    const { ior, specularColor, metallic } = await make({
      isSpecularWorkflow: true,
      specularColor: [1, 0.5, 0],
      metallic: 1,
    });
    expect(((ior - 1) / (ior + 1)) ** 2).toBeCloseTo(1, 4);
    expect([specularColor, metallic]).toEqual([[1, 0.5, 0], 0]);
  });

  it('holds values to what shading can take', async () => {
    const material = await make({ ior: Number.NaN, clearcoat: 7, sheen: [-1, 2, Number.NaN], attenuationDistance: 0 });
    expect(material).toMatchObject({ ior: 1, clearcoat: 1, sheen: [0, 1, 0], attenuationDistance: Infinity });
  });
});
