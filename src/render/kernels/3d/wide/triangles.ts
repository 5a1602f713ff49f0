// Four triangles of one instance, one in each lane.
import { add, all, allX, allZ, div, mul, sub } from '../../lanes';
import { type Rays, rays } from '../rays';
import type { Instance } from '../records';
import { normal, shadeFour, spreadMaterial, toEye } from './studio';
import { flipped, type Vectors } from './vectors';

/** As in `hit.ts`. */
export const origin = changetype<Vectors>(memory.data(48, 16));
export const edge1 = changetype<Vectors>(memory.data(48, 16));
export const edge2 = changetype<Vectors>(memory.data(48, 16));
export const across = changetype<Vectors>(memory.data(48, 16));
/** For each lane, its three vertices. */
export const vertices = memory.data(64, 16);

const centre = changetype<Vectors>(memory.data(48, 16));
/** The four origins, first edges and second edges, in the mesh's space. */
const parts = memory.data(3 * 64, 16);

export function loadTriangles(instance: Instance, ids: usize): void {
  const mesh = instance.mesh;
  for (let lane = 0; lane < 4; lane++) {
    const corner = (load<i32>(ids + (lane << 2)) - instance.firstId) * 3;
    const a = mesh.vertexAt(corner);
    const b = mesh.vertexAt(corner + 1);
    const c = mesh.vertexAt(corner + 2);
    store<i32>(vertices + (lane << 4), a);
    store<i32>(vertices + (lane << 4), b, 4);
    store<i32>(vertices + (lane << 4), c, 8);
    const start = v128.load(mesh.positions + a * 12);
    v128.store(parts + (lane << 4), start);
    v128.store(parts + (lane << 4), sub(v128.load(mesh.positions + b * 12), start), 64);
    v128.store(parts + (lane << 4), sub(v128.load(mesh.positions + c * 12), start), 128);
  }
  const matrix = instance.stageFromMesh;
  origin.gatherAt(parts);
  origin.turnBy(matrix);
  origin.addOne(changetype<usize>(matrix) + 48, all(1));
  edge1.gatherAt(parts + 64);
  edge1.turnBy(matrix);
  edge2.gatherAt(parts + 128);
  edge2.turnBy(matrix);
  across.setCross(edge1, edge2);
}

/** Sets `toEye` and `normal` for rays in these directions. The result is negative where `across` faces away. */
// @inline
export function faceRays(directions: Vectors): v128 {
  const along = f32x4.neg(across.dot(directions));
  toEye.setScaled(directions, f32x4.neg(directions.inverseLength()));
  normal.setScaled(across, flipped(across.inverseLength(), along));
  return along;
}

/** Finds the triangles' centres, and gives the square of each one's longer edge over that of its pixel. */
export function measureFacets(): v128 {
  centre.setScaled(origin, all(1));
  centre.addScaled(edge1, all(1.0 / 3));
  centre.addScaled(edge2, all(1.0 / 3));
  const pixel = add(allX(rays.originPerX), mul(allX(rays.directionPerX), div(centre.z, allZ(rays.direction))));
  return div(f32x4.pmax(edge1.dot(edge1), edge2.dot(edge2)), mul(pixel, pixel));
}

/** Shades the measured facets at their centres. */
export function shadeFacets(instance: Instance): void {
  centre.setScaled(centre, all(rays.isPerspective));
  centre.addOne(changetype<usize>(rays) + offsetof<Rays>('fromEye'), all(1));
  faceRays(centre);
  spreadMaterial(instance.material);
  shadeFour(instance.material);
}
