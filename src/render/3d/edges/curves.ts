// The true curves of a placed mesh as one camera sees them, in place of the chords and rulings of its facets.
import { cached } from '../../../base/cached.js';
import { invert, type Mat4, transformDirection, transformPoint } from '../../../geometry/3d/mat4.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Shot } from '../projection.js';
import type { Circle } from '../surfaces/arc-runs.js';
import type { Cylinder } from '../surfaces/cylinders.js';
import { triangleOf } from '../surfaces/facets.js';
import { radiiOf } from '../surfaces/placed.js';
import { radialOf, sagittaOf } from '../surfaces/round-fit.js';
import type { Surfaces } from '../surfaces/surfaces.js';
import { nextCorner } from './edge-table.js';

/** center + u cos(a) + v sin(a), in view space. */
export interface ViewCircle {
  center: Vec3;
  u: Vec3;
  v: Vec3;
}

/** Which polygons are drawn as the curves that they stand for. */
export interface Rounding {
  /** In radians. A wider facet has edges of its own, which are drawn. */
  widestStep: number;
  /** How far a curve may be from its facets, in view space at a distance of 1. */
  mostStray: number;
}

export class Curves {
  private readonly inView = new Map<Circle, ViewCircle | undefined>();
  /** By place, from a vertex on the outline of a cylinder's facets to its true outline. */
  private readonly shifts = new Map<number, Vec3>();
  private readonly meshFromView: Mat4 | undefined;
  /** In the mesh's space: where the eye is, or for a parallel projection the way to it. */
  private readonly eye: Vec3 = [0, 0, 1];

  constructor(
    readonly surfaces: Surfaces,
    private readonly viewFromMesh: Mat4,
    private readonly shot: Shot,
    private readonly rounding: Rounding,
  ) {
    this.meshFromView = surfaces.cylinders.length ? invert(viewFromMesh) : undefined;
    if (this.meshFromView)
      this.eye = shot.isPerspective
        ? transformPoint(this.meshFromView, [0, 0, 0])
        : normalize(transformDirection(this.meshFromView, [...shot.shear, 1]));
  }

  /** The circle that an edge is drawn along. Seen from its end, all that lies on a cylinder is on one circle. */
  circleAt(corner: number): ViewCircle | undefined {
    const { surfaces } = this;
    const sides = [corner, surfaces.facets.across[corner]].map((side) => surfaces.cylinderAt(triangleOf(side)));
    const circle = surfaces.circleAt(corner) ?? sides.find((cylinder) => cylinder && this.isEndOn(cylinder));
    return circle && this.seen(circle);
  }

  /** The same for a line across a triangle, whose ends are in view space. */
  circleAcross(triangle: number, from: Vec3, to: Vec3): ViewCircle | undefined {
    const [cylinder, back] = [this.surfaces.cylinderAt(triangle), this.meshFromView];
    if (!cylinder || !back) return undefined;
    const circle = this.isEndOn(cylinder)
      ? cylinder
      : this.surfaces.sectionThrough(triangle, transformPoint(back, from), transformPoint(back, to));
    return circle && this.seen(circle);
  }

  /** Notes that the edge at a corner is on the outline of the facets. */
  noteContour(corner: number): void {
    const { facets, cylinderAt } = this.surfaces;
    const cylinder = cylinderAt(triangleOf(corner));
    if (!cylinder || cylinder !== cylinderAt(triangleOf(facets.across[corner]))) return;
    if (!this.meshFromView || !this.seen(cylinder)) return;
    const { center, axis, radius, step } = cylinder;
    const toEye = radialOf(cylinder, this.shot.isPerspective ? this.eye : add(center, this.eye));
    const cosine = this.shot.isPerspective ? radius / length(toEye) : 0;
    const sideways = normalize(cross(axis, toEye));
    for (const end of [corner, nextCorner(corner)]) {
      const radial = radialOf(cylinder, facets.pointAt(end));
      const sine = Math.sqrt(1 - cosine * cosine) * Math.sign(dot(radial, sideways));
      const shift = subtract(add(times(normalize(toEye), radius * cosine), times(sideways, radius * sine)), radial);
      if (length(shift) <= radius * step * 1.1)
        this.shifts.set(facets.placeAt(end), transformDirection(this.viewFromMesh, shift));
    }
  }

  shiftAt(corner: number): Vec3 | undefined {
    return this.shifts.get(this.surfaces.facets.placeAt(corner));
  }

  private isEndOn({ axis }: Cylinder): boolean {
    return Boolean(this.meshFromView) && !this.shot.isPerspective && length(cross(axis, this.eye)) < 1e-4;
  }

  private seen(circle: Circle): ViewCircle | undefined {
    return cached(this.inView, circle, () => {
      const [center, [u, v]] = [transformPoint(this.viewFromMesh, circle.center), radiiOf(circle, this.viewFromMesh)];
      const stray = sagittaOf(Math.max(length(u), length(v)), circle.step) / (this.shot.isPerspective ? -center[2] : 1);
      return circle.step <= this.rounding.widestStep && stray <= this.rounding.mostStray ? { center, u, v } : undefined;
    });
  }
}
