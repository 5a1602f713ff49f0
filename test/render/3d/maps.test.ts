// Opaque surfaces are shaded from their samples. A mask that cuts nothing away sends them through the lists of fragments.
import { Document, NodeIO } from '@gltf-transform/core';
import { expect, it } from 'vitest';
import { renderModel } from '../../../src/index.js';
import { largestDifference, pixelsOf, pngOf, randomFrom } from '../../support.js';

const SIDE = 9;

function noise(seed, side, low = 0) {
  const { whole, list } = randomFrom(seed);
  return pngOf(side, side, list(side * side, () => [whole(low, 255), whole(low, 255), whole(200, 255)]).flat());
}

/** A curled sheet that shows both its faces, twice: the second is mirrored. */
async function curls(attributes, maps, alphaMode, change = () => {}) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, values) => document.createAccessor().setType(type).setArray(values).setBuffer(buffer);
  const grid = Array.from({ length: SIDE * SIDE }, (_, i) => [(i % SIDE) * 0.6, Math.floor(i / SIDE) / 5]);
  const values = {
    POSITION: ([a, y]) => [Math.cos(a), y, Math.sin(a)],
    NORMAL: ([a, y]) => [Math.cos(a), y / 3, Math.sin(a)],
    TANGENT: ([a, y]) => [-Math.sin(a), 0, Math.cos(a), y > 0.7 ? 1 : -1],
    TEXCOORD_0: ([a, y]) => [Math.abs(a - 2.4), y * 2 - 1],
    COLOR_0: ([a, y]) => [a / 5, y / 2, 0.8],
  };
  const material = document.createMaterial().setDoubleSided(true).setAlphaMode(alphaMode).setAlphaCutoff(0);
  material.setMetallicFactor(0.4).setRoughnessFactor(0.5).setEmissiveFactor([0.1, 0.05, 0]);
  for (const [i, [map, side]] of Object.entries(maps).entries()) {
    const texture = document.createTexture().setMimeType('image/png');
    material[`set${map}Texture`](texture.setImage(await noise(map.length, side, i ? 60 : 0)));
  }
  change(material);
  const corners = grid.flatMap((_, i) =>
    i % SIDE < SIDE - 1 && i < SIDE * (SIDE - 1) ? [i, i + SIDE, i + 1, i + 1, i + SIDE, i + SIDE + 1] : [],
  );
  const primitive = document.createPrimitive().setMaterial(material);
  primitive.setIndices(accessor('SCALAR', Uint16Array.from(corners)));
  for (const name of ['POSITION', ...attributes]) {
    const rows = grid.map(values[name]);
    primitive.setAttribute(name, accessor(`VEC${rows[0].length}`, Float32Array.from(rows.flat())));
  }
  const mesh = document.createMesh().addPrimitive(primitive);
  const mirrored = document.createNode().setMesh(mesh).setScale([-1, 1.3, 1]).setTranslation([1.5, 0, -1]);
  document.createScene().addChild(document.createNode().setMesh(mesh)).addChild(mirrored);
  const image = await renderModel(await new NodeIO().writeBinary(document), { width: 200, height: 160, samples: 1 });
  return pixelsOf(image.bytes);
}

it.each([
  [['NORMAL'], {}],
  [['COLOR_0'], {}],
  [['TEXCOORD_0'], { BaseColor: 8, Normal: 8 }],
  [['TEXCOORD_0', 'NORMAL'], { Normal: 16, Occlusion: 5, Emissive: 200 }],
  [['TEXCOORD_0', 'NORMAL', 'TANGENT', 'COLOR_0'], { Normal: 12, MetallicRoughness: 12, BaseColor: 101 }],
])('shades %j with %j alike when opaque and when masked', async (attributes, maps) => {
  const [opaque, masked] = [await curls(attributes, maps, 'OPAQUE'), await curls(attributes, maps, 'MASK')];
  expect(opaque.area).toBeGreaterThan(8000);
  expect(largestDifference(opaque.data, masked.data)).toBeLessThanOrEqual(1);
});

it.each([
  ['size', 31, () => {}],
  ['wrapping', 12, (material) => material.getBaseColorTextureInfo()?.setWrapS(33071)],
  ['filter', 12, (material) => material.getBaseColorTextureInfo()?.setMagFilter(9728)],
  ['nothing', 12, () => {}],
])('reads a map alike beside one that differs in %s', async (_, side, change) => {
  const glow = (maps) =>
    curls(['TEXCOORD_0'], maps, 'OPAQUE', (material) => {
      change(material.setBaseColorFactor([0, 0, 0, 1]).setEmissiveFactor([1, 1, 1]));
    });
  const [alone, beside] = [await glow({ Emissive: 12 }), await glow({ Emissive: 12, BaseColor: side })];
  expect(new Set(alone.data).size).toBeGreaterThan(150);
  expect(largestDifference(alone.data, beside.data)).toBe(0);
});
