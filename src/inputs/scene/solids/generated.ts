// Surfaces that are made by a rule.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { fractalOf } from '../../../geometry/3d/fractal.js';
import { transformPoint } from '../../../geometry/3d/mat4.js';
import { MeshBuilder, type Solid } from '../../../geometry/3d/mesh-builder.js';
import { withSmoothNormals } from '../../../geometry/3d/normals.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { matrixOf, mixTransforms } from '../transform.js';
import { CREASE_DEGREES } from './lathe.js';

const SQUARE: Vec3[] = [
  [-1, 0, 1],
  [1, 0, 1],
  [1, 0, -1],
  [-1, 0, -1],
];

export function checkedFaces(faces: number[][], vertexCount: number, pointer: string): number[][] {
  const stray = faces.findIndex((face) => face.some((vertex) => vertex >= vertexCount));
  if (stray >= 0)
    throw invalid(`${pointer}/faces/${stray}`, `Names a vertex past the last, which is ${vertexCount - 1}.`);
  return faces;
}

export function fractal(object: ObjectOf<'fractal'>, budget: Budget, pointer: string): Solid {
  const { points = SQUARE, levels = 5, roughness = 0.15, seed, sides: hasSides = false } = object;
  const fan = points.slice(2).map((_, i) => [0, i + 1, i + 2]);
  const start = { vertices: points, faces: checkedFaces(object.faces ?? fan, points.length, pointer) };
  const count = start.faces.length * (hasSides ? 7 : 4) ** levels;
  budget.spendMesh(count);
  budget.reserve(count * 200, 'a fractal surface');
  const { vertices, faces } = fractalOf(start, { levels, roughness, seed, hasSides });
  const builder = new MeshBuilder();
  for (const vertex of vertices) builder.vertex(vertex, [vertex[0], vertex[2]]);
  for (const [a, b, c] of faces) builder.triangle(a, b, c);
  return builder.finish(true);
}

/** The curve at each step of the second parameter. */
export function generatedRows(
  { curve, closed, transforms, segments = 48 }: Omit<ObjectOf<'generative'>, 'type'>,
  pointer: string,
): Vec3[][] {
  return Array.from({ length: segments + 1 }, (_, row) => {
    const place = (row / segments) * (transforms.length - 1);
    const i = Math.min(transforms.length - 2, Math.floor(place));
    const at = `${pointer}/transforms/${i + 1}`;
    const matrix = matrixOf(mixTransforms(transforms[i], transforms[i + 1], place - i, at), at);
    return [...curve, ...(closed ? [curve[0]] : [])].map((point) => transformPoint(matrix, point));
  });
}

export function generative(object: ObjectOf<'generative'>, budget: Budget, pointer: string): Solid {
  budget.spendMesh(object.curve.length * (object.segments ?? 48) * 2);
  const [rows, builder] = [generatedRows(object, pointer), new MeshBuilder()];
  builder.sheet(rows.length, rows[0].length, (row, column) =>
    builder.vertex(rows[row][column], [column / (rows[0].length - 1), row / (rows.length - 1)]),
  );
  const solid = builder.finish(true);
  return { ...solid, mesh: withSmoothNormals(solid.mesh, CREASE_DEGREES) };
}
