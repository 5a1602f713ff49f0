import { Document, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco3d from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import sharp from 'sharp';
import { createContext } from '../../../../src/base/context.js';
import { RequestError } from '../../../../src/base/errors.js';
import { transformPoint } from '../../../../src/geometry/3d/mat4.js';
import { vec3At } from '../../../../src/geometry/3d/vec3.js';
import { decodeImage } from '../../../../src/images/decode.js';
import { readGltf } from '../../../../src/inputs/model/gltf/read-gltf.js';

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

/** A file under construction. It starts as one triangle in one node. */
export class Fixture {
  binary = Buffer.alloc(0);
  json = { asset: { version: '2.0' }, scene: 0, scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }] };

  constructor(positions = TRIANGLE) {
    this.primitive = { attributes: { POSITION: this.accessor('VEC3', positions) } };
    this.json.meshes = [{ primitives: [this.primitive] }];
  }

  add(list, entry) {
    this.json[list] ??= [];
    return this.json[list].push(entry) - 1;
  }

  view(data, fields = {}) {
    const byteOffset = this.binary.length;
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.binary = Buffer.concat([this.binary, bytes, Buffer.alloc(-bytes.length & 3)]);
    this.json.buffers = [{ byteLength: this.binary.length }];
    return this.add('bufferViews', { buffer: 0, byteOffset, byteLength: bytes.length, ...fields });
  }

  accessor(type, values, fields = {}) {
    const data = Array.isArray(values) ? Float32Array.from(values) : values;
    const componentType = COMPONENT_TYPES[data.constructor.name];
    const count = data.length / WIDTHS[type];
    return this.add('accessors', { bufferView: this.view(data), type, componentType, count, ...fields });
  }

  attribute(name, type, values, fields) {
    this.primitive.attributes[name] = this.accessor(type, values, fields);
    return this;
  }

  indexed(indices, ArrayType = Uint16Array) {
    this.primitive.indices = this.accessor('SCALAR', ArrayType.from(indices));
    return this;
  }

  material(material) {
    this.primitive.material = this.add('materials', material);
    return this.attribute('TEXCOORD_0', 'VEC2', [0, 0, 1, 0, 0, 1]);
  }

  /** A reference to a new texture, whose image is a URI or bytes. */
  texture(image, fields = {}) {
    const source = this.add('images', typeof image === 'string' ? { uri: image } : { bufferView: this.view(image) });
    return { index: this.add('textures', { source, ...fields }) };
  }

  with(fields) {
    Object.assign(this.json, fields);
    return this;
  }

  glb() {
    return packGlb(this.json, this.binary);
  }

  gltf(uri = `data:application/octet-stream;base64,${this.binary.toString('base64')}`) {
    return Buffer.from(JSON.stringify({ ...this.json, buffers: [{ ...this.json.buffers[0], uri }] }));
  }
}

export function packGlb(json, binary, padding = ' ') {
  const text = Buffer.from(JSON.stringify(json));
  const padded = Buffer.concat([text, Buffer.alloc(-text.length & 3, padding)]);
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
  const chunks = [word(padded.length), Buffer.from('JSON'), padded, word(binary.length), Buffer.from('BIN\0'), binary];
  return Buffer.concat([Buffer.from('glTF'), word(2), word(28 + padded.length + binary.length), ...chunks]);
}

export function unpackGlb(glb) {
  const bytes = Buffer.from(glb);
  const end = 20 + bytes.readUInt32LE(12);
  return { json: JSON.parse(bytes.toString('utf8', 20, end)), binary: bytes.subarray(end + 8) };
}

export function pixel(rgba, format = 'png') {
  const raw = { width: 1, height: 1, channels: 4 };
  return sharp(Uint8Array.from(rgba), { raw }).toFormat(format, { lossless: true }).toBuffer();
}

/** Reads a fixture or bytes. The answer adds the first instance's fields, the warnings and the images decoded. */
export async function read(file, { files = {}, limits = {} } = {}) {
  const context = createContext(limits);
  const [decoded, asData] = [[], []];
  const model = await readGltf(file instanceof Fixture ? file.glb() : file, {
    ...context,
    sideFiles: { find: (path) => (Object.hasOwn(files, path) ? files[path] : undefined) },
    decodeTexture(bytes, name, isData) {
      if (isData) asData.push(name);
      decoded.push(name);
      return decodeImage(bytes, context.budget, { asTexture: true }).catch((error) => {
        if (error instanceof RequestError) throw error;
      });
    },
  });
  return { ...model, ...model.instances[0], warnings: context.warnings.list(), decoded, asData };
}

/** The world position of every corner that an instance draws, rounded. */
export function corners({ mesh, worldFromMesh }) {
  const order = mesh.indices ?? Array.from({ length: mesh.positions.length / 3 }, (_, i) => i);
  return [...order].map((i) => rounded(transformPoint(worldFromMesh, vec3At(mesh.positions, i))));
}

export const rounded = (values) => [...values].map((value) => Math.round(value * 1000) / 1000 + 0);

export const GRID_SIDE = 6;

/** A coloured, bumpy grid as an independent writer saves it: `plain`, or packed with `draco` or `meshopt`. */
export async function writtenGrid(packing, dracoOptions = {}) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const points = Array.from({ length: GRID_SIDE ** 2 }, (_, i) => [i % GRID_SIDE, Math.floor(i / GRID_SIDE), i % 4]);
  const indices = points.flatMap(([x, y], i) =>
    Math.max(x, y) < GRID_SIDE - 1 ? [i, i + 1, i + GRID_SIDE, i + 1, i + GRID_SIDE + 1, i + GRID_SIDE] : [],
  );
  const colors = accessor('VEC4', Uint8Array.from(points.flatMap(() => [255, 55, 0, 255]))).setNormalized(true);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(points.flat())))
    .setAttribute('NORMAL', accessor('VEC3', Float32Array.from(points.flatMap(() => [0, 0, 1]))))
    .setAttribute('COLOR_0', colors)
    .setIndices(accessor('SCALAR', Uint16Array.from(indices)));
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));

  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
  if (packing === 'draco') {
    io.registerDependencies({ 'draco3d.encoder': await draco3d.createEncoderModule() });
    const options = { quantizationBits: { POSITION: 20 }, ...dracoOptions };
    document.createExtension(KHRDracoMeshCompression).setRequired(true).setEncoderOptions(options);
  }
  if (packing === 'meshopt') {
    await MeshoptEncoder.ready;
    io.registerDependencies({ 'meshopt.encoder': MeshoptEncoder });
    document.createExtension(EXTMeshoptCompression).setRequired(true).setEncoderOptions({ method: 'filter' });
  }
  return io.writeBinary(document);
}
