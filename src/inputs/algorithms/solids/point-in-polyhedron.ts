import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { add, cross, dot, normalize, perpendicular, subtract, times } from '../../../geometry/3d/vec3.js';
import { addFaces, onPage, spaceFigure } from '../figures/families.js';
import { DASHED, GREEN, INK, named } from '../figures/style.js';
import { inner, minus } from '../geometry/least-squares.js';
import { listed, SolidField, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, isInsideByParity, pointAlong } from '../plane.js';
import type { Plane } from './polyhedron.js';
import { heightOver, planesOf, polygonsOf } from './polyhedron.js';

/** Along no line that a model is likely to have. */
const RAY: Vec3 = normalize([Math.PI, Math.E / 7, Math.SQRT2 / 5]);

/** Whether a point of a face's plane is within the face. */
function isOnFace(point: Vec3, face: Vec3[], { normal }: Plane, tolerance: number): boolean {
  const across = perpendicular(normal);
  const flat = (corner: Vec3): Point => [
    dot(subtract(corner, point), across),
    dot(subtract(corner, point), cross(normal, across)),
  ];
  const isNear = ([a, b]: [Point, Point]): boolean => {
    const t = Math.max(0, Math.min(1, -inner(a, minus(b, a)) / inner(minus(b, a), minus(b, a)) || 0));
    return Math.hypot(...pointAlong(a, b, t)) <= tolerance;
  };
  const edges = edgesOf(face.map(flat));
  return isInsideByParity([0, 0], edges) || edges.some(isNear);
}

export const pointInPolyhedron = method({
  summary: "Tests points against each face's plane if the solid is convex, and else counts a ray's crossings.",
  input: record({
    ...SolidField.properties,
    points: required(
      Type.Array(SpaceField, { minItems: 1, maxItems: 200 }),
      'A convex solid holds another if it holds all of its vertices.',
    ),
  }),
  example: {
    vertices: listed<[number, number, number]>('0 0 0, 4 0 0, 0 4 0, 0 0 4'),
    faces: listed<number[]>('0 2 1, 0 1 3, 1 2 3, 0 3 2'),
    points: listed<[number, number, number]>('0.6 1.5 0.8, 3 3 1, 2 0 2'),
  },
  run({ points, ...solid }, steps) {
    const [{ planes, tolerance, isConvex }, faces] = [planesOf(solid, ''), polygonsOf(solid, '')];
    const places = points.map((point) => {
      const heights = planes.map((plane) => heightOver(plane, point));
      if (isConvex) {
        const highest = Math.max(...heights);
        const place = highest > tolerance ? 'out' : highest < -tolerance ? 'in' : 'on';
        steps.add({ point, heights, place });
        return place;
      }
      const isOn = faces.some(
        (face, i) => Math.abs(heights[i]) <= tolerance && isOnFace(point, face, planes[i], tolerance),
      );
      const crossed = faces.flatMap((face, i) => {
        const t = -heights[i] / dot(planes[i].normal, RAY);
        return t > 0 && isOnFace(add(point, times(RAY, t)), face, planes[i], 0) ? [i] : [];
      });
      const place = isOn ? 'on' : crossed.length % 2 ? 'in' : 'out';
      steps.add({ point, ray: RAY, crossed, place });
      return place;
    });
    return { method: isConvex ? 'planes' : 'ray', places, holdsAll: !places.includes('out') };
  },
  figure({ points, ...solid }, result) {
    const figure = spaceFigure(
      result.method === 'ray' ? 'By counting the crossings of a ray' : 'By the side of each face',
      [...solid.vertices, ...points],
    );
    addFaces(figure, polygonsOf(solid, ''), 221, 0.25);
    for (const [i, point] of points.entries()) {
      const color = { in: GREEN, on: INK.window, out: INK.ideal }[result.places[i]];
      figure
        .lines([[point, point.with(1, 0)].map(onPage)], color, undefined, DASHED)
        .dots([onPage(point)], color, result.places[i], 12);
      if (i < 12) figure.label(onPage(point), named(point), color);
    }
    return figure;
  },
});
