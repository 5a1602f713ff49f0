import { damagedModel, quote } from '../../../base/errors.js';
import { Growable } from '../common/growable.js';
import { parseIndex, UNSET } from './attributes.js';
import type { BrushStrokes } from './brush-strokes.js';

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
  /** The filament and the mixture that a slicer's brush gave each triangle. It ends with the last that was painted. */
  private strokes?: Growable<Uint32Array>;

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
  setStrokes({ filament, mixture }: BrushStrokes): void {
    this.strokes ??= new Growable(Uint32Array);
    this.strokes.padTo((this.triangleCount - 1) * 2, 0);
    this.strokes.push(filament);
    this.strokes.push(mixture);
  }

  strokesOf(triangle: number): BrushStrokes | undefined {
    if (!this.strokes || triangle * 2 >= this.strokes.length) return undefined;
    return { filament: this.strokes.values[triangle * 2], mixture: this.strokes.values[triangle * 2 + 1] };
  }

  /** Gives the triangle added last the properties and the strokes of a triangle of `source`, if it has any. */
  copyLook(source: MeshData, triangle: number): void {
    const [groupId, first, second, third] = source.properties.view().subarray(triangle * 4, triangle * 4 + 4);
    if (groupId !== undefined) this.setProperties(groupId, first, second, third);
    const strokes = source.strokesOf(triangle);
    if (strokes) this.setStrokes(strokes);
  }

  /** Whether the corners of some triangle differ in their properties. */
  hasCornerProperties(): boolean {
    return this.properties.view().some((index, at, all) => at % 4 > 1 && index !== all[at - 1]);
  }

  /** Whether no triangle has properties or strokes of its own. */
  get isUniform(): boolean {
    return this.properties.length === 0 && !this.strokes;
  }

  vertexNamed(text: string | undefined): number {
    const vertex = parseIndex(text);
    if (vertex * 3 < this.positions.length) return vertex;
    throw damagedModel(`A 3MF mesh of ${this.vertexCount} vertices refers to vertex ${quote(text ?? '')}.`);
  }

  /** Gives back the room left for growth: a file may hold a great many small meshes. */
  trim(): void {
    for (const list of [this.positions, this.corners, this.properties]) {
      // Room that was never written in a large array takes no memory.
      if (list.length < 2 ** 16) list.values = list.view().slice();
    }
  }
}
