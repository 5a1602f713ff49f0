import type { Budget } from '../../../base/limits.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { CORNERS } from '../../../geometry/3d/mesh.js';
import { triangulateFace } from '../../../geometry/3d/triangulate.js';
import { Growable } from '../common/growable.js';

/** The primitives of one kind. Where they are just the elements, as in most large files, both lists are left out. */
export interface Primitives {
  count: number;
  /** Three a triangle, two a segment, one a point: places in the elements' list of corners. */
  corners?: Uint32Array;
  /** The element that each came from. */
  owners?: Uint32Array;
}

/** While normals are found and corners are merged. */
const BYTES_A_PRIMITIVE = 80;

const kindOf = (size: number): Mesh['kind'] => (size > 2 ? 'triangles' : size === 2 ? 'lines' : 'points');

/** Polygons, segments and points, told apart by their number of corners, in the order a file lists them. */
export class Elements {
  /** The vertex of every corner. Push an element's corners, then call `close`. */
  readonly vertices: Growable<Uint32Array>;
  /** Where each element's corners end. */
  readonly ends: Growable<Uint32Array>;
  private readonly counts = { triangles: 0, lines: 0, points: 0 };
  private total = 0;
  private start = 0;

  constructor(
    private readonly budget: Budget,
    expectedCorners = 0,
  ) {
    this.vertices = new Growable(Uint32Array, expectedCorners);
    this.ends = new Growable(Uint32Array, expectedCorners / 3);
  }

  get length(): number {
    return this.ends.length;
  }

  /** Past the limit, `length` falls behind, and may even stay 0. */
  get isEmpty(): boolean {
    return this.total === 0;
  }

  /** Ends the element that is being pushed, which has at least one corner. */
  close(): void {
    const size = this.vertices.length - this.start;
    if (size > 2) this.counts.triangles += size - 2;
    else if (size === 2) this.counts.lines++;
    else this.counts.points++;
    this.total += size > 2 ? size - 2 : 1;
    // Past the limit only the count is kept, so that the refusal can name it.
    if (this.total > this.budget.limits.triangles) this.vertices.length = this.start;
    else this.ends.push(this.vertices.length);
    this.start = this.vertices.length;
  }

  /** Adds many elements of three corners or more. `ends` counts from the first of `vertices`, and is overwritten. */
  appendFaces(vertices: Uint32Array, ends: Uint32Array): void {
    const triangles = vertices.length - 2 * ends.length;
    this.counts.triangles += triangles;
    this.total += triangles;
    if (this.total > this.budget.limits.triangles) return;
    for (let face = 0; face < ends.length; face++) ends[face] += this.start;
    this.ends.append(ends);
    this.vertices.append(vertices);
    this.start = this.vertices.length;
  }

  /** Call it once, before `primitives`. */
  spendBudget(): void {
    this.budget.spend('triangles', this.total);
    this.budget.reserve(this.total * BYTES_A_PRIMITIVE, 'meshes');
  }

  primitives(kind: Mesh['kind'], positions: Float32Array): Primitives {
    const size = CORNERS[kind];
    if (this.counts[kind] === this.length && this.total === this.length) return { count: this.length };
    const corners = new Uint32Array(this.counts[kind] * size);
    const owners = new Uint32Array(this.counts[kind]);
    const ends = this.ends.view();
    const vertices = this.vertices.view();
    let count = 0;
    for (let element = 0; element < ends.length && count < owners.length; element++) {
      const start = element > 0 ? ends[element - 1] : 0;
      const end = ends[element];
      if (kindOf(end - start) !== kind) continue;
      if (end - start === size) {
        for (let k = 0; k < size; k++) corners[count * size + k] = start + k;
        owners[count++] = element;
        continue;
      }
      const outline: number[] = [];
      for (let corner = start; corner < end; corner++) outline.push(vertices[corner]);
      const triangles = triangulateFace(positions, outline);
      for (let i = 0; i < triangles.length && count < owners.length; i += 3) {
        for (let k = 0; k < 3; k++) corners[count * 3 + k] = start + triangles[i + k];
        owners[count++] = element;
      }
    }
    return { count, corners: corners.subarray(0, count * size), owners: owners.subarray(0, count) };
  }
}

/** A point counts as a triangle. A mesh may have three vertices for each triangle that is allowed. */
export function checkVertexCount(count: number, isCloud: boolean, budget: Budget): void {
  budget.check('triangles', isCloud ? count : count / 3);
}
