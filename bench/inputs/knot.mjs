// A seeded torus knot of 2 * rings * sides triangles, as model files.
import { Document, NodeIO } from '@gltf-transform/core';
import sharp from 'sharp';
import { random } from './drawings.mjs';

const TEXTURE_SIDE = 1024;

const minus = (a, b) => a.map((value, k) => value - b[k]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
function unit(a) {
  const length = Math.hypot(...a);
  return [a[0] / length, a[1] / length, a[2] / length];
}
function spine(t) {
  const reach = 1 + Math.cos(3 * t) / 2;
  return [reach * Math.cos(2 * t), reach * Math.sin(2 * t), Math.sin(3 * t) / 2];
}

/** The vertices ring by ring. The first ring and the first side are repeated at the end. */
function loops(seed, rings, sides) {
  const thickness = random(seed)(0.33, 0.37);
  return Array.from({ length: rings + 1 }, (_, i) => {
    const t = (2 * Math.PI * (i % rings)) / rings;
    const centre = spine(t);
    const along = minus(spine(t + 1e-4), centre);
    const u = unit(cross(along, [0, 0, 1]));
    const v = unit(cross(along, u));
    return Array.from({ length: sides + 1 }, (_, j) => {
      const angle = (2 * Math.PI * (j % sides)) / sides;
      const normal = u.map((value, k) => Math.cos(angle) * value + Math.sin(angle) * v[k]);
      return { normal, position: centre.map((value, k) => value + thickness * normal[k]) };
    });
  }).flat();
}

function forEachTriangle(rings, sides, visit) {
  for (let i = 0; i < rings; i++) {
    for (let here = i * (sides + 1), j = 0; j < sides; j++, here++) {
      visit(here, here + 1, here + sides + 2);
      visit(here, here + sides + 2, here + sides + 1);
    }
  }
}

export function knotStl(seed, rings, sides) {
  const vertices = loops(seed, rings, sides);
  const stl = Buffer.alloc(84 + rings * sides * 100);
  let offset = stl.writeUInt32LE(rings * sides * 2, 80);
  forEachTriangle(rings, sides, (...corners) => {
    const [a, b, c] = corners.map((corner) => vertices[corner].position);
    for (const point of [unit(cross(minus(b, a), minus(c, a))), a, b, c])
      for (const value of point) offset = stl.writeFloatLE(value, offset);
    offset += 2;
  });
  return stl;
}

/** `texel` takes the height and the two slopes of a quilted surface. */
function quiltJpeg(texel) {
  const pixels = Buffer.alloc(TEXTURE_SIDE ** 2 * 3);
  for (let at = 0; at < TEXTURE_SIDE ** 2; at++) {
    const [x, y] = [at % TEXTURE_SIDE, Math.floor(at / TEXTURE_SIDE)].map((v) => (v * 8 * Math.PI) / TEXTURE_SIDE);
    pixels.set(texel(Math.sin(x) * Math.sin(y), Math.cos(x) * Math.sin(y), Math.sin(x) * Math.cos(y)), at * 3);
  }
  return sharp(pixels, { raw: { width: TEXTURE_SIDE, height: TEXTURE_SIDE, channels: 3 } })
    .jpeg({ quality: 90 })
    .toBuffer();
}

/** With base colour, metallic-roughness and normal maps. */
export async function knotGlb(seed, rings, sides) {
  const vertices = loops(seed, rings, sides);
  const indices = [];
  forEachTriangle(rings, sides, (...corners) => indices.push(...corners));
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, values) => document.createAccessor().setType(type).setArray(values).setBuffer(buffer);
  const floats = (type, pick) => accessor(type, Float32Array.from(vertices.flatMap(pick)));
  const texture = async (texel) =>
    document
      .createTexture()
      .setMimeType('image/jpeg')
      .setImage(await quiltJpeg(texel));
  const paint = [30, random(seed)(60, 140), 170];
  const material = document
    .createMaterial()
    .setBaseColorTexture(await texture((height) => (height > 0 ? [235, 190, 90] : paint)))
    .setMetallicRoughnessTexture(await texture((height) => [255, 130 - 60 * height, height > 0 ? 255 : 0]))
    .setNormalTexture(await texture((_, dx, dy) => unit([-dx, dy, 3]).map((value) => 127.5 + 127 * value)));
  const primitive = document
    .createPrimitive()
    .setAttribute(
      'POSITION',
      floats('VEC3', ({ position }) => position),
    )
    .setAttribute(
      'NORMAL',
      floats('VEC3', ({ normal }) => normal),
    )
    .setAttribute(
      'TEXCOORD_0',
      floats('VEC2', (_, i) => [(Math.floor(i / (sides + 1)) * 8) / rings, (i % (sides + 1)) / sides]),
    )
    .setIndices(accessor('SCALAR', Uint32Array.from(indices)))
    .setMaterial(material);
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  return Buffer.from(await new NodeIO().writeBinary(document));
}
