import { expect } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { primitiveCount } from '../../../src/geometry/3d/mesh.js';
import { add, cross, length, subtract, vec3At } from '../../../src/geometry/3d/vec3.js';

export const CUBE_VERTICES = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1, (i >> 1) & 1, i >> 2]);
export const CUBE_QUADS = ['0231', '4576', '0154', '2673', '0462', '1375'].map((quad) => [...quad].map(Number));
const CUBE_TRIANGLES = CUBE_QUADS.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);
export const SURVEY_OFFSET = [35_000_000.25, 58_000_000.5, 100];

/** Runs a reader. A side file is text, or a bitmap that stands for an image. */
export async function run(reader, body, files = {}, limits = {}) {
  const context = createContext(limits);
  const bytes = new Map(Object.entries(files).map(([name, file]) => [name, Buffer.from(file.pixels ?? file)]));
  const model = await reader(typeof body === 'string' ? Buffer.from(body) : body, {
    ...context,
    sideFiles: { find: (name) => bytes.get(name) },
    decodeTexture: async (_, name) => (files[name].pixels ? files[name] : undefined),
  });
  expect(model.instances.length).toBeGreaterThan(0);
  for (const { mesh } of model.instances) expect(brokenInvariants(mesh)).toEqual([]);
  const warnings = context.warnings.list();
  return { ...model, ...model.instances[0], warnings, codes: warnings.map(({ code }) => code) };
}

export function brokenInvariants(mesh) {
  const count = mesh.positions.length / 3;
  const corners = { triangles: 3, lines: 2, points: 1 }[mesh.kind];
  const covers = (values, size) => !values || (values.length === count * size && values.every(Number.isFinite));
  const isUnit = (value, i) =>
    i % 3 > 0 || (Number.isFinite(value) && Math.abs(length(vec3At(mesh.normals, i / 3)) - 1) < 1e-3);
  const checks = {
    positions: Number.isInteger(count) && count > 0 && covers(mesh.positions, 3),
    primitives: (mesh.indices?.length ?? count) % corners === 0 && primitiveCount(mesh) > 0,
    indices: mesh.indices?.every((index) => index < count) ?? true,
    normals: covers(mesh.normals, 3) && (mesh.normals?.every(isUnit) ?? true),
    uvs: covers(mesh.uvs, 2),
    colors: covers(mesh.colors, 4),
  };
  return Object.keys(checks).filter((name) => !checks[name]);
}

/** An attribute's values at each corner in turn. */
export function atCorners(mesh, attribute) {
  const count = mesh.positions.length / 3;
  const size = mesh[attribute].length / count;
  const vertices = mesh.indices ?? Array.from({ length: count }, (_, i) => i);
  return [...vertices].map((vertex) =>
    [...mesh[attribute].subarray(vertex * size, (vertex + 1) * size)].map((v) => v + 0),
  );
}

export function worldCorners({ mesh, worldFromMesh }) {
  return atCorners(mesh, 'positions').map((corner) => add(corner, worldFromMesh.slice(12, 15)));
}

export function area(mesh) {
  const corners = atCorners(mesh, 'positions');
  let sum = 0;
  for (let i = 0; i < corners.length; i += 3) {
    sum += length(cross(subtract(corners[i + 1], corners[i]), subtract(corners[i + 2], corners[i]))) / 2;
  }
  return sum;
}

export const cubeCorners = (offset = [0, 0, 0]) => CUBE_TRIANGLES.flat().map((i) => add(CUBE_VERTICES[i], offset));

export const refusal = (code, message) => ({ status: 422, code, message: expect.stringMatching(message) });

/** Ways of saving a text file that must not change what is read. */
export const RESAVED = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  capitals: (text) => text.toUpperCase(),
  tabs: (text) => text.replaceAll(' ', '\t '),
  'blank lines': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
  'no last line break': (text) => text.trimEnd(),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

const lines = (rows, prefix = '') => rows.map((row) => `${prefix}${row.join(' ')}\n`).join('');
const placed = (offset) => CUBE_VERTICES.map((vertex) => add(vertex, offset));

export function asciiStl(offset = [0, 0, 0]) {
  const facet = (triangle) =>
    `facet normal 0 0 0\nouter loop\n${lines(
      triangle.map((i) => placed(offset)[i]),
      'vertex ',
    )}endloop\nendfacet\n`;
  return `solid cube\n${CUBE_TRIANGLES.map(facet).join('')}endsolid cube\n`;
}

export function binaryStl({ header = '', attribute = (_facet) => 0, offset = [0, 0, 0] } = {}) {
  const bytes = Buffer.alloc(84 + 12 * 50);
  bytes.write(header, 'latin1');
  bytes.writeUInt32LE(12, 80);
  for (const [i, value] of cubeCorners(offset).flat().entries()) {
    bytes.writeFloatLE(value, 96 + Math.floor(i / 9) * 50 + (i % 9) * 4);
  }
  for (let facet = 0; facet < 12; facet++) bytes.writeUInt16LE(attribute(facet), 132 + facet * 50);
  return bytes;
}

export const cubeObj = (offset = [0, 0, 0]) =>
  lines(placed(offset), 'v ') +
  lines(
    CUBE_QUADS.map((quad) => quad.map((i) => i + 1)),
    'f ',
  );

export const cubeOff = (offset = [0, 0, 0]) => `OFF\n8 6 0\n${lines(placed(offset))}${lines(CUBE_QUADS, '4 ')}`;

const WRITERS = {
  char: ['Int8', 1],
  uchar: ['Uint8', 1],
  short: ['Int16', 2],
  ushort: ['Uint16', 2],
  int: ['Int32', 4],
  uint: ['Uint32', 4],
  float: ['Float32', 4],
  double: ['Float64', 8],
};

function binary(type, value, isLittleEndian) {
  const [name, size] = WRITERS[type];
  const view = new DataView(new ArrayBuffer(size));
  view[`set${name}`](0, value, isLittleEndian);
  return Buffer.from(view.buffer);
}

/** `elements` maps each name to its property declarations and its rows. */
export function ply(encoding, elements, comments = '') {
  let header = `ply\nformat ${encoding} 1.0\n${comments}`;
  const data = [];
  for (const [name, [properties, rows]] of Object.entries(elements)) {
    header += `element ${name} ${rows.length}\n${properties.map((property) => `property ${property}\n`).join('')}`;
    for (const row of rows) {
      const values = row.flatMap((value, i) => {
        const [type, lengthType, entryType] = properties[i].split(' ');
        return type === 'list'
          ? [[lengthType, value.length], ...value.map((entry) => [entryType, entry])]
          : [[type, value]];
      });
      if (encoding === 'ascii') data.push(Buffer.from(lines([values.map(([, value]) => value)])));
      else data.push(...values.map(([type, value]) => binary(type, value, encoding === 'binary_little_endian')));
    }
  }
  return Buffer.concat([Buffer.from(`${header}end_header\n`), ...data]);
}

export const xyz = (type = 'float') => ['x', 'y', 'z'].map((axis) => `${type} ${axis}`);
export const CUBE_FACES = [['list uchar int vertex_indices'], CUBE_QUADS.map((quad) => [quad])];
export const cubePly = (encoding, offset = [0, 0, 0]) =>
  ply(encoding, { vertex: [xyz('double'), placed(offset)], face: CUBE_FACES });

export function binaryOff(isLittleEndian, color?) {
  const ints = (values) => values.map((value) => binary('int', value, isLittleEndian));
  const floats = (values) => values.map((value) => binary('float', value, isLittleEndian));
  const face = (quad) => [...ints([4, ...quad]), ...(color ? [...ints([color.length]), ...floats(color)] : [])];
  return Buffer.concat([
    Buffer.from('OFF BINARY\n'),
    ...ints([8, 6, 0]),
    ...floats(CUBE_VERTICES.flat()),
    ...CUBE_QUADS.flatMap(face),
  ]);
}

export const bitmap = (...pixels) => ({ width: pixels.length, height: 1, pixels: Uint8Array.from(pixels.flat()) });
