// Solids with square faces.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { multiply, scaling } from '../../../geometry/3d/mat4.js';
import { MeshBuilder, type Solid } from '../../../geometry/3d/mesh-builder.js';
import { add, cross, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { colorBytes } from './colors.js';

/** Each face's right and up, as it is seen from outside. */
const FACES: [Vec3, Vec3][] = [
  [
    [1, 0, 0],
    [0, 0, -1],
  ],
  [
    [1, 0, 0],
    [0, 0, 1],
  ],
  [
    [1, 0, 0],
    [0, 1, 0],
  ],
  [
    [-1, 0, 0],
    [0, 1, 0],
  ],
  [
    [0, 0, -1],
    [0, 1, 0],
  ],
  [
    [0, 0, 1],
    [0, 1, 0],
  ],
];

function addSquare(builder: MeshBuilder, middle: Vec3, [right, up]: [Vec3, Vec3]): void {
  builder.sheet(2, 2, (row, column) =>
    builder.vertex(add(middle, add(times(right, column - 0.5), times(up, row - 0.5))), [column, 1 - row]),
  );
}

function unitMesh(faces: [Vec3, Vec3][], offset: number): Solid {
  const builder = new MeshBuilder();
  for (const face of faces) addSquare(builder, times(cross(...face), offset), face);
  return builder.finish(faces.length === 1);
}

const CUBE = unitMesh(FACES, 0.5);
const SQUARE = unitMesh(FACES.slice(0, 1), 0);

export function box({ size = 1 }: ObjectOf<'box'>): Solid {
  return { ...CUBE, objectFromMesh: scaling(typeof size === 'number' ? [size, size, size] : size) };
}

export function plane({ size = 1 }: ObjectOf<'plane'>): Solid {
  const [x, z] = typeof size === 'number' ? [size, size] : size;
  return { ...SQUARE, objectFromMesh: scaling([x, Math.max(x, z), z]) };
}

export function voxels({ cells, colors, size = 1 }: ObjectOf<'voxels'>, budget: Budget, pointer: string): Solid {
  if (colors && colors.length !== cells.length)
    throw invalid(`${pointer}/colors`, `Needs one colour for each of the ${cells.length} cells.`);
  budget.check('triangles', cells.length * 2);
  const keyOf = ([x, y, z]: Vec3): number => (x * 2 ** 17 + y) * 2 ** 17 + z;
  const filled = new Map(cells.map((cell, i) => [keyOf(cell), i]));
  const builder = new MeshBuilder();
  const owners: number[] = [];
  for (const i of filled.values()) {
    for (const face of FACES) {
      const outward = cross(...face);
      if (filled.has(keyOf(add(cells[i], outward)))) continue;
      budget.spendMesh(2);
      addSquare(builder, add(cells[i], times(outward, 0.5)), face);
      owners.push(i);
    }
  }
  const { mesh, objectFromMesh } = builder.finish();
  const palette = colors && colorBytes(colors, cells.length, `${pointer}/colors`);
  const perVertex =
    palette && new Uint8Array(owners.length * 16).map((_, at) => palette[owners[at >> 4] * 4 + (at & 3)]);
  return {
    mesh: { ...mesh, colors: perVertex },
    objectFromMesh: multiply(scaling([size, size, size]), objectFromMesh),
  };
}
