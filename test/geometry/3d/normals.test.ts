import { expect, it } from 'vitest';
import { withSmoothNormals } from '../../../src/geometry/3d/normals.js';
import { dot, normalize, subtract } from '../../../src/geometry/3d/vec3.js';
import { atCorners, brokenInvariants, cubeCorners } from '../../inputs/model/polygon-fixtures.js';

const separate = (corners) => ({ kind: 'triangles', positions: Float32Array.from(corners.flat()) });
const outwardness = (mesh) => {
  const normals = atCorners(mesh, 'normals');
  return atCorners(mesh, 'positions').map((corner, i) => dot(normalize(subtract(corner, [0.5, 0.5, 0.5])), normals[i]));
};

it('splits a cube only at its creases', () => {
  const mesh = withSmoothNormals(separate(cubeCorners()), 30);
  expect(mesh.positions.length / 3).toBe(24);
  expect(atCorners(mesh, 'positions')).toEqual(cubeCorners());
  for (const cosine of outwardness(mesh)) expect(cosine).toBeCloseTo(1 / Math.sqrt(3));
});

it('weights by angle, so that the choice of diagonals does not show', () => {
  const mesh = withSmoothNormals(separate(cubeCorners()), 90);
  expect(mesh.positions.length / 3).toBe(8);
  for (const cosine of outwardness(mesh)) expect(cosine).toBeCloseTo(1, 5);
});

it('smooths across mixed winding, each face keeping its own side', () => {
  const corners = cubeCorners();
  const isFlipped = (corner) => Math.floor(corner / 3) % 3 === 0;
  const mixed = corners.map((corner, i) => (isFlipped(i) ? corners[i + 2 - 2 * (i % 3)] : corner));
  for (const [i, cosine] of outwardness(withSmoothNormals(separate(mixed), 100)).entries()) {
    expect(cosine).toBeCloseTo(isFlipped(i) ? -1 : 1, 5);
  }
});

it('does not take a knife edge for a flipped face', () => {
  const blade = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, 0],
    [0, 1, -0.1],
  ];
  expect(atCorners(withSmoothNormals(separate(blade), 30), 'normals')[0]).toEqual([0, 0, 1]);
});

it('carries other attributes across their seams', () => {
  const uvs = Float32Array.from({ length: 72 }, (_, i) => i);
  const mesh = withSmoothNormals({ ...separate(cubeCorners()), uvs }, 100);
  expect(atCorners(mesh, 'uvs').flat()).toEqual([...uvs]);
  for (const cosine of outwardness(mesh)) expect(cosine).toBeCloseTo(1, 5);
});

it('keeps the tip of a many-sided cone sharp, and survives faces with no area', () => {
  const rim = (i) => [Math.cos((i * Math.PI) / 1000), Math.sin((i * Math.PI) / 1000), 0];
  const cone = Array.from({ length: 2000 }, (_, i) => [[0, 0, 3], rim(i), rim((i + 1) % 2000)]).flat();
  const mesh = withSmoothNormals(separate([...cone, rim(0), rim(0), [9, 9, 9]]), 30);
  expect(brokenInvariants(mesh)).toEqual([]);
  expect(atCorners(mesh, 'normals')[0][2]).toBeCloseTo(1 / Math.sqrt(10), 3);
});
