import { type Mesh, primitiveCount } from '../../../geometry/3d/mesh.js';
import { dot, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import { radians } from '../../../geometry/angle.js';
import { type EdgeTable, edgeTableOf, nextCorner } from '../edges/edge-table.js';

/** The most that one facet of a curve turns: a polygon with fewer than twelve sides is meant as a polygon. */
export const WIDEST_STEP = radians(30.5);
export const SMOOTH = Math.cos(WIDEST_STEP);
export const COPLANAR = Math.cos(0.002);
/** Of a mesh's size: how far rounding in a file moves a vertex. */
const ROUNDING = 1e-5;

/** A text file with few decimals has its vertices on a grid. Gives the step of that, or 0. */
function lastDecimalOf(positions: Float32Array, reach: number): number {
  const liesOn = (grid: number): boolean =>
    positions.every((value, i) => {
      const steps = (value - positions[i % 3]) / grid;
      return Math.abs(steps - Math.round(steps)) < 0.1;
    });
  return [0.01, 0.001].find((grid) => reach >= grid * 1000 && liesOn(grid)) ?? 0;
}

export const triangleOf = (corner: number): number => Math.floor(corner / 3);

/** The triangles of a mesh with their normals and neighbours, in the mesh's own space. */
export class Facets {
  readonly count: number;
  readonly table: EdgeTable;
  /** They point out of a solid. A triangle of no area has NaN. */
  readonly normals: Float32Array;
  readonly areas: Float32Array;
  /** For the edge that starts at each corner, the corner at which it starts in the next triangle, or -1. */
  readonly across: Int32Array;
  /** Lengths below this are rounding. */
  readonly tolerance: number;
  private readonly isTwisted: Uint8Array;

  constructor(readonly mesh: Mesh) {
    this.count = primitiveCount(mesh);
    this.table = edgeTableOf(mesh);
    this.normals = new Float32Array(this.count * 3);
    this.areas = new Float32Array(this.count);
    this.across = new Int32Array(this.count * 3).fill(-1);
    this.isTwisted = new Uint8Array(this.count * 3);
    const { corners, isTwisted, orientation } = this.table;
    for (let at = 0; at < corners.length; at += 2) {
      if (corners[at + 1] < 0) continue;
      this.across[corners[at]] = corners[at + 1];
      this.across[corners[at + 1]] = corners[at];
      this.isTwisted[corners[at]] = this.isTwisted[corners[at + 1]] = isTwisted[at / 2];
    }
    const p = mesh.positions;
    let reach = 0;
    for (let first = 0; first < this.count * 3; first += 3) {
      const a = this.vertexAt(first) * 3;
      const b = this.vertexAt(first + 1) * 3;
      const c = this.vertexAt(first + 2) * 3;
      const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
      const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
      const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
      const doubled = Math.sqrt(x * x + y * y + z * z);
      const scale = (orientation || 1) / doubled;
      this.normals[first] = x * scale;
      this.normals[first + 1] = y * scale;
      this.normals[first + 2] = z * scale;
      this.areas[first / 3] = doubled / 2;
      reach = Math.max(reach, Math.abs(p[a] - p[0]), Math.abs(p[a + 1] - p[1]), Math.abs(p[a + 2] - p[2]));
    }
    this.tolerance = Math.max(reach * ROUNDING, mesh.faceIds ? 0 : lastDecimalOf(p, reach));
  }

  vertexAt(corner: number): number {
    return this.mesh.indices ? this.mesh.indices[corner] : corner;
  }

  /** The same for all corners at one place. */
  placeAt(corner: number): number {
    return this.table.places[this.vertexAt(corner)];
  }

  pointAt(corner: number): Vec3 {
    return vec3At(this.mesh.positions, this.vertexAt(corner));
  }

  /** From its start to its end. */
  edgeAt(corner: number): Vec3 {
    const [a, b] = [this.pointAt(corner), this.pointAt(nextCorner(corner))];
    return [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  }

  normalOf(triangle: number): Vec3 {
    return vec3At(this.normals, triangle);
  }

  /** Of the angle by which the surface bends at an edge; -1 on a border. */
  cosineAt(corner: number): number {
    if (this.across[corner] < 0) return -1;
    const n = this.normals;
    const f = corner - (corner % 3);
    const g = this.across[corner] - (this.across[corner] % 3);
    return (n[f] * n[g] + n[f + 1] * n[g + 1] + n[f + 2] * n[g + 2]) * (this.isTwisted[corner] ? -1 : 1);
  }

  /** The triangles that can be reached from the seeds, across the edges that `crosses` accepts. */
  flood(seeds: Iterable<number>, crosses: (corner: number, into: number) => boolean): number[] {
    const found = new Set(seeds);
    for (const triangle of found) {
      for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
        const next = triangleOf(this.across[corner]);
        if (next >= 0 && !found.has(next) && crosses(corner, next)) found.add(next);
      }
    }
    return [...found];
  }

  isFlat(triangles: number[]): boolean {
    const largest = triangles.reduce((best, each) => (this.areas[each] > this.areas[best] ? each : best));
    const [normal, origin] = [this.normalOf(largest), this.pointAt(largest * 3)];
    const level = dot(normal, origin);
    return triangles.every((triangle) =>
      [0, 1, 2].every((k) => !(Math.abs(dot(normal, this.pointAt(triangle * 3 + k)) - level) > this.tolerance)),
    );
  }
}

/** The members of each group, from the group of each member. */
export function membersOf(groups: ArrayLike<number>): Map<number, number[]> {
  const members = new Map<number, number[]>();
  for (let member = 0; member < groups.length; member++) {
    const list = members.get(groups[member]);
    if (list) list.push(member);
    else members.set(groups[member], [member]);
  }
  return members;
}
