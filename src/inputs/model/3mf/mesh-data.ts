import { damagedModel, quote } from '../../../base/errors.js';
import { Growable } from '../common/growable.js';
import { parseIndex, UNSET } from './attributes.js';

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
