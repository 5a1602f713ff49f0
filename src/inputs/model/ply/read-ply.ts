import { WHITE } from '../../../base/color.js';
import { toUtf8 } from '../../../base/encoding.js';
import { damagedModel, emptyModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { type Material, plainTexture } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import { Scanner, textHead } from '../common/scanner.js';
import { fewestAccepted } from '../common/shortfall.js';
import { TextureFiles } from '../common/texture-files.js';
import type { Model, ReadContext } from '../model.js';
import { buildInstances } from '../polygons/build-instances.js';
import { checkVertexCount } from '../polygons/elements.js';
import type { PolygonModel } from '../polygons/polygon-model.js';
import { collectColors } from './colors.js';
import { Connectivity } from './connectivity.js';
import { readHeader, SUBJECT } from './header.js';
import { BinaryRows, type Rows, TextRows } from './rows.js';
import { Table } from './table.js';

type Vertices = Pick<PolygonModel, 'positions' | 'normals' | 'uvs' | 'vertexColors'>;

const AXES = ['x', 'y', 'z'];
const JOINING_ELEMENTS = ['face', 'tristrips', 'edge'];
/** Roughly what is kept of a row. Properties that are not drawn are not kept. */
const [BYTES_A_PROPERTY, MOST_BYTES_A_ROW] = [16, 80];
/** Textures are photographs here, with their own highlights in them. */
const SCANNED_MATERIAL: Material = { ...PLAIN_MATERIAL, color: WHITE, roughness: 0.9 };

export function isPly(bytes: Uint8Array): boolean {
  return /^\s*ply[ \t]*([\r\n]|$)/i.test(textHead(bytes, 256));
}

export async function readPly(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { budget, warnings } = context;
  const file = toUtf8(bytes);
  const scanner = new Scanner(file, SUBJECT, warnings);
  const { encoding, elements, textureFiles } = readHeader(scanner);
  const vertexElement = elements.find(({ name }) => name === 'vertex');
  if (!vertexElement?.count) throw emptyModel(`${SUBJECT} is empty: it holds no vertices.`);
  const isCloud = !elements.some(({ name, count }) => JOINING_ELEMENTS.includes(name) && count > 0);
  const rows: Rows =
    encoding === 'ascii'
      ? new TextRows(scanner, file.length, warnings)
      : new BinaryRows(file, scanner.at, encoding === 'binary_little_endian', SUBJECT);

  const connectivity = new Connectivity(rows, vertexElement.count, context);
  let vertices: Vertices = { positions: new Float64Array() };
  const present = elements.filter(({ count }) => count > 0);
  for (const element of present) {
    // Only the last element can end early, and faces before it may name any vertex.
    const mayEndEarly = element === present.at(-1) && (isCloud || element !== vertexElement);
    const fewest = mayEndEarly ? fewestAccepted(element.count) : element.count;
    rows.checkFits(element, fewest);
    if (element === vertexElement) checkVertexCount(element.count, isCloud, budget);
    else if (JOINING_ELEMENTS.includes(element.name)) budget.check('triangles', element.count);
    budget.reserve(
      element.count * Math.min(element.properties.length * BYTES_A_PROPERTY, MOST_BYTES_A_ROW),
      'the contents of a PLY file',
    );
    const table = new Table(element, fewest, warnings);
    if (element === vertexElement) vertices = readVertices(table, rows, warnings);
    else if (element.name === 'face') connectivity.readFaces(table);
    else if (element.name === 'tristrips') connectivity.readStrips(table);
    else if (element.name === 'edge') connectivity.readEdges(table);
    else skip(table, rows, warnings);
  }
  rows.finish(warnings);

  const materials = await loadMaterials(textureFiles, context);
  const model: PolygonModel = { ...vertices, ...connectivity.finish(textureFiles.length), materials };
  return { format: 'ply', instances: buildInstances(model, SUBJECT, context), materials: [] };
}

/** Other elements with no lists are notes, such as the scanner's camera. */
function skip(table: Table, rows: Rows, warnings: Warnings): void {
  const { name, properties } = table.element;
  if (name === 'material' || name === 'vertex' || properties.some(({ lengthType }) => lengthType)) {
    warnings.add('unsupported_feature', `${SUBJECT} has the element ${quote(name)}, which is not read.`);
  }
  table.read(rows);
}

function readVertices(table: Table, rows: Rows, warnings: Warnings): Vertices {
  const { count } = table.element;
  if (!table.find(['x', 'y'])) throw damagedModel(`${SUBJECT} gives its vertices no "x" and "y" properties.`);
  // Text may hold more digits than its declared type.
  const isNarrow = rows instanceof BinaryRows && table.fitSingles(AXES);
  const positions = table.collect(AXES, isNarrow ? new Float32Array(count * 3) : new Float64Array(count * 3));
  const attribute = (...spellings: string[][]): { values: Float32Array } | undefined => {
    const names = table.find(...spellings);
    return names && { values: table.collect(names, new Float32Array(count * names.length)) };
  };
  const normals = attribute(['nx', 'ny', 'nz'], ['normal_x', 'normal_y', 'normal_z']);
  const uvs = attribute(['s', 't'], ['u', 'v'], ['texture_u', 'texture_v'], ['texture_s', 'texture_t']);
  const colors = collectColors(table, warnings);
  const held = table.read(rows);
  return {
    positions: positions.subarray(0, held * 3),
    normals: normals && { values: normals.values.subarray(0, held * 3) },
    uvs,
    vertexColors: colors?.()?.subarray(0, held),
  };
}

/** One for each texture, then the plain one. */
async function loadMaterials(textureFiles: string[], context: ReadContext): Promise<Material[]> {
  const files = new TextureFiles(context);
  const materials: Material[] = [];
  for (const name of textureFiles) {
    const image = await files.load(name);
    materials.push(image ? { ...SCANNED_MATERIAL, colorTexture: plainTexture(image) } : PLAIN_MATERIAL);
  }
  return [...materials, PLAIN_MATERIAL];
}
