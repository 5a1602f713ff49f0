// What a mesh's triangles stand for: its cylinders, the circles along its edges, and how its faces meet.
import { cached } from '../../../base/cached.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { add, cross, length, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { nextCorner } from '../edges/edge-table.js';
import type { Circle } from './arc-runs.js';
import { type Cylinder, cylindersOf } from './cylinders.js';
import { COPLANAR, Facets, membersOf, SMOOTH, triangleOf } from './facets.js';
import { Joint, jointsOf } from './joints.js';
import { rimsOf } from './rims.js';
import { levelOf } from './round-fit.js';

/** A larger mesh with no faces of its own is drawn as the polygons that it is. */
export const MOST_ANALYSED = 400_000;

export class Surfaces {
  readonly facets: Facets;
  readonly cylinders: Cylinder[];
  /** For a CAD model, by corner. */
  readonly joints: Uint8Array | undefined;
  private readonly owners: Int32Array;
  private readonly curvedFaces = new Set<number>();
  private readonly sections = new Map<Cylinder, Map<number, Circle>>();
  private circles: Map<number, Circle> | undefined;

  constructor(mesh: Mesh) {
    this.facets = new Facets(mesh);
    const { faceIds } = mesh;
    const curved = faceIds && [...membersOf(faceIds)].filter(([, triangles]) => !this.facets.isFlat(triangles));
    for (const [id] of curved ?? []) this.curvedFaces.add(id);
    const found = cylindersOf(
      this.facets,
      curved?.map(([, triangles]) => triangles),
    );
    [this.cylinders, this.owners] = [found.cylinders, found.owners];
    this.joints = faceIds && jointsOf(this.facets, faceIds, this.isCurved, this.cylinderAt);
  }

  readonly cylinderAt = (triangle: number): Cylinder | undefined =>
    triangle < 0 || this.owners[triangle] < 0 ? undefined : this.cylinders[this.owners[triangle]];

  readonly isCurved = (triangle: number): boolean => {
    const { facets } = this;
    if (facets.mesh.faceIds) return this.curvedFaces.has(facets.mesh.faceIds[triangle]);
    const cosines = [0, 1, 2].map((k) => facets.cosineAt(triangle * 3 + k));
    return cosines.some((cosine) => cosine >= SMOOTH && cosine < COPLANAR);
  };

  /** Whether the edge at a corner is one of the shape's, and not only of its facets. */
  isEdge(corner: number): boolean {
    if (this.facets.across[corner] < 0) return true;
    return this.joints ? this.joints[corner] !== Joint.None : this.facets.cosineAt(corner) < SMOOTH;
  }

  /** Whether two triangles are on cylinders that cross, which meet in an edge however slight its angle. */
  areCrossing(f: number, g: number): boolean {
    const [a, b] = [this.cylinderAt(f), this.cylinderAt(g)];
    return Boolean(a && b && a !== b && length(cross(a.axis, b.axis)) > 0.1);
  }

  /** The circle around a triangle's cylinder that a line on it is a chord of, if it is one. */
  sectionThrough(triangle: number, from: Vec3, to: Vec3): Circle | undefined {
    const cylinder = this.cylinderAt(triangle);
    if (!cylinder) return undefined;
    const [level, { tolerance }] = [levelOf(cylinder, from), this.facets];
    const rise = Math.abs(levelOf(cylinder, to) - level);
    if (rise > Math.min(tolerance, length(subtract(to, from)) * 0.02)) return undefined;
    const { center, axis, radius, step } = cylinder;
    const known = cached(this.sections, cylinder, () => new Map<number, Circle>());
    return cached(known, Math.round(level / tolerance), () => ({
      center: add(center, times(axis, level)),
      axis,
      radius,
      step,
    }));
  }

  /** The circle that the edge at a corner is a chord of. */
  circleAt(corner: number): Circle | undefined {
    this.circles ??= this.findCircles();
    return this.circles.get(corner);
  }

  private findCircles(): Map<number, Circle> {
    const { facets } = this;
    const circles = new Map<number, Circle>();
    const others: number[] = [];
    const { corners } = facets.table;
    for (let at = 0; at < corners.length; at += 2) {
      const corner = corners[at];
      const sides = [triangleOf(corner), triangleOf(corners[at + 1])];
      const isEdge = this.isEdge(corner);
      if (!isEdge && this.cylinderAt(sides[0]) === this.cylinderAt(sides[1])) continue;
      const [from, to] = [facets.pointAt(corner), facets.pointAt(nextCorner(corner))];
      const circle = this.sectionThrough(sides[0], from, to) ?? this.sectionThrough(sides[1], from, to);
      if (circle) circles.set(corner, circle);
      else if (isEdge) others.push(corner);
    }
    for (const { circle, chords } of rimsOf(facets, others)) for (const corner of chords) circles.set(corner, circle);
    return circles;
  }
}

const known = new WeakMap<Mesh, Surfaces>();

/** Undefined for lines and points, and for a mesh that is too large. */
export function surfacesOf(mesh: Mesh): Surfaces | undefined {
  const triangles = (mesh.indices?.length ?? mesh.positions.length / 3) / 3;
  if (mesh.kind !== 'triangles' || (triangles > MOST_ANALYSED && !mesh.faceIds)) return undefined;
  const surfaces = known.get(mesh) ?? new Surfaces(mesh);
  known.set(mesh, surfaces);
  return surfaces;
}
