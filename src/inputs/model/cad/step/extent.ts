// How large an assembly is, which must be known before it is meshed.
import { cached } from '../../../../base/cached.js';
import { transformPoint } from '../../../../geometry/3d/mat4.js';
import { add, times, type Vec3 } from '../../../../geometry/3d/vec3.js';
import type { Body, Occurrence } from './assembly.js';
import type { Entity } from './entities.js';
import { coordinatesOf, millimetersIn } from './placements.js';

const TOPOLOGY = /BREP|_MODEL$|SHELL$|_FACE$|^FACE_|LOOP$|_EDGE$|^EDGE_CURVE$|^VERTEX_POINT$/;
/** A body with fewer vertices, such as a ball, is measured by its surfaces. */
const FEWEST_VERTICES = 4;

export class Box {
  readonly min = [Infinity, Infinity, Infinity];
  readonly max = [-Infinity, -Infinity, -Infinity];

  add(point: ArrayLike<number>): void {
    for (let k = 0; k < 3; k++) {
      this.min[k] = Math.min(this.min[k], point[k]);
      this.max[k] = Math.max(this.max[k], point[k]);
    }
  }

  get corners(): Vec3[] {
    const at = (corner: number, k: number): number => (corner & (1 << k) ? this.max : this.min)[k];
    return this.min[0] <= this.max[0] ? [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [at(i, 0), at(i, 1), at(i, 2)]) : [];
  }

  get meanSide(): number {
    return Math.max(0, this.max.reduce((sum, high, k) => sum + high - this.min[k], 0) / 3);
  }
}

/** Round its vertices and its closed edges. Surfaces reach far past their faces, and so are a last resort. */
function boxOf({ item, context }: Body): Box {
  const box = new Box();
  const scale = millimetersIn(context);
  const addGeometry = (start: Entity[]): void => {
    const found = new Set(start);
    for (const entity of found) {
      if (entity.is(/^CARTESIAN_POINT$/)) box.add(times(coordinatesOf(entity), scale));
      else if (entity.is(/^(CIRCLE|ELLIPSE|(SPHERICAL|TOROIDAL)_SURFACE)$/)) {
        const [centre, radius] = [coordinatesOf(entity.link(1)?.link(1)), entity.number(2) ?? 0];
        for (const reach of [-radius, radius]) box.add(times(add(centre, [reach, reach, reach]), scale));
      } else if (!entity.is(/^(PCURVE|PLANE|LINE|AXIS\w+)$/)) for (const child of entity.children) found.add(child);
    }
  };
  const topology = new Set([item]);
  let vertices = 0;
  for (const entity of topology) {
    const isClosedEdge = entity.is(/^EDGE_CURVE$/) && entity.link(1) === entity.link(2);
    if (isClosedEdge)
      addGeometry(entity.link(3)?.is(/^(SURFACE|SEAM)_CURVE$/) ? (entity.link(3)?.links(1) ?? []) : entity.links(3));
    for (const child of entity.children) {
      if (child.is(TOPOLOGY)) topology.add(child);
      else if (child.is(/^CARTESIAN_POINT$/)) {
        vertices++;
        box.add(times(coordinatesOf(child), scale));
      }
    }
  }
  if (vertices < FEWEST_VERTICES) addGeometry([item]);
  return box;
}

/** The mean side of a box that is roughly round the exact bodies, in millimetres. */
export function roughSize(occurrences: Occurrence[]): number {
  const whole = new Box();
  const boxes = new Map<Body, Vec3[]>();
  for (const { body, worldFromBody } of occurrences.flatMap(({ bodies }) => bodies)) {
    if (body.isTessellated) continue;
    for (const corner of cached(boxes, body, () => boxOf(body).corners))
      whole.add(transformPoint(worldFromBody, corner));
  }
  return whole.meanSide;
}
