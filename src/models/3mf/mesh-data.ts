import { damagedModel, quote } from '../../base/errors.js';
import { Growable } from '../common/growable.js';
import { numberOf, parseIndex, UNSET } from './attributes.js';
import { latticeVisitor } from './beam-lattice.js';
import { readBrushStrokes } from './brush-strokes.js';
import type { PartContext } from './part.js';
import { type Attributes, eachChild, type Visitor } from './xml.js';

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

/** An entry of a property group, or none if the id is UNSET. */
export interface Property {
  groupId: number;
  index: number;
}

/** An object's mesh as the file gives it, with every index in range. */
export class MeshData {
  readonly positions = new Growable(Float64Array);
  readonly corners = new Growable(Uint32Array);
  /** A group id and three indices a triangle. It ends with the last triangle that has its own. */
  readonly properties = new Growable(Uint32Array);
  /** What a slicer's brush gave each triangle. It ends with the last that was painted. */
  private filaments?: Growable<Uint32Array>;

  constructor(readonly defaultProperty: Property) {}

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  get triangleCount(): number {
    return this.corners.length / 3;
  }

  addVertex(x: number, y: number, z: number): void {
    this.positions.push(x);
    this.positions.push(y);
    this.positions.push(z);
  }

  addTriangle(a: number, b: number, c: number): void {
    this.corners.push(a);
    this.corners.push(b);
    this.corners.push(c);
  }

  /** For the triangle added last. */
  setProperties(groupId: number, first: number, second: number, third: number): void {
    this.properties.padTo((this.triangleCount - 1) * 4, UNSET);
    this.properties.push(groupId);
    this.properties.push(first);
    this.properties.push(second);
    this.properties.push(third);
  }

  /** For the triangle added last. */
  setFilament(filament: number): void {
    this.filaments ??= new Growable(Uint32Array);
    this.filaments.padTo(this.triangleCount - 1, 0);
    this.filaments.push(filament);
  }

  filamentOf(triangle: number): number {
    return this.filaments && triangle < this.filaments.length ? this.filaments.values[triangle] : 0;
  }

  vertexNamed(text: string | undefined): number {
    const vertex = parseIndex(text);
    if (vertex * 3 < this.positions.length) return vertex;
    throw damagedModel(`A 3MF mesh of ${this.vertexCount} vertices refers to vertex ${quote(text ?? '')}.`);
  }

  /** Gives back the room left for growth: a file may hold a great many small meshes. */
  trim(): void {
    this.positions.values = this.positions.view().slice();
    this.corners.values = this.corners.view().slice();
    this.properties.values = this.properties.view().slice();
  }
}

export function meshVisitor(mesh: MeshData, context: PartContext): Visitor {
  const { budget, stored, extensions, warnings } = context;
  const onVertex = ({ x, y, z }: Attributes): void => {
    budget.check('triangles', mesh.vertexCount / 3);
    mesh.addVertex(numberOf(x), numberOf(y), numberOf(z));
  };
  const onTriangle = (attributes: Attributes): void => {
    stored.spend('triangles', 1);
    addTriangle(mesh, attributes);
    const code = attributes.paint_color ?? attributes['slic3rpe:mmu_segmentation'];
    if (!code) return;
    const { filament, isMixed } = readBrushStrokes(code);
    mesh.setFilament(filament);
    if (isMixed)
      warnings.add('unsupported_feature', 'A triangle that the slicer painted in several colours takes its main one.');
  };
  const vertices: Visitor = {
    ...eachChild('vertex', onVertex),
    shortcut: { pattern: USUAL_VERTEX, visit: (m) => onVertex({ x: m[1], y: m[2], z: m[3] }) },
  };
  const triangles: Visitor = {
    ...eachChild('triangle', onTriangle),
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
    child(name, attributes, prefix) {
      if (extensions.skips(prefix, name)) return undefined;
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
