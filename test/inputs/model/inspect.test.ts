import { expect, it } from 'vitest';
import { IDENTITY, multiply, rotation, scaling, translation } from '../../../src/geometry/3d/mat4.js';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { DEFAULT_MATERIAL } from '../../../src/render/3d/material.js';

const QUADS = ['0231', '4576', '0154', '2673', '0462', '1375'];
const halves = ([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
];

/** Shapes are lists of triangles, wound outwards. */
function cube(size = 1, corner = [0, 0, 0]) {
  const point = (bits) => corner.map((start, axis) => start + ((bits >> axis) & 1) * size);
  return QUADS.flatMap((quad) => halves([...quad].map(point)));
}

function torus(steps = 6) {
  const point = (i, j) => {
    const [around, across] = [i, j].map((step) => (2 * Math.PI * (step % steps)) / steps);
    return [(3 + Math.cos(across)) * Math.cos(around), (3 + Math.cos(across)) * Math.sin(around), Math.sin(across)];
  };
  const cells = Array.from({ length: steps * steps }, (_, cell) => [cell % steps, Math.floor(cell / steps)]);
  return cells.flatMap(([i, j]) => halves([point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)]));
}

const inverted = (shape) => shape.map((triangle) => triangle.toReversed());
const mixed = (shape) => shape.map((triangle, i) => (i % 3 ? triangle : triangle.toReversed()));
const meshOf = (...shapes) => ({ kind: 'triangles', positions: Float32Array.from(shapes.flat(3)) });
const placed = (mesh, worldFromMesh = IDENTITY) => ({ mesh, material: DEFAULT_MATERIAL, worldFromMesh });
const inspect = (...instances) => inspectModel({ format: 'stl', instances, materials: [] });
const factsOf = (...shapes) => inspect(placed(meshOf(...shapes)));

it('measures a cube', () => {
  expect(factsOf(cube(2))).toEqual({
    format: 'stl',
    triangles: 12,
    vertices: 8,
    points: 0,
    bounds: { min: [0, 0, 0], max: [2, 2, 2] },
    size: [2, 2, 2],
    unit: null,
    surfaceArea: 24,
    volume: 8,
    watertight: true,
    shells: 1,
    genus: 0,
    materials: [],
    variants: [],
    animations: [],
    cameras: [],
    lights: [],
  });
});

const [OUTER, INNER] = [cube(5), cube(3, [1, 1, 1])];
it.each([
  ['inside out', [inverted(OUTER)], 125],
  ['of mixed winding', [mixed(OUTER)], 125],
  ['hollow', [OUTER, inverted(INNER)], 98],
  ['hollow and inside out', [INNER, inverted(OUTER)], 98],
  ['hollow and of mixed winding', [mixed(OUTER), mixed(INNER)], 98],
  ['hollow with an island', [OUTER, inverted(INNER), cube(1, [2, 2, 2])], 99],
  ['beside an inside-out one', [OUTER, inverted(cube(1, [7, 0, 0]))], 126],
  ['touching another at a corner', [OUTER, cube(1, [5, 5, 5])], 126],
  ['with a collapsed triangle', [[...OUTER, [OUTER[0][0], OUTER[0][0], OUTER[0][1]]]], 125],
])('finds the volume of a cube %s', (_, shapes, volume) => {
  expect(factsOf(...shapes)).toMatchObject({ volume: expect.closeTo(volume), shells: shapes.length, genus: 0 });
});

it('does not take a solid in the hole of a ring for a cavity', () => {
  const inHole = inverted(cube(0.5, [0, 0, 0]));
  expect(factsOf(torus(), inHole).volume).toBeCloseTo(factsOf(torus()).volume + 0.125);
});

it('welds corners that differ by rounding noise', () => {
  const noisy = cube().map((triangle, i) => triangle.map((point) => point.map((value) => value || (i - 6) * 1e-17)));
  expect(factsOf(noisy)).toMatchObject({ vertices: 8, watertight: true });
});

it('counts handles', () => {
  expect([factsOf(torus()).genus, factsOf(mixed(torus())).genus]).toEqual([1, 1]);
});

it.each([
  ['a hole', [cube().slice(1)]],
  ['an edge of four triangles', [cube(), cube(1, [1, 1, 0])]],
])('gives no volume or genus with %s', (_, shapes) => {
  expect(factsOf(...shapes)).toMatchObject({ watertight: false, volume: null, genus: null, shells: 1 });
});

it('joins the meshes of one solid, and keeps apart solids that touch', () => {
  const parts = [cube().slice(0, 5), cube().slice(5)].map((shape) => placed(meshOf(shape)));
  expect(inspect(...parts)).toMatchObject({ shells: 1, vertices: 8, volume: 1 });
  expect(inspect(...parts, placed(meshOf(cube(1, [1, 0, 0]))))).toMatchObject({ shells: 2, volume: 2 });
});

it('counts instances as posed, in double precision', () => {
  const mesh = meshOf(cube());
  const pose = multiply(translation([5e7 + 0.25, 0, 0]), rotation([1, 0, 0], 30), scaling([-1, 2, 3]));
  const facts = inspect(placed(mesh), placed(mesh, pose));
  expect(facts).toMatchObject({ triangles: 24, vertices: 16, shells: 2, volume: expect.closeTo(7) });
  expect([facts.surfaceArea, facts.bounds.max[0]]).toEqual([expect.closeTo(28), 5e7 + 0.25]);
});

it('bounds only the vertices that points and lines use', () => {
  const positions = Float32Array.of(0, 0, 0, 1, 2, 3, 9, 9, 9, -1, 0, 0);
  const lines = placed({ kind: 'lines', positions, indices: Uint32Array.of(0, 1) });
  expect(inspect(lines, placed({ kind: 'points', positions, indices: Uint32Array.of(3) }))).toMatchObject({
    triangles: 0,
    vertices: 3,
    points: 1,
    bounds: { min: [-1, 0, 0], max: [1, 2, 3] },
    watertight: false,
    shells: 0,
  });
});
