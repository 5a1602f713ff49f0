import { type Attributes, eachChild, type Visitor } from '../../xml/visit.js';
import { plainText, spellingOf } from '../common/plain-text.js';
import { numberOf, parseIndex, UNSET } from './attributes.js';
import { latticeVisitor } from './beam-lattice.js';
import { readBrushStrokes } from './brush-strokes.js';
import type { MeshData } from './mesh-data.js';
import type { PartContext } from './part-context.js';

const USUAL_VERTEX = /\s*<vertex x="([\w.+-]+)" y="([\w.+-]+)" z="([\w.+-]+)" ?(?:\/>|><\/vertex>)/y;
const USUAL_TRIANGLE = new RegExp(
  [
    /\s*<triangle v1="(\d+)" v2="(\d+)" v3="(\d+)"/,
    /(?: pid="(\d+)")?(?: p1="(\d+)")?(?: p2="(\d+)")?(?: p3="(\d+)")?/,
    /((?: (?:paint_|slic3rpe:)\w+="\w*"){0,4}) ?(?:\/>|><\/triangle>)/,
  ]
    .map(({ source }) => source)
    .join(''),
  'y',
);
const PAINTING = /(?:paint_color|slic3rpe:mmu_segmentation)="(\w*)/;
const PLAIN_VERTEX = spellingOf('vertex', ['x', 'y', 'z']);
const PLAIN_TRIANGLE = spellingOf('triangle', ['v1', 'v2', 'v3']);

export function meshVisitor(mesh: MeshData, context: PartContext): Visitor {
  const { budget, stored } = context;
  const onVertex = ({ x, y, z }: Attributes): void => {
    budget.check('triangles', mesh.vertexCount / 3);
    mesh.addVertex(numberOf(x), numberOf(y), numberOf(z));
  };
  const onTriangle = (attributes: Attributes): void => {
    stored.spend('triangles', 1);
    addTriangle(mesh, attributes);
    const code = attributes.paint_color ?? attributes['slic3rpe:mmu_segmentation'];
    if (code) mesh.setStrokes(readBrushStrokes(code));
  };
  const vertices: Visitor = {
    ...eachChild('vertex', onVertex),
    readPlain(bytes, at) {
      const plain = plainText().elements(bytes, at, PLAIN_VERTEX);
      budget.check('triangles', mesh.vertexCount / 3);
      mesh.positions.append(plain.numbers);
      return plain;
    },
    shortcut: { pattern: USUAL_VERTEX, visit: (m) => onVertex({ x: m[1], y: m[2], z: m[3] }) },
  };
  const triangles: Visitor = {
    ...eachChild('triangle', onTriangle),
    readPlain(bytes, at) {
      const plain = plainText().elements(bytes, at, PLAIN_TRIANGLE, mesh.vertexCount);
      stored.spend('triangles', plain.numbers.length / 3);
      mesh.corners.append(plain.numbers);
      return plain;
    },
    shortcut: {
      pattern: USUAL_TRIANGLE,
      visit: (m) =>
        onTriangle({
          v1: m[1],
          v2: m[2],
          v3: m[3],
          pid: m[4],
          p1: m[5],
          p2: m[6],
          p3: m[7],
          paint_color: m[8] && PAINTING.exec(m[8])?.[1],
        }),
    },
  };
  return {
    reportsForeign: true,
    child(name, attributes) {
      if (name === 'vertices') return vertices;
      if (name === 'triangles') return triangles;
      return name === 'beamlattice' ? latticeVisitor(attributes, mesh, context) : undefined;
    },
    end: () => mesh.trim(),
  };
}

function addTriangle(mesh: MeshData, { v1, v2, v3, pid, p1, p2, p3 }: Attributes): void {
  mesh.addTriangle(mesh.vertexNamed(v1), mesh.vertexNamed(v2), mesh.vertexNamed(v3));
  const { groupId } = mesh.defaultProperty;
  // Without `p1` a triangle takes the object's property, if there is one.
  if (p1 === undefined && (pid === undefined || groupId !== UNSET)) return;
  const first = parseIndex(p1, 0);
  mesh.setProperties(parseIndex(pid, groupId), first, parseIndex(p2, first), parseIndex(p3, first));
}
