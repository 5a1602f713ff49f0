// What the methods on polyhedra share.

import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Polyhedron } from '../../../geometry/3d/fractal.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { add, dot, length, subtract, times } from '../../../geometry/3d/vec3.js';
import { cosSin } from '../../../geometry/angle.js';
import { checkedFaces } from '../../scene/solids/generated.js';
import { normalOf } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { INK } from '../figures/style.js';
import { listed } from '../inputs.js';
import { distinct } from '../plane.js';

export interface Plane {
  /** Outward, and of unit length. */
  normal: Vec3;
  offset: number;
}

export const heightOver = ({ normal, offset }: Plane, point: Vec3): number => dot(normal, point) - offset;

export const polygonsOf = ({ vertices, faces }: Polyhedron, pointer: string): Vec3[][] =>
  checkedFaces(faces, vertices.length, pointer).map((face) => face.map((i) => vertices[i]));

/** The faces' planes, the distance within which a point is on one, and whether every vertex is inside them all. */
export function planesOf(
  solid: Polyhedron,
  pointer: string,
): { planes: Plane[]; tolerance: number; isConvex: boolean } {
  const { vertices } = solid;
  const middle = times(vertices.reduce(add), 1 / vertices.length);
  const tolerance = Math.max(...vertices.map((vertex) => length(subtract(vertex, middle)))) * 1e-9;
  const planes = polygonsOf(solid, pointer).map((polygon, i) => {
    const normal = normalOf(polygon.map((corner) => subtract(corner, polygon[0])));
    if (!(length(normal) > 0.5)) throw invalid(`${pointer}/faces/${i}`, 'Has no area.');
    const outward = dot(normal, subtract(polygon[0], middle)) < 0 ? times(normal, -1) : normal;
    return { normal: outward, offset: dot(outward, polygon[0]) };
  });
  return {
    planes,
    tolerance,
    isConvex: planes.every((plane) => vertices.every((vertex) => heightOver(plane, vertex) <= tolerance * 1e3)),
  };
}

/** Corner i has the high x if its bit 0 is set, the high y if bit 1 is, and the high z if bit 2 is. */
export const boxOf = (low: Vec3, high: Vec3): { vertices: [number, number, number][]; faces: number[][] } => ({
  vertices: Array.from({ length: 8 }, (_, i) => [
    (i & 1 ? high : low)[0],
    (i & 2 ? high : low)[1],
    (i & 4 ? high : low)[2],
  ]),
  faces: listed<number[]>('0 4 6 2, 1 3 7 5, 0 1 5 4, 2 6 7 3, 0 2 3 1, 4 5 7 6'),
});

export const facesOfBox = (low: Vec3, high: Vec3): Vec3[][] => polygonsOf(boxOf(low, high), '');

/** Each edge of some loops of vertices once, from its lower end. */
export const edgesIn = (faces: number[][]): [number, number][] =>
  distinct(
    faces.flatMap((face) =>
      face.flatMap((a, i): [number, number][] => {
        const b = face[(i + 1) % face.length];
        return a === b ? [] : [[Math.min(a, b), Math.max(a, b)]];
      }),
    ),
  ).sort((p, q) => p[0] - q[0] || p[1] - q[1]);

/** Tutte's drawing: one face goes round a circle, and every other vertex lies amid its neighbours. */
export function flatLayout(faces: number[][], outer: number[]): Map<number, Point> {
  const [rim, edges] = [[...new Set(outer)], edgesIn(faces)];
  const places = new Map(rim.map((vertex, i): [number, Point] => [vertex, cosSin(90 - (360 * i) / rim.length)]));
  const inner = [...new Set(faces.flat())]
    .filter((vertex) => !places.has(vertex))
    .map((vertex) => ({
      vertex,
      around: edges.filter((edge) => edge.includes(vertex)).map(([a, b]) => a + b - vertex),
    }));
  for (let round = 0; round < 200; round++) {
    for (const { vertex, around } of inner) {
      // A loose end would lie on its one neighbour.
      const [x, y] = [0, 1].map(
        (k) => around.reduce((sum, other) => sum + (places.get(other)?.[k] ?? 0), 0) / Math.max(2, around.length),
      );
      places.set(vertex, around.length > 1 ? [x, y] : [x + 0.1 * Math.cos(vertex), y + 0.1 * Math.sin(vertex)]);
    }
  }
  return places;
}

export function graphFigure(caption: string, faces: number[][], places: Map<number, Point>): Figure {
  const [figure, at] = [
    new Figure(caption, { hasNoAxes: true }).including([...places.values()]),
    (vertex: number): Point => places.get(vertex) ?? [0, 0],
  ];
  figure.lines(
    edgesIn(faces).map((edge) => edge.map(at)),
    INK.input,
  );
  for (const vertex of new Set(faces.flat())) figure.dots([at(vertex)], INK.text).label(at(vertex), `${vertex}`);
  return figure;
}
